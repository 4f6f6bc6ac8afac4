//! What the simulators' benches have in common.

use std::path::Path;
use std::process::Command;

use crate::error::Result;
use crate::sim::interface::{Block, Pin, PinType, total_width};

/// The blocks of a design, built in one simulator.
pub trait Bench: Send + Sync {
    /// The simulator and its version.
    fn label(&self) -> String;

    /// The folder that it runs in.
    fn dir(&self) -> &Path;

    /// A command that answers vectors for `block`, tracing to the file `waves` if given.
    fn command(&self, block: &Block, waves: Option<&str>) -> Result<Command>;
}

/// A port's place in a bench's `stimulus` or `response`.
pub struct Tie {
    pub port: String,
    pub bus: &'static str,
    pub high: usize,
    pub low: usize,
    ty: PinType,
}

impl Tie {
    /// What its port is tied to in the Verilog bench of `role`.
    pub fn net(&self, role: &str) -> String {
        let Self { port, bus, high, low, ty } = self;
        match ty {
            PinType::Bus => format!("{role}_{port}"),
            _ => format!("{role}_{bus}[{high}:{low}]"),
        }
    }

    /// Its line of a VHDL port map, converted to or from the port's type.
    pub fn association(&self) -> String {
        let Self { port, bus, high, low, ty } = self;
        let bits = if ty.is_vector() {
            format!("{bus}({high} downto {low})")
        } else {
            format!("{bus}({low})")
        };
        let (inwards, outwards) = match ty {
            PinType::Bus | PinType::Pull => return format!("{port} => {port}"),
            PinType::Wire | PinType::Vector => return format!("{port} => {bits}"),
            PinType::Unsigned => ("ieee.numeric_std.unsigned", "std_logic_vector"),
            PinType::Signed => ("ieee.numeric_std.signed", "std_logic_vector"),
            PinType::Bit => ("to_bit", "to_stdulogic"),
            PinType::BitVector => ("to_bitvector", "to_stdlogicvector"),
        };
        if *bus == "stimulus" {
            format!("{port} => {inwards}({bits})")
        } else {
            format!("{outwards}({port}) => {bits}")
        }
    }
}

/// A block as the bench templates see it.
pub struct Harnessed {
    pub role: &'static str,
    pub module: String,
    pub parameters: Vec<(String, String)>,
    pub stimulus_width: usize,
    pub stimulus_top: usize,
    pub response_width: usize,
    pub response_top: usize,
    pub ties: Vec<Tie>,
    /// For each tri-state bus, the places of its resistors and of its level.
    pub buses: Vec<(Tie, Tie)>,
}

pub fn harnessed(blocks: &[Block]) -> Vec<Harnessed> {
    let harness = |block: &Block| {
        let (stimulus_width, response_width) =
            (total_width(&block.inputs), total_width(&block.outputs));
        let (pulls, inputs): (Vec<_>, Vec<_>) =
            ties("stimulus", &block.inputs).partition(|tie| tie.ty == PinType::Pull);
        let outputs = || ties("response", &block.outputs);
        let levels = outputs().filter(|tie| tie.ty == PinType::Bus);
        Harnessed {
            role: block.role.name(),
            module: block.module.clone(),
            parameters: block.parameters.clone(),
            stimulus_width,
            stimulus_top: stimulus_width - 1,
            response_width,
            response_top: response_width - 1,
            ties: inputs.into_iter().chain(outputs()).collect(),
            buses: itertools::zip_eq(pulls, levels).collect(),
        }
    };
    blocks.iter().map(harness).collect()
}

/// The first pin takes the top bits, so it comes first on a line.
pub fn ties<'a>(bus: &'static str, pins: &'a [Pin]) -> impl Iterator<Item = Tie> + 'a {
    pins.iter().scan(total_width(pins), move |free, pin| {
        let high = *free - 1;
        *free -= pin.width;
        Some(Tie { port: pin.name.clone(), bus, high, low: *free, ty: pin.ty })
    })
}
