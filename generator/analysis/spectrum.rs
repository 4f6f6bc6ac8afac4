//! How many codewords have each weight.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use serde::Serialize;

use super::count::{choose, two_to};
use super::subject::Subject;
use super::{Count, Method};
use crate::bits::Bits;
use crate::code::distance::Distance;
use crate::random::Random;

/// Up to this many data bits, or check bits, each word of the code, or of its dual, is weighed.
const ENUMERABLE_BITS: usize = 22;
/// A code of more than `SHORT` bits or symbols is counted only up to the weight `LIGHT`.
const SHORT: usize = 256;
const LIGHT: usize = 96;
const SAMPLES: usize = 2000;

/// Of one codeword, before any inversion.
#[derive(Serialize)]
pub struct Spectrum {
    /// If sampled, the counts are those among `samples` random codewords.
    pub method: Method,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub samples: Option<usize>,
    /// Whether `counts` goes on to the heaviest weight there can be.
    pub complete: bool,
    /// By weight, from 0.
    pub counts: Vec<Count>,
}

impl Spectrum {
    pub fn distance(&self) -> Option<Distance> {
        let lightest = self.counts.iter().skip(1).position(|count| !count.0.is_zero())?;
        (self.method == Method::Exact).then_some(Distance { at_least: lightest + 1, exact: true })
    }
}

/// A code that is not linear has none.
pub fn of(subject: &Subject) -> Option<Spectrum> {
    let (columns, length) = (subject.columns.as_ref()?, subject.n / subject.symbol_width);
    let heaviest = if length <= SHORT { length } else { LIGHT };
    let mut samples = None;
    let counts = if subject.symbol_width > 1 {
        (0..=heaviest).map(|weight| of_mds_code(subject, weight)).collect()
    } else if subject.n - subject.k <= ENUMERABLE_BITS.min(subject.k) {
        from_dual(columns, heaviest)
    } else if subject.k <= ENUMERABLE_BITS {
        enumerated(columns)
    } else {
        samples = Some(SAMPLES);
        sampled(columns)
    };
    Some(Spectrum {
        method: if samples.is_some() { Method::Sampled } else { Method::Exact },
        samples,
        complete: counts.len() > length,
        counts: counts.into_iter().map(Count).collect(),
    })
}

fn histogram(length: usize, weights: impl Iterator<Item = usize>) -> Vec<BigUint> {
    let mut counts = vec![0_u64; length + 1];
    weights.for_each(|weight| counts[weight] += 1);
    counts.into_iter().map(BigUint::from).collect()
}

/// Walks the data words in Gray-code order, so that each step adds one column.
fn enumerated(columns: &[Bits]) -> Vec<BigUint> {
    let mut checks = Bits::zeros(columns[0].width());
    let length = columns.len() + checks.width();
    let weights = (1_u32..1 << columns.len()).map(|step| {
        checks ^= &columns[step.trailing_zeros() as usize];
        (step ^ step >> 1).count_ones() as usize + checks.weight()
    });
    histogram(length, weights.chain([0]))
}

fn sampled(columns: &[Bits]) -> Vec<BigUint> {
    let (mut random, check_bits) = (Random::new(1), columns[0].width());
    let weights = (0..SAMPLES).map(|_| {
        let (data, mut checks) = (random.bits(columns.len()), Bits::zeros(check_bits));
        data.indices().for_each(|bit| checks ^= &columns[bit]);
        data.weight() + checks.weight()
    });
    histogram(columns.len() + check_bits, weights)
}

/// MacWilliams' identity, from the weights of all sums of rows of H.
fn from_dual(columns: &[Bits], heaviest: usize) -> Vec<BigUint> {
    let check_bits = columns[0].width();
    let length = columns.len() + check_bits;
    // The Walsh transform of the columns' tally gives each such sum's zeros minus its ones.
    let mut balance = vec![0_i32; 1 << check_bits];
    let units = (0..check_bits).map(|row| 1 << row);
    columns
        .iter()
        .map(|column| column.low_u128() as usize)
        .chain(units)
        .for_each(|c| balance[c] += 1);
    for half in (0..check_bits).map(|row| 1 << row) {
        for block in balance.chunks_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        }
    }
    let dual = histogram(length, balance.into_iter().map(|b| (length as i32 - b) as usize / 2));
    let mut sums = vec![BigInt::zero(); heaviest + 1];
    for (ones, words) in dual.into_iter().enumerate().filter(|(_, words)| !words.is_zero()) {
        // Krawtchouk's polynomials at `ones`, by their recurrence.
        let (mut before, mut value) = (BigInt::zero(), BigInt::from(words));
        for (weight, sum) in sums.iter_mut().enumerate() {
            *sum += &value;
            let next = &value * (length as i64 - 2 * ones as i64) - before * (length + 1 - weight);
            (before, value) = (value, next / (weight + 1));
        }
    }
    sums.into_iter().map(|sum| sum.magnitude() >> check_bits).collect()
}

/// The distance of a Reed-Solomon code meets Singleton's bound, which settles its spectrum.
fn of_mds_code(subject: &Subject, weight: usize) -> BigUint {
    let (distance, bits) = (subject.distance.at_least, subject.symbol_width);
    let Some(excess) = weight.checked_sub(distance) else { return u8::from(weight == 0).into() };
    let mut ways = BigUint::from(1_u8);
    let terms = (0..=excess).map(|zeros| {
        let term = &ways * (two_to(bits * (excess + 1 - zeros)) - 1_u8);
        ways = &ways * (weight - zeros) / (zeros + 1);
        term
    });
    let terms = terms.collect_vec();
    let sum = |first: usize| terms.iter().skip(first).step_by(2).sum::<BigUint>();
    choose(subject.n / bits, weight) * (sum(0) - sum(1))
}
