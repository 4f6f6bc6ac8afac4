//! A corrector's tables as a graph of gates, and back.

use itertools::Itertools;

use super::graph::{FLAGS, Gate, Graph};
use crate::optimize::flags::Flags;
use crate::optimize::luts::{Literal, Lut, Luts};

pub struct Corrector {
    pub flags: Flags,
    /// For each column, the literals whose AND says that the syndrome equals it.
    pub tests: Vec<Vec<Literal>>,
    /// The tables before this one serve those tests.
    pub first_for_flags: usize,
}

impl Corrector {
    pub(super) fn to_gates(&self) -> Graph {
        let Flags { luts, roots } = &self.flags;
        let mut graph = Graph::new(luts.syndrome_width);
        let mut signals = (0..graph.width).map(Literal::of).collect_vec();
        for lut in &luts.tables {
            signals.push(expand(&mut graph, lut, &signals));
        }
        let all = |tests: &Vec<Literal>| Luts::over(tests, |point| point + 1 == 1 << tests.len());
        let outputs = roots.iter().cloned().chain(self.tests.iter().map(all));
        graph.outputs = outputs.map(|lut| expand(&mut graph, &lut, &signals)).collect();
        graph.pruned()
    }

    pub(super) fn from_gates(graph: &Graph) -> Self {
        // The tests' gates go first, and the flags become the last outputs.
        let mut graph = graph.clone();
        graph.outputs.rotate_left(FLAGS);
        let graph = graph.pruned();
        let (tests, flags) = graph.outputs.split_at(graph.outputs.len() - FLAGS);

        let mut luts = Luts::new(graph.width, 2);
        let mut signals = (0..graph.width).map(Literal::of).collect_vec();
        let (mut first_for_flags, last_test) = (0, tests.iter().map(|it| it.signal).max());
        for (signal, &gate) in (graph.width..).zip(&graph.gates) {
            // A flag's gate takes the flag's inversion, which would cost a gate of its own.
            let invert = flags.contains(&Literal::of(signal).inverted());
            signals.push(luts.add(table_of(gate, invert, &signals)).inverted_if(invert));
            if Some(signal) == last_test {
                first_for_flags = luts.tables.len();
            }
        }

        // An output's last gate is written in its equation, unless another gate reads it too.
        let own_gate =
            |it: Literal| graph.gate(it.signal).filter(|_| graph.readers(it.signal) == 0);
        let root = |flag: Literal| match own_gate(flag) {
            _ if graph.table(flag).is_zero() => Lut::new(&[], |_| false),
            Some(gate) => table_of(gate, flag.inverted, &signals),
            None => Luts::over(&[renamed(flag, &signals)], |point| point == 1),
        };
        let factors = |&test: &Literal| match own_gate(test) {
            Some(Gate { is_xor: false, inputs }) if !test.inverted => {
                inputs.map(|input| renamed(input, &signals)).to_vec()
            }
            _ => vec![renamed(test, &signals)],
        };
        let flags = Flags { luts, roots: [root(flags[0]), root(flags[1])] };
        Self { flags, tests: tests.iter().map(factors).collect(), first_for_flags }
    }
}

fn renamed(literal: Literal, signals: &[Literal]) -> Literal {
    signals[literal.signal].inverted_if(literal.inverted)
}

fn table_of(gate: Gate, invert: bool, signals: &[Literal]) -> Lut {
    let value = |point| if gate.is_xor { point == 1 || point == 2 } else { point == 3 };
    Luts::over(&gate.inputs.map(|input| renamed(input, signals)), |point| value(point) != invert)
}

/// Adds gates for `lut`, as a choice by its last input between two smaller tables.
fn expand(graph: &mut Graph, lut: &Lut, signals: &[Literal]) -> Literal {
    let Some((&last, rest)) = lut.inputs.split_last() else {
        return graph.add(Gate::xor(Literal::of(0), Literal::of(0))).inverted_if(lut.value(0));
    };
    let (select, top) = (signals[last], 1 << rest.len());
    if rest.is_empty() {
        return select.inverted_if(lut.value(0));
    }
    let [low, high] = [0, top].map(|half| Lut::new(rest, |point| lut.value(half | point)));
    if (0..top).all(|point| lut.value(point) != lut.value(top | point)) {
        let low = expand(graph, &low, signals);
        return graph.add(Gate::xor(select, low));
    }
    let mut gated = |select: Literal, half: &Lut, invert: bool| {
        let half = expand(graph, half, signals).inverted_if(invert);
        graph.add(Gate::and(select, half)).inverted_if(invert)
    };
    if low.inputs.is_empty() {
        gated(select, &high, low.value(0))
    } else if high.inputs.is_empty() {
        gated(select.inverted(), &low, high.value(0))
    } else {
        let (high, low) = (gated(select, &high, false), gated(select.inverted(), &low, false));
        graph.add(Gate::and(high.inverted(), low.inverted())).inverted()
    }
}
