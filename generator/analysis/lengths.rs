//! The distance of a CRC against the length of the message.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::bits::Bits;
use crate::code::distance::{Distance, any_sum};
use crate::math::polynomial::powers_of_x;

const LONGEST_SEARCHED: usize = 1 << 18;
const HEAVIEST_SEARCHED: usize = 12;
/// For each weight.
const MOST_LOOKUPS: usize = 12_000_000;

/// Messages of up to `data_bits` have at least this distance.
#[derive(Clone, Copy, Serialize)]
pub struct Reach {
    pub distance: usize,
    pub data_bits: usize,
    /// Whether one bit more is known to lose it. If not, the search gave up there.
    pub exact: bool,
}

/// For each distance from 3.
pub fn reaches(generator: &Bits) -> Vec<Reach> {
    let degree = generator.width() - 1;
    let powers = powers_of_x(generator).map(|power| power.low_u128());
    let powers = powers.take(LONGEST_SEARCHED + degree).collect_vec();
    let (mut bound, mut exact) = (powers.len(), false);
    let reach = |weight: usize| {
        // All multiples of a generator with an even number of terms have one too.
        if weight.is_multiple_of(2) || generator.weight() % 2 == 1 {
            (bound, exact) = lowest_degree(&powers[..bound], weight).unwrap_or((bound, exact));
        }
        Reach { distance: weight + 1, data_bits: bound.saturating_sub(degree), exact }
    };
    (2..=HEAVIEST_SEARCHED).map(reach).collect()
}

/// The lowest degree of a multiple with `weight` terms, and true; or the degree at which the search
/// gave up, and false. No lighter multiple may lie within `powers`.
fn lowest_degree(powers: &[u128], weight: usize) -> Option<(usize, bool)> {
    // Such a multiple is 1 + x^degree + terms between them, half of which are looked up.
    let (kept, tried) = ((weight - 2) / 2, (weight - 2).div_ceil(2));
    let (kept, tried) = if weight == 3 { (tried, kept) } else { (kept, tried) };
    let mut sums = FxHashSet::from_iter((kept == 0).then_some(0));
    let mut lookups = 0;
    for degree in 1..powers.len() {
        let between = &powers[1..degree];
        let mut is_kept = |sum: u128| {
            lookups += 1;
            sums.contains(&sum)
        };
        if any_sum(between, tried, powers[0] ^ powers[degree], &mut is_kept) {
            return Some((degree, true));
        }
        if lookups > MOST_LOOKUPS {
            return Some((degree + 1, false));
        }
        if let Some(others) = kept.checked_sub(1) {
            any_sum(between, others, powers[degree], &mut |sum| {
                sums.insert(sum);
                false
            });
        }
    }
    None
}

/// From all of `reaches`, unless there are none.
pub fn distance_at(reaches: &[Reach], data_bits: usize) -> Option<Distance> {
    Some(match reaches.iter().find(|reach| reach.data_bits < data_bits) {
        Some(lost) => Distance { at_least: lost.distance - 1, exact: lost.exact },
        None => Distance { at_least: reaches.last()?.distance, exact: false },
    })
}

/// The greatest distance for each length.
pub fn without_repeats(reaches: Vec<Reach>) -> Vec<Reach> {
    let useful = reaches.into_iter().filter(|reach| reach.data_bits > 0);
    useful.rev().dedup_by(|a, b| a.data_bits == b.data_bits).collect()
}
