//! A library of standard cells, and the area and delay of a circuit that is mapped to it.
//!
//! Yosys and ABC read the file. Given a bad one they hang, abort or name only a scratch file, so it
//! is checked here first.

use std::path::Path;
use std::time::Duration;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::error::{Error, Result};
use crate::sim::netlist::{Bit, Cell};
use crate::sim::process::{self, scratch_error};
use crate::sim::scripts;
use crate::sim::sources::scratch_folder;
use crate::sim::tools::Tool;
use crate::spec::files;
use crate::text::pattern;

/// The tools see only this copy, since their scripts cannot quote every path.
pub const CELLS: &str = "eccrtl-cells.lib";
/// It is empty, but makes Yosys have ABC buffer and size the gates.
pub const CONSTRAINTS: &str = "eccrtl-cells.constr";
pub const STATISTICS: &str = "eccrtl-area.txt";
const LOGIC: &str = "eccrtl-logic.blif";
const MOST_BYTES: usize = 512 << 20;

pub struct Library {
    /// The file, as the user gave it.
    pub name: String,
    text: String,
}

pub struct Cost {
    /// Of all cells, in the library's unit.
    pub area: f64,
    /// Of the slowest path through gates, in picoseconds.
    pub delay: f64,
}

impl Library {
    /// Reads the file, and makes sure that logic can be mapped to it.
    pub fn read(path: &Path, limit: Duration) -> Result<Self> {
        let (name, bytes) = (path.display().to_string(), files::read_bytes(path, MOST_BYTES)?);
        if bytes.starts_with(&[0x1f, 0x8b]) {
            return Err(Error::input(format!("{name} is compressed")).fix("unpack it with gunzip"));
        }
        let text = files::decode(path, &bytes).unwrap_or_default().into_owned();
        if !pattern(r"(?-u:\b)library\s*\(").is_match(&text) {
            return Err(Error::input(format!("{name} is not a Liberty file: it has no `library`"))
                .fix("give the text file that ends in .lib, and not a .db or a .lef"));
        }
        let library = Self { name, text };
        if let Some((offset, mark)) = unmatched(&library.text) {
            let line = 1 + library.text[..offset].matches('\n').count();
            return Err(Error::input(format!(
                "{}:{line}: this `{mark}` has no match",
                library.name
            ))
            .fix("mend the file; it may have been cut short"));
        }
        library.try_out(limit)?;
        Ok(library)
    }

    pub(super) fn stage(&self, dir: &Path) -> Result<()> {
        std::fs::write(dir.join(CELLS), &self.text).map_err(scratch_error)?;
        std::fs::write(dir.join(CONSTRAINTS), "").map_err(scratch_error)
    }

    fn try_out(&self, limit: Duration) -> Result<()> {
        const PROBE: &str = "module p(input a, b, c, output y); assign y = a & b ^ c; endmodule";
        let (yosys, scratch, name) = (Tool::Yosys.find()?, scratch_folder()?, &self.name);
        let dir = scratch.path();
        self.stage(dir)?;
        std::fs::write(dir.join("p.v"), PROBE).map_err(scratch_error)?;
        let script = format!(
            "read_verilog p.v; simplemap; read_liberty -lib -ignore_miss_dir {CELLS}; \
             abc -liberty {CELLS} -constr {CONSTRAINTS}"
        );
        let Err(error) = scripts::in_yosys(yosys, dir, &["-p", &script], limit) else {
            return Ok(());
        };
        let line = pattern(r"liberty file on line (\d+)").captures(error.message());
        Err(match line {
            Some(line) => Error::input(format!("{name}:{}: this is not Liberty syntax", &line[1]))
                .fix("mend the file; the fault may be at the end of the line before"),
            None if error.message().contains("ABC") => {
                Error::input(format!("logic cannot be mapped to the cells of {name}")).fix(
                    "it needs an inverter, a buffer and a two-input AND, OR, NAND or NOR, each \
                     with a `function` and tables of delay and transition, all in one file",
                )
            }
            None => error.reworded(|cause| format!("cannot use {name}: {cause}")),
        })
    }

