//! VHDL to gates, through the Verilog that GHDL's synthesis writes.
//!
//! GHDL 2 writes that Verilog wrongly in three known ways, which are mended here: a constant wider
//! than 32 bits is a string, a `when others` is left out, and an arithmetic shift is a logical one.
//! Its VHDL netlist is right, and has the same names. Against faults that are not known, every
//! proof of VHDL is also checked by simulating the source.

use std::collections::HashMap;
use std::sync::LazyLock;
use std::time::Duration;

use regex::{Captures, Regex};

use super::{Netlist, Top, yosys};
use crate::bits::Bits;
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
    let mut netlist = yosys::gates(sources, &reading, &format!(" after {}", ghdl.label()), limit)
        .map_err(|error| match error.advice() {
        None => error.fix(
            "that is Verilog which GHDL wrote from your VHDL; a newer GHDL may write it correctly",
        ),
        Some(_) => error,
    })?;
    if sources.foreign {
        let types = port_types(&netlist_as("vhdl", sources, top, limit)?, &module);
        for port in netlist.inputs.iter_mut().chain(&mut netlist.outputs) {
            port.pin.ty = types.get(&port.pin.name.to_lowercase()).copied().unwrap_or(port.pin.ty);
        }
    }
    Ok(netlist)
}

/// Refuses a literal that this GHDL would turn into zero, which leaves nothing to mend.
fn check_constants(sources: &Sources) -> Result<()> {
    static LITERAL: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"--.*|([xX]?)"([0-9a-fA-F_]{16,})""#));
    let ghdl = Tool::Ghdl.find()?;
    if !["0.", "1.", "2."].iter().any(|old| ghdl.version.starts_with(old)) {
        return Ok(());
    }
    for name in &sources.names {
        let text = std::fs::read(sources.dir().join(name)).map_err(process::scratch_error)?;
        for found in LITERAL
            .captures_iter(&String::from_utf8_lossy(&text))
            .filter(|found| found.get(2).is_some())
        {
            let digits = found[2].replace('_', "");
            let value = if found[1].is_empty() {
                Bits::from_binary(&digits)
            } else {
                Bits::from_hex(&digits)
            };
            if value.is_some_and(|value| value.is_lost_by_ghdl()) {
                return Err(Error::tool(format!(
                    "{} synthesises the constant {} in {name} as zero",
                    ghdl.label(),
                    &found[0]
                ))
                .fix("use a newer GHDL; the fault is in its synthesis, not in the VHDL"));
            }
        }
    }
    Ok(())
}

/// With implicit nets forbidden, a name that GHDL failed to declare is an error and not an X.
fn with_explicit_wires(verilog: &str) -> String {
    static PORT: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?m)^(  [ (](?:input|output|inout)) "));
    PORT.replace_all(verilog, "$1 wire ").into_owned()
}

fn mended(verilog: &str, vhdl: impl FnOnce() -> Result<String>) -> Result<String> {
    static STRING: LazyLock<Regex> = LazyLock::new(|| pattern(r#""([01XZxz]+)""#));
    static SIGNED_SHIFT: LazyLock<Regex> = LazyLock::new(|| pattern(r"(\$signed\([^()]*\)) >> "));
    static CASE: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?m)^( +\d+'b[01]+: (\w+) <?= .*;\n)( +endcase)"));
    static SELECT: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"with \S+ select (\w+) <=[^;]*\n +([^;\n]+) when others;"));

    let mut text = SIGNED_SHIFT.replace_all(verilog, "$1 >>> ").into_owned();
    if CASE.is_match(&text) {
        let vhdl = vhdl()?;
        let defaults: HashMap<&str, &str> = SELECT
            .captures_iter(&vhdl)
            .map(|found| found.extract().1)
            .map(|[net, value]| (net, value))
            .collect();
        let with_default = |case: &Captures| {
            let net = &case[2];
            // A default that cannot be recovered is X, so no proof can rest on it.
            let value = defaults
                .get(net)
                .and_then(|value| as_verilog(value))
                .unwrap_or_else(|| "'bx".to_owned());
            format!("{}      default: {net} <= {value};\n{}", &case[1], &case[3])
        };
        text = CASE.replace_all(&text, with_default).into_owned();
    }
    Ok(STRING
        .replace_all(&text, |bits: &Captures| format!("{}'b{}", bits[1].len(), &bits[1]))
        .into_owned())
}

/// A name or a constant of GHDL's VHDL netlist.
fn as_verilog(value: &str) -> Option<String> {
    static VALUE: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"^(?:(\w+|"[01XZ]+")|'([01XZ])'|\((\d+) downto 0 => '([01XZ])'\))$"#)
    });
    let found = VALUE.captures(value)?;
    Some(match (found.get(1), found.get(2)) {
        (Some(plain), _) => plain.as_str().to_owned(),
        (_, Some(bit)) => format!("1'b{}", bit.as_str()),
        _ => format!("{{{} + 1{{1'b{}}}}}", &found[3], &found[4]),
    })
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
