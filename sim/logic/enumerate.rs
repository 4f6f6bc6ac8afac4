//! Settles a function of a few XORs of the inputs by trying every value of those XORs.
//!
//! Each node is rewritten as `form XOR rest`. The form is an XOR of inputs, and the rest is a node
//! of a second graph whose inputs, the atoms, are independent forms. A decoder's output is a
//! received bit XOR a function of the syndrome, so its difference from the right one has only the
//! syndrome's atoms. Nothing is assumed: where a received bit enters otherwise, it becomes one more
//! atom.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Deadline;
use super::graph::{Graph, Lit, Node};
use crate::bits::Bits;
use crate::error::Result;
use crate::math::basis::Basis;

const MOST_ATOMS: usize = 28;
/// For each of six atoms, its value in each of the 64 trials that share a word.
const WITHIN_A_WORD: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

pub enum Outcome {
    /// Inputs that make a fault true.
    Found(Bits),
    /// The faults that have too many atoms. All others are proven false.
    Open(Vec<Lit>),
}

pub fn settle(graph: &Graph, faults: &[Lit], deadline: Deadline) -> Result<Outcome> {
    let (rewritten, rests) = Rewritten::of(graph, faults);
    let supports =
        faults.iter().zip(rests).map(|(&fault, rest)| (fault, rest, rewritten.support(rest)));
    let (mut groups, mut open) = (Vec::<(Vec<usize>, Vec<Lit>)>::new(), Vec::new());
    for (fault, rest, support) in supports.sorted_by_key(|each| std::cmp::Reverse(each.2.len())) {
        match groups.iter_mut().find(|group| support.iter().all(|atom| group.0.contains(atom))) {
            Some(group) => group.1.push(rest),
            None if support.len() <= MOST_ATOMS => groups.push((support, vec![rest])),
            None => open.push(fault),
        }
    }
    for (support, rests) in groups {
        if let Some(trial) = try_all(&rewritten.rests, &support, &rests, deadline)? {
            let mut equations = Basis::default();
            for (place, &atom) in support.iter().enumerate() {
                equations.insert(rewritten.atoms[atom].0.clone(), (trial >> place & 1 == 1).into());
            }
            return Ok(Outcome::Found(equations.solve(graph.input_count())));
        }
    }
    Ok(Outcome::Open(open))
}

struct Rewritten {
    rests: Graph,
    /// The form of each input of `rests`, and that input.
    atoms: Vec<(Bits, Lit)>,
    basis: Basis,
    known: FxHashMap<Bits, Lit>,
}

impl Rewritten {
    /// With each of `roots` as a function of the atoms.
    fn of(graph: &Graph, roots: &[Lit]) -> (Self, Vec<Lit>) {
        let width = graph.input_count();
        let mut new = Self {
            rests: Graph::new(),
            atoms: Vec::new(),
            basis: Basis::default(),
            known: FxHashMap::default(),
        };
        let mut values: Vec<(Bits, Lit)> = Vec::new();
        for (node, needed) in graph.nodes().iter().zip(graph.cone(roots)) {
            let rest = |lit: Lit| values[lit.node()].1.inverted_if(lit.is_inverted());
            let form = |lit: Lit| &values[lit.node()].0;
            values.push(match *node {
                Node::Input(index) => (Bits::unit(width, index), Lit::FALSE),
                Node::Xor(a, b) if needed => (form(a) ^ form(b), new.rests.xor(rest(a), rest(b))),
                Node::And(a, b) if needed => {
                    let [a, b] = [a, b].map(|lit| new.whole(form(lit), rest(lit)));
                    (Bits::zeros(width), new.rests.and(a, b))
                }
                _ => (Bits::zeros(width), Lit::FALSE),
            });
        }
        let whole = |root: &Lit| {
            let (form, rest) = &values[root.node()];
            new.whole(form, rest.inverted_if(root.is_inverted()))
        };
        let roots = roots.iter().map(whole).collect();
        (new, roots)
    }

    /// `form` XOR `rest`, over the atoms. A form that is no XOR of atoms becomes one.
    fn whole(&mut self, form: &Bits, rest: Lit) -> Lit {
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

    fn support(&self, rest: Lit) -> Vec<usize> {
        let cone = self.rests.cone(&[rest]);
        self.atoms.iter().positions(|atom| cone[atom.1.node()]).collect()
    }
}

/// Values of the inputs in `support`, from bit 0, that make one of `roots` true.
fn try_all(
    graph: &Graph,
    support: &[usize],
    roots: &[Lit],
    deadline: Deadline,
) -> Result<Option<usize>> {
    let cone = graph.nodes().iter().zip(graph.cone(roots));
    let steps = cone.enumerate().filter(|(_, each)| each.1).map(|(at, each)| (at, *each.0));
    let steps = steps.collect_vec();
    let (mut inputs, mut values) = (vec![0; graph.input_count()], vec![0_u64; graph.nodes().len()]);
    let value_of =
        |values: &[u64], lit: Lit| values[lit.node()] ^ u64::from(lit.is_inverted()).wrapping_neg();
    for first in (0..1_usize << support.len()).step_by(64) {
        deadline.check()?;
        for (place, &input) in support.iter().enumerate() {
            let shared = (first as u64 >> place & 1).wrapping_neg();
            inputs[input] = WITHIN_A_WORD.get(place).copied().unwrap_or(shared);
        }
        for &(at, node) in &steps {
            values[at] = match node {
                Node::False => 0,
                Node::Input(index) => inputs[index],
                Node::And(a, b) => value_of(&values, a) & value_of(&values, b),
                Node::Xor(a, b) => value_of(&values, a) ^ value_of(&values, b),
            };
        }
        let faulty = roots.iter().fold(0, |any, &root| any | value_of(&values, root));
        if faulty != 0 {
            return Ok(Some(first + faulty.trailing_zeros() as usize));
        }
    }
    Ok(None)
}
