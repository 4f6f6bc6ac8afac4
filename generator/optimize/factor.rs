//! Factors a matrix into shared cells and a sparse remainder, by annealing.
//!
//! Each signal has a *remainder*: the rows that take it directly. A cell has a *column*: the rows
//! that it reaches. Its column is XORed out of the remainders of its terms, so any cell with any
//! column leaves the matrix as it was, and a cell pays if its terms' remainders are alike.
//!
//! At first a remainder costs far less than its ones, since later cells will share them. The cost
//! becomes the true one stage by stage. So the first cells settle before others are built on them.

use std::ops::Range;

use super::anneal::{self, STAGES};
use super::editor::Editor;
use super::progress;
use super::sum_graph::{Limits, SumGraph};
use crate::math::matrix::Matrix;
use crate::random::Random;

/// A set of rows. A taller matrix is factored in bands.
type Rows = u32;
const BAND: usize = Rows::BITS as usize;
/// The cost of one term of a row.
const TERM: i32 = 256;
/// How many neighbouring signals are tried as a cell's next term.
const WINDOW: usize = 128;
/// More depth than these leaves need is left unused, so that their sums fit 32 bits.
const MOST_LEAVES: u64 = 1 << 20;
/// The steps of a run are this times the square of a matrix's ones.
const STEPS_PER_SQUARE: usize = 2;
/// Runs differ by a few percent, so a small matrix has several.
const MOST_RUNS: usize = 16;
const MOST_STEPS: usize = 40_000_000;

/// Networks for `matrix` within `limits`, one from each run.
pub fn networks(matrix: &Matrix, limits: Limits) -> impl Iterator<Item = SumGraph> {
    let ones: usize = matrix.rows().iter().map(|row| row.weight()).sum();
    let steps = ones.saturating_mul(ones).saturating_mul(STEPS_PER_SQUARE).min(MOST_STEPS);
    let runs = (MOST_STEPS / steps.max(1)).min(MOST_RUNS);
    let bands = matrix.height().div_ceil(BAND);
    let steps_in_a_stage = steps / bands / STAGES as usize;
    progress::add(0, steps_in_a_stage * STAGES as usize * bands * runs);
    (0..runs as u64).map(Random::new).map(move |random| {
        let graph =
            factored(matrix, limits, steps_in_a_stage, &random, |steps| progress::add(steps, 0));
        // The factors count terms. This fills the rows' own cells, so that runs can be compared.
        let temperature = anneal::start_temperature(0);
        anneal::anneal(Editor::new(&graph, limits), steps / 8, temperature, random)
    })
}

fn factored(
    matrix: &Matrix,
    limits: Limits,
    steps_in_a_stage: usize,
    random: &Random,
    report: impl Fn(usize),
) -> SumGraph {
    let limits = Limits { depth: limits.depth.min(limits.level(MOST_LEAVES)), ..limits };
    let mut graph = SumGraph::flat(matrix);
    let (height, bands) = (matrix.height(), matrix.height().div_ceil(BAND));
    for band in 0..bands {
        let rows = height * band / bands..height * (band + 1) / bands;
        let part = Matrix::from_rows(matrix.width(), matrix.rows()[rows.clone()].to_vec());
        let mut factors = Factors::new(&part, limits, random.fork(band));
        for stage in 1..=STAGES as i32 {
            let temperature = factors.enter(stage);
            (0..steps_in_a_stage).for_each(|_| factors.step(temperature));
            report(steps_in_a_stage);
        }
        factors.write(&mut graph, rows);
    }
    graph
}

struct Factors {
    limits: Limits,
    inputs: usize,
    random: Random,
    /// These four have an entry for each signal: the inputs, then the cells.
    remainders: Vec<Rows>,
    levels: Vec<usize>,
    cells: Vec<Cell>,
    users: Vec<Vec<usize>>,
    /// Cells that have no terms.
    spare: Vec<usize>,
    /// The leaves that each row has left.
    free: [i32; BAND],
    /// The share of all rows' leaves that the inputs alone take, in percent.
    fullness: i32,
    /// The cost of a remainder by its ones, and of the leaves that each one takes by its level.
    weight_costs: [i32; BAND + 2],
    level_costs: Vec<i32>,
    /// The signals that this step has changed, with their old remainders and levels.
    log: Vec<(usize, Rows, usize)>,
    /// The terms that this step tries.
    terms: Vec<usize>,
}

