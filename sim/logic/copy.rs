//! Copies functions from one graph to another, with other values for their inputs.

use super::graph::{Graph, Lit, Node};

/// A node, with multiplexers recognised.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Gate {
    False,
    Input(usize),
    And(Lit, Lit),
    Xor(Lit, Lit),
    /// The select, and the values when it is true and when it is false.
    Mux(Lit, Lit, Lit),
}

impl Graph {
    /// The gates that `roots` need, in order and with their nodes. A multiplexer whose select is
    /// known can then drop an arm, which the XORs that it is made of could not.
    pub fn gates(&self, roots: &[Lit]) -> Vec<(usize, Gate)> {
        let mut needed = vec![false; self.nodes().len()];
        roots.iter().for_each(|root| needed[root.node()] = true);
        let mut gates = Vec::new();
        for node in (0..needed.len()).rev() {
            if !needed[node] {
                continue;
            }
            let gate = self.gate(node);
            let mut need = |lits: &[Lit]| lits.iter().for_each(|lit| needed[lit.node()] = true);
            match gate {
                Gate::False | Gate::Input(_) => {}
                Gate::And(a, b) | Gate::Xor(a, b) => need(&[a, b]),
                Gate::Mux(select, a, b) => need(&[select, a, b]),
            }
            gates.push((node, gate));
        }
        gates.reverse();
        gates
    }

    fn gate(&self, node: usize) -> Gate {
        match self.nodes()[node] {
            Node::False => Gate::False,
            Node::Input(index) => Gate::Input(index),
            Node::And(a, b) => Gate::And(a, b),
            Node::Xor(a, b) => self.as_mux(a, b).or(self.as_mux(b, a)).unwrap_or(Gate::Xor(a, b)),
        }
    }

    /// `base` XOR `change`, if that is how [`Self::mux`] builds a multiplexer.
    fn as_mux(&self, base: Lit, change: Lit) -> Option<Gate> {
        let Node::And(a, b) = self.nodes()[change.node()] else { return None };
        [(a, b), (b, a)].into_iter().find_map(|(select, difference)| {
            let other = match self.nodes()[difference.node()] {
                Node::Xor(one, other) | Node::Xor(other, one) if one == base => other,
                _ => return None,
            };
            Some(Gate::Mux(select, other.inverted_if(difference.is_inverted()), base))
        })
    }

    /// The `roots` of `source`, in this graph. `input` gives the value of each input by its index.
    pub fn import(
        &mut self,
        source: &Self,
        roots: &[Lit],
        mut input: impl FnMut(&mut Self, usize) -> Lit,
    ) -> Vec<Lit> {
        self.inherit_from(source);
        let mut copies = vec![Lit::FALSE; source.nodes().len()];
        let copy = |copies: &[Lit], lit: Lit| copies[lit.node()].inverted_if(lit.is_inverted());
        for (node, gate) in source.gates(roots) {
            let of = |lit: Lit| copy(&copies, lit);
            copies[node] = match gate {
                Gate::False => Lit::FALSE,
                Gate::Input(index) => input(self, index),
                Gate::And(a, b) => self.and(of(a), of(b)),
                Gate::Xor(a, b) => self.xor(of(a), of(b)),
                Gate::Mux(select, a, b) => self.mux(of(select), of(a), of(b)),
            };
        }
        roots.iter().map(|&root| copy(&copies, root)).collect()
    }

    /// The indices of the inputs that `roots` are built from.
    pub fn support(&self, roots: &[Lit]) -> Vec<usize> {
        let index = |(_, gate)| if let Gate::Input(index) = gate { Some(index) } else { None };
        self.gates(roots).into_iter().filter_map(index).collect()
    }

    /// The index of the input `lit`.
    pub fn index_of(&self, lit: Lit) -> usize {
        let Node::Input(index) = self.nodes()[lit.node()] else { panic!("it is no input") };
        index
    }
}
