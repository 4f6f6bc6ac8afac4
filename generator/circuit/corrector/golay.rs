//! The corrector of the Golay codes, by weight tests on the (24,12) code.
//!
//! Of up to three wrong bits, at most one is among the data bits or at most one is among the check
//! bits. The matrix from data to checks is orthogonal, so the two halves can swap roles.

use super::findings::Located;
use super::wires;
use crate::bits::Bits;
use crate::circuit::linear::Rows;
use crate::circuit::terms::Built;
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::{Expr, Module, Signal};
use crate::math::matrix::Matrix;
use crate::math::polynomial::powers_of_x;
use crate::spec::style::Style;

const HALF: usize = 12;

pub fn locate(
    built: &mut Built,
    code: &BlockCode,
    extended: bool,
    syndrome: Signal,
    style: Style,
) -> Result<Located> {
    let (k, most) = (code.data_width(), code.corrects);
    let with_parity = |column: Bits| column.joined(&column.weight().is_multiple_of(2).into());
    let generator = code.family.generator().unwrap_or_default();
    let columns = powers_of_x(&generator).skip(HALF - 1).take(HALF).map(with_parity).collect();
    let to_checks = Matrix::from_columns(HALF, columns);
    let to_data = to_checks.transposed();

    built.module.section(&format!(
        "The error, if it lay in the check bits alone.{}",
        if extended { "" } else { " A 24th bit is made up that never adds an error too many." }
    ));
    let mut bits = syndrome.bits();
    let top = Expr::xor(&bits).inverted_if(!extended && most % 2 == 1);
    bits.truncate(HALF - 1);
    bits.push(top);
    let checks = built.module.define_bits("as_checks", bits);
    let data = Rows::new(checks.bits(), &to_data).equations(built, wires::inner_style(style))?;
    let module = &mut built.module;
    module.section("The error, if it lay in the data bits alone.");
    let data = module.define_bits("as_data", data);

    let in_checks = Half::test(module, checks, &to_checks.columns()[..k], most, "data");
    let in_data = Half::test(module, data, &to_data.columns(), most, "check");
    module.section("An error counts only if the word has all its bits.");
    let is_inside = in_data.rest[k..].iter().map(|bit| !bit);
    let by_data = Expr::and(std::iter::once(in_data.fits).chain(is_inside));
    let by_data = module.define("mostly_data", by_data);
    let by_checks = module.define("mostly_checks", in_checks.fits);

    let wrong_checks = (0..code.check_width())
        .map(|bit| by_checks & in_checks.rest[bit] | by_data & &in_data.lone[bit]);
    let wrong_data = (0..k).map(|bit| by_data & in_data.rest[bit] | &in_checks.lone[bit]);
    let wrong = wrong_checks.chain(wrong_data).collect();
    let found = module.define("found", syndrome.is_nonzero() & (by_checks | by_data));
    Ok(Located { wrong, corrected: found.into() })
}

/// The errors that have at most one bit outside one half of the word.
struct Half {
    fits: Expr,
    /// The wrong bit in the other half, if any.
    lone: Vec<Expr>,
    /// The wrong bits in this half, if it `fits`.
    rest: Vec<Signal>,
}

impl Half {
    fn test(module: &mut Module, word: Signal, columns: &[Bits], most: usize, noun: &str) -> Self {
        module.section(&format!(
            "Weight tests on {}: as it is, and with each {noun} bit's column taken out, \
             side by side in vectors. A name that ends in ge2 means 2 or more ones.",
            word.name
        ));
        let alone = !&wires::at_least::<4>(module, word.name, word.bits())[most];
        let in_each_test = |bit: usize| {
            let tests = columns.iter().map(|column| word.bit(bit).inverted_if(column.get(bit)));
            module.define(&format!("but_{noun}_bit{bit}"), Expr::vector(tests))
        };
        let bits = (0..HALF).map(in_each_test).collect::<Vec<_>>();
        let weights = wires::at_least::<3>(module, &format!("but_{noun}"), bits);
        let lone = module.define(&format!("lone_{noun}"), !&weights[most - 1]);
        let fits = alone | lone.is_nonzero();
        let lone = lone.bits();
        module.section(&format!("What is left of {} without the lone {noun} bit.", word.name));
        let rest = |bit: usize| {
            let reaching = lone.iter().zip(columns).filter(|(_, column)| column.get(bit));
            let taken = Expr::or(reaching.map(|(lone, _)| lone));
            module.define(&format!("{}_rest{bit}", word.name), word.bit(bit) ^ taken)
        };
        let rest = (0..HALF).map(rest).collect();
        Self { fits, lone, rest }
    }
}
