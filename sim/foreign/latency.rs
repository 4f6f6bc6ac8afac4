//! Tells a user whose module has another latency than the spec.

use itertools::Itertools;

use super::guess_controls::Surveyed;
use super::port_text::ABSENT;
use super::rtl::ForeignRtl;
use crate::design::Design;
use crate::sim::blocks::{self, decoder, encoder, engine};
use crate::sim::interface::{Block, VALID, VALID_OUT};
use crate::sim::netlist::{FlipFlop, Netlist};
use crate::sim::prove::option;
use crate::spec::limits::MAX_LATENCY;

/// The hint for a module without registers, if the spec gives `block` stages.
pub fn lacking_stages(block: &Block, netlist: &Netlist) -> Option<&'static str> {
    (blocks::is_pipeline(block) && FlipFlop::all_of(netlist).is_empty())
        .then_some("the module has no registers; add --set latency=0")
}

/// The module's latency under the mapping `ports`, and the options that the spec needs for it.
pub fn hint(
    design: &Design,
    block: &Block,
    netlist: &Netlist,
    rtl: &ForeignRtl,
    ports: &[(String, String)],
) -> Option<String> {
    let takes_latency = [encoder::NAME, decoder::NAME, engine::NAME].contains(&block.kind);
    if !takes_latency || FlipFlop::all_of(netlist).is_empty() {
        return None;
    }
    let readings = Surveyed::new(design, block, netlist, rtl, ports).ok()??.readings(|_| 0);
    let (reading, stated) = (readings.first()?, design.spec.timing.latency);
    let latency = readings.iter().map(|each| each.latency).all_equal_value().ok()?;
    if latency == stated || latency > MAX_LATENCY {
        return None;
    }
    let [reset, _, valid, enable, _] = reading.controls;
    let mut options = vec![format!("--set latency={latency}")];
    if enable.is_some() && !design.spec.timing.clock_enable {
        options.push("--set clock_enable=true".to_owned());
    }
    // The ports that come with a latency are never guessed to be missing.
    let gained =
        [(design.spec.reset.port(), reset), (VALID, valid), (VALID_OUT, reading.valid_out)];
    let lacking = gained.into_iter().filter(|(ours, theirs)| {
        theirs.is_none() && !block.has_input(ours) && !block.has_output(ours)
    });
    options.extend(lacking.map(|(ours, _)| option("port", ours, ABSENT)));
    Some(format!("its latency is {latency}, not {stated}; add {}", options.join(" ")))
}
