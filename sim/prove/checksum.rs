//! The induction for an additive checksum's engine, whose state is both of its outputs.

use itertools::Itertools;

use super::faults::{Faults, Finding};
use super::induction::Step;
use super::subject::Subject;
use super::timeline::Outputs;
use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::sim::logic::{Graph, Lit};
use crate::sim::model::ChecksumModel;
use crate::sim::model::checksum::ChecksumEngine;

pub fn search(design: &Design, model: ChecksumModel, subject: &Subject) -> Result<Finding> {
    let graph = &mut Graph::new();
    let step = Step::new(subject, design.spec.reset, graph);
    let joined = |outputs: Outputs| {
        let all = outputs.into_iter().collect::<Option<Vec<_>>>().map(|all| all.concat());
        all.ok_or_else(|| Error::input("the proof needs both outputs").fix("map them with --port"))
    };
    let state = joined(step.outputs_before(graph)?)?.iter().map(|bit| bit.value).collect_vec();
    let actual = joined(step.outputs_after(graph)?)?;
    let expected =
        step.next_state(graph, &state, &Bits::zeros(state.len()), |graph, held, word| {
            added(graph, &held[..model.width()], word)
        });
    let mut faults = Faults::default();
    faults.require(graph, "an output", Lit::TRUE, &expected, &actual);

    let message = |found: &Bits| vec![graph.evaluate(found, &state).resized(model.data_width())];
    step.search((graph, &faults, &[]), ChecksumEngine::new(model, 0), message)
}

/// `sum` plus `word`, and above it whether they are equal.
fn added(graph: &mut Graph, sum: &[Lit], word: &[Lit]) -> Vec<Lit> {
    let (mut added, mut carry, mut equal) = (Vec::new(), Lit::FALSE, Lit::TRUE);
    for (index, &held) in sum.iter().enumerate() {
        let bit = word.get(index).copied().unwrap_or(Lit::FALSE);
        let differ = graph.xor(bit, held);
        added.push(graph.xor(differ, carry));
        (carry, equal) = (graph.mux(differ, carry, bit), graph.and(equal, !differ));
    }
    added.push(equal);
    added
}
