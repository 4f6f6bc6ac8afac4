//! Runs commands in Yosys and in ABC.
//!
//! YoWASP's Yosys has ABC linked in, and prints nothing more once it has called it. So results are
//! read from files.

use std::fs;
use std::path::Path;
use std::time::Duration;

use super::process::{self, scratch_error};
use super::tools::{Installed, Tool};
use crate::error::Result;

/// Runs `yosys` in `dir` with `arguments`. If it fails in silence, its log gives the cause.
pub fn in_yosys(yosys: &Installed, dir: &Path, arguments: &[&str], limit: Duration) -> Result<()> {
    const LOG: &str = "eccrtl-yosys.log";
    let mut command = yosys.command(dir);
    command.arg("-q").args(yosys.is_yowasp().then_some(["-l", LOG]).into_iter().flatten());
    process::run(command.args(arguments), limit).map(drop).map_err(|error| {
        let log = fs::read_to_string(dir.join(LOG)).unwrap_or_default();
        let cause = log.lines().find(|line| line.contains("ERROR: "));
        match cause.filter(|cause| !error.message().contains(cause)) {
            Some(cause) => error.reworded(|failure| format!("{failure}\n{cause}")),
            None => error,
        }
    })
}

/// Runs `commands` in `dir`. Returns what ABC printed, unless that is lost.
pub fn in_abc(commands: &str, dir: &Path, limit: Duration) -> Result<Option<String>> {
    const SCRIPT: &str = "eccrtl.abc";
    const GATE: &str = "eccrtl-gate.v";
    const KEPT: &str = "eccrtl-gate.blif";
    let abc = Tool::Abc.find()?;
    if !abc.is_yowasp() {
        return process::run(abc.command(dir).args(["-s", "-c", commands]), limit).map(Some);
    }
    // Yosys calls ABC only with a gate to map, and wants it back. The commands must not see it.
    let gate = "module gate(input a, b, output y); assign y = a & b; endmodule\n";
    let script = format!("write_blif {KEPT}; empty; {commands}; read_blif {KEPT}\n");
    for (name, text) in [(GATE, gate), (SCRIPT, &script)] {
        fs::write(dir.join(name), text).map_err(scratch_error)?;
    }
    let mapping = format!("read_verilog {GATE}; simplemap; abc -lut 2 -script {SCRIPT}");
    in_yosys(abc, dir, &["-p", &mapping], limit).map(|()| None)
}