#[derive(Clone, Default)]
struct Cell {
    terms: Vec<usize>,
    column: Rows,
}

impl Factors {
    fn new(matrix: &Matrix, limits: Limits, random: Random) -> Self {
        let (inputs, leaves) = (matrix.width(), limits.leaves(limits.depth));
        let mut free = [leaves as i32; BAND];
        free.iter_mut().zip(matrix.rows()).for_each(|(free, row)| *free -= row.weight() as i32);
        let ones: u64 = matrix.rows().iter().map(|row| row.weight() as u64).sum();
        Self {
            limits,
            inputs,
            random,
            remainders: matrix.columns().iter().map(|column| column.low_u128() as Rows).collect(),
            levels: vec![0; inputs],
            cells: vec![Cell::default(); inputs],
            users: vec![Vec::new(); inputs],
            spare: Vec::new(),
            free,
            fullness: (100 * ones / leaves / matrix.height() as u64) as i32,
            weight_costs: [0; BAND + 2],
            level_costs: Vec::new(),
            log: Vec::new(),
            terms: Vec::new(),
        }
    }

    /// Sets the costs for `stage`, and returns its temperature.
    fn enter(&mut self, stage: i32) -> u64 {
        let last = STAGES as i32;
        let now = |from: i32, to: i32| (from * (last - stage) + to * stage) / last;
        // The cost grows about as the ones to this power, in percent.
        let power = now(25, 100);
        self.weight_costs[1] = TERM;
        for ones in 1..=BAND {
            let cost = self.weight_costs[ones];
            self.weight_costs[ones + 1] = cost + cost * power / (100 * ones as i32);
        }
        // What all of a row's leaves cost. They are dearer where few are left over.
        let price = now(4 * TERM, 2 * TERM + self.fullness * TERM / 10) as u64;
        let Limits { depth, .. } = self.limits;
        let cost = |level| (price * self.limits.leaves(level) / self.limits.leaves(depth)) as i32;
        self.level_costs = (0..=depth).map(cost).collect();
        (now(13, 20) * TERM / 100) as u64
    }

    /// Tries to make a cell, to remove one, or to give one other terms or another column.
    fn step(&mut self, temperature: u64) {
        let Some((cell, dropped)) = self.propose() else { return };
        self.log.clear();
        let old = std::mem::take(&mut self.cells[cell]);
        old.terms.iter().chain([&cell]).for_each(|&signal| self.toggle(signal, old.column));
        while (1..self.limits.fan_in).contains(&self.terms.len()) {
            let Some(partner) = self.partner(cell, dropped) else { break };
            self.terms.push(partner);
        }
        let added = i32::from(old.terms.is_empty()) - i32::from(self.terms.is_empty());
        let most_rise = self.random.exponential(temperature) as i32
            - added * (self.limits.fan_in as i32 - 1) * TERM;
        self.cells[cell] = old;
        match self.place(cell, most_rise) {
            Some(column) => self.commit(cell, column),
            None => self.log.iter().for_each(|&(signal, remainder, level)| {
                (self.remainders[signal], self.levels[signal]) = (remainder, level);
            }),
        }
    }

    /// Picks a cell and the terms that it starts from, and names a term that it must not take back.
    fn propose(&mut self) -> Option<(usize, Option<usize>)> {
        self.terms.clear();
        if self.random.one_in(4) {
            let seed = self.random.below(self.remainders.len());
            if self.remainders[seed].count_ones() < 2 || self.levels[seed] + 2 > self.limits.depth {
                return None;
            }
            self.terms.push(seed);
            if self.spare.is_empty() {
                self.spare.push(self.cells.len());
                self.remainders.push(0);
                self.levels.push(0);
                self.cells.push(Cell::default());
                self.users.push(Vec::new());
            }
            return Some((*self.spare.last()?, None));
        }
        let cell = self.inputs + self.random.below(self.cells.len() - self.inputs);
        let terms = &self.cells.get(cell).filter(|cell| !cell.terms.is_empty())?.terms;
        self.terms.clone_from(terms);
        let drops = match self.random.below(8) {
            0 if self.users[cell].is_empty() => terms.len(),
            0 | 1 => 0,
            2 if terms.len() > 2 => 2,
            _ => 1,
        };
        let drop = |_| self.terms.swap_remove(self.random.below(self.terms.len()));
        Some((cell, (0..drops).map(drop).last()))
    }

