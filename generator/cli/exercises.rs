//! `eccrtl exercises`.

use super::{Context, Exit};
use crate::error::Result;

/// Write task sheets and an answer key
#[derive(clap::Args)]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, _context: &Context) -> Result<Exit> {
        Err(crate::error::Error::internal("not built"))
    }
}
