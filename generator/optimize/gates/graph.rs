//! Two-input gates over a syndrome, with the truth table of each.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use crate::optimize::luts::Literal;

/// The most syndrome bits that a [`Table`] has room for.
pub const WIDEST: usize = 8;

/// How many of a graph's outputs are flags. They come first.
pub const FLAGS: usize = 2;

/// A signal's value under each syndrome. That of a narrower syndrome repeats.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Table([u64; (1 << WIDEST) / 64]);

impl Table {
    pub const ZERO: Self = Self([0; (1 << WIDEST) / 64]);

    fn of_bit(bit: usize) -> Self {
        let limb = |limb: usize| {
            (0..64).map(|place| ((64 * limb + place) as u64 >> bit & 1) << place).sum()
        };
        Self(std::array::from_fn(limb))
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        self ^ Self([u64::from(invert).wrapping_neg(); (1 << WIDEST) / 64])
    }

    pub fn is_zero(self) -> bool {
        let [a, b, c, d] = self.0;
        a | b | c | d == 0
    }

    /// The same for equal tables, and the XOR of the digests for the XOR of two.
    pub fn digest(self) -> u64 {
        let [a, b, c, d] = self.0;
        a ^ b.rotate_left(13) ^ c.rotate_left(29) ^ d.rotate_left(47)
    }
}

macro_rules! limb_by_limb {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Table {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                let ([a, b, c, d], [e, f, g, h]) = (self.0, other.0);
                Self([a.$method(e), b.$method(f), c.$method(g), d.$method(h)])
            }
        }
    )*};
}
limb_by_limb!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Table {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

/// An inversion costs nothing, so these two stand for every gate of two inputs.
#[derive(Clone, Copy)]
pub struct Gate {
    pub is_xor: bool,
    pub inputs: [Literal; 2],
}

impl Gate {
    pub fn and(a: Literal, b: Literal) -> Self {
        Self { is_xor: false, inputs: [a, b] }
    }

    pub fn xor(a: Literal, b: Literal) -> Self {
        Self { is_xor: true, inputs: [a, b] }
    }

    pub fn table(self, tables: &[Table]) -> Table {
        let [a, b] = self.inputs;
        let (a, b) =
            (tables[a.signal].inverted_if(a.inverted), tables[b.signal].inverted_if(b.inverted));
        if self.is_xor { a ^ b } else { a & b }
    }
}

/// Signals are numbered: the syndrome's bits, then the gates.
#[derive(Clone)]
pub struct Graph {
    pub width: usize,
    /// Each comes after its inputs.
    pub gates: Vec<Gate>,
    pub outputs: Vec<Literal>,
    /// For each signal.
    pub tables: Vec<Table>,
    pub levels: Vec<usize>,
}

impl Graph {
    pub fn new(width: usize) -> Self {
        let tables = (0..width).map(Table::of_bit).collect();
        Self { width, gates: Vec::new(), outputs: Vec::new(), tables, levels: vec![0; width] }
    }

    pub fn gate(&self, signal: usize) -> Option<Gate> {
        signal.checked_sub(self.width).map(|index| self.gates[index])
    }

    pub fn table(&self, literal: Literal) -> Table {
        self.tables[literal.signal].inverted_if(literal.inverted)
    }

    pub fn add(&mut self, gate: Gate) -> Literal {
        let [a, b] = gate.inputs;
        self.gates.push(gate);
        self.tables.push(gate.table(&self.tables));
        self.levels.push(self.levels[a.signal].max(self.levels[b.signal]) + 1);
        Literal::of(self.tables.len() - 1)
    }

    pub fn readers(&self, signal: usize) -> usize {
        let reads =
            |gate: &&Gate| gate.inputs[0].signal == signal || gate.inputs[1].signal == signal;
        self.gates.iter().filter(reads).count()
    }

    /// Whether `signal` reads a gate that no other does, and that might go with it.
    pub fn has_own_input(&self, signal: usize) -> bool {
        let is_own =
            |input: &Literal| input.signal >= self.width && self.readers(input.signal) == 1;
        self.gate(signal).is_some_and(|gate| gate.inputs.iter().any(is_own))
    }

    /// Only the gates that the outputs need, in the order of the outputs.
    pub fn pruned(&self) -> Self {
        let mut copy = Self::new(self.width);
        self.copy_replacing(0, Literal::of(0), &mut copy);
        copy
    }

    /// Forgets all but the first `signals`.
    pub fn truncate(&mut self, signals: usize) {
        self.gates.truncate(signals - self.width);
        self.tables.truncate(signals);
        self.levels.truncate(signals);
    }

    /// Makes `copy` the gates that the outputs need if `new` is read in place of the signal `old`.
    /// `new` must not depend on `old`.
    pub fn copy_replacing(&self, old: usize, new: Literal, copy: &mut Self) {
        let mut copied = vec![None; self.tables.len()];
        copy.truncate(self.width);
        copy.outputs.clear();
        for &output in &self.outputs {
            let output = self.copy_cone(output, (old, new), copy, &mut copied);
            copy.outputs.push(output);
        }
    }

    fn copy_cone(
        &self,
        mut literal: Literal,
        change: (usize, Literal),
        copy: &mut Self,
        copied: &mut [Option<usize>],
    ) -> Literal {
        if literal.signal == change.0 {
            literal = change.1.inverted_if(literal.inverted);
        }
        let Some(mut gate) = self.gate(literal.signal) else { return literal };
        let signal = copied[literal.signal].unwrap_or_else(|| {
            for input in &mut gate.inputs {
                *input = self.copy_cone(*input, change, copy, copied);
            }
            copy.add(gate).signal
        });
        copied[literal.signal] = Some(signal);
        Literal { signal, ..literal }
    }

    /// The syndromes under which an output shows `signal`, and the signals that it may be made from.
    pub fn observe(&self, signal: usize) -> (Table, Vec<usize>) {
        let (mut flipped, mut depends) = (self.tables.clone(), vec![false; self.tables.len()]);
        (flipped[signal], depends[signal]) = (!flipped[signal], true);
        for (index, gate) in self.gates.iter().enumerate().skip(signal + 1 - self.width) {
            if depends[gate.inputs[0].signal] || depends[gate.inputs[1].signal] {
                flipped[self.width + index] = gate.table(&flipped);
                depends[self.width + index] = true;
            }
        }
        let shown = self
            .outputs
            .iter()
            .filter(|it| depends[it.signal])
            .fold(Table::ZERO, |shown, it| shown | flipped[it.signal] ^ self.tables[it.signal]);
        // A column's test is true for one syndrome, so it is of little use to another gate.
        self.outputs[FLAGS..].iter().for_each(|output| depends[output.signal] = true);
        let mut others = Vec::with_capacity(depends.len());
        others.extend((0..depends.len()).filter(|&other| !depends[other]));
        (shown, others)
    }
}
