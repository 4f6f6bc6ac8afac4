//! Evaluates logic on a whole affine space of register contents at once.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::arena::{Arena, Value};
use super::space::{Form, Space};
use crate::bits::Bits;
use crate::error::Result;
use crate::sim::logic::{Algebra, Deadline, Gate, Graph, Lit};

/// Some functions of the registers and of free inputs.
pub struct Functions<'a> {
    graph: &'a Graph,
    gates: Vec<(usize, Gate)>,
    roots: &'a [Lit],
    /// The term of each input of the graph. After the constant come the free inputs, and then the
    /// registers.
    terms: FxHashMap<usize, usize>,
    first_register: usize,
    /// It is kept from case to case, since it can be large.
    arena: Arena,
}

/// The same in one case. Their XOR networks are worked out, and the rest is a graph over those.
pub struct Logic {
    sums: Vec<Sum>,
    rest: Graph,
    roots: Vec<Lit>,
    gates: Vec<(usize, Gate)>,
    first_register: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Sum {
    /// The limbs of a form of the free inputs.
    inputs: Vec<u64>,
    registers: Vec<usize>,
}

impl<'a> Functions<'a> {
    /// `registers` are inputs of `graph`.
    pub fn new(graph: &'a Graph, roots: &'a [Lit], registers: &[usize]) -> Self {
        let mut is_free = vec![true; graph.input_count()];
        registers.iter().for_each(|&index| is_free[index] = false);
        let free = graph.support(roots).into_iter().filter(|&index| is_free[index]).collect_vec();
        let terms = free.iter().chain(registers).copied().zip(1..).collect();
        let arena = Arena::new(1 + free.len() + registers.len());
        Self {
            graph,
            gates: graph.gates(roots),
            roots,
            terms,
            first_register: free.len() + 1,
            arena,
        }
    }

    /// With the inputs in `fixed` at these levels.
    pub fn given(&mut self, fixed: &[(usize, bool)]) -> Logic {
        let (width, first_register) = (self.terms.len() + 1, self.first_register);
        let values = self.arena.evaluate(&self.gates, |arena, index| {
            match fixed.iter().find(|input| input.0 == index) {
                Some(&(_, level)) => Value::Level(level),
                None => arena.add(&[], [self.terms[&index]]),
            }
        });
        let (mut sums, mut rest, mut known) = (Vec::new(), Graph::new(), FxHashMap::default());
        rest.inherit_from(self.graph);
        let arena = &self.arena;
        let mut copies = vec![Lit::FALSE; values.len()];
        let copy = |copies: &[Lit], lit: Lit| copies[lit.node()].inverted_if(lit.is_inverted());
        for (node, gate) in self.needed_gates(&values) {
            let of = |lit| copy(&copies, lit);
            copies[node] = match (values[node], gate) {
                (Value::Level(level), _) => Lit::constant(level),
                (Value::Form(start, inverted), _) => {
                    let add = || {
                        sums.push(Sum::of(arena.limbs(start), width, first_register));
                        rest.input()
                    };
                    known.entry(arena.limbs(start)).or_insert_with(add).inverted_if(inverted)
                }
                (_, Gate::And(a, b)) => rest.and(of(a), of(b)),
                (_, Gate::Xor(a, b)) => rest.xor(of(a), of(b)),
                (_, Gate::Mux(select, a, b)) => rest.mux(of(select), of(a), of(b)),
                (_, Gate::False | Gate::Input(_)) => unreachable!("these are affine"),
            };
        }
        let roots = self.roots.iter().map(|&root| copy(&copies, root)).collect_vec();
        Logic { sums, gates: rest.gates(&roots), rest, roots, first_register }
    }