    /// A failure of Yosys in the library's terms, if the library is its cause.
    pub(super) fn explain(&self, error: Error, top: &str) -> Error {
        match pattern("cannot be legalized: (.*) are not supported").captures(error.message()) {
            Some(kind) => {
                Error::input(format!("{top} needs {}, which {} lacks", &kind[1], self.name))
                    .fix("use a library that has them, or choose another block with --block")
            }
            None => error,
        }
    }

    /// Of the circuit that was mapped in `dir`, whose gates are `logic`.
    pub(super) fn cost(&self, dir: &Path, logic: &[&Cell], limit: Duration) -> Result<Cost> {
        let statistics = std::fs::read_to_string(dir.join(STATISTICS)).map_err(scratch_error)?;
        let area = number_after("Chip area for module '[^']*':", &statistics);
        let is_partial = statistics.contains("is unknown");
        if is_partial || area.is_none() && !logic.is_empty() {
            return Err(Error::input(format!("{} gives no area for some cells", self.name))
                .fix("give each cell an `area`"));
        }
        let delay = if logic.is_empty() { 0.0 } else { delay(dir, logic, limit)? };
        Ok(Cost { area: area.unwrap_or(0.0), delay })
    }
}

/// The first quote, comment or bracket that is left open or closes nothing, with its offset.
fn unmatched(text: &str) -> Option<(usize, &str)> {
    let marks = pattern(r#""[^"]*"|(?s:/\*.*?\*/)|//.*|/\*|["(){}]"#);
    let mut open = Vec::new();
    for found in marks.find_iter(text) {
        let here = (found.start(), found.as_str());
        match (open.last(), here.1) {
            (_, "(" | "{") => open.push(here),
            (Some((_, "(")), ")") | (Some((_, "{")), "}") => drop(open.pop()),
            (Some(&bracket @ (_, "(")), "}") => return Some(bracket),
            (_, ")" | "}" | "\"" | "/*") => return Some(here),
            _ => {}
        }
    }
    open.pop()
}

/// Timed as a whole, since Yosys maps each kept module without the load of the next.
fn delay(dir: &Path, logic: &[&Cell], limit: Duration) -> Result<f64> {
    std::fs::write(dir.join(LOGIC), blif(logic)).map_err(scratch_error)?;
    let script = format!("read_lib -w {CELLS}; read_blif {LOGIC}; topo; stime -d");
    let log = scripts::in_abc(&script, dir, limit)?;
    // `-d` writes a row of name, inputs, outputs, gates, area and whole picoseconds.
    let from_table = || {
        let row = std::fs::read_to_string(dir.join("stats.txt")).ok()?;
        row.split_whitespace().nth(5)?.parse().ok()
    };
    log.as_ref().map_or_else(from_table, |log| number_after("Delay *=", log)).ok_or_else(|| {
        Error::tool(format!("ABC gave no delay{}", process::excerpt(&log.unwrap_or_default())))
    })
}

/// The gates alone. What none drives is an input, and what none reads is an output.
fn blif(logic: &[&Cell]) -> String {
    let net = |bit: Bit| match bit {
        Bit::Net(number) => format!("n{number}"),
        Bit::Constant(level) => format!("c{level}"),
    };
    let bits = |inputs: bool| logic.iter().flat_map(move |cell| cell.bits(inputs));
    let ports = |inputs: bool| {
        let inner: FxHashSet<Bit> = bits(!inputs).collect();
        bits(inputs).filter(|bit| !inner.contains(bit)).unique().map(net).join(" ")
    };
    let gate = |cell: &&Cell| {
        // ABC wants the output last.
        let pins = cell.connections.iter().filter_map(|(pin, bits)| Some((pin, *bits.first()?)));
        let pins = pins.sorted_by_key(|pin| cell.bits(false).contains(&pin.1));
        let pins = pins.map(|(pin, bit)| format!("{pin}={}", net(bit))).join(" ");
        format!(".gate {} {pins}\n", cell.kind)
    };
    let gates: String = logic.iter().map(gate).collect();
    format!(".model logic\n.inputs {}\n.outputs {}\n{gates}.end\n", ports(true), ports(false))
}

fn number_after(label: &str, text: &str) -> Option<f64> {
    pattern(&format!("{label} *([0-9.]+)")).captures(text)?[1].parse().ok()
}
