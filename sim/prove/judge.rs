//! Picks the proof for a block, and has a simulator confirm its result.

use super::faults::Finding;
use super::subject::{Subject, Trial};
use super::wiring::Source;
use super::{
    clocked, combinational, correctable, elastic, hints, judge_clocked, pipeline, samples, variants,
};
use crate::design::Design;
use crate::error::{Error, ErrorKind, Result};
use crate::sim::blocks::{self, Clocked, Proof, pipeline::without_registers};
use crate::sim::interface::{Block, READY};
use crate::sim::model::Model;
use crate::sim::stimulus::Effort;
use crate::sim::verdict::{Check, Verdict};

/// Why there is no proof for this kind of block, if there is none.
pub fn beyond_scope(design: &Design, model: &Model, block: &Block) -> Option<String> {
    if let Proof::Clocked(kind) = blocks::proof(design, model, block)
        && let Some(reason) = clocked::obstacle(kind, design, model)
    {
        return Some(reason);
    }
    let Model::Block(model) = model else { return None };
    let code = model.codeword().as_linear().filter(|_| block.has_output("corrected_o"))?;
    correctable::obstacle(code, model.lanes().count())
}

/// Proves `subject` equal to its block of `design`, or finds a difference, and records which.
pub fn judge(design: &Design, model: &Model, subject: &Subject, check: &mut Check) -> Result<()> {
    if let Some(reason) = beyond_scope(design, model, subject.block) {
        check.verdict = Verdict::Unproved(reason);
        return Ok(());
    }
    check.tools.clone_from(&subject.netlist.tools);
    judge_readings(design, model, subject, check)?;
    check.waves = subject.waves().filter(|_| matches!(check.verdict, Verdict::Fail(_)));
    Ok(())
}

/// Each way in which tools may read the files gets a proof.
fn judge_readings(
    design: &Design,
    model: &Model,
    subject: &Subject,
    check: &mut Check,
) -> Result<()> {
    let judged = judge_text(design, model, subject, check);
    if let Some(doubt) = &subject.sources.reading.doubt {
        match (&judged, &mut check.verdict) {
            (Ok(()), Verdict::Fail(mismatch)) => {
                mismatch.hint.get_or_insert(doubt.message().to_owned());
            }
            (Err(error), _) if error.kind() == ErrorKind::Input => {}
            _ => return Err(doubt.clone()),
        }
    }
    judged?;
    for variant in &subject.sources.variants {
        if holds(check) {
            let verdict = variants::judge(subject, variant, |subject| {
                let mut own = check.clone();
                judge_text(design, model, subject, &mut own)?;
                Ok(if holds(&own) { Verdict::Pass } else { own.verdict })
            })?;
            if !matches!(verdict, Verdict::Pass) {
                check.verdict = verdict;
            }
        }
    }
    Ok(())
}

/// Whether a proof that has run came out well. One that covers a block in part leaves it unproved.
fn holds(check: &Check) -> bool {
    check.passed() || check.is_unproved()
}

/// The verdict on one reading of the files.
fn judge_text(design: &Design, model: &Model, subject: &Subject, check: &mut Check) -> Result<()> {
    let proof = blocks::proof(design, model, subject.block);
    let has_slice = design.spec.stream.registered
        && matches!(
            proof,
            Proof::ElasticPipeline(..)
                | Proof::Clocked(
                    Clocked::Append
                        | Clocked::Check
                        | Clocked::StreamEncoder
                        | Clocked::ConvolutionalEncoder
                        | Clocked::ViterbiDecoder
                )
        );
    check.verdict = match proof {
        Proof::Clocked(kind) => judge_clocked::verdict(kind, design, model, subject, check)?,
        Proof::Pipeline(code) => {
            let function = combinational::claim(model, &without_registers(subject.block));
            let finding = pipeline::search(design, model, code, subject)?;
            check.coverage = vec![format!("{function}, whatever is in its other stages")];
            confirmed(finding, design, model, subject, check)?
        }
        Proof::ElasticPipeline(code, shape) => {
            let function = combinational::claim(model, &without_registers(subject.block));
            let finding = elastic::search(design, model, code, shape, subject)?;
            check.coverage = vec![function, elastic::CLAIM.to_owned()];
            confirmed(finding, design, model, subject, check)?
        }
        Proof::Combinational => {
            let finding = combinational::search(model, subject)?;
            check.coverage = vec![combinational::claim(model, subject.block)];
            confirmed(finding, design, model, subject, check)?
        }
    };
    if has_slice && holds(check) {
        check_outputs_are_registered(design, subject)?;
    }
    subject.netlist.doubt.clone().filter(|_| holds(check)).map_or(Ok(()), Err)
}

/// A contract sees an output only while it is valid, but a path limits the clock at any time.
fn check_outputs_are_registered(design: &Design, subject: &Subject) -> Result<()> {
    let Subject { block, netlist, wiring, .. } = subject;
    let reset = design.spec.reset;
    let may_pass = |source: &Source| match *source {
        Source::Ours { pin, .. } => reset.asynchronous && block.inputs[pin].name == reset.port(),
        Source::Tied(_) => true,
        Source::Spare => false,
    };
    let mut inputs = netlist.inputs_with_a_path_out().into_iter();
    let Some(port) = inputs.find(|&port| !wiring.sources[port].iter().all(may_pass)) else {
        return Ok(());
    };
    let name = &netlist.inputs[port].pin.name;
    Err(Error::tool(format!("{name} reaches an output within the clock, despite `registered`"))
        .fix("let every output come from registers alone"))
}

fn confirmed(
    finding: Finding,
    design: &Design,
    model: &Model,
    subject: &Subject,
    check: &mut Check,
) -> Result<Verdict> {
    let Finding::Difference { trials } = finding else {
        return samples::cross_check(design, model, subject, check);
    };
    subject.check_simulator(samples::TO_CONFIRM)?;
    let mut found =
        if trials.is_empty() { None } else { subject.simulate(&trials, "confirmed in")? };
    if found.is_none() && subject.block.is_clocked() {
        found = subject.simulate(&samples::of(design, model, subject, Effort::FULL), "found in")?;
    }
    let mut mismatch = found.ok_or_else(|| unconfirmed(subject.block, &trials))?;
    mismatch.hint = hints::explain(design, subject, &trials).or(mismatch.hint);
    Ok(Verdict::Fail(mismatch))
}

fn unconfirmed(block: &Block, trials: &[Trial]) -> Error {
    if block.has_input(READY) {
        return Error::tool("no proof was found, and simulation shows no difference").fix(
            "the proof needs register stages that each have a valid flag, and no other state",
        );
    }
    if block.is_clocked() {
        return Error::tool("no proof was found, and simulation shows no difference").fix(
            "a pipeline's words must pass through plain register stages, and any input in the \
                  mapping of an output must be the bit that belongs there",
        );
    }
    let inputs =
        trials.first().map(|(vector, _)| block.show_inputs(&vector.inputs)).unwrap_or_default();
    Error::tool(format!(
        "no proof was found: synthesis and simulation read the source in two ways at {inputs}"
    ))
    .fix("look for what synthesis reads otherwise, such as a delay or an index out of range")
}
