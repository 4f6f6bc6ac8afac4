//! A module's tri-state pins, which only the EDAC chip can be compared with.

use itertools::Itertools;

use super::port_text::{self, ABSENT};
use super::rtl::ForeignRtl;
use crate::error::{Error, Result};
use crate::sim::interface::{Block, Pin, PinType};
use crate::sim::netlist::Netlist;
use crate::sim::prove::Tap;
use crate::text::shortened;

/// Refuses a module with a bus, unless the block that has these `inputs` has one too.
pub fn check_wanted(netlist: &Netlist, inputs: &[Pin]) -> Result<()> {
    let bus = netlist.outputs.iter().find(|port| port.pin.ty == PinType::Bus);
    match bus.filter(|_| inputs.iter().all(|pin| pin.ty != PinType::Pull)) {
        Some(bus) => Err(Error::tool(format!("the port {} is bidirectional", bus.pin.name))
            .fix("wrap the module in one that has only inputs and outputs")),
        None => Ok(()),
    }
}

/// `rtl`, with the resistors of each bus mapped as the bus is.
pub fn with_pulls(block: &Block, netlist: &Netlist, rtl: &ForeignRtl) -> Result<ForeignRtl> {
    let mut ports = rtl.ports.clone();
    for pin in block.outputs.iter().filter(|pin| pin.ty == PinType::Bus) {
        if let Some((_, theirs)) = rtl.ports.iter().rfind(|(ours, _)| *ours == pin.name) {
            ports.push((pin.pull().name, pulls_of(pin, theirs, netlist)?));
        }
    }
    Ok(ForeignRtl { ports, ..rtl.clone() })
}

/// Refuses `ports` in which anything but inout pins stands for a bus.
pub fn check_mapped(block: &Block, netlist: &Netlist, ports: &[(String, String)]) -> Result<()> {
    let buses = block.outputs.iter().filter(|pin| pin.ty == PinType::Bus);
    let mut mapped = buses.cartesian_product(ports).filter(|(pin, port)| pin.name == port.0);
    mapped.try_for_each(|(pin, (_, theirs))| pulls_of(pin, theirs, netlist).map(drop))
}

fn pulls_of(bus: &Pin, theirs: &str, netlist: &Netlist) -> Result<String> {
    let pull = |tap: Tap| {
        let pull = netlist.ports(tap.is_input)[tap.port].pin.pull();
        let port = netlist.inputs.iter().position(|port| port.pin == pull)?;
        Some(Tap { is_input: true, port, ..tap })
    };
    let is_plain = theirs != ABSENT && !theirs.contains('|');
    let taps = port_text::mentioned(theirs, netlist)?;
    let pulls = taps.into_iter().map(pull).collect::<Option<Vec<_>>>().filter(|_| is_plain);
    pulls.map(|pulls| port_text::written(&pulls, netlist)).ok_or_else(|| {
        Error::input(format!("{} is a tri-state bus, but `{}` is not", bus.name, shortened(theirs)))
            .fix("map it to inout pins, or compare separate inputs and outputs with `--block edac`")
    })
}
