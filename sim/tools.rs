//! The external tools: where they are, which version, and how to get them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use super::process;
use crate::error::{Error, Result};
use crate::text::pattern;

/// A tool that cannot say its version in this time is broken.
const PROBE_LIMIT: Duration = Duration::from_secs(20);

/// VHDL-2008, with the leniency and the Synopsys packages that older code needs.
pub const GHDL_OPTIONS: [&str; 3] = ["--std=08", "-frelaxed", "-fsynopsys"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Verilator,
    Compiler,
    Ghdl,
    Icarus,
    Yosys,
    Nextpnr,
    Icepack,
}

/// What is known of a tool before looking for it.
pub struct Facts {
    pub name: &'static str,
    pub purpose: &'static str,
    program: &'static str,
    /// The environment variable that names another program.
    variable: &'static str,
    /// Empty for a tool that has no version.
    version_flag: &'static str,
    debian_package: &'static str,
}

/// A tool that was found and answered.
#[derive(Clone, Debug)]
pub struct Installed {
    tool: Tool,
    pub path: PathBuf,
    pub version: String,
}

impl Tool {
    pub const ALL: [Self; 7] = [
        Self::Verilator,
        Self::Compiler,
        Self::Ghdl,
        Self::Icarus,
        Self::Yosys,
        Self::Nextpnr,
        Self::Icepack,
    ];

    pub fn facts(self) -> Facts {
        let (name, program, variable, version_flag, debian_package, purpose) = match self {
            Self::Verilator => (
                "Verilator",
                "verilator",
                "ECCRTL_VERILATOR",
                "--version",
                "verilator",
                "verify, for Verilog",
            ),
            Self::Compiler => (
                "C++ compiler",
                "g++",
                "ECCRTL_CXX",
                "--version",
                "g++",
                "verify, to build Verilator's model",
            ),
            Self::Ghdl => ("GHDL", "ghdl", "ECCRTL_GHDL", "--version", "ghdl", "VHDL"),
            Self::Icarus => (
                "Icarus Verilog",
                "iverilog",
                "ECCRTL_IVERILOG",
                "-V",
                "iverilog",
                "X in edited Verilog, and counterexamples",
            ),
            Self::Nextpnr => (
                "nextpnr",
                "nextpnr-ice40",
                "ECCRTL_NEXTPNR",
                "--version",
                "nextpnr-ice40",
                "synth, for Fmax, and board --build",
            ),
            Self::Icepack => {
                ("icepack", "icepack", "ECCRTL_ICEPACK", "", "fpga-icestorm", "board --build")
            }
            Self::Yosys => (
                "Yosys",
                "yosys",
                "ECCRTL_YOSYS",
                "-V",
                "yosys",
                "prove, equiv, identify and synth",
            ),
        };
        Facts { name, purpose, program, variable, version_flag, debian_package }
    }

    /// Finds the tool and asks for its version, once in a run.
    pub fn find(self) -> Result<&'static Installed> {
        static FOUND: [OnceLock<Result<Installed>>; Tool::ALL.len()] =
            [const { OnceLock::new() }; _];
        FOUND[self as usize].get_or_init(|| self.probe()).as_ref().map_err(Error::clone)
    }

    fn probe(self) -> Result<Installed> {
        let Facts { name, program, variable, version_flag, debian_package, .. } = self.facts();
        let fix = format!(
            "install it (Debian, Ubuntu: `sudo apt-get install {debian_package}`), or set \
             {variable} to its path"
        );
        let program =
            std::env::var_os(variable).filter(|value| !value.is_empty()).unwrap_or(program.into());
        let missing = || {
            Error::tool(format!(
                "{name} was not found: there is no program `{}`",
                program.display()
            ))
            .fix(&fix)
        };
        let path = which::which(&program)
            .ok()
            .and_then(|path| std::path::absolute(path).ok())
            .ok_or_else(missing)?;
        if version_flag.is_empty() {
            return Ok(Installed { tool: self, path, version: String::new() });
        }
        let answer = process::run(Command::new(&path).arg(version_flag), PROBE_LIMIT)
            .map_err(|error| error.fix(&fix))?;
        let version = pattern(r"\b[0-9]+(\.[0-9]+)+\+?").find(&answer).map(|found| found.as_str());
        let version = version.ok_or_else(|| {
            Error::tool(format!("{} does not say its version", path.display())).fix(&fix)
        })?;
        Ok(Installed { tool: self, path, version: version.to_owned() })
    }
}

impl Installed {
    /// A command that runs in `dir`, and keeps its own temporary files there.
    pub fn command(&self, dir: &Path) -> Command {
        let mut command = Command::new(&self.path);
        command.current_dir(dir).env("TMPDIR", ".");
        command
    }

    /// "Verilator 5.006".
    pub fn label(&self) -> String {
        format!("{} {}", self.tool.facts().name, self.version).trim_end().to_owned()
    }
}
