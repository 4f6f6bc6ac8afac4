//! Proofs that RTL, read as text, equals the reference model for every input.

mod checksum;
mod combinational;
mod correctable;
mod engine;
mod hints;
mod induction;
mod pipeline;
mod promise;
pub mod reference;
mod subject;
mod timeline;
mod wiring;

use rayon::prelude::*;

pub use self::reference::Affine;
pub use self::subject::Subject;
pub use self::wiring::{Source, Tap, Wiring};
use super::cosim::{self, Effort, Vector};
use super::interface::{self, Block, Role};
use super::logic::{self, Deadline, Graph, Lit};
use super::model::Model;
use super::netlist::{self, Ternary, Top};
use super::runner::{self, CheckOptions, Observer};
use super::sources::Sources;
use super::verdict::{Check, Method, Verdict};
use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::hdl::Language;
use crate::random::Random;

/// Verilog that is not eccrtl's own is simulated on this many vectors after its proof, to catch what
/// synthesis reads otherwise. Its loops make a simulator slow.
const VERILOG_CROSS_CHECKS: usize = 100;

pub fn prove(
    designs: &[Design],
    options: &CheckOptions,
    observer: &dyn Observer,
) -> Result<Vec<Check>> {
    runner::check_all(designs, options, observer, |design, language| {
        let (blocks, model) = (interface::blocks(design), design.model());
        let check = |block: &Block| {
            let mut check = Check::new(design, block, language, Method::Proof);
            if let Err(reason) = prove_own(design, &model, block, options, &mut check) {
                check.verdict = Verdict::Inconclusive(reason);
            }
            observer.advanced(1.0 / blocks.len() as f64);
            check
        };
        blocks.par_iter().map(check).collect()
    })
}

fn prove_own(
    design: &Design,
    model: &Model,
    block: &Block,
    options: &CheckOptions,
    check: &mut Check,
) -> Result<()> {
    if let Some(reason) = beyond_scope(design, model, block) {
        check.verdict = Verdict::Unproved(reason);
        return Ok(());
    }
    let sources = Sources::gather(
        design,
        std::slice::from_ref(block),
        check.language,
        options.dir.as_deref(),
    )?;
    let top = Top { module: block.module.clone(), parameters: Vec::new() };
    let netlist = netlist::read(&sources, &top, options.timeout)?;
    let wiring = Wiring::by_name(block, &netlist)?;
    let promised = match model {
        Model::Block(model) if block.role == Role::Decoder => {
            model.codeword().as_linear().map(promise::prove).transpose()?
        }
        _ => None,
    };
    judge(
        design,
        model,
        &Subject {
            block,
            sources: &sources,
            top: &top,
            netlist: &netlist,
            wiring: &wiring,
            options,
        },
        check,
    )?;
    check.coverage.extend(promised);
    Ok(())
}

/// Why there is no proof for this kind of block, if there is none.
pub fn beyond_scope(design: &Design, model: &Model, block: &Block) -> Option<String> {
    if block.has_bus() {
        return Some("proofs do not cover tri-state pins; `eccrtl verify` simulates it".to_owned());
    }
    if matches!(model, Model::Block(model) if model.codeword().as_linear().is_none()) {
        return Some(
            "proofs do not cover integer arithmetic; `eccrtl verify` simulates it".to_owned(),
        );
    }
    if let (Model::Block(model), Role::Corrector | Role::Decoder | Role::Channel) =
        (model, block.role)
    {
        return correctable::obstacle(model.codeword().as_linear()?, model.lanes().count());
    }
    let is_covered = match (model, block.role) {
        (Model::Block(_), Role::Encoder | Role::Syndrome) => true,
        (Model::Crc(_), Role::Step) => true,
        (Model::Crc(_) | Model::Checksum(_), Role::Engine) => design.spec.timing.latency == 0,
        _ => false,
    };
    (!is_covered).then(|| {
        "proofs do not cover state that the outputs do not show; `eccrtl verify` simulates it"
            .to_owned()
    })
}

/// What a search for a fault came to.
enum Finding {
    Nothing,
    /// Vectors, each with the values of any spare inputs, that should show a difference.
    Difference {
        trials: Vec<(Vector, Bits)>,
        hint: Option<String>,
    },
}

