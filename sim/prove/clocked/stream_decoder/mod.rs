//! The contract of a streamed decoder: its handshake and its buffers, but not its arithmetic.
//!
//! It watches the ports of the module and of its arrays. What an array reads is left free, so the
//! proof does not grow with a buffer's depth, and holds whatever the corrections are.

mod arrays;
mod buffers;
mod handshake;
mod interleaved;
mod labels;
mod lemmas;
mod single;
mod transposer;

use itertools::Itertools;

use self::arrays::Arrays;
use self::single::Watched;
use super::product::Product;
use super::stream_intake::{Intake, further_claims};
use super::task::{Conclusion, Cycle, Task};
use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::random::Random;
use crate::sim::blocks::streamed::{Framing, Schedule};
use crate::sim::logic::Lit;
use crate::sim::model::{Levels, Model};
use crate::sim::temporal::{self, System};

const CLAIM: &str = "its handshake is proved, and that its buffers lose and repeat no word";
const IN_TURNS: &str = "; each word goes to its own codeword, and back to its place";
const LEFT_OUT: &str = "its arithmetic is only simulated, by `eccrtl verify`";
/// Of the errors corrected times the bits of a word. The proof hardly grows with that, but Yosys
/// must first read all the arithmetic, which does.
const LARGEST: usize = 512;
/// The same with several symbols in a word, whose XORs are shared.
const LARGEST_WIDE: usize = 2400;
/// The rows of all tables of inverses, of which each symbol of a word has one.
const MOST_INVERSES: usize = 1 << 14;

/// Why nothing is proved of this decoder, if it is too large.
pub fn obstacle(design: &Design, model: &Model) -> Option<String> {
    let framing = Framing::new(design, model);
    let size = framing.mends() * framing.width;
    let limits = if framing.model.has_erasures() {
        vec![("`check_symbols` times `symbol_width`", size, LARGEST)]
    } else if framing.is_wide() {
        let symbol_width = framing.model.codeword().symbol_width();
        let tables = if framing.mends() > 0 { framing.width / symbol_width } else { 0 };
        vec![
            ("`correct` times the bits of a word", size, LARGEST_WIDE),
            ("`symbols_per_clock` times 2^`symbol_width`", tables << symbol_width, MOST_INVERSES),
        ]
    } else {
        vec![("`correct` times `stream_width`", size, LARGEST)]
    };
    let (what, size, most) = limits.into_iter().find(|(_, size, most)| size > most)?;
    Some(format!("nothing is proved of it, since {what} is {size}, which is more than {most}"))
}

pub fn prove(task: Task) -> Result<Conclusion> {
    let (mut product, schedule) = (Product::new(task), Schedule::of(task.design, task.model));
    let p = &mut product;
    let (wanted, reset) = (p.choice(2)[1], p.reset);
    let offered = p.and(wanted, !reset);
    p.drive("s_axis_tvalid", &[offered]);
    p.control("m_axis_tready");
    let (framing, netlist) = (Framing::new(task.design, task.model), task.subject.netlist);
    let intake = Intake::new(p, framing.stream, schedule.width);
    let arrays = Arrays::cut(p, netlist)?;
    let Watched { outputs, lemmas } = match schedule.turns {
        1 => single::watch(p, (netlist, ""), (framing, schedule), &intake, arrays)?,
        _ => interleaved::watch(p, netlist, (framing, schedule), &intake, arrays)?,
    };
    let machinery = product.finish()?;
    check_registered(&machinery.system, &outputs, task)?;
    let outcome = temporal::decide_with(&machinery.system, &lemmas, task.deadline)?;
    let in_turns = if schedule.turns > 1 { IN_TURNS } else { "" };
    let claim = format!("{CLAIM}{in_turns}{}; {LEFT_OUT}", further_claims(framing.stream));
    Ok(match machinery.conclusion(outcome, &claim) {
        Conclusion::Holds(claim) => Conclusion::HoldsInPart(claim),
        Conclusion::Fails(run) => Conclusion::Fails(drained(task, run, schedule)),
        other => other,
    })
}

/// Only registers and an asynchronous reset may reach `outputs` within the clock.
fn check_registered(system: &System, outputs: &[Lit], task: Task) -> Result<()> {
    let reset = system.reset.filter(|_| task.design.spec.reset.asynchronous);
    let allowed = system.registers.iter().map(|register| register.now).chain(reset).collect_vec();
    if system.graph.support(outputs).iter().all(|input| allowed.contains(input)) {
        return Ok(());
    }
    Err(Error::tool("the proof needs outputs that come from registers alone")
        .fix("let no input and no array reach an output within the clock"))
}

/// `run`, and then free flow until all that was inside has left. A fault at an array's port shows
/// on the outputs only then.
fn drained(task: Task, mut run: Vec<Cycle>, schedule: Schedule) -> Vec<Cycle> {
    /// One more than a decoder holds besides those in its solvers.
    const BLOCKS: usize = 5;
    let (random, spare) = (&mut Random::new(0), Bits::zeros(run[0].spare.width()));
    let cycle = |number: usize| {
        let zeros = task.subject.block.inputs.iter().map(|pin| (&pin.name, Bits::zeros(pin.width)));
        let inputs = zeros.fold(Levels::new(), |all, (port, value)| all.with(port, value));
        let data = random.bits(task.design.spec.stream.port_width(schedule.width));
        let (inputs, ends) =
            (inputs.with("s_axis_tdata", data), number.is_multiple_of(schedule.words));
        let levels = [("s_axis_tvalid", true), ("m_axis_tready", true), ("s_axis_tlast", ends)];
        let inputs = levels.into_iter().fold(inputs, |all, (port, level)| all.with(port, level));
        Cycle { inputs, in_reset: false, has_edge: true, spare: spare.clone() }
    };
    run.extend((0..(BLOCKS + schedule.solvers) * schedule.words + schedule.latency()).map(cycle));
    run
}
