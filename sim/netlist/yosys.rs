//! Verilog and SystemVerilog to gates, in Yosys.

use std::sync::OnceLock;
use std::time::Duration;

use askama::Template;
use itertools::Itertools;

use super::{Netlist, Top};
use crate::error::{Error, Result};
use crate::sim::process::{self, scratch_error};
use crate::sim::sources::{CELL_LIBRARY, Sources};
use crate::sim::tools::{Installed, Tool};

const SCRIPT: &str = "eccrtl-gates.ys";
const OUTPUT: &str = "eccrtl-gates.json";

/// Techmap would lose the X that these can make, or merge the drivers that a buffer keeps apart.
const UNMAPPED_CELLS: &[&str] = &["buf", "pmux", "shiftx", "div", "mod", "divfloor", "modfloor"];

#[derive(Template)]
#[template(path = "sim/gates.ys", escape = "none")]
struct Script<'a> {
    reading: &'a str,
    output: &'a str,
    kept: &'a [&'a str],
}

/// Whether the installed Yosys has the slang front end, which reads all of SystemVerilog.
pub fn has_slang() -> bool {
    static ANSWER: OnceLock<bool> = OnceLock::new();
    *ANSWER.get_or_init(|| {
        let ask = |yosys: &Installed| {
            process::run(
                yosys.command(&std::env::temp_dir()).args(["-Q", "-p", "help read_slang"]),
                Duration::from_secs(20),
            )
        };
        Tool::Yosys.find().and_then(ask).is_ok_and(|help| help.contains("read_slang ["))
    })
}

pub fn read_verilog(sources: &Sources, top: &Top, limit: Duration) -> Result<Netlist> {
    let Top { module, parameters } = top;
    let files = sources.yosys_arguments();
    let with_arrays = |option: &str| {
        let values =
            parameters.iter().map(|(name, value)| format!(" -chparam {name} {value}")).join("");
        let library =
            if sources.foreign { format!(" -libdir {CELL_LIBRARY}") } else { String::new() };
        let reading = format!(
            "read_verilog -sv -defer -icells -noblackbox {option} {files}\n\
             hierarchy -check{library} -top {module}{values}"
        );
        gates(sources, &reading, "", limit)
    };
    let by_yosys = || {
        let netlist = with_arrays("")?;
        if !netlist.has_unrolled_array {
            return Ok(netlist);
        }
        let is_memory = |cell: &super::json::Cell| cell.kind.starts_with("$memrd");
        let as_memories = with_arrays("-nomem2reg")
            .ok()
            .filter(|netlist| !netlist.has_unrolled_array && !netlist.cells.iter().any(is_memory));
        as_memories.ok_or_else(|| {
            Error::tool(
                "an array has a variable index, and this reader hides one that is out of range",
            )
        })
    };
    if !sources.foreign {
        return by_yosys();
    }
    if !has_slang() {
        let fix = "if the files are sound, this Yosys may be too old for them: it lacks the slang \
                   front end. `conda install -c conda-forge yosys` gives one that has it, and \
                   ECCRTL_YOSYS selects it";
        return by_yosys().map_err(|error| {
            let is_explained =
                error.advice().is_some() || process::check_not_interrupted().is_err();
            if is_explained { error } else { error.fix(fix) }
        });
    }
    let values = parameters.iter().map(|(name, value)| format!(" -G {name}={value}")).join("");
    let reading = format!(
        "read_slang --single-unit --ignore-assertions --ignore-timing --unroll-limit 1000000 \
         --no-implicit-memories --allow-use-before-declare -y {CELL_LIBRARY} \
         --top {module}{values} {files}\nhierarchy -check -auto-top"
    );
    // Only Yosys's own reader knows its gates.
    gates(sources, &reading, " with slang", limit)
        .or_else(|error| if error.message().contains("$_") { by_yosys() } else { Err(error) })
}

/// Runs the commands in `reading`, which must set the top module, and maps the result to gates.
pub fn gates(sources: &Sources, reading: &str, remark: &str, limit: Duration) -> Result<Netlist> {
    let yosys = Tool::Yosys.find()?;
    sources.write(SCRIPT, Script { reading, output: OUTPUT, kept: UNMAPPED_CELLS }.render()?)?;
    let log = "eccrtl-gates.log";
    process::run(
        yosys.command(sources.dir()).args([
            "-q",
            "-e",
            "multiple conflicting drivers",
            "-l",
            log,
            "-s",
            SCRIPT,
        ]),
        limit,
    )
    .map_err(|error| {
        // Slang's messages reach only the log.
        let text = std::fs::read_to_string(sources.dir().join(log)).unwrap_or_default();
        if error.advice().is_none() && text.contains(": error: ") {
            Error::tool(format!("yosys failed{}", process::excerpt(&text)))
        } else {
            error
        }
    })?;
    let json = std::fs::read(sources.dir().join(OUTPUT)).map_err(scratch_error)?;
    Netlist::parse(&json, format!("{}{remark}", yosys.label()))
}
