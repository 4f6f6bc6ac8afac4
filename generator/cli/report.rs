//! `eccrtl report`.

use super::{Context, Exit};
use crate::error::Result;

/// Write a datasheet with a live lab for each design
#[derive(clap::Args)]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, _context: &Context) -> Result<Exit> {
        Err(crate::error::Error::internal("not built"))
    }
}
