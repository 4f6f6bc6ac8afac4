//! Rewrites each node of a graph as `form XOR rest`.
//!
//! The form is an XOR of inputs, and the rest is a node of a second graph whose inputs, the atoms,
//! are independent forms. A decoder's output is a received bit XOR a function of the syndrome, so
//! its difference from the right one has only the syndrome's atoms. Nothing is assumed: where a
//! received bit enters otherwise, it becomes one more atom.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::graph::{Graph, Lit, Node};
use super::table::Lookup;
use crate::bits::Bits;
use crate::math::basis::Basis;

pub struct Rewritten {
    pub rests: Graph,
    /// The lookups, in `rests`. Their keys are atoms or their inverses, and their rows are inputs.
    pub lookups: Vec<Lookup>,
    /// The form of each atom, and its input of `rests`.
    atoms: Vec<(Bits, Lit)>,
    basis: Basis,
    known: FxHashMap<Bits, Lit>,
    input_count: usize,
}

impl Rewritten {
    /// With each of `roots` as a function of the atoms and of the rows of `lookups`. `None` unless
    /// the bits of all their keys are independent XORs of the inputs.
    pub fn of(graph: &Graph, lookups: &[Lookup], roots: &[Lit]) -> Option<(Self, Vec<Lit>)> {
        let width = graph.input_count();
        let mut new = Self {
            rests: Graph::new(),
            lookups: Vec::new(),
            atoms: Vec::new(),
            basis: Basis::default(),
            known: FxHashMap::default(),
            input_count: width,
        };
        let mut values = vec![None; graph.nodes().len()];
        for lookup in lookups {
            let first = new.atoms.len();
            let key = new.rewrite(graph, &lookup.key, &mut values);
            let fresh = new.atoms[first..].iter().map(|atom| atom.1.node());
            if !key.iter().map(|bit| bit.node()).eq(fresh) {
                return None;
            }
            let row = new.rests.inputs(lookup.row.len());
            for (old, new) in lookup.row.iter().zip(&row) {
                values[old.node()] = Some((Bits::zeros(width), new.inverted_if(old.is_inverted())));
            }
            new.lookups.push(Lookup { table: lookup.table.clone(), key, row });
        }
        let roots = new.rewrite(graph, roots, &mut values);
        Some((new, roots))
    }

    /// The atoms that `rest` depends on.
    pub fn support(&self, rest: Lit) -> Vec<Lit> {
        let cone = self.rests.cone(&[rest]);
        self.atoms.iter().map(|atom| atom.1).filter(|atom| cone[atom.node()]).collect()
    }

    /// Inputs of the first graph that give these values to these atoms, or to their inverses.
    pub fn inputs_for(&self, values: impl IntoIterator<Item = (Lit, bool)>) -> Bits {
        let mut equations = Basis::default();
        for (lit, value) in values {
            let atom = self.atoms.iter().find(|atom| atom.1.node() == lit.node());
            let form = atom.expect("only atoms are given values").0.clone();
            equations.insert(form, (value != lit.is_inverted()).into());
        }
        equations.solve(self.input_count)
    }

    /// `values` has the form and the rest of the nodes that are done.
    fn rewrite(
        &mut self,
        graph: &Graph,
        roots: &[Lit],
        values: &mut [Option<(Bits, Lit)>],
    ) -> Vec<Lit> {
        let (mut needed, mut pending) = (Vec::new(), roots.to_vec());
        let zero = Bits::zeros(self.input_count);
        while let Some(index) = pending.pop().map(Lit::node) {
            if values[index].is_none() {
                values[index] = Some((zero.clone(), Lit::FALSE));
                needed.push(index);
                if let Node::And(a, b) | Node::Xor(a, b) = graph.nodes()[index] {
                    pending.extend([a, b]);
                }
            }
        }
        fn value_of(values: &[Option<(Bits, Lit)>], lit: Lit) -> (&Bits, Lit) {
            let (form, rest) = values[lit.node()].as_ref().expect("operands come first");
            (form, rest.inverted_if(lit.is_inverted()))
        }
        for index in needed.into_iter().sorted_unstable() {
            values[index] = Some(match graph.nodes()[index] {
                Node::False => continue,
                Node::Input(input) => (Bits::unit(self.input_count, input), Lit::FALSE),
                Node::Xor(a, b) => {
                    let (a, b) = (value_of(values, a), value_of(values, b));
                    (a.0 ^ b.0, self.rests.xor(a.1, b.1))
                }
                Node::And(a, b) => {
                    let [a, b] = [a, b].map(|lit| self.whole(value_of(values, lit)));
                    (zero.clone(), self.rests.and(a, b))
                }
            });
        }
        roots.iter().map(|&root| self.whole(value_of(values, root))).collect()
    }

    /// `form` XOR `rest`, over the atoms. A form that is no XOR of atoms becomes one.
    fn whole(&mut self, (form, rest): (&Bits, Lit)) -> Lit {
        if let Some(&known) = self.known.get(form) {
            return self.rests.xor(known, rest);
        }
        let next = self.atoms.len();
        let lit = match self.basis.insert(form.clone(), Bits::unit(form.width() + 1, next)) {
            Some(related) => (related.indices().filter(|&atom| atom != next))
                .fold(Lit::FALSE, |sum, atom| self.rests.xor(sum, self.atoms[atom].1)),
            None => {
                self.atoms.push((form.clone(), self.rests.input()));
                self.atoms[next].1
            }
        };
        self.known.insert(form.clone(), lit);
        self.rests.xor(lit, rest)
    }
}
