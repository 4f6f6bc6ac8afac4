//! Evaluates gates on XORs of variables, as far as the results are such XORs again.

use crate::sim::logic::{Gate, Lit};

/// What is known of a node.
#[derive(Clone, Copy)]
pub enum Value {
    Level(bool),
    /// A place in the arena, where a form with a variable starts, and whether it is inverted.
    Form(usize, bool),
    /// It is not affine, or not plainly so.
    Opaque,
}

impl Value {
    pub fn of(values: &[Self], lit: Lit) -> Self {
        values[lit.node()].inverted_if(lit.is_inverted())
    }

    fn inverted_if(self, invert: bool) -> Self {
        match self {
            Self::Level(level) => Self::Level(level != invert),
            Self::Form(start, inverted) => Self::Form(start, inverted != invert),
            Self::Opaque => self,
        }
    }
}

/// Forms without their constants, each of `limbs` words.
pub struct Arena {
    words: Vec<u64>,
    limbs: usize,
}

impl Arena {
    /// For forms of `width` bits.
    pub fn new(width: usize) -> Self {
        Self { words: Vec::new(), limbs: width.div_ceil(64) }
    }

    /// The XOR of the form that has these low `limbs` and of some `terms`.
    pub fn add(&mut self, limbs: &[u64], terms: impl IntoIterator<Item = usize>) -> Value {
        let start = self.words.len();
        self.words.extend(limbs);
        self.words.resize(start + self.limbs, 0);
        terms.into_iter().for_each(|term| self.words[start + term / 64] ^= 1 << (term % 64));
        let inverted = self.words[start] & 1 == 1;
        self.words[start] &= !1;
        self.settled(start, inverted)
    }

    pub fn limbs(&self, start: usize) -> &[u64] {
        &self.words[start..start + self.limbs]
    }

    /// The value of each node. `input` gives that of an input by its index.
    pub fn evaluate(
        &mut self,
        gates: &[(usize, Gate)],
        mut input: impl FnMut(&mut Self, usize) -> Value,
    ) -> Vec<Value> {
        self.words.clear();
        let mut values = vec![Value::Opaque; gates.last().map_or(0, |last| last.0 + 1)];
        for &(node, gate) in gates {
            let of = |lit| Value::of(&values, lit);
            values[node] = match gate {
                Gate::False => Value::Level(false),
                Gate::Input(index) => input(self, index),
                Gate::And(a, b) => self.and(of(a), of(b)),
                Gate::Xor(a, b) => self.xor(of(a), of(b)),
                Gate::Mux(select, a, b) => self.mux(of(select), of(a), of(b)),
            };
        }
        values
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
