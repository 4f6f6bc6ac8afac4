//! Simulates the source beside a proof, which has seen only what synthesis made of it.

use super::combinational::with_held_inputs;
use super::subject::{Subject, Trial};
use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::hdl::Language;
use crate::random::Random;
use crate::sim::blocks;
use crate::sim::model::Model;
use crate::sim::stimulus::Effort;
use crate::sim::verdict::{Check, Mismatch, Verdict};

/// Verilog's loops make a simulator slow, so logic gets only this many vectors.
const VERILOG_CROSS_CHECKS: usize = 100;
/// For our own VHDL. Only a fault in GHDL that undid a fault of ours could hide from the proof.
const OWN_CROSS_CHECKS: usize = 1024;
pub const DISAGREEMENT: &str = "synthesis and simulation disagree; found in";
/// What a simulator is needed for.
pub const TO_CROSS_CHECK: &str = "cross-check a proof of Verilog that eccrtl did not write";
pub const TO_CONFIRM: &str = "confirm the difference that the proof has found";

/// The vectors that `verify` has for a block without a handshake.
pub fn of(design: &Design, model: &Model, subject: &Subject, effort: Effort) -> Vec<Trial> {
    let random = &Random::new(subject.options.seed);
    (blocks::plan_for(design, model, subject.block, random, effort).vectors())
        .map(|vector| with_held_inputs(model, subject.block, vector))
        .map(|vector| (vector, Bits::zeros(subject.wiring.spare_count())))
        .collect()
}

/// Only eccrtl's own Verilog is known to be read alike by all tools.
pub fn needs_cross_check(subject: &Subject) -> bool {
    subject.sources.language == Language::Vhdl || subject.sources.edited
}

/// The verdict on a block without a handshake, whose netlist has been proved.
pub fn cross_check(
    design: &Design,
    model: &Model,
    subject: &Subject,
    check: &mut Check,
) -> Result<Verdict> {
    if !needs_cross_check(subject) {
        return Ok(Verdict::Pass);
    }
    subject.check_simulator(TO_CROSS_CHECK)?;
    let mut trials = of(design, model, subject, Effort::BRIEF);
    let most = match check.language {
        Language::Verilog => Some(VERILOG_CROSS_CHECKS),
        _ => (!subject.sources.edited).then_some(OWN_CROSS_CHECKS),
    };
    if let Some(most) = most.filter(|_| !subject.block.is_clocked()) {
        let step = trials.len().div_ceil(most);
        trials = trials.into_iter().step_by(step).collect();
    }
    check.vectors = trials.len();
    verdict_after(subject.simulate(&trials, DISAGREEMENT)?)
}

/// The verdict after a cross-check has `found` this.
pub fn verdict_after(found: Option<Mismatch>) -> Result<Verdict> {
    if found.as_ref().is_some_and(Mismatch::is_unknown) {
        let cause = "the synthesised circuit equals the model, but in simulation an output is X";
        return Err(Error::tool(cause).in_rtl().fix(
            "look for an initial value in place of a wire, a process that nothing wakes, or a \
             register without a reset",
        ));
    }
    Ok(found.map_or(Verdict::Pass, Verdict::Fail))
}
