//! Changes an XOR network step by step. It keeps the size and levels up to date, and can undo.

use super::sum_graph::{Limits, SumGraph};

#[derive(Clone)]
pub struct Editor {
    pub limits: Limits,
    inputs: usize,
    /// The first shared sum. Rows come before it, and keep their functions.
    first_shared: usize,
    signals: Vec<Signal>,
    spare: Vec<usize>,
    cells: usize,
    gates: usize,
    too_deep: usize,
    /// Sums whose level may be out of date.
    stale_levels: Vec<usize>,
    /// The toggles since the last commit.
    log: Vec<(usize, usize)>,
}

#[derive(Clone, Default)]
struct Signal {
    terms: Vec<usize>,
    users: Vec<usize>,
    leaves: u64,
    /// At most one above the limit, so that a loop shows as too deep.
    level: usize,
}

impl Editor {
    /// Dissolves as many of the graph's shared sums as the depth limit needs.
    pub fn new(graph: &SumGraph, limits: Limits) -> Self {
        let mut editor = Self {
            limits,
            inputs: graph.inputs,
            first_shared: graph.inputs + graph.rows,
            signals: vec![Signal::default(); graph.inputs + graph.sums.len()],
            spare: Vec::new(),
            cells: 0,
            gates: 0,
            too_deep: 0,
            stale_levels: Vec::new(),
            log: Vec::new(),
        };
        for (sum, terms) in (graph.inputs..).zip(&graph.sums) {
            terms.iter().for_each(|&term| editor.toggle(sum, term));
        }
        editor.sweep();
        while !editor.update_levels() {
            editor.shorten_deepest_row();
        }
        editor.sweep();
        editor.update_levels();
        editor.commit();
        editor
    }

    fn shorten_deepest_row(&mut self) {
        let deepest = |signals: &mut dyn Iterator<Item = usize>| {
            signals.max_by_key(|&signal| (self.signals[signal].leaves, signal))
        };
        let row = deepest(&mut (self.inputs..self.first_shared)).expect("there is a row");
        let term = deepest(&mut self.terms(row).iter().copied().filter(|&term| self.is_sum(term)));
        self.log.clear();
        self.substitute(row, term.expect("a row of inputs alone is within the limit"));
        self.sweep_with(|editor, sum| editor.users(sum).is_empty());
    }

    pub fn graph(&self) -> SumGraph {
        let sums = self.signals[self.inputs..].iter().map(|signal| signal.terms.clone()).collect();
        SumGraph { inputs: self.inputs, rows: self.first_shared - self.inputs, sums }
    }

    pub fn signal_count(&self) -> usize {
        self.signals.len()
    }

    pub fn cells(&self) -> usize {
        self.cells
    }

    /// The number of two-input XORs.
    pub fn gates(&self) -> usize {
        self.gates
    }

    pub fn terms(&self, sum: usize) -> &[usize] {
        &self.signals[sum].terms
    }

    pub fn size(&self, sum: usize) -> usize {
        self.terms(sum).len()
    }

    pub fn level(&self, signal: usize) -> usize {
        self.signals[signal].level
    }

    pub fn users(&self, signal: usize) -> &[usize] {
        &self.signals[signal].users
    }

    pub fn has(&self, sum: usize, term: usize) -> bool {
        self.users(term).contains(&sum)
    }

    pub fn is_sum(&self, signal: usize) -> bool {
        signal >= self.inputs
    }

    pub fn is_shared(&self, signal: usize) -> bool {
        signal >= self.first_shared
    }

    /// A shared sum with no terms yet.
    pub fn new_sum(&mut self) -> usize {
        while let Some(sum) = self.spare.pop() {
            if self.terms(sum).is_empty() && self.users(sum).is_empty() {
                return sum;
            }
        }
        self.signals.push(Signal::default());
        self.signals.len() - 1
    }

    /// Adds `term` to `sum`, or cancels it there.
    pub fn toggle(&mut self, sum: usize, term: usize) {
        self.log.push((sum, term));
        let before = self.size(sum);
        let leaves = self.limits.leaves(self.signals[term].level);
        if let Some(place) = self.users(term).iter().position(|&user| user == sum) {
            self.signals[term].users.swap_remove(place);
            let Signal { terms, leaves: taken, .. } = &mut self.signals[sum];
            terms.swap_remove(
                terms.iter().position(|&own| own == term).expect("terms and users agree"),
            );
            *taken -= leaves;
        } else {
            self.signals[term].users.push(sum);
            self.signals[sum].terms.push(term);
            self.signals[sum].leaves += leaves;
        }
        let after = self.size(sum);
        self.cells = self.cells + self.limits.cells(after) - self.limits.cells(before);
        self.gates = self.gates + after.saturating_sub(1) - before.saturating_sub(1);
        if after == 0 && self.is_shared(sum) {
            self.spare.push(sum);
        }
        if self.stale_levels.last() != Some(&sum) {
            self.stale_levels.push(sum);
        }
    }

    /// Adds `other` and its terms to `sum`, which leaves its function as it was. This puts `other`
    /// in place of its terms, or the reverse. `other` must not be `sum` or have it as a term.
    pub fn substitute(&mut self, sum: usize, other: usize) {
        for index in 0..self.terms(other).len() {
            self.toggle(sum, self.terms(other)[index]);
        }
        self.toggle(sum, other);
    }

    /// Dissolves the shared sums that the changes so far have left with one user or one term.
    /// There must be no loop.
    pub fn sweep(&mut self) {
        self.sweep_with(|editor, sum| editor.users(sum).len() < 2 || editor.size(sum) < 2);
    }

    fn sweep_with(&mut self, is_redundant: fn(&Self, usize) -> bool) {
        let mut next = 0;
        while let Some(&(sum, term)) = self.log.get(next) {
            next += 1;
            for signal in [sum, term] {
                if self.is_shared(signal) && is_redundant(self, signal) {
                    while let Some(&user) = self.users(signal).last() {
                        self.substitute(user, signal);
                    }
                    while let Some(&own) = self.terms(signal).last() {
                        self.toggle(signal, own);
                    }
                }
            }
        }
    }

    /// Brings the levels up to date, and says whether all are within the limit.
    pub fn update_levels(&mut self) -> bool {
        let limits = self.limits;
        while let Some(sum) = self.stale_levels.pop() {
            let (old, new) = (
                self.signals[sum].level,
                limits.level(self.signals[sum].leaves).min(limits.depth + 1),
            );
            if old == new {
                continue;
            }
            self.signals[sum].level = new;
            self.too_deep =
                self.too_deep + usize::from(new > limits.depth) - usize::from(old > limits.depth);
            for index in 0..self.users(sum).len() {
                let user = self.users(sum)[index];
                self.signals[user].leaves =
                    self.signals[user].leaves + limits.leaves(new) - limits.leaves(old);
                self.stale_levels.push(user);
            }
        }
        self.too_deep == 0
    }

    pub fn commit(&mut self) {
        self.log.clear();
    }

    /// Goes back to the last commit.
    pub fn undo(&mut self) {
        for index in (0..self.log.len()).rev() {
            let (sum, term) = self.log[index];
            self.toggle(sum, term);
        }
        self.update_levels();
        self.commit();
    }
}
