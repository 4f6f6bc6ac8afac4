//! The figures of how good a code is, as charts and tables.

use itertools::Itertools;

use super::chart::{Axis, Chart};
use crate::analysis::{Count, Figures, Method, ResidualPoint, Tally};
use crate::error::Result;

pub struct Quality<'a> {
    pub spectrum: Option<String>,
    /// The weights that occur.
    pub weights: Vec<(usize, &'a Count)>,
    pub tallies: [(&'static str, &'static str, &'a [Tally]); 2],
    pub residual: String,
    pub family: String,
}

impl<'a> Quality<'a> {
    pub fn new(figures: &'a Figures) -> Result<Self> {
        let counts = figures.spectrum.iter().flat_map(|spectrum| &spectrum.counts);
        let weights =
            counts.enumerate().filter(|(_, count)| **count != Count::default()).collect_vec();
        let spectrum = figures.spectrum.as_ref().map(|_| Chart {
            title: "Weight spectrum",
            across: Axis::linear(format!("weight, in {}s", figures.unit)),
            up: Axis::logarithmic("codewords"),
            has_bars: true,
            series: vec![(
                "",
                weights.iter().map(|(w, count)| [*w as f64, count.log10()]).collect(),
            )],
        });
        Ok(Self {
            spectrum: spectrum.map(Chart::draw).transpose()?,
            weights,
            tallies: [
                ("Errors by weight", "bits", &figures.errors),
                ("Bursts", "length", &figures.bursts),
            ],
            residual: residual(figures).draw()?,
            family: family(figures).draw()?,
        })
    }

    /// Never 0% or 100% unless it is exactly that.
    pub fn share(&self, part: &Count, tally: &Tally) -> String {
        match 100.0 * part.of(&tally.patterns) {
            _ if *part == Count::default() && tally.method == Method::Sampled => "none seen".into(),
            _ if *part == Count::default() => "0".into(),
            _ if *part == tally.patterns => "100%".into(),
            percent @ ..0.01 => format!("{percent:.1e}%"),
            99.99.. => "> 99.99%".into(),
            percent => format!("{percent:.2}%"),
        }
    }
}

fn residual(figures: &Figures) -> Chart {
    let points = &figures.residual.points;
    let series = |chance: fn(&ResidualPoint) -> f64| {
        points.iter().map(|point| [point.bit_error_rate, chance(point)].map(f64::log10)).collect()
    };
    let missed = if points.iter().any(ResidualPoint::is_estimated) {
        ("missed, est.", series(|point| point.missed_estimate.unwrap_or(0.0)))
    } else {
        ("missed", series(|point| point.missed))
    };
    Chart {
        title: "Residual error rate",
        across: Axis::logarithmic("bit error rate"),
        up: Axis::logarithmic("chance for a word"),
        has_bars: false,
        series: vec![
            missed,
            ("detected", series(|p| p.detected)),
            ("damaged", series(|p| p.damaged)),
        ],
    }
}

fn family(figures: &Figures) -> Chart {
    let points = &figures.family.points;
    Chart {
        title: "Rate and redundancy against data bits",
        across: Axis::linear("data bits"),
        up: Axis::linear("share of the codeword"),
        has_bars: false,
        series: vec![
            ("rate", points.iter().map(|point| [point.data_bits as f64, point.rate]).collect()),
            ("redundancy", points.iter().map(|p| [p.data_bits as f64, p.redundancy]).collect()),
        ],
    }
}