/// Proves `subject` equal to its block of `design`, or finds a difference, and records which.
pub fn judge(design: &Design, model: &Model, subject: &Subject, check: &mut Check) -> Result<()> {
    if let Some(reason) = beyond_scope(design, model, subject.block) {
        check.verdict = Verdict::Unproved(reason);
        return Ok(());
    }
    check.tools.clone_from(&subject.netlist.tools);
    let samples = |effort| {
        let plan = cosim::plan_for(
            design,
            model,
            subject.block,
            &Random::new(subject.options.seed),
            effort,
        );
        plan.vectors()
            .map(|vector| (vector, Bits::zeros(subject.wiring.spare_count())))
            .collect::<Vec<_>>()
    };
    let (finding, claim) = match model {
        Model::Crc(crc) if subject.block.role == Role::Engine => {
            (engine::search(design, crc, subject)?, induction::CLAIM.to_owned())
        }
        Model::Checksum(sum) => {
            (checksum::search(design, *sum, subject)?, induction::CLAIM.to_owned())
        }
        Model::Block(code) if subject.block.is_pipeline() => {
            let function = combinational::claim(model, &subject.block.without_registers());
            (
                pipeline::search(design, code, subject)?,
                format!("{function}, whatever is in its other stages"),
            )
        }
        _ => (
            combinational::search(model, subject, || samples(Effort::BRIEF))?,
            combinational::claim(model, subject.block),
        ),
    };
    check.coverage = vec![claim];
    check.verdict = match finding {
        Finding::Difference { trials, hint } => {
            let mut found = subject.simulate(&trials, "confirmed in")?;
            if found.is_none() && subject.block.is_clocked() {
                found = subject.simulate(&samples(Effort::FULL), "found in")?;
            }
            let mut mismatch = found.ok_or_else(|| unconfirmed(subject.block, &trials))?;
            mismatch.hint = mismatch.hint.or(hint);
            Verdict::Fail(mismatch)
        }
        Finding::Nothing if check.language == Language::Vhdl || subject.sources.edited => {
            let mut trials = samples(Effort::BRIEF);
            if check.language == Language::Verilog && !subject.block.is_clocked() {
                let step = trials.len().div_ceil(VERILOG_CROSS_CHECKS);
                trials = trials.into_iter().step_by(step).collect();
            }
            check.vectors = trials.len();
            match subject.simulate(&trials, "synthesis and simulation disagree; found in")? {
                Some(mismatch) if mismatch.is_unknown() => return Err(unknown_in_simulation()),
                found => found.map_or(Verdict::Pass, Verdict::Fail),
            }
        }
        Finding::Nothing => Verdict::Pass,
    };
    Ok(())
}

fn unknown_in_simulation() -> Error {
    Error::tool("the synthesised circuit equals the model, but in simulation an output is X")
.fix("look for an initial value in place of a wire, a short sensitivity list, or a register without a reset")
}

fn unconfirmed(block: &Block, trials: &[(Vector, Bits)]) -> Error {
    if block.is_clocked() {
        return Error::tool("the block differs from the model in some state of its registers, but simulation did not reach one")
            .fix("the proof covers pipelines, and engines whose whole state shows on their outputs");
    }
    let inputs =
        trials.first().map(|(vector, _)| shown_inputs(block, &vector.inputs)).unwrap_or_default();
    Error::tool(format!("the synthesised circuit differs from the model at {inputs}, but simulating the source does not"))
        .fix("look for what synthesis reads otherwise: translate_off, an `ifdef, a case pragma or a short sensitivity list")
}

fn shown_inputs(block: &Block, values: &[Bits]) -> String {
    let shown = block
        .inputs
        .iter()
        .zip(values)
        .map(|(pin, value)| format!("{} = {}", pin.name, pin.show(value)));
    shown.collect::<Vec<_>>().join(", ")
}

/// The ways in which some outputs can be wrong.
#[derive(Default)]
struct Faults {
    differences: Vec<Lit>,
    /// With the name of the output.
    unknowns: Vec<(Lit, String)>,
}

impl Faults {
    /// Notes that `actual` must be `expected` whenever `binds` holds.
    fn require(
        &mut self,
        graph: &mut Graph,
        port: &str,
        binds: Lit,
        expected: &[Lit],
        actual: &[Ternary],
    ) {
        for (&expected, actual) in itertools::zip_eq(expected, actual) {
            let differs = graph.xor(expected, actual.value);
            self.differences.push(graph.all([binds, !actual.unknown, differs]));
            self.unknowns.push((graph.and(binds, actual.unknown), port.to_owned()));
        }
    }

    /// Values of the graph's inputs under which an output differs. If there are none but an output
    /// can be X, that is an error, which `describe` gives the inputs for.
    fn find(
        &self,
        graph: &Graph,
        controls: &[Lit],
        options: &CheckOptions,
        source_of_x: Option<&str>,
        describe: impl Fn(&Bits) -> String,
    ) -> Result<Option<Bits>> {
        let deadline = Deadline::after(options.time_limit);
        if let Some(found) = logic::find_fault(graph, &self.differences, controls, deadline)? {
            return Ok(Some(found));
        }
        let unknowns: Vec<Lit> = self.unknowns.iter().map(|unknown| unknown.0).collect();
        let Some(found) = logic::find_fault(graph, &unknowns, controls, deadline)? else {
            return Ok(None);
        };
        let port = graph
            .evaluate(&found, &unknowns)
            .indices()
            .next()
            .map_or("an output", |index| &self.unknowns[index].1);
        Err(Error::tool(format!("{port} is X or undriven {}", describe(&found))).fix(
            source_of_x.unwrap_or(
                "look for an x, a z, an index out of range or a register without a reset",
            ),
        ))
    }
}
