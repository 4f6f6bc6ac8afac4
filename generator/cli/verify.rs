//! `eccrtl verify`.

use std::path::PathBuf;

use super::{Context, Exit, checking};
use crate::error::Result;
use crate::sim::cosim;
use crate::sim::runner::CheckOptions;

/// Co-simulate the RTL against the reference model, in Verilator and GHDL
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl verify specs/\n  \
    eccrtl verify mem.yaml --dir rtl --lang verilog --waves waves")]
pub struct Arguments {
    #[command(flatten)]
    checking: checking::Arguments,
    /// The seed of the random vectors
    #[arg(long, value_name = "N", default_value_t = CheckOptions::default().seed)]
    seed: u64,
    /// Save a VCD of each block in this folder: up to its mismatch, or its first vectors
    #[arg(long, value_name = "DIR")]
    waves: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let options =
            CheckOptions { seed: self.seed, waves: self.waves, ..self.checking.options() };
        self.checking.run(context, &options, cosim::verify)
    }
}
