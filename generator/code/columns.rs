//! Each family's matrices, column by column.

use itertools::Itertools;

use super::{hamming, hsiao};
use crate::bits::Bits;
use crate::math::matrix::Matrix;
use crate::math::polynomial::powers_of_x;
use crate::spec::algebraic::ReedSolomon;
use crate::spec::block::Family;

/// For each of `k` data bits, those of the `r` check bits that it flips.
pub fn of_data(family: &Family, k: usize, r: usize) -> Vec<Bits> {
    match family {
        Family::Parity { group, .. } => (0..k).map(|bit| Bits::unit(r, bit / group)).collect(),
        Family::Hamming { overall, .. } => hamming::data_columns(k, r, overall.is_some()),
        Family::Hsiao => hsiao::data_columns(k, r),
        Family::Matrix { masks, .. } => Matrix::from_rows(k, masks.clone()).columns(),
        Family::Product { rows, columns } => (0..k)
            .map(|bit| Bits::from_indices(r, [bit / columns, rows + bit % columns, r - 1]))
            .collect(),
        Family::ReedSolomon(code) => reed_solomon_remainders(code).take(k).collect(),
        Family::Cyclic { .. } | Family::Bch(_) | Family::Golay { .. } => {
            let generator = family.generator().unwrap_or_default();
            let extended =
                |column: Bits| column.joined(&column.weight().is_multiple_of(2).into()).resized(r);
            powers_of_x(&generator).skip(generator.width() - 1).take(k).map(extended).collect()
        }
    }
}

fn reed_solomon_remainders(code: &ReedSolomon) -> impl Iterator<Item = Bits> {
    let (field, mut lower_terms) = (&code.field, code.generator());
    lower_terms.pop();
    let times_x = |power: &Vec<usize>| {
        let shifted = std::iter::once(&0).chain(power);
        let top = power[power.len() - 1];
        Some(
            lower_terms
                .iter()
                .zip(shifted)
                .map(|(&term, old)| old ^ field.product(top, term))
                .collect(),
        )
    };
    let powers =
        std::iter::successors(Some(lower_terms.clone()), times_x).take(field.order()).collect_vec();
    powers.into_iter().flat_map(move |power| {
        (0..field.width())
            .map(move |bit| field.word(power.iter().map(|&term| field.product(term, 1 << bit))))
    })
}

/// For each bit of a polynomial of `width` bits, its part in that polynomial's values at the roots.
pub fn at_roots(code: &ReedSolomon, width: usize) -> Vec<Bits> {
    let (field, m) = (&code.field, code.field.width());
    let column = |bit: usize| {
        field.word(
            (0..code.check_symbols)
                .map(|root| field.alpha_to(bit % m + bit / m * code.root_exponent(root))),
        )
    };
    (0..width).map(column).collect()
}
