//! `eccrtl board`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::json;

use super::console::Console;
use super::inputs::{OneDesign, one_of};
use super::own_blocks::OwnBlocks;
use super::{Context, Exit, checking};
use crate::error::{Error, Result};
use crate::hdl::Language;
use crate::lab::{self, Kind, Lab};
use crate::output::{self, FileState};
use crate::sim::runner::CheckOptions;
use crate::sim::synth::bitstream::{self, Built, Job};
use crate::spec::board::{Board, Toolchain};

/// Put a teaching bench on an FPGA board: top level, constraints, build script and a sheet
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl board lab.yaml --board basys3\n  \
    eccrtl board lab.yaml --board de10_lite --bench link --lang vhdl\n  \
    eccrtl board lab.yaml --board icebreaker --build\n  \
    eccrtl board lab.yaml --board our_board.yaml -o lab3\n  \
    eccrtl board lab.yaml --board basys3 --block encoder --rtl coder.v")]
pub struct Arguments {
    #[command(flatten)]
    design: OneDesign,
    /// A name from `eccrtl list boards`, or a board file
    #[arg(long, value_name = "NAME|FILE")]
    board: PathBuf,
    /// The default is the first bench among the spec's extras, or else the channel
    #[arg(long, value_parser = one_of(Kind::ALL, Kind::key))]
    bench: Option<Kind>,
    /// The folder to write into
    #[arg(short, long, value_name = "DIR", default_value = "board")]
    output: PathBuf,
    /// The language that the build script takes: by default Verilog, or that of --rtl
    #[arg(long, value_parser = one_of(Language::RTL, Language::key))]
    lang: Option<Language>,
    /// Also make the bitstream, for an iCE40 board; fails if timing is not met
    #[arg(long)]
    build: bool,
    #[command(flatten)]
    own: OwnBlocks,
    #[command(flatten)]
    patience: checking::Patience,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let (design, board) = (self.design.load(context)?, Board::find(&self.board)?);
        let (console, dir) = (&context.console, &self.output);
        let (design, kind) = lab::with_bench(&design, self.bench)?;
        let (own, language) = self.own.read(console, &design, &board, self.lang, self.limit())?;
        let lab = lab::make(&design, kind, &board, language, own.as_ref())?;
        let bitstream = dir.join(format!("{}.bin", lab.top));
        let build = || super::with_programs(|| self.built(&lab, &board, &bitstream));
        let built = self.build.then(build).transpose()?;

        let found = super::interrupts::write_files(dir, &lab.files)?;
        for (path, state) in &found {
            wrote(console, path, *state != FileState::Current);
        }
        // A bitstream from before must not pass for that of these files.
        let is_outdated = built.is_some() || found.iter().any(|file| file.1 != FileState::Current);
        if is_outdated && output::remove_generated(&bitstream)? && built.is_none() {
            console.note(format!("removed {}, which was out of date", bitstream.display()));
        }
        console.say(format!("The sheet is {}.txt", dir.join(&lab.top).display()));
        let Some(Built { fmax, bitstream: bytes }) = built else {
            console.say(format!("For a bitstream, run in that folder: {}", lab.build_command));
            return Ok(Exit::Success);
        };
        let (clock, is_met) = (board.megahertz(), bytes.is_some());
        console.record(json!({"fmax_mhz": fmax, "clock_mhz": clock, "timing_met": is_met}));
        let verdict = if is_met { "met" } else { "NOT met" };
        console.say(format!("Timing is {verdict}: Fmax is {fmax:.1} MHz, the clock {clock} MHz"));
        let Some(bytes) = bytes else {
            console.say("There is no bitstream. Try `--set optimize=speed`, or a shorter code");
            return Ok(Exit::CheckFailed);
        };
        output::replace(&bitstream, &bytes)?;
        wrote(console, &bitstream, true);
        console.say(format!("Load it with: iceprog {}", bitstream.display()));
        Ok(Exit::Success)
    }

    fn built(&self, lab: &Lab, board: &Board, bitstream: &Path) -> Result<Built> {
        let Toolchain::Icestorm { package } = &board.toolchain else {
            let (title, tool) = (&board.title, board.toolchain.name());
            return Err(Error::input(format!(
                "--build is for iCE40 boards; the {title} needs {tool}"
            ))
            .fix(format!("leave out --build, then run `{}`", lab.build_command)));
        };
        output::check_replaceable(bitstream)?;
        super::interrupts::catch();
        let job = Job {
            top: &lab.top,
            files: &lab.files,
            part: &board.part,
            package,
            megahertz: board.megahertz(),
            comment: &lab.origin,
            has_foreign_rtl: lab.has_own_rtl,
        };
        bitstream::build(&job, self.limit())
    }

    fn limit(&self) -> Duration {
        self.patience.apply(CheckOptions::default()).timeout
    }
}

fn wrote(console: &Console, path: &Path, is_new: bool) {
    let status = if is_new { "written" } else { "unchanged" };
    console.record(json!({"file": path.to_string_lossy(), "status": status}));
    if is_new {
        console.say(format!("wrote {}", path.display()));
    }
}
