//! SAT, one case at a time, told what each case implies.
//!
//! That a sum is 7 times a number, and so not 5 times it, takes SAT long to find, and it finds it
//! anew for each output. Decision diagrams over just those inputs show it at once.

use itertools::Itertools;

use super::graph::{Graph, Lit, Node};
use super::{Deadline, diagrams, sat};
use crate::bits::Bits;
use crate::error::Result;

/// A hint: any conditions and any order give the same answer.
#[derive(Clone, Default)]
pub struct Cases {
    /// The case is the first of these that holds, or that none does.
    pub conditions: Vec<Lit>,
    /// The inputs that they read, in a good order for decision diagrams.
    pub order: Vec<Lit>,
}

/// Inputs that make one of `faults` true.
pub fn solve(
    graph: &Graph,
    cases: &Cases,
    faults: &[Lit],
    deadline: Deadline,
) -> Result<Option<Bits>> {
    let Cases { conditions, order } = cases;
    let border = border(graph, order, faults);
    let diagrams = diagrams::of(graph, order, &[&conditions[..], &border].concat(), deadline)?;
    let (of_conditions, of_border) = diagrams.split_at(conditions.len());
    let unmerged = (0..graph.nodes().len()).map(Lit::of_node).collect_vec();
    // All that the earlier conditions leave, and perhaps more.
    let mut left = diagrams::of(graph, order, &[Lit::TRUE], deadline)?.remove(0);
    for index in 0..=conditions.len() {
        let earlier = conditions[..index].iter().map(|&condition| !condition);
        let mut given = earlier.chain(conditions.get(index).copied()).collect_vec();
        let mut case = left.clone();
        if let (Some(all), Some(Some(own))) = (&left, of_conditions.get(index)) {
            (case, left) = (Some(all.and(own)), Some(all.and_not(own)));
        }
        for (&node, diagram) in border.iter().zip(of_border) {
            deadline.check()?;
            if let (Some(case), Some(diagram)) = (&case, diagram) {
                let when_true = case.and(diagram);
                given.extend(when_true.is_false().then_some(!node));
                given.extend(when_true.xor(case).is_false().then_some(node));
            }
        }
        if let Some(found) = sat::solve(graph, &unmerged, faults, &given, deadline)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The gates that depend on `inputs` alone, and that a gate which depends on more reads.
fn border(graph: &Graph, inputs: &[Lit], faults: &[Lit]) -> Vec<Lit> {
    let (mut is_within, mut border) = (vec![false; graph.nodes().len()], Vec::new());
    inputs.iter().for_each(|input| is_within[input.node()] = true);
    for (index, (node, is_needed)) in graph.nodes().iter().zip(graph.cone(faults)).enumerate() {
        if let (Node::And(a, b) | Node::Xor(a, b), true) = (node, is_needed) {
            let within = [a.node(), b.node()].into_iter().filter(|&it| is_within[it]).collect_vec();
            match within.len() {
                2 => is_within[index] = true,
                _ => border.extend(within.into_iter().map(Lit::of_node)),
            }
        }
    }
    let is_gate = |lit: &Lit| !matches!(graph.nodes()[lit.node()], Node::Input(_));
    border.into_iter().unique().filter(is_gate).collect()
}
