//! The ports of the bit-serial blocks.

use super::{Block, Pin, Role};
use crate::code::block::BlockCode;
use crate::code::trapping;
use crate::design::Design;
use crate::spec::Extra;

pub fn blocks(design: &Design, code: &BlockCode) -> Vec<Block> {
    if !design.spec.extras.contains(&Extra::Serial) {
        return Vec::new();
    }
    let wires = |names: &str| names.split(' ').map(Pin::wire).collect();
    let block =
        |role, outputs| Block::clocked(design, role, wires("start_i valid_i bit_i"), outputs);
    if code.family.generator().is_none() {
        return vec![block(Role::SerialChecker, wires("parity_o"))];
    }
    let mut blocks = vec![
        block(Role::SerialEncoder, wires("ready_o valid_o bit_o last_o")),
        block(Role::SerialDivider, vec![Pin::vector("remainder_o", code.check_width())]),
    ];
    if trapping::shifts(code).is_some() {
        let outputs = wires("ready_o valid_o bit_o last_o corrected_o uncorrectable_o");
        blocks.push(block(Role::SerialDecoder, outputs));
    }
    blocks
}
