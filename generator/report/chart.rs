//! Line and bar charts in SVG. Series differ by their dashes, not only by colour.

use askama::Template;
use itertools::Itertools;

use crate::error::Result;

/// The plot's edges in `chart.svg`.
const ACROSS: [f64; 2] = [62.0, 500.0];
const UP: [f64; 2] = [240.0, 34.0];

pub struct Chart {
    pub title: &'static str,
    pub across: Axis,
    pub up: Axis,
    pub has_bars: bool,
    /// On a logarithmic axis a value is its logarithm.
    pub series: Vec<(&'static str, Vec<[f64; 2]>)>,
}

pub struct Axis {
    pub name: String,
    pub is_logarithmic: bool,
}

impl Axis {
    pub fn linear(name: impl Into<String>) -> Self {
        Self { name: name.into(), is_logarithmic: false }
    }

    pub fn logarithmic(name: impl Into<String>) -> Self {
        Self { name: name.into(), is_logarithmic: true }
    }
}

#[derive(Template)]
#[template(path = "report/chart.svg")]
struct Drawing<'a> {
    chart: &'a Chart,
    /// Each with its place and its label.
    ticks_across: Vec<(f64, String)>,
    ticks_up: Vec<(f64, String)>,
    paths: Vec<(&'static str, String)>,
    bar_width: f64,
}

/// From values to pixels, with round numbers at both ends.
struct Scale {
    low: f64,
    high: f64,
    step: f64,
    pixels: [f64; 2],
}

impl Scale {
    fn over(values: impl Iterator<Item = f64>, axis: &Axis, pixels: [f64; 2]) -> Self {
        let values = values.chain((!axis.is_logarithmic).then_some(0.0));
        let (low, high) = values.minmax().into_option().unwrap_or((0.0, 1.0));
        let is_fraction = !axis.is_logarithmic && high <= 1.0;
        let steps =
            (0..6).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)));
        let step = steps.into_iter().find(|step| (high - low) / step <= 8.0).unwrap_or(1.0);
        let step = if is_fraction { 0.25 } else { step };
        let low = (low / step).floor() * step;
        Self { low, high: ((high / step).ceil() * step).max(low + step), step, pixels }
    }

    fn place(&self, value: f64) -> f64 {
        let [from, to] = self.pixels;
        (10.0 * (from + (to - from) * (value - self.low) / (self.high - self.low))).round() / 10.0
    }

    fn ticks(&self, axis: &Axis) -> Vec<(f64, String)> {
        let values = (0..).map(|index| self.low + f64::from(index) * self.step);
        let label = |value: f64| match value as i32 {
            power @ 0..=3 if axis.is_logarithmic => 10_i32.pow(power as u32).to_string(),
            power if axis.is_logarithmic => format!("1e{power}"),
            _ => value.to_string(),
        };
        values.take_while(|&value| value <= self.high).map(|v| (self.place(v), label(v))).collect()
    }
}

impl Chart {
    pub fn draw(mut self) -> Result<String> {
        // Zero has no logarithm.
        self.series.iter_mut().for_each(|(_, points)| points.retain(|[_, y]| y.is_finite()));
        self.series.retain(|(_, points)| !points.is_empty());
        let values = |axis: usize| {
            self.series.iter().flat_map(move |(_, points)| points.iter().map(move |p| p[axis]))
        };
        let across = Scale::over(values(0), &self.across, ACROSS);
        let up = Scale::over(values(1), &self.up, UP);
        let path = |points: &[[f64; 2]]| {
            let pixels = points.iter().map(|&[x, y]| (across.place(x), up.place(y)));
            if self.has_bars {
                // From below the axis, so that a count of one shows.
                pixels.map(|(x, y)| format!("M{x} {}V{y}", UP[0] + 4.0)).join("")
            } else {
                format!("M{}", pixels.map(|(x, y)| format!("{x} {y}")).join(" "))
            }
        };
        let drawing = Drawing {
            chart: &self,
            ticks_across: across.ticks(&self.across),
            ticks_up: up.ticks(&self.up),
            paths: self.series.iter().map(|(name, points)| (*name, path(points))).collect(),
            bar_width: (0.7 * (across.place(1.0) - across.place(0.0))).round().clamp(1.0, 16.0),
        };
        Ok(drawing.render()?)
    }
}
