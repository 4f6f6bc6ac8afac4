//! VHDL to gates, through the Verilog that GHDL's synthesis writes.

use std::collections::HashMap;
use std::sync::LazyLock;
use std::time::Duration;

use regex::Regex;

use super::ghdl_faults::{check_constants, doubtful_zero, mended};
use super::{Netlist, Top, yosys};
use crate::error::{Error, Result};
use crate::sim::interface::PinType;
use crate::sim::process::{self, Heard};
use crate::sim::sources::Sources;
use crate::sim::tools::{GHDL_OPTIONS, Tool};
use crate::text::pattern;

const VERILOG: &str = "eccrtl-ghdl.v";

/// GHDL's netlist in one of its output formats.
fn netlist_as(format: &str, sources: &Sources, top: &Top, limit: Duration) -> Result<String> {
    let mut command = Tool::Ghdl.find()?.command(sources.dir());
    command.arg("--synth").args(GHDL_OPTIONS).args(["--no-formal", &format!("--out={format}")]);
    command.args(
        top.parameters.iter().map(|(name, value)| format!("-g{name}={}", value.trim_matches('"'))),
    );
    let mut text = String::new();
    let keep = |line: &str| {
        text.extend([line, "\n"]);
        Heard::Data
    };
    process::converse(
        command.args(&sources.names).args(["-e", &top.module]),
        limit,
        |_| Ok(()),
        keep,
    )?;
    Ok(text)
}

/// Writes the design as Verilog beside its sources. Returns that file's name and its top module.
pub fn vhdl_as_verilog(sources: &Sources, top: &Top, limit: Duration) -> Result<(String, Top)> {
    check_constants(sources)?;
    let verilog = mended(&netlist_as("verilog", sources, top, limit)?, || {
        netlist_as("raw-vhdl", sources, top, limit)
    })?;
    let modules = verilog.lines().filter_map(|line| line.strip_prefix("module "));
    let module = modules.map(str::trim).rfind(|name| name.eq_ignore_ascii_case(&top.module));
    let module = module
        .ok_or_else(|| Error::tool(format!("GHDL's netlist has no module {}", top.module)))?;
    sources.write(VERILOG, format!("`default_nettype none\n{}", with_explicit_wires(&verilog)))?;
    Ok((VERILOG.to_owned(), Top { module: module.to_owned(), parameters: Vec::new() }))
}

pub fn synthesise(sources: &Sources, top: &Top, limit: Duration) -> Result<Netlist> {
    let ghdl = Tool::Ghdl.find()?;
    let (file, Top { module, .. }) = vhdl_as_verilog(sources, top, limit)?;
    let reading = format!("read_verilog -noblackbox {file}\nhierarchy -check -top {module}");
    let fix =
        "that is Verilog which GHDL wrote from your VHDL; a newer GHDL may write it correctly";
    let mut netlist =
        yosys::gates(sources, &reading, &format!(" after {}", ghdl.label()), limit)
            .map_err(|error| if error.advice().is_none() { error.fix(fix) } else { error })?;
    // The constants of our own text are literals, which have been checked.
    if sources.edited {
        netlist.doubt = doubtful_zero(|| netlist_as("raw", sources, top, limit))?;
    }
    if sources.foreign {
        let types = port_types(&netlist_as("vhdl", sources, top, limit)?, &module);
        for port in netlist.inputs.iter_mut().chain(&mut netlist.outputs) {
            port.pin.ty = types.get(&port.pin.name.to_lowercase()).copied().unwrap_or(port.pin.ty);
        }
    }
    Ok(netlist)
}

/// With implicit nets forbidden, a name that GHDL failed to declare is an error and not an X.
fn with_explicit_wires(verilog: &str) -> String {
    static PORT: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?m)^(  [ (](?:input|output|inout)) "));
    PORT.replace_all(verilog, "$1 wire ").into_owned()
}

/// The types of an entity's ports, by their names in lower case.
fn port_types(vhdl: &str, entity: &str) -> HashMap<String, PinType> {
    static PORTS: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?m)^ +([\w, ]+?) ?: (?:in|out|buffer) (?:[\w.]+\.)?(\w+)"));
    let vhdl = vhdl.to_lowercase();
    let declaration =
        vhdl.split(&format!("entity {} is", entity.to_lowercase())).nth(1).unwrap_or_default();
    let declaration = declaration.split("\nend").next().unwrap_or_default();
    let typed = |[names, ty]: [&str; 2]| {
        let ty = PinType::of_vhdl(ty)?;
        Some(names.split(',').map(|name| (name.trim().to_owned(), ty)).collect::<Vec<_>>())
    };
    PORTS
        .captures_iter(declaration)
        .filter_map(|found| typed(found.extract().1))
        .flatten()
        .collect()
}
