//! Evaluates logic on a whole affine space of register contents at once.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::space::{Form, Space};
use crate::bits::Bits;
use crate::error::Result;
use crate::sim::logic::{Algebra, Deadline, Gate, Graph, Lit};

/// Some functions of the registers and of free inputs.
pub struct Logic {
    /// Its first inputs are the registers.
    graph: Graph,
    roots: Vec<Lit>,
    gates: Vec<(usize, Gate)>,
}

/// What is known of a node.
#[derive(Clone, Copy)]
enum Value {
    Level(bool),
    /// A place in the arena, where a form with a variable starts, and whether it is inverted.
    Form(usize, bool),
    /// It is not affine, or not plainly so.
    Opaque,
}

impl Value {
    fn inverted_if(self, invert: bool) -> Self {
        match self {
            Self::Level(level) => Self::Level(level != invert),
            Self::Form(start, inverted) => Self::Form(start, inverted != invert),
            Self::Opaque => self,
        }
    }
}

/// Forms without their constants, each of `limbs` words.
struct Arena {
    words: Vec<u64>,
    limbs: usize,
}

impl Arena {
    fn add(&mut self, terms: impl Iterator<Item = usize>) -> Value {
        let start = self.words.len();
        self.words.resize(start + self.limbs, 0);
        terms.for_each(|term| self.words[start + term / 64] |= 1 << (term % 64));
        let inverted = self.words[start] & 1 == 1;
        self.words[start] &= !1;
        self.settled(start, inverted)
    }

    fn settled(&mut self, start: usize, inverted: bool) -> Value {
        if self.words[start..].iter().any(|&word| word != 0) {
            return Value::Form(start, inverted);
        }
        self.words.truncate(start);
        Value::Level(inverted)
    }

    fn xor(&mut self, a: Value, b: Value) -> Value {
        match (a, b) {
            (Value::Level(level), other) | (other, Value::Level(level)) => other.inverted_if(level),
            (Value::Form(a, a_inverted), Value::Form(b, b_inverted)) => {
                let start = self.words.len();
                self.words.extend_from_within(a..a + self.limbs);
                let (earlier, sum) = self.words.split_at_mut(start);
                sum.iter_mut().zip(&earlier[b..]).for_each(|(sum, word)| *sum ^= word);
                self.settled(start, a_inverted != b_inverted)
            }
            _ => Value::Opaque,
        }
    }

    fn mux(&mut self, select: Value, when_true: Value, when_false: Value) -> Value {
        if let Value::Level(level) = select {
            return if level { when_true } else { when_false };
        }
        match self.xor(when_true, when_false) {
            Value::Level(false) => when_false,
            Value::Level(true) => self.xor(when_false, select),
            _ => Value::Opaque,
        }
    }

    fn and(&mut self, a: Value, b: Value) -> Value {
        match (a, b) {
            (Value::Level(false), _) | (_, Value::Level(false)) => Value::Level(false),
            (Value::Level(true), other) | (other, Value::Level(true)) => other,
            _ => match self.xor(a, b) {
                Value::Level(false) => a,
                Value::Level(true) => Value::Level(false),
                _ => Value::Opaque,
            },
        }
    }
}

impl Logic {
    /// The `roots` of `source`, whose inputs `registers` are the registers. Those in `fixed` are
    /// constant.
    pub fn new(
        source: &Graph,
        roots: &[Lit],
        registers: &[usize],
        fixed: &[(usize, bool)],
    ) -> Self {
        let mut folded = Graph::new();
        let mut inputs = folded.inputs(source.input_count());
        fixed.iter().for_each(|&(index, level)| inputs[index] = Lit::constant(level));
        let roots = folded.import(source, roots, |_, index| inputs[index]);
        // A second copy leaves out what the constants have cut off.
        let mut graph = Graph::new();
        let held: FxHashMap<usize, Lit> = registers.iter().map(|&it| (it, graph.input())).collect();
        let input =
            |graph: &mut Graph, index| held.get(&index).copied().unwrap_or_else(|| graph.input());
        let roots = graph.import(&folded, &roots, input);
        Self { gates: graph.gates(&roots), graph, roots }
    }

    /// It is the same for the same circuit.
    pub fn structure(&self) -> (Vec<(usize, Gate)>, Vec<Lit>) {
        (self.gates.clone(), self.roots.clone())
    }

    pub fn size(&self) -> usize {
        self.gates.len()
    }

    /// Forms that give at least all that the roots can be. A root that is not plainly affine gets a
    /// variable of its own; the second result says whether there was one.
    pub fn image(&self, space: &Space) -> (Vec<Form>, bool) {
        let (registers, first_input) = (space.forms.len(), space.free.len() + 1);
        let width = first_input + self.graph.input_count() - registers;
        let arena = &mut Arena { words: Vec::new(), limbs: width.div_ceil(64) };
        let mut values = vec![Value::Opaque; self.graph.nodes().len()];
        let of = |values: &[Value], lit: Lit| values[lit.node()].inverted_if(lit.is_inverted());
        for &(node, gate) in &self.gates {
            let of = |lit| of(&values, lit);
            values[node] = match gate {
                Gate::False => Value::Level(false),
                Gate::Input(index) if index < registers => arena.add(space.forms[index].indices()),
                Gate::Input(index) => arena.add([first_input + index - registers].into_iter()),
                Gate::And(a, b) => arena.and(of(a), of(b)),
                Gate::Xor(a, b) => arena.xor(of(a), of(b)),
                Gate::Mux(select, a, b) => arena.mux(of(select), of(a), of(b)),
            };
        }
        let nodes = self.roots.iter().map(|root| root.node());
        let opaque = nodes.filter(|&node| matches!(values[node], Value::Opaque)).unique();
        let stand_ins: FxHashMap<usize, usize> = opaque.zip(width..).collect();
        let width = width + stand_ins.len();
        let form = |&root: &Lit| {
            let (mut form, inverted) = match of(&values, root) {
                Value::Level(level) => (Bits::zeros(width), level),
                Value::Form(start, inverted) => {
                    let limbs = arena.words[start..start + arena.limbs].iter().copied();
                    (Bits::from_limbs(width, limbs), inverted)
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
        let (graph, roots) = self.within(space);
        Ok(Algebra::analyse(&graph, &roots, &[], deadline)?.affine_forms(&roots))
    }

    /// The roots as functions of free inputs, with the registers anywhere in `space`.
    pub fn within(&self, space: &Space) -> (Graph, Vec<Lit>) {
        let mut graph = Graph::new();
        let terms = [vec![Lit::TRUE], graph.inputs(space.free.len())].concat();
        let input = |graph: &mut Graph, index: usize| match space.forms.get(index) {
            Some(form) => form.indices().fold(Lit::FALSE, |sum, term| graph.xor(sum, terms[term])),
            None => graph.input(),
        };
        let roots = graph.import(&self.graph, &self.roots, input);
        (graph, roots)
    }
}
