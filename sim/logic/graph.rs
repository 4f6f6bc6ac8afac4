//! Boolean functions as a graph of AND and XOR gates, with inversions on the edges.

use std::ops::Not;

use rustc_hash::FxHashMap;

use super::adders::Sum;
use super::cases::Cases;
use super::table::Lookup;
use crate::bits::Bits;

/// A node or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self::FALSE.inverted_if(value)
    }

    pub fn of_node(index: usize) -> Self {
        Self(u32::try_from(index * 2).expect("a graph of this size does not fit in memory"))
    }

    pub fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    False,
    Input(usize),
    And(Lit, Lit),
    Xor(Lit, Lit),
}

/// Each node comes after its operands, and no gate is there twice.
#[derive(Clone)]
pub struct Graph {
    nodes: Vec<Node>,
    known: FxHashMap<Node, Lit>,
    input_count: usize,
    has_table: bool,
    /// What some of its nodes are known to compute.
    pub(super) lookups: Vec<Lookup>,
    pub(super) sums: Vec<Sum>,
    /// How to split a search for faults.
    pub cases: Cases,
}

impl Graph {
    pub fn new() -> Self {
        Self {
            nodes: vec![Node::False],
            known: FxHashMap::default(),
            input_count: 0,
            has_table: false,
            lookups: Vec::new(),
            sums: Vec::new(),
            cases: Cases::default(),
        }
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn input_count(&self) -> usize {
        self.input_count
    }

    pub fn input(&mut self) -> Lit {
        self.input_count += 1;
        self.add(Node::Input(self.input_count - 1))
    }

    /// The input with this index.
    pub fn input_at(&self, index: usize) -> Lit {
        self.known[&Node::Input(index)]
    }

    pub fn inputs(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| self.input()).collect()
    }

    fn add(&mut self, node: Node) -> Lit {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Lit::of_node(self.nodes.len() - 1)
        })
    }

    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        let (low, high) = (a.min(b), a.max(b));
        match low {
            Lit::TRUE => high,
            _ if low == Lit::FALSE || low == !high => Lit::FALSE,
            _ if low == high => low,
            _ => self.add(Node::And(low, high)),
        }
    }

    pub fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        let [low, high] = [a.min(b), a.max(b)].map(|lit| Lit::of_node(lit.node()));
        let plain = match low {
            _ if low == high => Lit::FALSE,
            Lit::FALSE => high,
            _ => self.add(Node::Xor(low, high)),
        };
        plain.inverted_if(a.is_inverted() != b.is_inverted())
    }

    /// Built on the difference of the arms, so that it is linear where that is a constant.
    pub fn mux(&mut self, select: Lit, when_true: Lit, when_false: Lit) -> Lit {
        match (select, when_true, when_false) {
            (Lit::TRUE, ..) => when_true,
            (Lit::FALSE, ..) => when_false,
            (_, Lit::TRUE | Lit::FALSE, _) | (.., Lit::TRUE | Lit::FALSE) => {
                let (chosen, other) = (self.and(select, when_true), self.and(!select, when_false));
                self.or(chosen, other)
            }
            _ => {
                let difference = self.xor(when_true, when_false);
                let change = self.and(select, difference);
                self.xor(when_false, change)
            }
        }
    }

    pub fn all(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        lits.into_iter().fold(Lit::TRUE, |all, lit| self.and(all, lit))
    }

    pub fn any(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.all(lits.into_iter().map(Not::not))
    }

    pub fn equals(&mut self, word: &[Lit], value: &Bits) -> Lit {
        self.all(word.iter().zip(value.iter()).map(|(lit, bit)| lit.inverted_if(!bit)))
    }

    /// For each of `keys`, whether `word` equals it. The tests share their halves.
    pub fn table_rows(&mut self, word: &[Lit], keys: &[Bits]) -> Vec<Lit> {
        self.has_table = true;
        let halves = [0..word.len() / 2, word.len() / 2..word.len()];
        let row = |key: &Bits| {
            let [low, high] =
                halves.clone().map(|half| self.equals(&word[half.clone()], &key.slice(half)));
            self.and(low, high)
        };
        keys.iter().map(row).collect()
    }

    /// Whether it has [`Self::table_rows`], which have no structure to reason about.
    pub fn has_table(&self) -> bool {
        self.has_table || !self.lookups.is_empty()
    }

    /// Notes that it gets functions of `source`.
    pub fn inherit_from(&mut self, source: &Self) {
        self.has_table |= source.has_table();
    }

    /// Which nodes `roots` depend on.
    pub fn cone(&self, roots: &[Lit]) -> Vec<bool> {
        let mut needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|root| needed[root.node()] = true);
        for index in (0..self.nodes.len()).rev() {
            if let (true, Node::And(a, b) | Node::Xor(a, b)) = (needed[index], self.nodes[index]) {
                (needed[a.node()], needed[b.node()]) = (true, true);
            }
        }
        needed
    }

    /// The values of `outputs` when the graph's inputs are `inputs`.
    pub fn evaluate(&self, inputs: &Bits, outputs: &[Lit]) -> Bits {
        self.evaluate_all(std::slice::from_ref(inputs), outputs).remove(0)
    }

    /// [`Self::evaluate`] for many inputs, 64 at a time.
    pub fn evaluate_all(&self, inputs: &[Bits], outputs: &[Lit]) -> Vec<Bits> {
        let value_of = |values: &[u64], lit: Lit| {
            if lit.is_inverted() { !values[lit.node()] } else { values[lit.node()] }
        };
        let mut results = Vec::new();
        for batch in inputs.chunks(64) {
            let mut lanes = vec![0_u64; self.input_count];
            batch
                .iter()
                .enumerate()
                .for_each(|(lane, word)| word.indices().for_each(|bit| lanes[bit] |= 1 << lane));
            let mut values = Vec::with_capacity(self.nodes.len());
            for node in &self.nodes {
                for lookup in self.lookups.iter().filter(|each| each.starts_at(values.len())) {
                    let key: Vec<u64> = lookup.key.iter().map(|&k| value_of(&values, k)).collect();
                    let Node::Input(first) = *node else { continue };
                    lanes[first..][..lookup.row.len()].copy_from_slice(&lookup.rows_at(&key));
                }
                values.push(match *node {
                    Node::False => 0,
                    Node::Input(index) => lanes[index],
                    Node::And(a, b) => value_of(&values, a) & value_of(&values, b),
                    Node::Xor(a, b) => value_of(&values, a) ^ value_of(&values, b),
                });
            }
            results.extend((0..batch.len()).map(|lane| {
                outputs.iter().map(|&lit| value_of(&values, lit) >> lane & 1 == 1).collect()
            }));
        }
        results
    }
}
