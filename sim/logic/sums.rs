//! Faults in logic that adds up its inputs as integers, and then works from the sums.
//!
//! SAT cannot show that adders in another order give the same sum. So the gates that are claimed to
//! give each sum are first proven to, and merged with it. The rest is then proven for any values of
//! the sums, with no adder in sight.

use itertools::Itertools;

use super::adders::Sum;
use super::cases::{self, Cases};
use super::diagrams::Comparison;
use super::graph::{Graph, Lit, Node};
use super::{Deadline, diagrams, rewrite, sat};
use crate::bits::Bits;
use crate::error::Result;
use crate::random::Random;

/// The solver's steps for a guess.
const BRIEF: usize = 5000;

pub fn find_fault(graph: &Graph, faults: &[Lit], deadline: Deadline) -> Result<Option<Bits>> {
    let same = (0..graph.nodes().len()).map(Lit::of_node).collect();
    let mut search = Search { graph, faults, deadline, same };
    let (cone, mut are_proven) = (graph.cone(faults), true);
    let sums = graph.sums.iter().filter(|sum| sum.bits.iter().any(|bit| cone[bit.node()]));
    let sums = sums.collect_vec();
    for sum in &sums {
        are_proven &= search.merge_claim(sum)?;
    }
    if !are_proven {
        let mut random = Random::new(0);
        let samples = (0..256).map(|_| random.bits(graph.input_count())).collect_vec();
        let nodes = (0..cone.len()).filter(|&node| cone[node]).map(Lit::of_node).collect_vec();
        let values = graph.evaluate_all(&samples, &nodes);
        let signature = |index| values.iter().map(|sample| sample.get(index)).collect::<Bits>();
        let sampled = nodes.iter().enumerate().map(|(index, &node)| (node, signature(index)));
        let sampled = sampled.collect_vec();
        if let Some(found) = search.through_rare_nodes(&sums, &sampled)? {
            return Ok(Some(found));
        }
        if let Some(found) = search.merge_lookalikes(&sums, &sampled)? {
            return Ok(Some(found));
        }
    }
    search.beyond(&sums)
}

/// Each bit of `sums` with the gate that is claimed to give it.
fn claims(sums: &[&Sum]) -> impl Iterator<Item = (Lit, Lit)> {
    let pairs = sums.iter().flat_map(|sum| sum.bits.iter().zip(sum.claimed.iter().flatten()));
    pairs.map(|(&bit, &claimed)| (bit, claimed))
}

/// Literals that are true when `lits` have their `values`.
fn pinned(lits: &[Lit], values: &Bits) -> Vec<Lit> {
    lits.iter().zip(values.iter()).map(|(lit, value)| lit.inverted_if(!value)).collect()
}

struct Search<'a> {
    graph: &'a Graph,
    faults: &'a [Lit],
    deadline: Deadline,
    /// For each node, itself or an earlier one that is proven equal to it.
    same: Vec<Lit>,
}

