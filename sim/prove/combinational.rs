//! The proof of a block without registers.

use itertools::Itertools;

use super::faults::{Faults, Finding};
use super::subject::Subject;
use super::{correctable, hints, reference};
use crate::bits::Bits;
use crate::error::Result;
use crate::sim::cosim::{self, Vector};
use crate::sim::interface::{Block, Role, split, total_width};
use crate::sim::logic::Graph;
use crate::sim::model::{BlockModel, Model};
use crate::sim::netlist::Unfolding;

/// What a proof of `block` shows.
pub fn claim(model: &Model, block: &Block) -> String {
    let code = if let Model::Block(model) = model { Some(model) } else { None };
    let has_leeway = code.is_some_and(BlockModel::has_leeway);
    let linear = code.and_then(|code| code.codeword().as_linear());
    let is_listed = linear.is_some_and(correctable::needs_list);
    match block.role {
        Role::Corrector | Role::Decoder if has_leeway => {
            "equals the model on every input within the code's promise".to_owned()
        }
        Role::Corrector | Role::Decoder if is_listed => {
            format!(
                "equals a table of every correctable error on all 2^{} inputs",
                total_width(&block.inputs)
            )
        }
        _ => format!("equals the model on all 2^{} inputs", total_width(&block.inputs)),
    }
}

/// `samples` gives vectors on which to try out explanations of a difference.
pub fn search(
    model: &Model,
    subject: &Subject,
    samples: impl FnOnce() -> Vec<(Vector, Bits)>,
) -> Result<Finding> {
    let Subject { block, netlist, wiring, options, .. } = subject;
    let mut graph = Graph::new();
    let inputs = block.inputs.iter().map(|pin| graph.inputs(pin.width)).collect_vec();
    let spare = graph.inputs(wiring.spare_count());
    // First, so that the syndrome's bits become the first atoms and the diagrams stay small.
    let expected = reference::outputs(model, block, &inputs, &mut graph)?;
    let mut unfolding = Unfolding::new(netlist, &wiring.feed(&inputs, &spare), [])?;
    let actual = wiring.read(netlist, &mut unfolding, &mut graph)?;

    let mut faults = Faults::default();
    for (pin, expected, actual) in itertools::izip!(&block.outputs, &expected, &actual) {
        actual.iter().for_each(|actual| {
            faults.require(&mut graph, &pin.name, expected.binds, &expected.bits, actual)
        });
    }
    let describe =
        |found: &Bits| format!("when {}", block.show_inputs(&split(found, &block.inputs)));
    let Some(found) =
        faults.find(&graph, &[], options, unfolding.source_of_x.as_deref(), describe)?
    else {
        return Ok(Finding::Nothing);
    };
    let vector = cosim::vector_for(model, block, split(&found, &block.inputs));
    let samples = samples().into_iter().map(|(vector, _)| vector).collect_vec();
    let hint = hints::explain(model, block, &graph, &actual, &vector, &samples);
    Ok(Finding::Difference { trials: vec![(vector, graph.evaluate(&found, &spare))], hint })
}
