//! The command line: the only place that prints or exits.

mod address;
mod answer;
mod board;
mod byte_blocks;
mod calc;
mod check_report;
mod checking;
mod checksum;
mod console;
mod convolutional;
mod decode;
mod doctor;
mod editors;
mod encode;
mod equiv;
mod erasures;
mod examples;
mod exercises;
mod flips;
mod foreign;
mod frames;
mod generate;
mod grade;
mod grade_note;
mod grade_table;
mod grade_working;
mod identify;
mod image;
mod init;
mod inputs;
mod interrupts;
mod junit;
mod list;
mod messages;
mod own_blocks;
mod polynomials;
mod progress;
mod protect;
mod prove;
mod quotes;
mod report;
mod synth;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::console::Console;
use crate::design::{Design, Loader};
use crate::error::{Error, ErrorKind, Result};

/// Verilog and VHDL for error-correcting codes and CRCs, from a few lines of YAML
#[derive(Parser)]
#[command(name = "eccrtl", version, max_term_width = 100, after_help = OVERVIEW)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Override a key in every spec whose family has it
    #[arg(long, global = true, value_name = "KEY=VALUE", help_heading = "Global options")]
    set: Vec<String>,
    /// Print one JSON object a line
    #[arg(long, global = true, help_heading = "Global options")]
    json: bool,
}

const OVERVIEW: &str = "\
Examples:
  eccrtl init -o mem.yaml
  eccrtl generate mem.yaml -o rtl
  eccrtl verify mem.yaml --dir rtl

Exit status: 0 success, 1 a check failed, 2 bad usage or input, 3 no verdict";

#[derive(Subcommand)]
enum Command {
    Generate(generate::Arguments),
    Verify(verify::Arguments),
    Prove(prove::Arguments),
    Equiv(equiv::Arguments),
    Identify(identify::Arguments),
    Grade(grade::Arguments),
    Synth(synth::Arguments),
    Board(board::Arguments),
    Encode(encode::Arguments),
    Decode(decode::Arguments),
    Calc(calc::Arguments),
    Report(report::Arguments),
    Exercises(exercises::Arguments),
    Protect(protect::Protect),
    Repair(protect::Repair),
    Image(image::Arguments),
    Init(init::Arguments),
    List(list::Arguments),
    Schema(editors::Schema),
    Doctor(doctor::Arguments),
    Completions(editors::Completions),
}

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Success = 0,
    CheckFailed = 1,
    BadInput = 2,
    NoVerdict = 3,
}

/// What every command gets.
struct Context {
    console: Console,
    loader: Loader,
    settings: Vec<String>,
}

impl Context {
    fn load(&self, paths: &[std::path::PathBuf]) -> Result<Vec<Design>> {
        let designs = self.loader.load(paths)?;
        let notes = designs.iter().flat_map(Design::notes);
        itertools::Itertools::unique(notes).for_each(|note| self.console.note(note));
        Ok(designs)
    }
}

/// The process's arguments. On Windows they come without the work that a Unix shell does on them.
fn typed() -> Vec<OsString> {
    let expanded: Vec<_> = wild::args_os().collect();
    if cfg!(windows) { quotes::removed(&expanded) } else { expanded }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let Arguments { command, set, json } = Arguments::parse_from(typed());
    crate::optimize::progress::observe(progress::show_search);
    crate::sim::yowasp::observe(progress::note);
    let outcome = set
        .iter()
        .try_fold(Loader::new(), |loader, setting| loader.set(setting))
        .and_then(|loader| {
            let context = Context { console: Console::new(json), loader, settings: set };
            let exit = run(command, &context)?;
            context.console.finish().map(|()| exit)
        });
    let exit = outcome.unwrap_or_else(|error| {
        console::report(&error);
        if error.kind() == ErrorKind::Input { Exit::BadInput } else { Exit::NoVerdict }
    });
    ExitCode::from(exit as u8)
}

fn run(command: Command, context: &Context) -> Result<Exit> {
    match command {
        Command::Generate(arguments) => arguments.run(context),
        Command::Verify(arguments) => with_programs(|| arguments.run(context)),
        Command::Prove(arguments) => with_programs(|| arguments.run(context)),
        Command::Equiv(arguments) => with_programs(|| arguments.run(context)),
        Command::Identify(arguments) => arguments.run(context),
        Command::Grade(arguments) => with_programs(|| arguments.run(context)),
        Command::Synth(arguments) => with_programs(|| arguments.run(context)),
        Command::Board(arguments) => arguments.run(context),
        Command::Encode(arguments) => arguments.run(context),
        Command::Decode(arguments) => arguments.run(context),
        Command::Calc(arguments) => arguments.run(context),
        Command::Report(arguments) => arguments.run(context),
        Command::Exercises(arguments) => arguments.run(context),
        Command::Protect(arguments) => arguments.run(context),
        Command::Repair(arguments) => arguments.run(context),
        Command::Image(arguments) => arguments.run(context),
        Command::Init(arguments) => arguments.run(context),
        Command::List(arguments) => arguments.run(context),
        Command::Schema(arguments) => arguments.run(context),
        Command::Completions(arguments) => arguments.run(context),
        Command::Doctor(arguments) => with_programs(|| arguments.run(context)),
    }
}

/// Does `work`, which runs other programs. WebAssembly cannot, so its build leaves that code out.
fn with_programs<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    if cfg!(target_family = "wasm") {
        Err(Error::tool("this needs other programs, which WebAssembly cannot run")
            .fix("use the command line"))
    } else {
        work()
    }
}
