//! Co-simulation: the RTL in a real simulator against the reference model.
//!
//! In the simulator, a harness holds each block and knows only its ports. It reads a line of bits,
//! puts it on the inputs, and answers with `=` and the bits on the outputs. A clock is one more
//! input. For a block with a handshake, a line can ask for cycles until an output has a level.

mod drive;
mod ghdl;
mod harness;
mod history;
mod icarus;
mod lines;
mod outcome;
mod react;
mod runtime;
mod simulation;
mod verilator;

use std::path::Path;

use itertools::Itertools;
use rayon::prelude::*;

pub use self::harness::{Tie, ties};
pub use self::history::trace;
pub use self::lines::{compare, mismatch};
use self::outcome::{Outcome, Progress};
use self::simulation::Simulation;
use super::blocks;
use super::contract::Traffic;
use super::interface::Block;
use super::model::Model;
use super::runner::{self, CheckOptions, Observer};
use super::sources::{Folder, Sources};
use super::stimulus::{Effort, Plan};
use super::verdict::{Check, Method, Mismatch, Verdict};
use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::hdl::Language;
use crate::random::Random;
use crate::text::pattern;

pub fn verify(
    designs: &[Design],
    options: &CheckOptions,
    observer: &dyn Observer,
) -> Result<Vec<Check>> {
    if let Some(dir) = &options.waves {
        std::fs::create_dir_all(dir).map_err(|cause| Error::file("create", dir, &cause))?;
    }
    runner::check_all(designs, options, observer, |design, language, folder| {
        let blocks = blocks::checked(design);
        let advance = |share: f64| observer.advanced(share / blocks.len() as f64);
        // A harness holds one module of each kind.
        let sets = blocks.chunk_by(|a, b| a.generic_width == b.generic_width).collect_vec();
        let check = |set| verify_blocks(design, set, language, folder, options, &advance);
        sets.into_par_iter().flat_map_iter(check).collect()
    })
}

fn verify_blocks(
    design: &Design,
    blocks: &[Block],
    language: Language,
    folder: Option<&Folder>,
    options: &CheckOptions,
    advance: Progress,
) -> Vec<Check> {
    let model = design.model();
    let sources = Sources::gather(design, blocks, language, folder);
    let sources = sources.as_ref().map(Sources::as_simulated);
    let simulations =
        sources.map_err(Error::clone).and_then(|sources| build(sources, blocks, options));
    let check = |(index, block): (usize, &Block)| {
        let own_model = blocks::own_model(design, block);
        let model = own_model.as_ref().unwrap_or(&model);
        let stimulus = Stimulus::of(design, model, block, &Random::new(options.seed).fork(index));
        let mut check = Check::new(design, block, language, Method::Simulation);
        check.tools =
            simulations.iter().flatten().map(|simulation| simulation.label()).join(" and ");
        if let Stimulus::Vectors(plan) = &stimulus {
            check.coverage = plan.coverage();
        }
        let ran = simulations.as_ref().map_err(Error::clone).and_then(|simulations| {
            run(simulations, block, &stimulus, options, advance, &mut check)
        });
        let doubt = sources.ok().and_then(|it| it.reading.doubt.clone()).filter(|_| check.passed());
        if let Some(reason) = ran.err().or(doubt) {
            let located = sources.map_or(reason.clone(), |sources| sources.locate(reason));
            check.verdict = Verdict::Inconclusive(located);
        }
        check
    };
    blocks.par_iter().enumerate().map(check).collect()
}

/// What `verify` finds wrong with one `block` of `sources`.
pub fn exercise(
    design: &Design,
    model: &Model,
    block: &Block,
    sources: &Sources,
    options: &CheckOptions,
) -> Result<Option<Mismatch>> {
    let simulations = build(sources, std::slice::from_ref(block), options)?;
    let stimulus = Stimulus::of(design, model, block, &Random::new(options.seed));
    let mut check = Check::new(design, block, sources.language, Method::Proof);
    run(&simulations, block, &stimulus, options, &|_| {}, &mut check)?;
    Ok(if let Verdict::Fail(mismatch) = check.verdict { Some(mismatch) } else { None })
}

/// Runs `stimuli` on `block`. Returns the simulator's name and each answer.
pub fn simulate(
    sources: &Sources,
    block: &Block,
    stimuli: &[Vec<Bits>],
    options: &CheckOptions,
) -> Result<(String, Vec<String>)> {
    in_any_simulator(sources, block, options, |simulation| {
        Ok((simulation.label(), drive::answers(simulation, block, stimuli, options)?))
    })
}

/// The VCD of the same.
pub fn record(
    sources: &Sources,
    block: &Block,
    stimuli: &[Vec<Bits>],
    options: &CheckOptions,
) -> Result<String> {
    in_any_simulator(sources, block, options, |simulation| {
        simulation.record(block, options, &|input| {
            stimuli.iter().try_for_each(|inputs| input.write_all(&lines::stimulus(inputs)))
        })
    })
}