    /// The signal in a window whose remainder is most like those of `cell` and its terms so far.
    fn partner(&mut self, cell: usize, dropped: Option<usize>) -> Option<usize> {
        let (won, tied) = self.majority(cell);
        let ceiling = self.users[cell].iter().map(|&user| self.levels[user]).min();
        let ceiling = ceiling.unwrap_or(self.limits.depth) - 1;
        let level = self.terms.iter().map(|&term| self.levels[term]).max()?;
        let rows = (won.count_ones() + tied.count_ones() / 2) as i32;

        let count = self.remainders.len();
        let end = 1 + self.random.below(count + WINDOW.min(count) - 1);
        let window = end.saturating_sub(WINDOW.min(count))..end.min(count);
        // A loop of its own, so that the compiler vectorises it.
        let mut savings = [0; WINDOW];
        for (saved, remainder) in savings.iter_mut().zip(&self.remainders[window.clone()]) {
            *saved =
                remainder.count_ones() as i32 - ((remainder ^ won) & !tied).count_ones() as i32;
        }
        let (mut best, mut most, costs) = (None, 0, &self.level_costs);
        for (signal, &saved) in window.zip(&savings) {
            if saved * TERM + TERM / 4 <= most.max(TERM / 4) {
                continue;
            }
            let own = self.levels[signal];
            if own < ceiling
                && signal != cell
                && Some(signal) != dropped
                && !self.terms.contains(&signal)
            {
                let gain = saved * (TERM + costs[own.min(level)] - costs[level])
                    - rows * (costs[own.max(level) + 1] - costs[level + 1])
                    + self.random.below(TERM as usize / 4) as i32;
                if gain > most {
                    (best, most) = (Some(signal), gain);
                }
            }
        }
        best
    }

    /// The rows that most of the remainders of `cell` and its terms have, and those that half have.
    fn majority(&self, cell: usize) -> (Rows, Rows) {
        // Up to seven remainders have a majority of four.
        let mut at_least = [Rows::MAX, 0, 0, 0, 0];
        for &signal in self.terms.iter().chain([&cell]) {
            for count in (1..at_least.len()).rev() {
                at_least[count] |= at_least[count - 1] & self.remainders[signal];
            }
        }
        let voters = self.terms.len() + 1;
        let won = at_least[voters / 2 + 1];
        (won, at_least[voters.div_ceil(2)] & !won)
    }

    /// A column for `cell`. Each row is settled by a vote of the remainders. One that is nearly
    /// gone under a guessed column has the most to gain, and so the most say.
    fn vote(&mut self, cell: usize) -> Rows {
        let guess = match self.terms.get(self.random.below(self.terms.len() * 3 / 2)) {
            Some(&term) => self.remainders[term],
            None => self.majority(cell).0,
        };
        let mut votes = [0; BAND];
        for &signal in self.terms.iter().chain([&cell]) {
            let remainder = self.remainders[signal];
            let ones = (remainder ^ guess).count_ones().max(1) as usize;
            let say = (self.weight_costs[ones + 1] - self.weight_costs[ones - 1]) / 2
                + self.level_costs[self.levels[signal]];
            for (row, votes) in votes.iter_mut().enumerate() {
                *votes += if remainder & 1 << row != 0 { say } else { -say };
            }
        }
        (0..BAND).fold(0, |column, row| column | Rows::from(votes[row] > 0) << row)
    }

    /// Gives `cell` a column for its new terms, if that is within the depth and `most_rise`.
    fn place(&mut self, cell: usize, most_rise: i32) -> Option<Rows> {
        if self.terms.len() == 1 {
            return None;
        }
        self.levels[cell] = self.terms.iter().map(|&term| self.levels[term] + 1).max().unwrap_or(0);
        let (mut column, mut change) = (0, if self.terms.is_empty() { 0 } else { self.vote(cell) });
        // Rows that the vote makes too deep get a second try, the other way.
        for _ in 0..if self.terms.is_empty() { 1 } else { 2 } {
            column ^= change;
            self.toggle(cell, change);
            (0..self.terms.len()).for_each(|index| self.toggle(self.terms[index], change));
            if self.rise() > most_rise {
                break;
            }
            let free = self.free_now();
            change = (0..BAND).fold(0, |rows, row| rows | Rows::from(free[row] < 0) << row);
            if change == 0 {
                self.free = free;
                return Some(column);
            }
        }
        None
    }

