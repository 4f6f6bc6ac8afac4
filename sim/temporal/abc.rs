//! The model checkers of ABC, which comes with Yosys.

use std::fs;
use std::path::Path;

use super::aiger::Aiger;
use super::system::{Outcome, System};
use crate::error::Result;
use crate::sim::logic::Deadline;
use crate::sim::process::scratch_error;
use crate::sim::scripts;
use crate::sim::sources::scratch_folder;

/// Commands for ABC.
#[derive(Clone, Copy)]
pub struct Script {
    /// They make the circuit smaller, and keep its inputs and its behaviour.
    pub simplify: &'static str,
    /// They prove that the output stays low for all time, or find a trace.
    pub check: &'static str,
}

/// Merges the signals that are equal by induction, and then searches for an invariant.
pub const PDR: Script =
    Script { simplify: "&get; &lcorr; &scorr; &put; dc2; &get; &scorr -F 2; &put", check: "pdr" };

/// A trace is as ABC gives it: pass it through [`System::checked`].
pub fn decide(system: &System, script: Script, deadline: Deadline) -> Result<Outcome> {
    let (scratch, aiger) = (scratch_folder()?, Aiger::of(system));
    let (dir, Script { simplify, check }) = (scratch.path(), script);
    fs::write(dir.join("whole.aig"), &aiger.bytes).map_err(scratch_error)?;
    run(&format!("read whole.aig; {simplify}; write_aiger small.aig"), dir, deadline)?;
    if is_constant_low(&fs::read(dir.join("small.aig")).map_err(scratch_error)?) {
        return Ok(Outcome::Holds);
    }
    let results = "write_status status.txt; write_cex -a trace.txt";
    run(&format!("read small.aig; {check}; {results}"), dir, deadline)?;
    if fs::read(dir.join("status.txt")).is_ok_and(|status| status.starts_with(b"snl_UNSAT ")) {
        return Ok(Outcome::Holds);
    }
    // Its first line has the latches.
    Ok(fs::read_to_string(dir.join("trace.txt"))
        .map_or(Outcome::Open, |text| Outcome::Fails(aiger.trace(text.lines().skip(1)))))
}

fn run(commands: &str, dir: &Path, deadline: Deadline) -> Result<()> {
    scripts::in_abc(commands, dir, deadline.left())
        .map(drop)
        .or_else(|error| deadline.check().and(Err(error)))
}

/// Whether an AIGER file has no latch, and 0 as its only output.
fn is_constant_low(file: &[u8]) -> bool {
    let mut lines = file.split(|&byte| byte == b'\n');
    let header = lines.next().unwrap_or_default().split(|&byte| byte == b' ');
    header.skip(3).eq([b"0", b"1", b"0"]) && lines.next() == Some(b"0")
}