pub fn save_waves(path: &Path, waves: &str) -> Result<()> {
    let dir = path.parent().unwrap_or(path);
    std::fs::create_dir_all(dir).map_err(|cause| Error::file("create", dir, &cause))?;
    crate::output::replace(path, waves)
}

/// Icarus goes first, since it is quick to start and knows X.
fn in_any_simulator<T>(
    sources: &Sources,
    block: &Block,
    options: &CheckOptions,
    run: impl Fn(&dyn Simulation) -> Result<T>,
) -> Result<T> {
    let blocks = std::slice::from_ref(block);
    let answered = match sources.language {
        Language::Vhdl => ghdl::build(sources, blocks, options).and_then(|it| run(&it)),
        _ => run(&icarus::Lazy::new(sources, blocks, options)).or_else(|first: Error| {
            let second = verilator::build(sources, blocks, options).and_then(|it| run(&it));
            second.map_err(|error| error.reworded(|last| format!("{}\n{last}", first.message())))
        }),
    };
    answered.map_err(|error| sources.locate(unsimulated(error, sources.language)))
}

/// Says what would help a simulator to run RTL that synthesis has read.
fn unsimulated(error: Error, language: Language) -> Error {
    let fix = match (error.advice(), language) {
        (Some(advice), _) => advice.to_owned(),
        (_, Language::Vhdl) if pattern("out of bounds|bound check").is_match(error.message()) => {
            "an index or a number left its range in simulation, where synthesis wraps it. If that \
             was at time 0, give the signals that it comes from initial values"
                .to_owned()
        }
        (_, Language::Vhdl) => "a newer GHDL may run it; ECCRTL_GHDL selects one".to_owned(),
        _ => "a newer Verilator may run it; ECCRTL_VERILATOR selects one".to_owned(),
    };
    error.reworded(|cause| format!("the source could not be simulated: {cause}")).fix(fix)
}

/// Verilator has no X. eccrtl's own text cannot make one, but edited Verilog can, so Icarus runs
/// that too.
fn build(
    sources: &Sources,
    blocks: &[Block],
    options: &CheckOptions,
) -> Result<Vec<Box<dyn Simulation>>> {
    Ok(match sources.language {
        Language::Vhdl => vec![Box::new(ghdl::build(sources, blocks, options)?)],
        _ => {
            let two_state: Box<dyn Simulation> =
                Box::new(verilator::build(sources, blocks, options)?);
            let four_state =
                sources.edited.then(|| Box::new(icarus::Lazy::new(sources, blocks, options)) as _);
            std::iter::once(two_state).chain(four_state).collect()
        }
    })
}

/// What a block is checked with.
enum Stimulus<'a> {
    Vectors(Plan<'a>),
    Traffic(Traffic<'a>),
}

impl<'a> Stimulus<'a> {
    fn of(design: &'a Design, model: &'a Model, block: &'a Block, random: &Random) -> Self {
        blocks::traffic_for(design, model, block, random).map_or_else(
            || Self::Vectors(blocks::plan_for(design, model, block, random, Effort::FULL)),
            Self::Traffic,
        )
    }
}

/// Runs `stimulus` in each simulator until one finds a fault, and records the outcome in `check`.
fn run(
    simulations: &[Box<dyn Simulation>],
    block: &Block,
    stimulus: &Stimulus,
    options: &CheckOptions,
    advance: Progress,
    check: &mut Check,
) -> Result<()> {
    let progress = &|share: f64| advance(share / simulations.len() as f64);
    for (index, simulation) in simulations.iter().map(Box::as_ref).enumerate() {
        let shows_a_pass = check.method == Method::Simulation && index + 1 == simulations.len();
        let wants_waves = |outcome: &Outcome| {
            options.waves.is_some() && (outcome.mismatch.is_some() || shows_a_pass)
        };
        let (outcome, waves) = match stimulus {
            Stimulus::Vectors(plan) => {
                let outcome = drive::run(simulation, block, plan, options, progress)?;
                let waves = wants_waves(&outcome)
                    .then(|| drive::record(simulation, block, plan, &outcome, options));
                (outcome, waves)
            }
            Stimulus::Traffic(traffic) => {
                let is_proof = check.method == Method::Proof;
                let (outcome, end) = react::run(simulation, traffic, options, is_proof, progress)?;
                let waves =
                    wants_waves(&outcome).then(|| react::record(simulation, traffic, end, options));
                (outcome, waves)
            }
        };
        if let Some((dir, waves)) = options.waves.as_ref().zip(waves.transpose()?) {
            let path = dir.join(format!("{}_{}.vcd", block.file_stem(), check.language.key()));
            save_waves(&path, &waves)?;
            check.waves = Some(path);
        }
        // The first simulator runs the most.
        if index == 0 || outcome.mismatch.is_some() {
            (check.vectors, check.coverage, check.unreached) =
                (outcome.agreed, outcome.coverage, outcome.unreached);
        }
        if let Some(mismatch) = outcome.mismatch {
            check.verdict = Verdict::Fail(mismatch);
            return Ok(());
        }
    }
    check.verdict = Verdict::Pass;
    Ok(())
}
