//! `eccrtl board`.

use super::{Context, Exit};
use crate::error::Result;

/// Put a teaching bench on an FPGA board
#[derive(clap::Args)]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, _context: &Context) -> Result<Exit> {
        Err(crate::error::Error::internal("not built"))
    }
}
