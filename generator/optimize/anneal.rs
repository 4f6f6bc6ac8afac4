//! Simulated annealing of an XOR network. It uses whole numbers only, so that every machine takes
//! the same steps.

use super::editor::Editor;
use super::sum_graph::SumGraph;
use crate::random::Random;

/// How many of a long sum's terms are looked at for sharing.
const LONGEST_SCAN: usize = 48;
/// With this many signals, copying a network on each gain would take longer than the search.
pub const LARGE_NETWORK: usize = 500;
/// The steps of cooling.
pub const STAGES: u64 = 64;
const END_TEMPERATURE: u64 = 2;
/// The energy of a full cell.
pub const CELL: i64 = 6000;

pub struct Annealer {
    pub editor: Editor,
    pub random: Random,
    /// The energy of a cell and of a two-input XOR. Counting XORs too rewards a shorter sum before
    /// it saves a whole cell.
    cell: i64,
    gate: i64,
    scratch: Vec<usize>,
}

/// A short run has no time to undo many uphill moves, so it starts cooler.
pub fn start_temperature(steps_per_one: usize) -> u64 {
    match steps_per_one {
        ..500 => 4,
        500..1400 => 7,
        _ => 10,
    }
}

/// The smallest network seen in `steps` random changes to `editor`. `start_temperature` is the
/// mean rise in energy that is allowed at first, in hundredths of a cell.
pub fn anneal(editor: Editor, steps: usize, start_temperature: u64, random: Random) -> SumGraph {
    let (mut best, mut least) = (editor.graph(), editor.cells());
    let mut annealer = Annealer::new(editor, random);
    for stage in 0..STAGES {
        let temperature = CELL as u64
            * (start_temperature * (STAGES - stage) + END_TEMPERATURE * stage)
            / STAGES
            / 100;
        for _ in 0..steps as u64 / STAGES {
            annealer.step(temperature);
            if annealer.editor.cells() < least && annealer.editor.signal_count() < LARGE_NETWORK {
                (best, least) = (annealer.editor.graph(), annealer.editor.cells());
            }
        }
    }
    if annealer.editor.cells() <= least { annealer.editor.graph() } else { best }
}

impl Annealer {
    pub fn new(editor: Editor, random: Random) -> Self {
        let mut annealer = Self { editor, random, cell: 0, gate: 0, scratch: Vec::new() };
        annealer.weigh_gates(35);
        annealer
    }

    /// Makes its XORs `percent` of the energy of a full cell.
    pub fn weigh_gates(&mut self, percent: i64) {
        self.cell = CELL * (100 - percent) / 100;
        self.gate = CELL * percent / 100 / (self.editor.limits.fan_in as i64 - 1);
    }

    pub fn step(&mut self, temperature: u64) {
        let term = self.random.below(self.editor.signal_count());
        let Some(sum) = self.pick(|editor| editor.users(term)) else { return };
        let threshold = self.random.exponential(temperature) as i64;
        let energy = self.energy();
        let tried = match self.random.below(8) {
            0 if self.editor.is_sum(term) => self.substitute(sum, term, threshold),
            0..=2 => self
                .pick(|editor| editor.users(term))
                .is_some_and(|other| self.substitute(sum, other, threshold)),
            3 | 4 => self
                .pick(|editor| editor.users(term))
                .is_some_and(|other| self.extract(sum, other, term, threshold)),
            _ => self.regroup(sum, term, threshold),
        };
        if tried {
            self.settle(energy + threshold);
        }
    }

    /// Keeps the pending change if it is within the depth and `most_energy`, or else undoes it.
    pub fn settle(&mut self, most_energy: i64) {
        if self.editor.update_levels() {
            self.editor.sweep();
            if self.energy() <= most_energy && self.editor.update_levels() {
                return self.editor.commit();
            }
        }
        self.editor.undo();
    }

    fn pick(&mut self, among: impl Fn(&Editor) -> &[usize]) -> Option<usize> {
        let choices = among(&self.editor);
        choices.get(self.random.below(choices.len())).copied()
    }

