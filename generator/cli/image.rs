//! `eccrtl image`.

use super::{Context, Exit};
use crate::error::Result;

/// Encode a memory image into codewords
#[derive(clap::Args)]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, _context: &Context) -> Result<Exit> {
        Err(crate::error::Error::internal("not built"))
    }
}
