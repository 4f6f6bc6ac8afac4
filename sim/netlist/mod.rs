//! From RTL text to gates, through Yosys and, for VHDL, GHDL's synthesis.

mod cell;
mod cell_functions;
mod deep_ram;
mod external_array;
mod flip_flop;
mod ghdl;
mod ghdl_arrays;
mod ghdl_faults;
mod ghdl_gates;
mod ghdl_names;
mod json;
mod memory;
mod misreadings;
mod pads;
mod part;
mod rom;
mod shape;
mod ternary;
mod unfold;
mod vhdl_ports;
mod yosys;

use std::time::Duration;

pub use self::cell::{Bit, Cell};
pub use self::flip_flop::FlipFlop;
pub use self::ghdl::vhdl_as_verilog;
pub use self::json::{Netlist, Port};
pub use self::memory::{Memory, WritePort};
pub use self::part::Part;
pub use self::ternary::Ternary;
pub use self::unfold::Unfolding;
pub use self::vhdl_ports::ranges as vhdl_port_ranges;
pub use self::yosys::has_slang;
use super::sources::Sources;
use crate::error::Result;
use crate::hdl::Language;

/// The gates of the module `top`.
pub fn read(sources: &Sources, top: &str, limit: Duration) -> Result<Netlist> {
    let by_tools = |sources: &Sources| match sources.language {
        Language::Vhdl => ghdl::synthesise(sources, top, limit),
        _ => yosys::read_verilog(sources, top, limit),
    };
    let mut netlist = match deep_ram::read(sources, top, by_tools) {
        Some(netlist) => netlist,
        None => by_tools(sources).map_err(|error| sources.locate(error))?,
    };
    netlist.declarations.clone_from(&sources.reading.declarations);
    pads::attach(&mut netlist, sources)?;
    if sources.edited && netlist.doubt.is_none() {
        netlist.doubt = misreadings::doubt(&netlist, sources);
    }
    Ok(netlist)
}
