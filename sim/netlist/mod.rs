//! From RTL text to gates, through Yosys and, for VHDL, GHDL's synthesis.

mod cells;
mod flip_flop;
mod ghdl;
mod ghdl_faults;
mod json;
mod rom;
mod ternary;
mod unfold;
mod yosys;

use std::time::Duration;

pub use self::flip_flop::FlipFlop;
pub use self::ghdl::vhdl_as_verilog;
pub use self::json::{Bit, Cell, Netlist, Port};
pub use self::ternary::Ternary;
pub use self::unfold::Unfolding;
pub use self::yosys::has_slang;
use super::sources::Sources;
use crate::error::Result;
use crate::hdl::Language;

/// A top module and the values of its parameters or generics.
#[derive(Clone, Debug)]
pub struct Top {
    pub module: String,
    pub parameters: Vec<(String, String)>,
}

pub fn read(sources: &Sources, top: &Top, limit: Duration) -> Result<Netlist> {
    match sources.language {
        Language::Vhdl => ghdl::synthesise(sources, top, limit),
        _ => yosys::read_verilog(sources, top, limit),
    }
}