    pub fn energy(&self) -> i64 {
        self.cell * self.editor.cells() as i64 + self.gate * self.editor.gates() as i64
    }

    fn energy_of(&self, terms: usize) -> i64 {
        self.cell * self.editor.limits.cells(terms) as i64
            + self.gate * terms.saturating_sub(1) as i64
    }

    /// The rise in energy if `sum` toggled `toggled`, and took `more` new terms.
    pub fn rise(&self, sum: usize, toggled: &[usize], more: usize) -> i64 {
        let before = self.editor.size(sum);
        let after = toggled.iter().fold(before + more, |size, &term| {
            if self.editor.has(sum, term) { size - 1 } else { size + 1 }
        });
        self.energy_of(after) - self.energy_of(before)
    }

    /// Puts `other` into `sum` in place of its terms, or the reverse.
    fn substitute(&mut self, sum: usize, other: usize, threshold: i64) -> bool {
        let terms = self.editor.terms(other);
        if sum == other || terms.len() > LONGEST_SCAN || self.editor.has(other, sum) {
            return false;
        }
        self.scratch.clear();
        self.scratch.extend(terms.iter().chain([&other]));
        let dissolves = self.editor.users(other).len() == 2 && self.editor.has(sum, other);
        let worth_trying =
            self.rise(sum, &self.scratch, 0) <= threshold + if dissolves { self.cell } else { 0 };
        if worth_trying {
            self.editor.substitute(sum, other);
        }
        worth_trying
    }

    /// Makes a new sum of `term` and others that two sums both have, for every sum that gains by
    /// it.
    fn extract(&mut self, sum: usize, other: usize, term: usize, threshold: i64) -> bool {
        let (editor, common) = (&self.editor, &mut self.scratch);
        let terms = editor.terms(sum);
        let (later, earlier) = terms.split_at(self.random.below(terms.len()));
        let shared = earlier
            .iter()
            .chain(later)
            .take(LONGEST_SCAN)
            .filter(|&&each| each != term && editor.has(other, each));
        common.clear();
        common.push(term);
        common.extend(shared.take(editor.limits.fan_in - 1));
        if sum == other || common.len() < 2 {
            return false;
        }
        let (common, size) = (&self.scratch, self.scratch.len());
        let gains = |&user: &usize| {
            common.iter().filter(|&&each| editor.has(user, each)).count() * 2 > size + 1
                && !common.contains(&user)
        };
        let rise: i64 = editor
            .users(term)
            .iter()
            .copied()
            .filter(gains)
            .map(|user| self.rise(user, common, 1))
            .sum();
        if rise + self.energy_of(size) > threshold {
            return false;
        }
        let takers: Vec<usize> = editor.users(term).iter().copied().filter(gains).collect();
        let new = self.editor.new_sum();
        self.scratch.iter().for_each(|&each| self.editor.toggle(new, each));
        takers.into_iter().for_each(|user| self.editor.substitute(user, new));
        true
    }

    /// Takes `term` out of a shared sum, or moves another in from its users, or both.
    fn regroup(&mut self, sum: usize, term: usize, threshold: i64) -> bool {
        if !self.editor.is_shared(sum) {
            return false;
        }
        let Some(incoming) = self
            .pick(|editor| editor.users(sum))
            .and_then(|user| self.pick(|editor| editor.terms(user)))
        else {
            return false;
        };
        let both = [term, incoming];
        let toggled = match self.random.below(4) {
            _ if incoming == sum || incoming == term => &both[..1],
            0 => &both[..1],
            1 => &both[1..],
            _ => &both[..],
        };
        let users = self.editor.users(sum);
        if users.contains(&incoming)
            || users.iter().chain([&sum]).map(|&each| self.rise(each, toggled, 0)).sum::<i64>()
                > threshold
        {
            return false;
        }
        for index in 0..users.len() {
            toggled
                .iter()
                .for_each(|&each| self.editor.toggle(self.editor.users(sum)[index], each));
        }
        toggled.iter().for_each(|&each| self.editor.toggle(sum, each));
        true
    }
}
