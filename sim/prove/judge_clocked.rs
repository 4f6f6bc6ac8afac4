//! Turns the proof of a clocked block into a verdict. Only a simulator can show a difference.

use std::time::Duration;

use super::clocked::{self, Conclusion, Task, replay};
use super::subject::Subject;
use super::{hints, samples};
use crate::design::Design;
use crate::error::{Error, ErrorKind, Result};
use crate::random::Random;
use crate::sim::blocks::{self, Clocked};
use crate::sim::contract::Traffic;
use crate::sim::logic::Deadline;
use crate::sim::model::Model;
use crate::sim::stimulus::Effort;
use crate::sim::verdict::{Check, Mismatch, Verdict};
use crate::sim::{cosim, process};

/// Of a handshake's traffic, after a proof and in place of one.
const CROSS_CHECK_CYCLES: usize = 400;
const SEARCH_CYCLES: usize = 20_000;
/// A fault behind a long count keeps a model checker busy for ever, where traffic soon finds it. So
/// edited text is simulated once a proof has had a fifth of its time, or this much.
const FIRST_TRY: Duration = Duration::from_secs(12);

pub fn verdict(
    kind: Clocked,
    design: &Design,
    model: &Model,
    subject: &Subject,
    check: &mut Check,
) -> Result<Verdict> {
    let (limit, random) = (subject.options.time_limit, Random::new(subject.options.seed));
    let traffic = blocks::traffic_for(design, model, subject.block, &random);
    if traffic.is_some() {
        check_outputs(subject)?;
    }
    let first_limit = if subject.sources.edited { FIRST_TRY.min(limit / 5) } else { limit };
    let mut task = Task { design, model, subject, deadline: Deadline::after(first_limit) };
    let mut has_simulated = false;
    loop {
        let concluded = clocked::prove(kind, task);
        let is_out_of_time = task.deadline.left().is_zero();
        let reason = match concluded {
            Ok(Conclusion::Holds(claim)) => {
                check.coverage = vec![claim];
                return cross_check(task, traffic.as_ref(), check);
            }
            Ok(Conclusion::HoldsInPart(reason)) => {
                // An edit may lie in the part that is left out.
                let verdict = match subject.sources.edited {
                    true => search(task, traffic.as_ref())?.map_or(Verdict::Pass, Verdict::Fail),
                    false => cross_check(task, traffic.as_ref(), check)?,
                };
                let has_passed = matches!(verdict, Verdict::Pass);
                return Ok(if has_passed { Verdict::Unproved(reason) } else { verdict });
            }
            Ok(Conclusion::Fails(run)) => match confirmation(task, traffic.as_ref(), &run)? {
                Some(mismatch) => return Ok(Verdict::Fail(mismatch)),
                None => undecided(),
            },
            Ok(Conclusion::Open) => {
                subject.check_simulator("search where no proof was found")?;
                undecided()
            }
            Err(error) if is_out_of_time => error,
            // A crossing that is not safe may be plainly wrong too.
            Err(error) if subject.block.has_two_clocks() && error.kind() == ErrorKind::Tool => {
                error
            }
            Err(error) => return Err(error),
        };
        process::check_not_interrupted()?;
        if !has_simulated {
            // If the source cannot be simulated, that only adds to `reason`.
            if let Ok(Some(mismatch)) = search(task, traffic.as_ref()) {
                return Ok(Verdict::Fail(mismatch));
            }
        }
        if !is_out_of_time || has_simulated || first_limit == limit {
            return Err(reason);
        }
        (task.deadline, has_simulated) = (Deadline::after(limit), true);
    }
}

fn undecided() -> Error {
    Error::tool("no proof was found, and simulation shows no difference").fix(
        "look for a register without a reset, an x, or timing other than the manual's; `eccrtl \
         verify` simulates the block",
    )
}

/// A monitor follows a handshake by all its outputs.
fn check_outputs(subject: &Subject) -> Result<()> {
    let lacking = subject.block.outputs.iter().zip(&subject.wiring.taps).find(|it| it.1.is_none());
    lacking.map_or(Ok(()), |(pin, _)| {
        Err(Error::input(format!("{} cannot be left out", pin.name))
            .fix("name the port that stands for it"))
    })
}

fn confirmation(
    task: Task,
    traffic: Option<&Traffic>,
    run: &[clocked::Cycle],
) -> Result<Option<Mismatch>> {
    task.subject.check_simulator(samples::TO_CONFIRM)?;
    if let Some(traffic) = traffic {
        return replay::breach_in(task, traffic, run);
    }
    let trials = replay::trials(task, run).expect("a clocked block has a monitor or a machine");
    Ok(task.subject.simulate(&trials, "confirmed in")?.map(|mut mismatch| {
        mismatch.hint = hints::explain(task.design, task.subject, &trials).or(mismatch.hint);
        mismatch
    }))
}

/// Tries the stimulus of `verify`.
fn search(task: Task, traffic: Option<&Traffic>) -> Result<Option<Mismatch>> {
    let Task { design, model, subject, .. } = task;
    match traffic {
        None => subject.simulate(&samples::of(design, model, subject, Effort::FULL), "found in"),
        Some(traffic) if subject.sources.foreign => {
            replay::breach_in_traffic(task, traffic, SEARCH_CYCLES, "found in")
        }
        Some(_) => {
            let found =
                cosim::exercise(design, model, subject.block, subject.sources, subject.options)?;
            Ok(found.map(|it| Mismatch { context: format!("found in {}", it.context), ..it }))
        }
    }
}

fn cross_check(task: Task, traffic: Option<&Traffic>, check: &mut Check) -> Result<Verdict> {
    match traffic {
        None => samples::cross_check(task.design, task.model, task.subject, check),
        Some(traffic) if samples::needs_cross_check(task.subject) => {
            task.subject.check_simulator(samples::TO_CROSS_CHECK)?;
            check.vectors = CROSS_CHECK_CYCLES;
            let finding = samples::DISAGREEMENT;
            samples::verdict_after(replay::breach_in_traffic(
                task,
                traffic,
                CROSS_CHECK_CYCLES,
                finding,
            )?)
        }
        Some(_) => Ok(Verdict::Pass),
    }
}
