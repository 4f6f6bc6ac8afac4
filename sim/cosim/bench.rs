//! What the simulators' benches have in common.

use std::path::Path;
use std::process::Command;

use crate::error::Result;
use crate::sim::interface::{Block, Pin, total_width};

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
    pub is_vector: bool,
}

/// A block as the bench templates see it.
pub struct Harnessed {
    pub role: &'static str,
    pub module: String,
    pub stimulus_width: usize,
    pub stimulus_top: usize,
    pub response_width: usize,
    pub response_top: usize,
    pub ties: Vec<Tie>,
}

pub fn harnessed(blocks: &[Block]) -> Vec<Harnessed> {
    let harness = |block: &Block| {
        let (stimulus_width, response_width) =
            (total_width(&block.inputs), total_width(&block.outputs));
        Harnessed {
            role: block.role.name(),
            module: block.module.clone(),
            stimulus_width,
            stimulus_top: stimulus_width - 1,
            response_width,
            response_top: response_width - 1,
            ties: ties("stimulus", &block.inputs).chain(ties("response", &block.outputs)).collect(),
        }
    };
    blocks.iter().map(harness).collect()
}

/// The first pin takes the top bits, so it comes first on a line.
fn ties<'a>(bus: &'static str, pins: &'a [Pin]) -> impl Iterator<Item = Tie> + 'a {
    pins.iter().scan(total_width(pins), move |free, pin| {
        let high = *free - 1;
        *free -= pin.width;
        Some(Tie { port: pin.name.clone(), bus, high, low: *free, is_vector: pin.is_vector })
    })
}
