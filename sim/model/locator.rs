//! From a syndrome to the bits that are wrong.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::galois::{Galois, Roots};
use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::spec::algebraic::SymbolBasis;
use crate::spec::block::Family;

#[derive(Clone, Debug)]
pub enum Locator {
    /// Try bits until what is left of the syndrome is one bit's column.
    Search { columns: Vec<Bits>, bit_of: FxHashMap<Bits, usize> },
    /// Solve for the errors. `bits` has the code bit of each bit of the polynomial.
    Algebra {
        roots: Roots,
        symbol_width: usize,
        bits: Vec<usize>,
        overall: Option<usize>,
        reflect: bool,
    },
}

pub fn roots_of(family: &Family) -> Option<Roots> {
    let (field, first, step, count, basis) = match family {
        Family::Bch(code) => (&code.field, 1, 1, 2 * code.errors, SymbolBasis::Polynomial),
        Family::ReedSolomon(code) => {
            (&code.field, code.first_root, code.root_step, code.check_symbols, code.basis)
        }
        _ => return None,
    };
    Some(Roots { field: Galois::new(&field.polynomial()), first, step, count, basis })
}

impl Locator {
    /// `column` gives the syndrome of one wrong bit.
    pub fn new(code: &BlockCode, column: impl Fn(usize) -> Bits) -> Self {
        let Some(roots) = roots_of(&code.family) else {
            let columns: Vec<Bits> =
                (0..code.code_width()).filter(|_| code.corrects > 0).map(column).collect();
            return Self::Search { bit_of: columns.iter().cloned().zip(0..).collect(), columns };
        };
        Self::Algebra {
            roots,
            symbol_width: code.family.symbol_width(),
            bits: code.coefficient_positions(),
            overall: code
                .check_positions
                .last()
                .copied()
                .filter(|_| code.family.has_overall_parity()),
            reflect: code.reflect,
        }
    }

    /// The bits of up to `most` errors that give `syndrome`, which is not zero.
    pub fn find(&self, syndrome: &Bits, most: usize) -> Option<Vec<usize>> {
        match self {
            Self::Search { columns, bit_of } => search(columns, bit_of, syndrome, most),
            Self::Algebra { roots, symbol_width, bits, overall, .. } => {
                let width = *symbol_width;
                let errors =
                    roots.solve(&self.power_sums(syndrome), most, bits.len() / width).errors?;
                let mut wrong = wrong_bits(roots, width, bits, errors);
                let is_odd = syndrome.get(syndrome.width() - 1);
                wrong.extend(overall.filter(|_| is_odd != (wrong.len() % 2 == 1)));
                (width > 1 || wrong.len() <= most).then_some(wrong)
            }
        }
    }

    /// The same for a Reed-Solomon code, where `erased` has ones in the symbols that are erased.
    pub fn find_erased(&self, syndrome: &Bits, most: usize, erased: &Bits) -> Option<Vec<usize>> {
        let Self::Algebra { roots, symbol_width, bits, .. } = self else { return None };
        let is_erased = bits.iter().step_by(*symbol_width).map(|&bit| erased.get(bit));
        let (length, powers) = (is_erased.len(), Vec::from_iter(is_erased.positions(|it| it)));
        let errors = roots.solve_erased(&self.power_sums(syndrome), most, length, &powers)?;
        Some(wrong_bits(roots, *symbol_width, bits, errors))
    }

    /// The bits of errors that each show in one power sum alone: in each that is not needed to
    /// correct `most` errors, and in the last.
    pub fn seen_by_one_root(&self, most: usize) -> Vec<Vec<usize>> {
        let Self::Algebra { roots, symbol_width, bits, .. } = self else { return Vec::new() };
        let is_binary = *symbol_width == 1;
        // Every other sum of a binary word is the square of an earlier one.
        let last = roots.count - 1 - usize::from(is_binary);
        let error = |index: usize| {
            let word = roots.seen_only_by(index, is_binary).into_iter().enumerate().collect();
            wrong_bits(roots, *symbol_width, bits, word)
        };
        (last.min(2 * most)..=last).step_by(1 + usize::from(is_binary)).map(error).collect()
    }

    /// The bit whose undoing leaves the syndrome of the bit above it, and that bit.
    pub fn find_adjacent(&self, syndrome: &Bits) -> Option<Vec<usize>> {
        let Self::Search { columns, .. } = self else { return None };
        let low =
            (1..columns.len()).position(|bit| syndrome ^ &columns[bit - 1] == columns[bit])?;
        Some(vec![low, low + 1])
    }

    /// The word's values at the roots. A binary code's syndrome is a remainder, which has the same.
    pub fn power_sums(&self, syndrome: &Bits) -> Vec<usize> {
        match self {
            Self::Search { .. } => Vec::new(),
            Self::Algebra { roots, symbol_width: 1, overall, reflect, .. } => {
                let remainder = syndrome.resized(syndrome.width() - overall.iter().len());
                roots.values(&if *reflect { remainder.reversed() } else { remainder }.symbols(1))
            }
            Self::Algebra { symbol_width, .. } => syndrome.symbols(*symbol_width),
        }
    }
}

/// The code bits that `errors` flip.
fn wrong_bits(
    roots: &Roots,
    width: usize,
    bits: &[usize],
    errors: Vec<(usize, usize)>,
) -> Vec<usize> {
    let ones = |(power, error): (usize, usize)| {
        let symbol = roots.symbol(error);
        (0..width)
            .filter(move |bit| symbol >> bit & 1 == 1)
            .map(move |bit| bits[power * width + bit])
    };
    errors.into_iter().flat_map(ones).collect()
}

fn search(
    candidates: &[Bits],
    bit_of: &FxHashMap<Bits, usize>,
    syndrome: &Bits,
    most: usize,
) -> Option<Vec<usize>> {
    let single = bit_of.get(syndrome).filter(|&&bit| bit < candidates.len());
    let with_last = |(bit, column): (usize, &Bits)| {
        let others = search(&candidates[..bit], bit_of, &(syndrome ^ column), most - 1)?;
        Some([others, vec![bit]].concat())
    };
    single
        .map(|&bit| vec![bit])
        .or_else(|| (most > 1).then(|| candidates.iter().enumerate().find_map(with_last))?)
}
