//! Simulated annealing of an XOR network. It uses whole numbers only, so that every machine takes
//! the same steps.

use super::draft::Draft;
use super::sketch::Sketch;
use crate::random::Random;

/// How many of a long sum's terms are looked at for sharing.
const LONGEST_SCAN: usize = 48;
/// With this many signals, copying a network on each gain would take longer than the search.
const LARGE_NETWORK: usize = 500;
/// The steps of cooling.
const STAGES: u64 = 64;
const FINAL_HEAT: u64 = 2;
/// The energy of a full cell.
const CELL: i64 = 6000;

struct Annealer {
    draft: Draft,
    random: Random,
    /// The energy of a cell and of a two-input XOR. Counting XORs too rewards a shorter sum before
    /// it saves a whole cell.
    cell: i64,
    gate: i64,
    scratch: Vec<usize>,
}

/// A run that is too short to mend what heat breaks must stay cold.
pub fn heat_for(steps_per_one: usize) -> u64 {
    match steps_per_one {
        ..500 => 4,
        500..1400 => 7,
        _ => 10,
    }
}

/// The smallest network seen in `steps` random changes to `draft`. `heat` is the mean rise in
/// energy that is allowed at first, in hundredths of a cell.
pub fn anneal(draft: Draft, steps: usize, heat: u64, random: Random) -> Sketch {
    let per_cell = draft.limits.fan_in as i64 - 1;

    let (mut best, mut least) = (draft.sketch(), draft.cells());
    let mut annealer = Annealer {
        draft,
        random,
        cell: CELL * 65 / 100,
        gate: CELL * 35 / 100 / per_cell,
        scratch: Vec::new(),
    };
    for stage in 0..STAGES {
        let temperature =
            CELL as u64 * (heat * (STAGES - stage) + FINAL_HEAT * stage) / STAGES / 100;
        for _ in 0..steps as u64 / STAGES {
            annealer.step(temperature);
            if annealer.draft.cells() < least && annealer.draft.signal_count() < LARGE_NETWORK {
                (best, least) = (annealer.draft.sketch(), annealer.draft.cells());
            }
        }
    }
    if annealer.draft.cells() <= least { annealer.draft.sketch() } else { best }
}

impl Annealer {
    fn step(&mut self, temperature: u64) {
        let term = self.random.below(self.draft.signal_count());
        let Some(sum) = self.pick(|draft| draft.users(term)) else { return };
        let allowance = self.random.exponential(temperature) as i64;
        let energy = self.energy();
        let tried = match self.random.below(8) {
            0 if self.draft.is_sum(term) => self.substitute(sum, term, allowance),
            0..=2 => self
                .pick(|draft| draft.users(term))
                .is_some_and(|other| self.substitute(sum, other, allowance)),
            3 | 4 => self
                .pick(|draft| draft.users(term))
                .is_some_and(|other| self.extract(sum, other, term, allowance)),
            _ => self.regroup(sum, term, allowance),
        };
        if !tried {
            return;
        }
        if self.draft.settle() {
            self.draft.tidy();
            if self.energy() - energy <= allowance && self.draft.settle() {
                return self.draft.commit();
            }
        }
        self.draft.undo();
    }

    fn pick(&mut self, among: impl Fn(&Draft) -> &[usize]) -> Option<usize> {
        let choices = among(&self.draft);
        choices.get(self.random.below(choices.len())).copied()
    }

    fn energy(&self) -> i64 {
        self.cell * self.draft.cells() as i64 + self.gate * self.draft.gates() as i64
    }

    fn energy_of(&self, terms: usize) -> i64 {
        self.cell * self.draft.limits.cells(terms) as i64
            + self.gate * terms.saturating_sub(1) as i64
    }

    /// The rise in energy if `sum` toggled `toggled`, and took `more` new terms.
    fn rise(&self, sum: usize, toggled: &[usize], more: usize) -> i64 {
        let present = toggled.iter().filter(|&&term| self.draft.has(sum, term)).count();
        let before = self.draft.terms(sum).len();
        self.energy_of(before + toggled.len() + more - 2 * present) - self.energy_of(before)
    }

    /// Puts `other` into `sum` in place of its terms, or the reverse.
    fn substitute(&mut self, sum: usize, other: usize, allowance: i64) -> bool {
        let terms = self.draft.terms(other);
        if sum == other || terms.len() > LONGEST_SCAN || self.draft.has(other, sum) {
            return false;
        }
        self.scratch.clear();
        self.scratch.extend(terms.iter().chain([&other]));
        let dissolves = self.draft.users(other).len() == 2 && self.draft.has(sum, other);
        let worth_trying =
            self.rise(sum, &self.scratch, 0) <= allowance + if dissolves { self.cell } else { 0 };
        if worth_trying {
            self.draft.substitute(sum, other);
        }
        worth_trying
    }

    /// Makes a new sum of `term` and others that two sums both have, for every sum that gains by
    /// it.
    fn extract(&mut self, sum: usize, other: usize, term: usize, allowance: i64) -> bool {
        let (draft, common) = (&self.draft, &mut self.scratch);
        let terms = draft.terms(sum);
        let (later, earlier) = terms.split_at(self.random.below(terms.len()));
        let shared = earlier
            .iter()
            .chain(later)
            .take(LONGEST_SCAN)
            .filter(|&&each| each != term && draft.has(other, each));
        common.clear();
        common.push(term);
        if sum != other {
            common.extend(shared.take(draft.limits.fan_in - 1));
        }
        if common.len() < 2 {
            return false;
        }
        let common = &self.scratch;
        let gains = |&user: &usize| {
            common.iter().filter(|&&each| draft.has(user, each)).count() * 2 > common.len() + 1
                && !common.contains(&user)
        };
        let rise: i64 = draft
            .users(term)
            .iter()
            .copied()
            .filter(gains)
            .map(|user| self.rise(user, common, 1))
            .sum();
        if rise + self.energy_of(common.len()) > allowance {
            return false;
        }
        let takers: Vec<usize> = draft.users(term).iter().copied().filter(gains).collect();
        let new = self.draft.new_sum();
        self.scratch.iter().for_each(|&each| self.draft.toggle(new, each));
        takers.into_iter().for_each(|user| self.draft.substitute(user, new));
        true
    }

    /// Takes `term` out of a shared sum, or moves another in from its users, or both.
    fn regroup(&mut self, sum: usize, term: usize, allowance: i64) -> bool {
        if !self.draft.is_shared(sum) {
            return false;
        }
        let Some(incoming) = self
            .pick(|draft| draft.users(sum))
            .and_then(|user| self.pick(|draft| draft.terms(user)))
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
        let users = self.draft.users(sum);
        if users.contains(&incoming)
            || users.iter().chain([&sum]).map(|&each| self.rise(each, toggled, 0)).sum::<i64>()
                > allowance
        {
            return false;
        }
        for index in 0..users.len() {
            toggled.iter().for_each(|&each| self.draft.toggle(self.draft.users(sum)[index], each));
        }
        toggled.iter().for_each(|&each| self.draft.toggle(sum, each));
        true
    }
}
