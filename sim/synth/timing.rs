//! The clock rate of a mapped block on an iCE40 or an ECP5.

use std::path::Path;
use std::time::Duration;

use askama::Template;

use super::{Device, MAPPED_VERILOG};
use crate::error::{Error, Result};
use crate::sim::cosim::{Tie, ties};
use crate::sim::interface::{Pin, total_width};
use crate::sim::netlist::{Cell, Netlist, Port};
use crate::sim::process::{self, scratch_error};
use crate::sim::scripts;
use crate::sim::sources::Sources;
use crate::sim::tools::{Need, Tool};

const WRAPPER: &str = "eccrtl-timing.v";
const DESIGN: &str = "eccrtl-timing.json";
const REPORT: &str = "eccrtl-report.json";
const CLOCK_PINS: [&str; 9] = ["C", "RCLK", "WCLK", "CLK", "CLKA", "CLKB", "CLKR", "CLKW", "WCK"];
const SEEDS: [&str; 3] = ["1", "2", "3"];

#[derive(Template)]
#[template(path = "sim/timing.v", escape = "none")]
struct Wrapper<'a> {
    stimulus_top: usize,
    response_top: usize,
    clocks: Vec<&'a str>,
    ties: Vec<Tie>,
}

/// The member of a family on which blocks are placed and routed.
pub struct Chip {
    name: &'static str,
    synthesis: &'static str,
    router: Tool,
    part: &'static [&'static str],
}

impl Chip {
    pub fn of(device: Device) -> Option<Self> {
        match device {
            Device::Ice40 => Some(Self {
                name: "HX8K",
                synthesis: "synth_ice40",
                router: Tool::Nextpnr,
                part: &["--hx8k", "--package", "ct256"],
            }),
            Device::Ecp5 => Some(Self {
                name: "LFE5U-25F",
                synthesis: "synth_ecp5",
                router: Tool::NextpnrEcp5,
                part: &["--25k", "--package", "CABGA256", "--speed", "6"],
            }),
            Device::Xc7 | Device::Gates => None,
        }
    }

    /// The median over some placements, in MHz, with registers on every port.
    pub fn fmax(
        &self,
        sources: &Sources,
        netlist: &Netlist,
        clocked: &[&Cell],
        limit: Duration,
    ) -> Result<f64> {
        let (yosys, nextpnr, dir) =
            (Tool::Yosys.find_for(Need::Basics)?, self.router.find()?, sources.dir());
        let is_clock = |port: &&Port| {
            clocked.iter().any(|cell| CLOCK_PINS.iter().any(|pin| cell.pin(pin) == port.bits))
        };
        let (clocks, inputs): (Vec<&Port>, Vec<&Port>) = netlist.inputs.iter().partition(is_clock);
        let [inputs, outputs] = [inputs, netlist.outputs.iter().collect()]
            .map(|ports| ports.iter().rev().map(|port| port.pin.clone()).collect::<Vec<Pin>>());
        let wrapper = Wrapper {
            stimulus_top: total_width(&inputs).saturating_sub(1),
            response_top: total_width(&outputs).saturating_sub(1),
            clocks: clocks.iter().map(|port| port.pin.name.as_str()).collect(),
            ties: ties("stimulus", &inputs).chain(ties("response", &outputs)).collect(),
        };
        sources.write(WRAPPER, wrapper.render()?)?;
        let Self { synthesis, part, name, .. } = self;
        let script = format!(
            "read_verilog {MAPPED_VERILOG} {WRAPPER}; {synthesis} -top eccrtl_timing; \
         delete t:$scopeinfo; write_json {DESIGN}"
        );
        scripts::in_yosys(yosys, dir, &["-p", &script], limit)?;

        let route = |seed: &str| {
            let mut command = nextpnr.command(dir);
            command.args(*part).args([
                "-q",
                "--timing-allow-fail",
                "--json",
                DESIGN,
                "--report",
                REPORT,
                "--seed",
                seed,
            ]);
            process::run(&mut command, limit).map_err(|error| {
                error.fix(format!("if the block does not fit an {name}, use --no-fmax"))
            })?;
            achieved(&dir.join(REPORT))
        };
        let mut rates = SEEDS.into_iter().map(route).collect::<Result<Vec<f64>>>()?;
        rates.sort_by(f64::total_cmp);
        Ok(rates[rates.len() / 2])
    }
}

/// The lowest clock rate in a report of nextpnr's, in MHz.
pub fn achieved(report: &Path) -> Result<f64> {
    let report: Option<serde_json::Value> =
        serde_json::from_slice(&std::fs::read(report).map_err(scratch_error)?).ok();
    let rates = report
        .iter()
        .filter_map(|report| report["fmax"].as_object())
        .flat_map(|clocks| clocks.values());
    rates
        .filter_map(|clock| clock["achieved"].as_f64())
        .reduce(f64::min)
        .ok_or_else(|| Error::tool("nextpnr reported no clock rate"))
}
