//! VHDL to gates, through the Verilog that GHDL's synthesis writes.

use std::sync::LazyLock;
use std::time::Duration;

use regex::Regex;

use super::ghdl_faults::{check_constants, doubtful_zero, mended, sign_extended};
use super::ghdl_names::{check_distinct, with_escaped_keywords};
use super::json::Netlist;
use super::{ghdl_arrays, ghdl_gates, vhdl_ports, yosys};
use crate::error::{Error, Result};
use crate::sim::process::{self, LineKind};
use crate::sim::sources::Sources;
use crate::sim::tools::{GHDL_OPTIONS, Tool};
use crate::text::pattern;

const VERILOG: &str = "eccrtl-ghdl.v";

/// GHDL's netlist in one of its output formats.
fn netlist_as(format: &str, sources: &Sources, top: &str, limit: Duration) -> Result<String> {
    let mut command = Tool::Ghdl.find()?.command(sources.dir());
    command.arg("--synth").args(GHDL_OPTIONS).args(["--no-formal", &format!("--out={format}")]);
    let unit = sources.reading.configuration.as_deref().unwrap_or(top);
    let mut text = String::new();
    let keep = |line: &str| {
        text.extend([line, "\n"]);
        LineKind::Data
    };
    process::converse(command.args(&sources.names).args(["-e", unit]), limit, |_| Ok(()), keep)
        .map_err(|error| match error.message() {
            crash if crash.contains("GHDL Bug") || crash.contains("Exception ") => error
                .reworded(|crash| crash.lines().take(4).collect::<Vec<_>>().join("\n"))
                .fix("GHDL has crashed, which is no fault of the VHDL; a newer one may read it"),
            _ => error,
        })?;
    Ok(text)
}

/// Writes the design as Verilog beside its sources. Returns that file's name and its top module.
pub fn vhdl_as_verilog(sources: &Sources, top: &str, limit: Duration) -> Result<(String, String)> {
    let (verilog, module) = translated(sources, top, limit)?;
    write(sources, &verilog)?;
    Ok((VERILOG.to_owned(), module))
}

/// GHDL's Verilog without its known faults, and its top module.
fn translated(sources: &Sources, top: &str, limit: Duration) -> Result<(String, String)> {
    static ATTRIBUTES: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"\(\* (?:"[^"]*"|[^"])*?\*\) ?"#));
    /// What GHDL writes for a component that has no entity.
    static EMPTY_MODULE: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?m)^module \w+\n[^;]*;\nendmodule\n"));
    static MODULE: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?m)^module \\?(\w+)"));
    check_constants(sources)?;
    let written = netlist_as("verilog", sources, top, limit)?;
    let verilog = mended(&ATTRIBUTES.replace_all(&written, ""), || {
        netlist_as("raw-vhdl", sources, top, limit)
    })?;
    // Our own text has no negative numbers.
    let verilog = match sources.edited {
        true => sign_extended(&verilog, || netlist_as("raw", sources, top, limit))?,
        false => verilog,
    };
    let verilog = EMPTY_MODULE.replace_all(&verilog, "");
    let modules = MODULE.captures_iter(&verilog).map(|found| found[1].to_owned());
    let module = modules.filter(|name| name.eq_ignore_ascii_case(top)).last();
    let module =
        module.ok_or_else(|| Error::tool(format!("GHDL's netlist has no module {top}")))?;
    check_distinct(&verilog)?;
    Ok((ghdl_arrays::in_order(&verilog), module))
}

fn write(sources: &Sources, verilog: &str) -> Result<()> {
    let verilog = with_explicit_wires(&with_escaped_keywords(verilog));
    let verilog = ghdl_arrays::with_attributes(&verilog, &sources.texts()?);
    sources.write(VERILOG, format!("`default_nettype none\n{verilog}"))
}

pub fn synthesise(sources: &Sources, top: &str, limit: Duration) -> Result<Netlist> {
    let ghdl = Tool::Ghdl.find()?;
    for port in sources.reading.ports.iter().filter(|_| sources.foreign) {
        port.kind.clone()?;
    }
    let (verilog, module) = translated(sources, top, limit)?;
    let is_plain = !sources.edited && yosys::has_only_wires(&verilog);
    write(sources, &if is_plain { ghdl_gates::joined(&verilog) } else { verilog })?;
    let reading = format!("read_verilog -noblackbox {VERILOG}\nhierarchy -check -top {module}");
    let fix =
        "that is Verilog which GHDL wrote from your VHDL; a newer GHDL may write it correctly";
    let mut netlist =
        yosys::gates(sources, &reading, is_plain, &format!(" after {}", ghdl.label()), limit)
            .map_err(|error| if error.advice().is_none() { error.fix(fix) } else { error })?;
    // The constants of our own text are literals, which have been checked.
    if sources.edited {
        netlist.doubt = doubtful_zero(|| netlist_as("raw", sources, top, limit))?;
    }
    if sources.foreign {
        vhdl_ports::describe(&mut netlist, sources, top, limit)?;
    }
    Ok(netlist)
}

/// With implicit nets forbidden, a name that GHDL failed to declare is an error and not an X.
fn with_explicit_wires(verilog: &str) -> String {
    static PORT: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?m)^(  [ (](?:input|output|inout)) "));
    PORT.replace_all(verilog, "$1 wire ").into_owned()
}
