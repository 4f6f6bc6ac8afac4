//! VHDL in GHDL.

use std::path::{Path, PathBuf};
use std::process::Command;

use askama::Template;

use super::bench::{Bench, Harnessed, harnessed};
use crate::error::Result;
use crate::sim::interface::Block;
use crate::sim::process;
use crate::sim::runner::CheckOptions;
use crate::sim::sources::Sources;
use crate::sim::tools::{Installed, Tool};

const BENCH: &str = "eccrtl-bench.vhd";
const STANDARD: &str = "--std=08";

#[derive(Template)]
#[template(path = "sim/bench.vhd", escape = "none")]
struct Benches {
    blocks: Vec<Harnessed>,
}

pub struct Ghdl {
    tool: &'static Installed,
    dir: PathBuf,
}

pub fn build(sources: &Sources, blocks: &[Block], options: &CheckOptions) -> Result<Ghdl> {
    let tool = Tool::Ghdl.find()?;
    sources.write(BENCH, Benches { blocks: harnessed(blocks) }.render()?)?;
    process::run(
        tool.command(sources.dir()).args(["-a", STANDARD]).args(&sources.names).arg(BENCH),
        options.timeout,
    )?;
    Ok(Ghdl { tool, dir: sources.dir().to_owned() })
}

impl Bench for Ghdl {
    fn label(&self) -> String {
        self.tool.label()
    }

    fn dir(&self) -> &Path {
        &self.dir
    }

    fn command(&self, block: &Block, waves: Option<&str>) -> Result<Command> {
        let mut command = self.tool.command(&self.dir);
        command.args(["--elab-run", STANDARD, &format!("eccrtl_{}_bench", block.role.name())]);
        command.args(["--ieee-asserts=disable", "--assert-level=error"]);
        command.args(waves.map(|file| format!("--vcd={file}")));
        Ok(command)
    }
}
