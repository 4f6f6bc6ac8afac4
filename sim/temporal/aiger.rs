//! A system in the binary AIGER format, which has only AND gates and latches that start at 0.

use itertools::Itertools;

use super::system::{System, Trace};
use crate::bits::Bits;
use crate::sim::logic::{Gate, Graph, Lit, Node};

pub struct Aiger {
    pub bytes: Vec<u8>,
    /// The system's input for each of the file's, and whether it is that of the initial step.
    inputs: Vec<(usize, bool)>,
    width: usize,
}

impl Aiger {
    /// The one output rises a step after a fault, so the file is sequential while one may arise.
    pub fn of(system: &System) -> Self {
        let (source, width) = (&system.graph, system.graph.input_count());
        let steps = [system.nexts(), system.faults.clone()].concat();
        let is_free = system.free_inputs();
        let inputs = (source.support(&steps).into_iter().filter(|&index| is_free[index]))
            .map(|index| (index, false))
            .chain(source.support(&system.initials()).into_iter().map(|index| (index, true)))
            .collect_vec();

        let mut graph = Graph::new();
        let (mut free, mut at_first) = (vec![Lit::FALSE; width], vec![Lit::FALSE; width]);
        for &(index, is_initial) in &inputs {
            (if is_initial { &mut at_first } else { &mut free })[index] = graph.input();
        }
        let latches = graph.inputs(system.registers.len());
        let (has_begun, has_failed) = (graph.input(), graph.input());
        let initials = as_ands(&mut graph, source, &system.initials(), &at_first);
        let value = |(&latch, &initial): (&Lit, &Lit)| match initial {
            Lit::FALSE | Lit::TRUE => latch.inverted_if(initial == Lit::TRUE),
            _ => choice(&mut graph, has_begun, latch, initial),
        };
        let values = latches.iter().zip(&initials).map(value).collect_vec();
        let mut nexts = as_ands(&mut graph, source, &steps, &system.with_registers(free, &values));
        let fails = graph.any(nexts.split_off(latches.len()));
        let nexts =
            nexts.iter().zip(&initials).map(|(next, &it)| next.inverted_if(it == Lit::TRUE));
        let nexts = nexts.chain([Lit::TRUE, fails]).collect_vec();
        Self { bytes: encoded(&graph, &nexts, has_failed), inputs, width }
    }

    /// The trace that has these lines of digits for the file's inputs.
    pub fn trace<'a>(&self, lines: impl Iterator<Item = &'a str>) -> Trace {
        let step = |line: &str, of_initial: bool| {
            let ones = self
                .inputs
                .iter()
                .zip(line.bytes())
                .filter(|(it, digit)| (it.1, *digit) == (of_initial, b'1'));
            Bits::from_indices(self.width, ones.map(|(input, _)| input.0))
        };
        let lines = lines.collect_vec();
        let first = lines.first().map(|line| step(line, true));
        first.into_iter().chain(lines.iter().map(|line| step(line, false))).collect()
    }
}

fn choice(graph: &mut Graph, select: Lit, when_true: Lit, when_false: Lit) -> Lit {
    let (chosen, other) = (graph.and(select, when_true), graph.and(!select, when_false));
    graph.or(chosen, other)
}

fn as_ands(graph: &mut Graph, source: &Graph, roots: &[Lit], inputs: &[Lit]) -> Vec<Lit> {
    let mut copies = vec![Lit::FALSE; source.nodes().len()];
    let copy = |copies: &[Lit], lit: Lit| copies[lit.node()].inverted_if(lit.is_inverted());
    for (node, gate) in source.gates(roots) {
        let of = |lit: Lit| copy(&copies, lit);
        copies[node] = match gate {
            Gate::False => Lit::FALSE,
            Gate::Input(index) => inputs[index],
            Gate::And(a, b) => graph.and(of(a), of(b)),
            Gate::Xor(a, b) => choice(graph, of(a), !of(b), of(b)),
            Gate::Mux(select, a, b) => choice(graph, of(select), of(a), of(b)),
        };
    }
    roots.iter().map(|&root| copy(&copies, root)).collect()
}

/// The graph's inputs must be its first nodes, with the latches last among them.
fn encoded(graph: &Graph, nexts: &[Lit], output: Lit) -> Vec<u8> {
    let number = |lit: Lit| 2 * lit.node() + usize::from(lit.is_inverted());
    let (last, given) = (graph.nodes().len() - 1, graph.input_count());
    let header = format!("aig {last} {} {} 1 {}\n", given - nexts.len(), nexts.len(), last - given);
    let lines = nexts.iter().chain([&output]).map(|&lit| format!("{}\n", number(lit)));
    let mut bytes = lines.fold(header, |text, line| text + &line).into_bytes();
    for (node, gate) in graph.nodes().iter().enumerate() {
        let Node::And(low, high) = *gate else { continue };
        for mut delta in [2 * node - number(high), number(high) - number(low)] {
            while delta >= 0x80 {
                bytes.push(delta as u8 | 0x80);
                delta >>= 7;
            }
            bytes.push(delta as u8);
        }
    }
    bytes
}
