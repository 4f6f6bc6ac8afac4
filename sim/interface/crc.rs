//! The ports of a CRC's blocks.

use super::{Block, Pin, Role, pair};
use crate::code::crc::CrcCode;
use crate::design::Design;

pub fn blocks(design: &Design, code: &CrcCode) -> Vec<Block> {
    let [crc_i, crc_o] = pair("crc", code.width());
    let data_i = Pin::vector("data_i", code.data_width);
    let inputs = vec![Pin::wire("start_i"), Pin::wire("valid_i"), data_i.clone()];
    vec![
        Block::new(design, Role::Step, vec![crc_i, data_i], vec![crc_o.clone()]),
        Block::clocked(design, Role::Engine, inputs, vec![crc_o, Pin::wire("match_o")]),
    ]
}
