//! Verilog in Icarus, which unlike Verilator has X and Z.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use askama::Template;

use super::harness::{Harnessed, harnessed};
use super::simulation::Simulation;
use super::verilator;
use crate::error::{Error, Result};
use crate::sim::interface::Block;
use crate::sim::process::{self, scratch_error};
use crate::sim::runner::CheckOptions;
use crate::sim::sources::Sources;
use crate::sim::tools::Tool;

const DRIVER: &str = "eccrtl-driver.v";
const PROGRAM: &str = "eccrtl-driver.vvp";

#[derive(Template)]
#[template(path = "sim/driver.v", escape = "none")]
struct Driver<'a> {
    blocks: &'a [Harnessed],
}

/// Built on first use, so that a mismatch found by Verilator stands even without Icarus.
pub struct Lazy {
    dir: PathBuf,
    arguments: Vec<String>,
    blocks: Vec<Harnessed>,
    timeout: Duration,
    built: OnceLock<Result<()>>,
}

impl Lazy {
    pub fn new(sources: &Sources, blocks: &[Block], options: &CheckOptions) -> Self {
        let (dir, arguments) = (sources.dir().to_owned(), sources.verilog_arguments());
        Self {
            dir,
            arguments,
            blocks: harnessed(blocks),
            timeout: options.timeout,
            built: OnceLock::new(),
        }
    }

    fn build(&self) -> Result<()> {
        for (name, text) in [
            (DRIVER, Driver { blocks: &self.blocks }.render()?),
            (verilator::TOP, verilator::top(&self.blocks)?),
        ] {
            std::fs::write(self.dir.join(name), text).map_err(scratch_error)?;
        }
        let mut command = Tool::Icarus.find()?.command(&self.dir);
        command
            .args(["-g2012", "-s", "eccrtl_driver", "-o", PROGRAM])
            .args(&self.arguments)
            .args([verilator::TOP, DRIVER]);
        process::run(&mut command, self.timeout).map(drop)
    }
}

impl Simulation for Lazy {
    fn label(&self) -> String {
        Tool::Icarus
            .find()
            .map_or_else(|_| Tool::Icarus.facts().name.to_owned(), |tool| tool.label())
    }

    fn dir(&self) -> &Path {
        &self.dir
    }

    fn command(&self, block: &Block, waves: Option<&str>) -> Result<Command> {
        self.built.get_or_init(|| self.build()).as_ref().map_err(Error::clone)?;
        let beside = Tool::Icarus.find()?.path.with_file_name("vvp");
        let mut command = Command::new(which::which(beside).unwrap_or_else(|_| "vvp".into()));
        command.current_dir(&self.dir).args(["-n", PROGRAM, &format!("+{}", block.kind)]);
        command.args(waves.map(|file| format!("+waves={file}")));
        Ok(command)
    }
}
