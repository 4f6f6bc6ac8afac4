//! The trace that leads to a mismatch.

use crate::bits::Bits;
use crate::sim::interface::{Block, CLOCK};
use crate::sim::verdict::Mismatch;

/// A row for each of `steps` before a rising edge, and for each pulse of the reset between two
/// edges. The last step is that of the mismatch. `row` gives the inputs of a step by its index.
pub fn trace(
    block: &Block,
    steps: &[&[Bits]],
    row: impl Fn(usize) -> Vec<(String, String)>,
) -> Vec<Vec<(String, String)>> {
    let has = |step: usize, port: &str, level: bool| {
        let index = block.inputs.iter().position(|pin| pin.name == port);
        index.is_some_and(|index| steps[step][index].get(0) == level)
    };
    let in_reset = |step: usize| has(step, "rst_i", true) || has(step, "rst_ni", false);
    let is_pulse = |step: usize| {
        let lasts_until_edge = in_reset(step + 1) && has(step + 1, CLOCK, false);
        step > 0 && in_reset(step) && !in_reset(step - 1) && !lasts_until_edge
    };
    let no_edge = || vec![(Mismatch::NO_EDGE.0.to_owned(), Mismatch::NO_EDGE.1.to_owned())];
    let shown = |step: usize| match has(step, CLOCK, false) {
        true => Some(row(step)),
        false => is_pulse(step).then(|| [row(step), no_edge()].concat()),
    };
    (0..steps.len().saturating_sub(1)).filter_map(shown).collect()
}
