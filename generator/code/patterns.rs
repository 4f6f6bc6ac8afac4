//! The errors that a code corrects.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::bits::Bits;

/// The number of ways to pick from 1 to `most` of `length` things, or `usize::MAX`.
pub fn count(length: usize, most: usize) -> usize {
    let mut ways = 1_usize;
    let each = (0..most.min(length)).map(|picked| {
        ways = ways.checked_mul(length - picked)? / (picked + 1);
        Some(ways)
    });
    each.map(|ways| ways.unwrap_or(usize::MAX)).fold(0, usize::saturating_add)
}

/// Tells whether a syndrome is that of up to some number of wrong symbols.
pub struct Reach {
    singles: Vec<Bits>,
    lookup: FxHashSet<Bits>,
}

impl Reach {
    pub fn new(columns: &[Bits], symbol_width: usize) -> Self {
        let sums = |symbol: &[Bits]| {
            let sets = symbol.iter().cloned().powerset();
            sets.filter_map(|set| set.into_iter().reduce(|a, b| &a ^ &b)).collect_vec()
        };
        let singles = columns.chunks(symbol_width).flat_map(sums).collect_vec();
        Self { lookup: singles.iter().cloned().collect(), singles }
    }

    pub fn includes(&self, syndrome: &Bits, errors: usize) -> bool {
        self.among(&self.singles, syndrome, errors)
    }

    fn among(&self, singles: &[Bits], syndrome: &Bits, errors: usize) -> bool {
        let with =
            |(index, single)| self.among(&singles[..index], &(syndrome ^ single), errors - 1);
        syndrome.is_zero()
            || errors > 0 && self.lookup.contains(syndrome)
            || errors > 1 && singles.iter().enumerate().any(with)
    }
}
