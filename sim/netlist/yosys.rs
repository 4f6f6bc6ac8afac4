//! Verilog and SystemVerilog to gates, in Yosys.

use std::sync::OnceLock;
use std::time::Duration;

use askama::Template;
use itertools::Itertools;

use super::{Netlist, Top};
use crate::error::{Error, Result};
use crate::sim::process::{self, scratch_error};
use crate::sim::sources::{CELL_LIBRARY, Sources};
use crate::sim::tools::Tool;

const SCRIPT: &str = "eccrtl-gates.ys";
const OUTPUT: &str = "eccrtl-gates.json";

const CELLS_THAT_MAKE_X: &[&str] = &["pmux", "shiftx", "div", "mod", "divfloor", "modfloor"];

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
        let ask = |yosys: &crate::sim::tools::Installed| {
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
    let files = sources
        .includes
        .iter()
        .map(|dir| format!("-I{dir}"))
        .chain(sources.names.iter().cloned())
        .join(" ");
    let by_yosys = || {
        let values =
            parameters.iter().map(|(name, value)| format!(" -chparam {name} {value}")).join("");
        let library =
            if sources.foreign { format!(" -libdir {CELL_LIBRARY}") } else { String::new() };
        let reading = format!(
            "read_verilog -sv -defer -icells -noblackbox {files}\nhierarchy -check{library} -top {module}{values}"
        );
        gates(sources, &reading, "", limit)
    };
    if !sources.foreign {
        return by_yosys();
    }
    if !has_slang() {
        return by_yosys().map_err(|error| match error.advice() {
            Some(_) => error,
            None => error.fix(
                "if the files are sound, this Yosys may be too old for them: it lacks the slang front end. \
                 `conda install -c conda-forge yosys` gives one that has it, and ECCRTL_YOSYS selects it",
            ),
        });
    }
    let values = parameters.iter().map(|(name, value)| format!(" -G {name}={value}")).join("");
    let reading = format!(
        "read_slang --single-unit --ignore-assertions -y {CELL_LIBRARY} --top {module}{values} {files}\nhierarchy -check -auto-top"
    );
    // Yosys's own reader takes what slang does not, such as netlists of Yosys's cells.
    gates(sources, &reading, " with slang", limit).or_else(|error| by_yosys().map_err(|_| error))
}

/// Runs the commands in `reading`, which must set the top module, and maps the result to gates.
pub fn gates(sources: &Sources, reading: &str, remark: &str, limit: Duration) -> Result<Netlist> {
    let yosys = Tool::Yosys.find()?;
    sources.write(SCRIPT, Script { reading, output: OUTPUT, kept: CELLS_THAT_MAKE_X }.render()?)?;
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
