//! Registers and the logic between them, with the conditions that must never arise.

use itertools::Itertools;

use crate::bits::Bits;
use crate::sim::logic::{Gate, Graph, Lit};

/// Each input of the graph is a register's value, or else is free in every step.
#[derive(Clone)]
pub struct System {
    pub graph: Graph,
    pub registers: Vec<Register>,
    pub faults: Vec<Lit>,
    /// The inputs that steer it. With a value for each, XOR networks should be all that is left.
    pub choices: Vec<Choice>,
    /// The inputs that carry data.
    pub data: Vec<usize>,
    /// An input that makes the registers forget most of what they held.
    pub reset: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Register {
    /// The input of the graph that stands for its value.
    pub now: usize,
    pub next: Lit,
    /// Its first value. That comes from a step of its own, in which the registers are free too.
    pub initial: Lit,
    /// Whether it steers the logic although it depends on data.
    pub steers: bool,
}

/// Inputs that spell a number, from bit 0. All numbers from `count - 1` up must act alike.
#[derive(Clone)]
pub struct Choice {
    pub bits: Vec<usize>,
    pub count: usize,
}

/// The graph's inputs in each step. The first step gives the initial values, and the last shows a
/// fault. Only [`System::checked`] fills in the registers.
pub type Trace = Vec<Bits>;

pub enum Outcome {
    /// No fault can arise, however long it runs.
    Holds,
    Fails(Trace),
    /// Neither was shown.
    Open,
}

impl System {
    pub fn nexts(&self) -> Vec<Lit> {
        self.registers.iter().map(|register| register.next).collect()
    }

    pub fn initials(&self) -> Vec<Lit> {
        self.registers.iter().map(|register| register.initial).collect()
    }

    /// `free`, which has a value for each input, with `values` in the places of the registers.
    pub fn with_registers<T: Copy>(&self, mut free: Vec<T>, values: &[T]) -> Vec<T> {
        self.registers.iter().zip(values).for_each(|(register, &value)| free[register.now] = value);
        free
    }

    /// For each input of the graph, whether it is free and not a register.
    pub fn free_inputs(&self) -> Vec<bool> {
        let width = self.graph.input_count();
        self.with_registers(vec![true; width], &vec![false; width])
    }

    /// The same system without the registers that are constant or cannot cause a fault. Its inputs
    /// keep their indices.
    pub fn reduced(&self) -> Self {
        let mut graph = Graph::new();
        let inputs = graph.inputs(self.graph.input_count());
        let constants = self.constants();
        let value =
            |_: &mut Graph, index: usize| constants[index].map_or(inputs[index], Lit::constant);
        let mut nexts =
            graph.import(&self.graph, &[self.nexts(), self.faults.clone()].concat(), value);
        let faults = nexts.split_off(self.registers.len());
        let faults = faults.into_iter().filter(|&fault| fault != Lit::FALSE).unique().collect_vec();

        let mut matters = vec![false; inputs.len()];
        let mut roots = faults.clone();
        while !roots.is_empty() {
            let mut is_new = vec![false; inputs.len()];
            for index in graph.support(&roots) {
                is_new[index] = !std::mem::replace(&mut matters[index], true);
            }
            let news = self.registers.iter().zip(&nexts).filter(|(it, _)| is_new[it.now]);
            roots = news.map(|(_, &next)| next).collect();
        }
        let kept = self.registers.iter().zip(nexts).filter(|(it, _)| matters[it.now]).collect_vec();
        let initials = kept.iter().map(|(register, _)| register.initial).collect_vec();
        let initials = graph.import(&self.graph, &initials, |_, index| inputs[index]);
        let register = |((&register, next), initial)| Register { next, initial, ..register };
        let registers = kept.into_iter().zip(initials).map(register).collect();
        let (choices, data) = (self.choices.clone(), self.data.clone());
        Self { graph, registers, faults, choices, data, reset: self.reset }
    }

    /// For each input, the value of a register that never leaves it.
    pub(super) fn constants(&self) -> Vec<Option<bool>> {
        let level = |lit: Lit| [false, true].into_iter().find(|&it| lit == Lit::constant(it));
        let initial = self.registers.iter().map(|it| level(it.initial)).collect_vec();
        let mut known = self.with_registers(vec![None; self.graph.input_count()], &initial);
        let gates = self.graph.gates(&self.nexts());
        let mut values = vec![None; self.graph.nodes().len()];
        let of = |values: &[Option<bool>], lit: Lit| Some(values[lit.node()]? != lit.is_inverted());
        loop {
            for &(node, gate) in &gates {
                let of = |lit| of(&values, lit);
                values[node] = match gate {
                    Gate::False => Some(false),
                    Gate::Input(index) => known[index],
                    Gate::And(a, b) if [of(a), of(b)].contains(&Some(false)) => Some(false),
                    Gate::And(a, b) => of(a).and(of(b)),
                    Gate::Xor(a, b) => of(a).zip(of(b)).map(|(a, b)| a != b),
                    Gate::Mux(select, a, b) => match of(select) {
                        Some(select) => of(if select { a } else { b }),
                        None => of(a).filter(|_| of(a) == of(b)),
                    },
                };
            }
            let changes = |it: &&Register| {
                known[it.now].is_some_and(|level| of(&values, it.next) != Some(level))
            };
            let changing = self.registers.iter().filter(changes).collect_vec();
            if changing.is_empty() {
                return known;
            }
            changing.iter().for_each(|register| known[register.now] = None);
        }
    }

    /// For each register, the fewest edges after which its value can depend on one of `sources`.
    pub fn distances(&self, sources: &[usize]) -> Vec<Option<usize>> {
        let gates = self.graph.gates(&self.nexts());
        let mut reached = vec![false; self.graph.input_count()];
        sources.iter().for_each(|&index| reached[index] = true);
        let mut distances = vec![None; self.registers.len()];
        let mut values = vec![false; self.graph.nodes().len()];
        for edges in 1.. {
            for &(node, gate) in &gates {
                values[node] = match gate {
                    Gate::False => false,
                    Gate::Input(index) => reached[index],
                    Gate::And(a, b) | Gate::Xor(a, b) => values[a.node()] || values[b.node()],
                    Gate::Mux(select, a, b) => [select, a, b].iter().any(|it| values[it.node()]),
                };
            }
            let mut has_spread = false;
            for (register, distance) in self.registers.iter().zip(&mut distances) {
                if distance.is_none() && values[register.next.node()] {
                    (*distance, reached[register.now], has_spread) = (Some(edges), true, true);
                }
            }
            if !has_spread {
                break;
            }
        }
        distances
    }

    /// `outcome`, after running any trace here: it gets the registers' values and ends at its first
    /// fault. One that shows none is no result.
    pub fn checked(&self, outcome: Outcome) -> Outcome {
        let Outcome::Fails(mut trace) = outcome else { return outcome };
        let roots = [self.nexts(), self.faults.clone()].concat();
        let Some(first) = trace.first() else { return Outcome::Open };
        let mut values = self.graph.evaluate(first, &self.initials());
        for (step, inputs) in trace.iter_mut().enumerate().skip(1) {
            self.registers.iter().zip(values.iter()).for_each(|(it, bit)| inputs.set(it.now, bit));
            values = self.graph.evaluate(inputs, &roots);
            if values.significant_width() > self.registers.len() {
                trace.truncate(step + 1);
                return Outcome::Fails(trace);
            }
        }
        Outcome::Open
    }
}
