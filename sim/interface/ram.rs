//! The ports of the RAM.

use super::Block;
use crate::code::block::BlockCode;
use crate::design::Design;

pub fn block(_design: &Design, _code: &BlockCode) -> Option<Block> {
    None
}