    fn toggle(&mut self, signal: usize, rows: Rows) {
        if self.log.iter().all(|entry| entry.0 != signal) {
            self.log.push((signal, self.remainders[signal], self.levels[signal]));
        }
        self.remainders[signal] ^= rows;
    }

    /// What this step has added to the cost of the remainders.
    fn rise(&self) -> i32 {
        let cost = |remainder: Rows, level: usize| {
            let ones = remainder.count_ones();
            self.weight_costs[ones as usize] + ones as i32 * self.level_costs[level]
        };
        let rise = |&(signal, remainder, level): &(usize, Rows, usize)| {
            cost(self.remainders[signal], self.levels[signal]) - cost(remainder, level)
        };
        self.log.iter().map(rise).sum()
    }

    /// The leaves that each row has left after this step.
    fn free_now(&self) -> [i32; BAND] {
        let mut free = self.free;
        for &(signal, remainder, level) in &self.log {
            let now = (self.remainders[signal], self.levels[signal], -1);
            for (rows, level, sign) in [(remainder, level, 1), now] {
                let leaves = sign * self.limits.leaves(level) as i32;
                for (row, free) in free.iter_mut().enumerate() {
                    *free += if rows & 1 << row != 0 { leaves } else { 0 };
                }
            }
        }
        free
    }

    fn commit(&mut self, cell: usize, column: Rows) {
        let own = &mut self.cells[cell];
        if own.terms.is_empty() {
            self.spare.pop();
        } else if self.terms.is_empty() {
            self.spare.push(cell);
        }
        own.terms.iter().for_each(|&term| self.users[term].retain(|&user| user != cell));
        self.terms.iter().for_each(|&term| self.users[term].push(cell));
        own.terms.clone_from(&self.terms);
        own.column = column;
    }

    /// Adds the cells to `graph`, and replaces the sums of its `rows`.
    fn write(&self, graph: &mut SumGraph, rows: Range<usize>) {
        let offset = graph.sums.len();
        let number = |signal: usize| if signal < self.inputs { signal } else { signal + offset };
        for cell in &self.cells[self.inputs..] {
            graph.share(cell.terms.iter().copied().map(number).collect());
        }
        for (bit, row) in rows.enumerate() {
            let is_taken = |&signal: &usize| self.remainders[signal] & 1 << bit != 0;
            graph.sums[row] = (0..self.cells.len()).filter(is_taken).map(number).collect();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optimize::greedy;
    use crate::optimize::network::Network;

    fn random_matrix(height: usize, width: usize, random: &mut Random) -> Matrix {
        Matrix::from_rows(width, (0..height).map(|_| random.bits(width)).collect())
    }

    /// With one band and several, with no depth to spare and with too much to count.
    #[test]
    fn the_factors_multiply_out_within_the_depth() {
        for seed in 0..27 {
            let mut random = Random::new(seed as u64);
            let (fan_in, height) = ([2, 4, 6][seed % 3], [3, 32, 70][seed / 3 % 3]);
            let matrix = random_matrix(height, 2 + random.below(40), &mut random);
            let heaviest = matrix.rows().iter().map(|row| row.weight()).max().unwrap();
            let least = Limits { fan_in, depth: 0 }.level(heaviest as u64);
            let limits = Limits { fan_in, depth: [least, least + 1, 16][seed / 9] };
            let network = Network::of(&factored(&matrix, limits, 40, &random, drop), limits);
            assert_eq!(network.multiplied_out(), matrix, "seed {seed}");
            assert!(network.depth() <= limits.depth, "seed {seed}");
        }
    }

    #[test]
    fn a_dense_matrix_takes_fewer_cells_than_by_the_greedy_search() {
        let mut random = Random::new(0);
        let (matrix, limits) = (random_matrix(32, 64, &mut random), Limits { fan_in: 4, depth: 4 });
        let cells = factored(&matrix, limits, 3_000, &random, drop).cells(limits);
        assert!(cells < greedy::share(&matrix, limits, 8).cells(limits), "{cells}");
    }
}