    /// From the roots back to what is affine.
    fn needed_gates(&self, values: &[Value]) -> impl Iterator<Item = (usize, Gate)> {
        let mut needed = vec![false; values.len()];
        self.roots.iter().for_each(|root| needed[root.node()] = true);
        for &(node, gate) in self.gates.iter().rev() {
            let operands = match gate {
                _ if !needed[node] || !matches!(values[node], Value::Opaque) => continue,
                Gate::False | Gate::Input(_) => continue,
                Gate::And(a, b) | Gate::Xor(a, b) => [a, b, b],
                Gate::Mux(select, a, b) => match Value::of(values, select) {
                    Value::Level(true) => [select, a, a],
                    Value::Level(false) => [select, b, b],
                    _ => [select, a, b],
                },
            };
            operands.iter().for_each(|operand| needed[operand.node()] = true);
        }
        self.gates.iter().copied().filter(move |&(node, _)| needed[node])
    }
}

impl Sum {
    fn of(limbs: &[u64], width: usize, first_register: usize) -> Self {
        let form = Bits::from_limbs(width, limbs.iter().copied());
        let mut inputs = limbs[..first_register.div_ceil(64)].to_vec();
        inputs[(first_register - 1) / 64] &= u64::MAX >> (first_register.wrapping_neg() % 64);
        let registers = form.indices().filter_map(|term| term.checked_sub(first_register));
        Self { inputs, registers: registers.collect() }
    }
}

impl Logic {
    /// It is the same for the same circuit.
    pub fn structure(&self) -> impl std::hash::Hash + Eq + use<> {
        (self.sums.clone(), self.gates.clone(), self.roots.clone())
    }

    /// The terms that the registers of `sum` have in `space`, whose variables follow the inputs.
    fn register_terms(&self, sum: &Sum, space: &Space) -> impl Iterator<Item = usize> {
        let terms = sum.registers.iter().flat_map(|&register| space.terms(register));
        terms.map(|term| if term == 0 { 0 } else { self.first_register - 1 + term })
    }

    /// Forms that give at least all that the roots can be. A root that is not plainly affine gets a
    /// variable of its own; the second result says whether there was one.
    pub fn image(&self, space: &Space) -> (Vec<Form>, bool) {
        let width = self.first_register + space.dimension();
        let mut arena = Arena::new(width);
        let values = arena.evaluate(&self.gates, |arena, index| {
            arena.add(&self.sums[index].inputs, self.register_terms(&self.sums[index], space))
        });
        let nodes = self.roots.iter().map(|root| root.node());
        let opaque = nodes.filter(|&node| matches!(values[node], Value::Opaque)).unique();
        let stand_ins: FxHashMap<usize, usize> = opaque.zip(width..).collect();
        let width = width + stand_ins.len();
        let form = |&root: &Lit| {
            let (mut form, inverted) = match Value::of(&values, root) {
                Value::Level(level) => (Bits::zeros(width), level),
                Value::Form(start, inverted) => {
                    (Bits::from_limbs(width, arena.limbs(start).iter().copied()), inverted)
                }
                Value::Opaque => (Bits::unit(width, stand_ins[&root.node()]), root.is_inverted()),
            };
            form.set(0, inverted);
            form
        };
        (self.roots.iter().map(form).collect(), !stand_ins.is_empty())
    }

    /// The same by the algebra, which is far slower. It sees through tables and XORs made of AND
    /// and OR, and gives roots that are the same function the same variable.
    pub fn exact_image(&self, space: &Space, deadline: Deadline) -> Result<Vec<Form>> {
        const STEPS_FOR_A_GATE: usize = 200;
        let (graph, roots) = self.within(space);
        let deadline = deadline.within_steps(STEPS_FOR_A_GATE * graph.nodes().len());
        Ok(Algebra::analyse(&graph, &roots, &[], deadline)?.affine_forms(&roots))
    }

    /// The roots as functions of free inputs, with the registers anywhere in `space`.
    pub fn within(&self, space: &Space) -> (Graph, Vec<Lit>) {
        let (mut graph, width) = (Graph::new(), self.first_register + space.dimension());
        let terms = [vec![Lit::TRUE], graph.inputs(width - 1)].concat();
        let roots = graph.import(&self.rest, &self.roots, |graph, index| {
            let sum = &self.sums[index];
            let mut form = Bits::from_limbs(width, sum.inputs.iter().copied());
            self.register_terms(sum, space).for_each(|term| form.flip(term));
            form.indices().fold(Lit::FALSE, |sum, term| graph.xor(sum, terms[term]))
        });
        (graph, roots)
    }
}
