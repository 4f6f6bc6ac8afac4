//! The minimum distance of a linear code.

use std::fmt;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::bits::Bits;

/// Up to this many data bits, every codeword is weighed.
const ENUMERABLE_DATA_BITS: usize = 20;
/// How many pairs of columns are kept in the search for a codeword of weight 4.
const PAIR_BUDGET: usize = 200_000;

/// The fewest bits in which two codewords differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Distance {
    pub at_least: usize,
    /// Whether a codeword of that weight was found.
    pub exact: bool,
}

impl Distance {
    /// For the systematic code in which data bit i flips the check bits `data_columns[i]`.
    pub fn of(data_columns: &[Bits]) -> Self {
        let exactly = |at_least| Self { at_least, exact: true };
        let lightest = data_columns.iter().map(Bits::weight).min().unwrap_or(0);
        if lightest <= 1 {
            return exactly(lightest + 1);
        }
        if !data_columns.iter().all_unique() {
            return exactly(2);
        }
        // Only parity can have over 128 check bits, and its distance is 2.
        let mut columns = data_columns.iter().map(Bits::low_u128).collect_vec();
        if columns.len() <= ENUMERABLE_DATA_BITS {
            return exactly(lightest_codeword(&columns));
        }
        columns.extend((0..data_columns[0].width()).map(|row| 1 << row));
        let all_odd = columns.iter().all(|column| column.count_ones() % 2 == 1);
        if !all_odd && pairs_that_mimic_one(&columns).next().is_some() {
            return exactly(3);
        }
        let mut sums = FxHashSet::default();
        if !pair_sums(&columns).take(PAIR_BUDGET).all(|sum| sums.insert(sum)) {
            return exactly(4);
        }
        let at_least = if sums.len() == PAIR_BUDGET { 4 } else { 5 + usize::from(all_odd) };
        Self { at_least, exact: false }
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.at_least, if self.exact { "" } else { " or more" })
    }
}

/// The syndromes of the double errors that look like a single error.
pub fn pairs_that_mimic_one(columns: &[u128]) -> impl Iterator<Item = u128> + '_ {
    let singles: FxHashSet<u128> = columns.iter().copied().collect();
    pair_sums(columns).filter(move |sum| singles.contains(sum))
}

fn pair_sums(columns: &[u128]) -> impl Iterator<Item = u128> + '_ {
    columns.iter().enumerate().flat_map(|(i, a)| columns[..i].iter().map(move |b| a ^ b))
}

/// Walks the data words in Gray-code order, so that each step adds one column.
fn lightest_codeword(data_columns: &[u128]) -> usize {
    let mut checks = 0;
    let weights = (1_u32..1 << data_columns.len()).map(|step| {
        checks ^= data_columns[step.trailing_zeros() as usize];
        (step ^ step >> 1).count_ones() + checks.count_ones()
    });
    weights.min().unwrap_or(0) as usize
}