impl Search<'_> {
    fn first_equal(&self, mut lit: Lit) -> Lit {
        while self.same[lit.node()].node() != lit.node() {
            lit = self.same[lit.node()].inverted_if(lit.is_inverted());
        }
        lit
    }

    fn merge(&mut self, a: Lit, b: Lit) {
        let (a, b) = (self.first_equal(a), self.first_equal(b));
        let (earlier, later) = (a.min(b), a.max(b));
        self.same[later.node()] = earlier.inverted_if(later.is_inverted());
    }

    /// Whether the claim on `sum` is proven.
    fn merge_claim(&mut self, sum: &Sum) -> Result<bool> {
        let Some(claimed) = &sum.claimed else { return Ok(false) };
        let bits = claimed.iter().enumerate().map(|(place, &bit)| (-(1 << place), bit));
        let difference = bits.chain(sum.terms.iter().copied()).collect_vec();
        let holds = rewrite::vanishes(self.graph, &difference, claimed.len(), self.deadline)?;
        if holds {
            sum.bits.iter().zip(claimed).for_each(|(&bit, &claimed)| self.merge(bit, claimed));
        }
        Ok(holds)
    }

    /// A fault that random words miss is mostly behind a node that they never change. This changes
    /// each such node of the claimed gates, and looks at the sums.
    fn through_rare_nodes(&self, sums: &[&Sum], sampled: &[(Lit, Bits)]) -> Result<Option<Bits>> {
        let (bits, claimed): (Vec<Lit>, Vec<Lit>) = claims(sums).unzip();
        let cone = self.graph.cone(&claimed);
        for (node, values) in sampled.iter().filter(|each| cone[each.0.node()]) {
            if values.iter().all_equal()
                && let Some(inputs) = self.guess(&[node.inverted_if(values.get(0))], &[])?
                && self.graph.evaluate(&inputs, &bits) != self.graph.evaluate(&inputs, &claimed)
                && let Some(found) = self.fault_at(sums, &inputs)?
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Compares each node that looks like a bit of a sum with that bit, by decision diagrams. That
    /// needs no claim and suits any adders, but only short sums.
    fn merge_lookalikes(&mut self, sums: &[&Sum], sampled: &[(Lit, Bits)]) -> Result<Option<Bits>> {
        let normal = |(node, values): &(Lit, Bits)| {
            let invert = values.get(0);
            (values.iter().map(|value| value != invert).collect::<Bits>(), node.inverted_if(invert))
        };
        let classes = sampled.iter().map(normal).into_group_map();
        // Most of a decoder looks constant, and none of that is a sum.
        let classes = classes.iter().filter(|class| !class.0.is_zero()).map(|class| class.1);
        let mut pairs = claims(sums).collect_vec();
        for (class, &bit) in classes.cartesian_product(sums.iter().flat_map(|sum| &sum.bits)) {
            if let Some(&own) = class.iter().find(|lit| lit.node() == bit.node()) {
                pairs.extend(class.iter().map(|other| (bit, other.inverted_if(own != bit))));
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        // From the lowest digit up, so that a diagram need only keep the carries.
        let terms = sums.iter().flat_map(|sum| &sum.terms);
        let order = terms.sorted_by_key(|term| term.0.trailing_zeros()).map(|term| term.1).unique();
        let compared = diagrams::compare(self.graph, &order.collect_vec(), &pairs, self.deadline)?;
        let mut equal = Vec::new();
        for ((bit, other), comparison) in pairs.into_iter().zip(compared) {
            match comparison {
                Comparison::Equal => equal.push((bit, other)),
                Comparison::DifferAt(inputs) => {
                    if let Some(found) = self.fault_at(sums, &inputs)? {
                        return Ok(Some(found));
                    }
                }
                Comparison::TooLarge => {}
            }
        }
        for sum in sums {
            // What comes after a sum may equal one of its bits just because of the sum's range. To
            // merge that would break the logic once the sum is free.
            let tops = equal.iter().filter(|pair| Some(&pair.0) == sum.bits.last());
            let is_after = self.graph.after(&tops.map(|pair| pair.1).collect_vec());
            let own = equal.iter().filter(|pair| sum.bits.contains(&pair.0));
            for &(bit, other) in own.filter(|pair| !is_after[pair.1.node()]) {
                self.merge(bit, other);
            }
        }
        Ok(None)
    }

    /// Decides the faults with the sums as free inputs. Only if that finds one do the adders count.
    fn beyond(&self, sums: &[&Sum]) -> Result<Option<Bits>> {
        let bits = sums.iter().flat_map(|sum| &sum.bits).map(|&bit| self.first_equal(bit));
        let is_gate =
            |bit: &Lit| matches!(self.graph.nodes()[bit.node()], Node::And(..) | Node::Xor(..));
        let bits = bits.filter(is_gate).collect_vec();
        let mut cut = Graph::new();
        let inputs = cut.inputs(self.graph.input_count());
        let mut copies = Vec::<Lit>::new();
        let copy = |copies: &[Lit], lit: Lit| copies[lit.node()].inverted_if(lit.is_inverted());
        for (index, node) in self.graph.nodes().iter().enumerate() {
            copies.push(match *node {
                _ if self.same[index].node() != index => copy(&copies, self.same[index]),
                _ if bits.iter().any(|bit| bit.node() == index) => cut.input(),
                Node::False => Lit::FALSE,
                Node::Input(input) => inputs[input],
                Node::And(a, b) => cut.and(copy(&copies, a), copy(&copies, b)),
                Node::Xor(a, b) => cut.xor(copy(&copies, a), copy(&copies, b)),
            });
        }
        let copied = |lits: &[Lit]| lits.iter().map(|&lit| copy(&copies, lit)).collect_vec();
        let faults = copied(self.faults);
        let Cases { conditions, order } = &self.graph.cases;
        let cases = Cases { conditions: copied(conditions), order: copied(order) };
        let Some(found) = cases::solve(&cut, &cases, &faults, self.deadline)? else {
            return Ok(None);
        };
        let word = found.resized(self.graph.input_count());
        if !self.graph.evaluate(&word, self.faults).is_zero() {
            return Ok(Some(word));
        }
        // Some word may have these sums and show the same fault.
        let shown = cut.evaluate(&found, &faults).indices().map(|at| self.faults[at]).collect_vec();
        let sums = pinned(&bits, &cut.evaluate(&found, &copied(&bits)));
        match self.solve(&shown[..1], &sums, self.deadline)? {
            None => self.solve(self.faults, &[], self.deadline),
            found => Ok(found),
        }
    }

    /// A fault with the added inputs as in `inputs`, and any values on the others.
    fn fault_at(&self, sums: &[&Sum], inputs: &Bits) -> Result<Option<Bits>> {
        let added = sums.iter().flat_map(|sum| &sum.terms).map(|term| term.1).collect_vec();
        self.guess(self.faults, &pinned(&added, &self.graph.evaluate(inputs, &added)))
    }

    /// Inputs that make one of `goals` true, if they are found quickly.
    fn guess(&self, goals: &[Lit], given: &[Lit]) -> Result<Option<Bits>> {
        let found = self.solve(goals, given, Deadline { steps: BRIEF, ..self.deadline });
        found.or_else(|_| self.deadline.check().map(|()| None))
    }

    fn solve(&self, goals: &[Lit], given: &[Lit], deadline: Deadline) -> Result<Option<Bits>> {
        let same = self.same.iter().map(|&lit| self.first_equal(lit)).collect_vec();
        sat::solve(self.graph, &same, goals, given, deadline)
    }
}

impl Graph {
    /// Which nodes are computed from any of `sources`.
    fn after(&self, sources: &[Lit]) -> Vec<bool> {
        let mut is_after = Vec::new();
        for node in self.nodes() {
            let leads = |lit: &Lit| {
                is_after[lit.node()] || sources.iter().any(|source| source.node() == lit.node())
            };
            let reads = matches!(node, Node::And(a, b) | Node::Xor(a, b) if leads(a) || leads(b));
            is_after.push(reads);
        }
        is_after
    }
}
