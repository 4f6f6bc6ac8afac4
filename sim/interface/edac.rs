//! The ports of the EDAC chip.

use super::Block;
use crate::code::block::BlockCode;
use crate::design::Design;

pub fn blocks(_design: &Design, _code: &BlockCode) -> Vec<Block> {
    Vec::new()
}
