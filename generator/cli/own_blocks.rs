//! The arguments of `board` that put a student's modules in place of ours.

use std::path::PathBuf;
use std::time::Duration;

use itertools::Itertools;

use super::console::Console;
use super::foreign::pair;
use super::inputs::one_of;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::hdl::Language;
use crate::lab::{Drive, Net, OwnPort, OwnRtl, StandIn};
use crate::sim::grade::{Assignment, Fitted, Joined, Work};
use crate::sim::netlist::Port;
use crate::sim::prove::{Source, Tap, option};
use crate::spec::board::{Board, Toolchain};
use crate::spec::{BitOrder, Spec};
use crate::text::{alternatives, count, shortened, table};

const BLOCKS: [&str; 4] = ["encoder", "syndrome", "corrector", "decoder"];

#[derive(clap::Args)]
#[group(skip)]
pub struct OwnBlocks {
    /// Your own Verilog or VHDL files, or a folder of them, to use in place of a block
    #[arg(long, num_args = 1.., value_name = "FILE", requires = "block")]
    rtl: Vec<PathBuf>,
    /// The blocks that they replace, separated by commas
    #[arg(long, value_name = "B", value_delimiter = ',', ignore_case = true, requires = "rtl",
        value_parser = one_of(BLOCKS, |block| block))]
    block: Vec<&'static str>,
    /// The module or entity for each of those blocks, if it is not found by itself
    #[arg(long, value_name = "MODULE", value_delimiter = ',', requires = "rtl")]
    top: Vec<String>,
    /// Say what stands for a port of ours, as for `equiv`
    #[arg(long, value_name = "OURS=THEIRS", value_parser = pair, requires = "rtl")]
    port: Vec<(String, String)>,
    /// Hold a further input of a module at a value
    #[arg(long, value_name = "PORT=VALUE", value_parser = pair, requires = "rtl")]
    tie: Vec<(String, String)>,
}

impl OwnBlocks {
    /// The modules if any are given, in the language that is `asked` for or else suits them.
    pub fn read(
        &self,
        console: &Console,
        design: &Design,
        board: &Board,
        asked: Option<Language>,
        limit: Duration,
    ) -> Result<(Option<OwnRtl>, Language)> {
        if self.rtl.is_empty() {
            return Ok((None, asked.unwrap_or(Language::Verilog)));
        }
        super::with_programs(|| self.fitted(console, design, board, asked, limit))
    }

    fn fitted(
        &self,
        console: &Console,
        design: &Design,
        board: &Board,
        asked: Option<Language>,
        limit: Duration,
    ) -> Result<(Option<OwnRtl>, Language)> {
        // A bench's blocks are combinational, whatever the spec's own are.
        let design = &design.without_latency();
        let assignments = self.assignments(design, limit)?;
        super::interrupts::catch();
        let mut work = Work::read(&self.rtl)?;
        let fit = |assignment| work.fit(assignment, &self.ports_of(assignment), &self.tie);
        let fitted: Vec<Fitted> = assignments.iter().map(fit).try_collect()?;
        self.check_ties_used(&fitted)?;
        let language = language_of(&fitted, board, asked)?;
        let joined = work.joined(&fitted, language, limit)?;
        fitted.iter().for_each(|each| describe(console, &design.spec, each, language));
        let stand_ins = fitted.iter().map(|each| stand_in(each, &joined)).collect();
        let (Joined { text, modules, tables }, options) = (joined, self.options(&fitted));
        Ok((Some(OwnRtl { text, modules, tables, stand_ins, options }), language))
    }

    fn assignments<'a>(&self, design: &'a Design, limit: Duration) -> Result<Vec<Assignment<'a>>> {
        if let Some(block) = self.block.iter().duplicates().next() {
            return Err(
                Error::input(format!("--block names the {block} twice")).fix("name it once")
            );
        }
        if !self.top.is_empty() && self.top.len() != self.block.len() {
            let [tops, blocks] =
                [count(self.top.len(), "module"), count(self.block.len(), "block")];
            return Err(Error::input(format!("--top names {tops}, but --block {blocks}"))
                .fix("name one module for each block, in the same order"));
        }
        let assignment = |(index, block): (usize, &&str)| {
            let mut assignment = Assignment::new(design, block)?;
            (assignment.top, assignment.options.timeout) = (self.top.get(index).cloned(), limit);
            Ok(assignment)
        };
        let all = self.block.iter().enumerate().map(assignment).collect::<Result<Vec<_>>>()?;
        let is_known = |name: &str| all.iter().any(|each| pin_named(each, name).is_some());
        if let Some((name, _)) = self.port.iter().find(|(name, _)| !is_known(name)) {
            let pins =
                all.iter().flat_map(|each| each.block.inputs.iter().chain(&each.block.outputs));
            let names = alternatives(pins.map(|pin| design.spec.names.port(&pin.name)).unique());
            return Err(Error::input(format!("there is no port `{}`", shortened(name)))
                .fix(format!("--port takes OURS=THEIRS, and ours is {names}")));
        }
        Ok(all)
    }

    /// The `--port` options that are about its block, under our own names.
    fn ports_of(&self, assignment: &Assignment) -> Vec<(String, String)> {
        let own = |(name, theirs): &(String, String)| {
            Some((pin_named(assignment, name)?, theirs.clone()))
        };
        self.port.iter().filter_map(own).collect()
    }

    fn check_ties_used(&self, fitted: &[Fitted]) -> Result<()> {
        let is_used = |tie: &str| fitted.iter().any(|each| each.tied.iter().any(|it| it == tie));
        match self.tie.iter().find(|(port, _)| !is_used(port)) {
            Some((port, _)) => {
                Err(Error::input(format!("there is no input `{}`", shortened(port)))
                    .fix("--tie takes an input of your module, and a value"))
            }
            None => Ok(()),
        }
    }

    /// The paths are left out, so that the files are the same on every machine.
    fn options(&self, fitted: &[Fitted]) -> String {
        let tops = fitted.iter().map(|each| &each.outline.name).join(",");
        let ports = self.port.iter().map(|(ours, theirs)| option("port", ours, theirs));
        let ties = self.tie.iter().map(|(port, value)| option("tie", port, value));
        let given = ports.chain(ties).join(" ");
        let options = format!("--block {} --top {tops} {given} --rtl $RTL", self.block.join(","));
        format!(" {}", options.split_whitespace().join(" "))
    }
}

