//! What gets through a channel that flips each bit with the same chance.

use itertools::Itertools;
use serde::Serialize;

use super::count::{choose, two_to};
use super::subject::Subject;
use super::{Count, Method, Tally};

#[derive(Serialize)]
pub struct Curve {
    /// Sampled if the share of any weight was.
    pub method: Method,
    pub points: Vec<Point>,
}

/// The chances for one word.
#[derive(Serialize)]
pub struct Point {
    pub bit_error_rate: f64,
    /// That any bit is wrong.
    pub damaged: f64,
    pub detected: f64,
    pub missed: f64,
    /// With a guess for each weight whose sample had no miss.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub missed_estimate: Option<f64>,
}

impl Point {
    pub fn is_estimated(&self) -> bool {
        self.missed_estimate.is_some()
    }
}

/// `tallies` has each weight from 1. The curve ends where heavier errors would begin to show.
pub fn curve(subject: &Subject, tallies: &[Tally]) -> Curve {
    let n = subject.width();
    // Too rare to sample: that a random syndrome is one of those that raise no alarm.
    let by_chance = Count(subject.sphere(subject.corrects)).of(&Count(two_to(n - subject.k)));
    let unseen = tallies.iter().filter(|tally| {
        (subject.lanes, tally.method) == (1, Method::Sampled)
            && subject.columns.is_some()
            && tally.missed == Count::default()
            && tally.bits + subject.corrects >= subject.distance.at_least
    });
    let ways: Vec<f64> =
        (1..=tallies.len()).map(|weight| Count(choose(n, weight)).log10()).collect();
    let point = |half_decades: i32| {
        let rate = rounded(10_f64.powf(f64::from(half_decades) / 2.0), 0);
        let chance = |weight: usize| {
            let intact = (n - weight) as f64 * (-rate).ln_1p() / std::f64::consts::LN_10;
            10_f64.powf(ways[weight - 1] + weight as f64 * rate.log10() + intact)
        };
        let sum = |part: fn(&Tally) -> &Count| -> f64 {
            tallies.iter().map(|tally| chance(tally.bits) * part(tally).of(&tally.patterns)).sum()
        };
        let missed = sum(|tally| &tally.missed);
        let guessed: Option<f64> = unseen.clone().map(|tally| chance(tally.bits)).sum1();
        let damaged = -(n as f64 * (-rate).ln_1p()).exp_m1();
        (damaged - sum(|tally| &tally.patterns) < 1e-7 * damaged).then(|| Point {
            bit_error_rate: rate,
            damaged: rounded(damaged, 3),
            detected: rounded(sum(|tally| &tally.detected), 3),
            missed: rounded(missed, 3),
            missed_estimate: guessed.map(|chance| rounded(missed + chance * by_chance, 3)),
        })
    };
    Curve {
        method: tallies.iter().map(|tally| tally.method).max().unwrap_or(Method::Exact),
        points: (-18..=-2).map_while(point).collect(),
    }
}

/// To one digit and `more`, which also hides how a platform's logarithms round.
fn rounded(number: f64, more: usize) -> f64 {
    format!("{number:.more$e}").parse().unwrap_or(number)
}
