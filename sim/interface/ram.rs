//! The ports of the RAM.

use super::{Block, Pin, Role, pair};
use crate::code::block::BlockCode;
use crate::design::Design;

pub fn block(design: &Design, code: &BlockCode) -> Option<Block> {
    let ram = design.spec.ram?;
    let address_width = ram.depth.max(2).next_power_of_two().ilog2() as usize;
    let [data_i, data_o] = pair("data", design.data_width());
    let mut inputs = ["request_i", "write_i"].map(Pin::wire).to_vec();
    inputs.extend([Pin::vector("address_i", address_width), data_i]);
    inputs.extend(ram.byte_writes.then(|| Pin::vector("strobe_i", design.data_width() / 8)));
    inputs.extend([
        Pin::vector("inject_i", code.code_width() * code.lanes.count()),
        Pin::wire("clear_i"),
    ]);
    let outputs = vec![
        Pin::wire("ready_o"),
        Pin::wire("valid_o"),
        data_o,
        Pin::wire("corrected_o"),
        Pin::wire("uncorrectable_o"),
        Pin::vector("corrected_count_o", ram.counter_width),
        Pin::vector("uncorrectable_count_o", ram.counter_width),
        Pin::vector("error_address_o", address_width),
    ];
    Some(Block::clocked(design, Role::Ram, inputs, outputs))
}
