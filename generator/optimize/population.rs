//! The long search for an XOR network. Several copies of the best start are annealed side by side,
//! and after each stage of cooling the best replace the worst.

use super::anneal::{Annealer, CELL, LARGE_NETWORK, STAGES};
use super::editor::Editor;
use super::rewire::{self, Side};
use super::sum_graph::{Limits, SumGraph};
use super::{factor, progress};
use crate::math::matrix::Matrix;
use crate::random::Random;

/// The steps for a matrix are this times the square of its ones, up to a limit.
const STEPS_PER_SQUARE: usize = 1_500;
const MOST_STEPS: usize = 64_000_000;
/// A further copy pays once each has this many steps for each 1.
const STEPS_PER_ONE_IN_A_COPY: usize = 10_000;
const MOST_COPIES: usize = 16;
/// With fewer ones than this, a matrix has time for several searches.
const SMALL_MATRIX: usize = 700;

/// Each pair has a value for the first stage and one for the last.
#[derive(Clone, Copy)]
struct Schedule {
    /// The mean rise in energy that is allowed, in hundredths of a cell.
    temperature: [u64; 2],
    /// The share of a cell's energy that its XORs have. A high one smooths the way between sizes.
    gate_percent: [u64; 2],
}

impl Schedule {
    /// Keeps much of the network that it starts from.
    fn cool(fan_in: usize) -> Self {
        let temperature = match fan_in {
            2 => [26, 12],
            3 | 4 => [11, 6],
            _ => [9, 4],
        };
        Self { temperature, gate_percent: [70, 45] }
    }

    fn cooler(self, percent: u64) -> Self {
        Self { temperature: self.temperature.map(|each| each * percent / 100), ..self }
    }

    /// Starts afresh, which only a small matrix has time for.
    fn hot(fan_in: usize) -> Self {
        let temperature = match fan_in {
            2 => [34, 18],
            3 | 4 => [22, 11],
            _ => [16, 8],
        };
        Self { temperature, gate_percent: [35, 35] }
    }
}

/// A network for `matrix` that is no larger than `start`, which must be within `limits`.
pub fn improve(matrix: &Matrix, start: SumGraph, limits: Limits) -> SumGraph {
    let ones: usize = matrix.rows().iter().map(|row| row.weight()).sum();
    let steps = ones.saturating_mul(ones).saturating_mul(STEPS_PER_SQUARE).min(MOST_STEPS);
    let copies = (steps / ones / STEPS_PER_ONE_IN_A_COPY).clamp(1, MOST_COPIES);
    let cool = Schedule::cool(limits.fan_in);
    // The larger the matrix, the fewer uphill moves can be undone.
    let schedules = match ones {
        ..SMALL_MATRIX => vec![cool, Schedule::hot(limits.fan_in)],
        SMALL_MATRIX..20_000 => vec![cool.cooler(67)],
        _ => vec![cool.cooler(40)],
    };
    let steps_in_a_stage = steps / schedules.len() / copies / STAGES as usize;
    let planned = steps_in_a_stage * STAGES as usize * copies * schedules.len();
    progress::add(0, planned);

    let mut best = Best { cells: start.cells(limits), graph: start.clone() };
    factor::networks(matrix, limits).for_each(|graph| best.offer(&Editor::new(&graph, limits)));
    let mut starts = vec![Editor::new(&best.graph, limits)];
    // The smaller start need not end smaller, and a small matrix has time for both.
    if ones < SMALL_MATRIX && best.cells < start.cells(limits) {
        starts.push(Editor::new(&start, limits));
        progress::add(0, planned);
    }
    for editor in starts {
        for (&schedule, seed) in schedules.iter().zip(0..) {
            let walker = |copy| Walker::new(editor.clone(), Random::new(seed).fork(copy));
            cool_down((0..copies).map(walker).collect(), schedule, steps_in_a_stage, &mut best);
        }
    }
    best.graph
}

fn cool_down(
    mut walkers: Vec<Walker>,
    schedule: Schedule,
    steps_in_a_stage: usize,
    best: &mut Best,
) {
    let copies = walkers.len();
    for stage in 0..STAGES {
        let now = |[first, last]: [u64; 2], unit: u64| {
            unit * (first * (STAGES - stage) + last * stage) / STAGES
        };
        let temperature = now(schedule.temperature, CELL as u64 / 100);
        for walker in &mut walkers {
            walker.annealer.weigh_gates(now(schedule.gate_percent, 1) as i64);
            walker.walk(steps_in_a_stage, temperature, best);
            progress::add(steps_in_a_stage, 0);
        }
        walkers.sort_by_key(|walker| walker.total_energy);
        for rank in 0..copies / 4 {
            walkers[copies - 1 - rank].annealer.editor = walkers[rank].annealer.editor.clone();
        }
    }
}

struct Best {
    graph: SumGraph,
    cells: usize,
}

impl Best {
    fn offer(&mut self, editor: &Editor) {
        if editor.cells() < self.cells {
            *self = Self { graph: editor.graph(), cells: editor.cells() };
        }
    }
}

/// One copy of the network.
struct Walker {
    annealer: Annealer,
    steps_since_rewiring: usize,
    /// Summed over the last stage, so that one lucky moment does not rank it.
    total_energy: i64,
}

impl Walker {
    fn new(editor: Editor, random: Random) -> Self {
        Self { annealer: Annealer::new(editor, random), steps_since_rewiring: 0, total_energy: 0 }
    }

    fn walk(&mut self, steps: usize, temperature: u64, best: &mut Best) {
        let annealer = &mut self.annealer;
        self.total_energy = 0;
        for _ in 0..steps {
            annealer.step(temperature);
            let signals = annealer.editor.signal_count();
            self.steps_since_rewiring += 1;
            if self.steps_since_rewiring > rewire::interval(signals) {
                self.steps_since_rewiring = 0;
                rewire::rewire(annealer, Side::Terms, temperature);
                rewire::rewire(annealer, Side::Users, temperature);
            }
            self.total_energy += annealer.energy();
            if signals < LARGE_NETWORK {
                best.offer(&annealer.editor);
            }
        }
        best.offer(&annealer.editor);
    }
}
