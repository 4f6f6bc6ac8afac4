//! `eccrtl prove`.

use super::{Context, Exit, checking};
use crate::error::Result;
use crate::sim::prove;

/// Prove the RTL equal to the reference model for every input, through Yosys
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl prove specs/\n  \
    eccrtl prove specs/ --dir rtl --shard 1/4 --junit proofs.xml")]
pub struct Arguments {
    #[command(flatten)]
    checking: checking::Arguments,
    #[command(flatten)]
    proving: checking::Proving,
}

impl Arguments {
    pub fn run(mut self, context: &Context) -> Result<Exit> {
        self.checking.allow_unproved(self.proving.allow_unproved);
        self.checking.run(context, &self.proving.apply(self.checking.options())?, prove::prove)
    }
}