/// Our name for the port of the block that is called `name`, by us or by the spec's `rename`.
fn pin_named(Assignment { block, .. }: &Assignment, name: &str) -> Option<String> {
    let pins = || block.inputs.iter().chain(&block.outputs).map(|pin| &pin.name);
    let renamed = || pins().find(|ours| block.names.port(ours) == name);
    pins().find(|ours| *ours == name).or_else(renamed).cloned()
}

fn language_of(fitted: &[Fitted], board: &Board, asked: Option<Language>) -> Result<Language> {
    let takes_vhdl = !matches!(board.toolchain, Toolchain::Icestorm { .. });
    match (asked, fitted.iter().find(|each| !each.is_plain_vhdl())) {
        (Some(Language::Vhdl), Some(other)) => Err(Error::input(format!(
            "a VHDL bench takes only VHDL with ports of std_logic and std_logic_vector, which {} is not",
            other.outline.top
        ))
        .fix("leave out --lang, for a bench in Verilog")),
        (Some(language), _) => Ok(language),
        (None, None) if takes_vhdl => Ok(Language::Vhdl),
        (None, _) => Ok(Language::Verilog),
    }
}

fn describe(console: &Console, spec: &Spec, fitted: &Fitted, language: Language) {
    let Fitted { outline, block, ports, .. } = fitted;
    let (name, place) = (&outline.name, &outline.place);
    console.say(format!("The {} is {name}, at {place}, with these ports:", block.kind));
    let row = |(ours, theirs): &(String, String)| {
        let order = if ours.starts_with("syndrome") { BitOrder::MsbFirst } else { spec.bit_order };
        vec![format!("  {}", spec.names.port(ours)), fitted.shown(theirs, order)]
    };
    console.say_all(table(&ports.iter().map(row).collect_vec()));
    let ports =
        serde_json::Map::from_iter(ports.iter().map(|it| (it.0.clone(), it.1.clone().into())));
    console.record(serde_json::json!({"block": block.kind, "top": name, "ports": ports}));
    if fitted.language() != language {
        console.note(format!("GHDL has translated {name}, since the board is built from Verilog"));
    }
    for input in fitted.spare_inputs() {
        console
            .note(format!("the input {input} of {name} is held at 0; --tie gives another value"));
    }
}

fn stand_in(fitted: &Fitted, joined: &Joined) -> StandIn {
    let Fitted { loaded, block, wiring, .. } = fitted;
    let (inputs, outputs) = (&loaded.netlist.inputs, &loaded.netlist.outputs);
    let port = |Port { pin, .. }: &Port, drive: Option<Drive>| OwnPort {
        name: pin.name.clone(),
        width: pin.width,
        is_vector: pin.ty.is_vector() || pin.width > 1,
        drive,
    };
    let source = |source: &Source| match *source {
        Source::Ours { pin, bit, inverted } => {
            vec![Net::Ours { port: block.inputs[pin].name.clone(), bit, inverted }]
        }
        Source::Tied(level) => vec![Net::Level(level)],
        Source::Spare => vec![Net::Level(false)],
    };
    let tap = |&Tap { is_input, port, bit, inverted }: &Tap| Net::Own {
        port: if is_input { port } else { inputs.len() + port },
        bit,
        inverted,
    };
    let driven = inputs.iter().zip(&wiring.sources);
    let driven = driven.map(|(input, bits)| port(input, Some(bits.iter().map(source).collect())));
    let results = block.outputs.iter().zip(&wiring.taps).filter_map(|(pin, bits)| {
        let bits = bits.as_ref()?.iter().map(|taps| taps.iter().map(tap).collect());
        Some((pin.name.clone(), bits.collect()))
    });
    StandIn {
        block: block.kind,
        module: fitted.name_in(joined).to_owned(),
        ports: driven.chain(outputs.iter().map(|output| port(output, None))).collect(),
        results: results.collect(),
        idle_outputs: fitted.idle_outputs(),
    }
}
