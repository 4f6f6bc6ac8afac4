//! The ports of the EDAC chip.

use super::{Block, CLOCK, Pin, PinType, Role, pair};
use crate::code::block::BlockCode;
use crate::design::Design;
use crate::spec::Extra;

/// The core and its wrapper, if the spec asks for them.
pub fn blocks(design: &Design, code: &BlockCode) -> Vec<Block> {
    if !design.spec.extras.contains(&Extra::Edac) {
        return Vec::new();
    }
    let (k, r) = (design.data_width(), code.check_width() * code.lanes.count());
    let block = |role, inputs: [Pin; 2], outputs: &[Pin]| {
        let inputs = [[Pin::wire(CLOCK), Pin::vector("mode_i", 2)], inputs].concat();
        Block::new(design, role, inputs, [outputs, &["sef_o", "def_o"].map(Pin::wire)].concat())
    };
    let ([data_i, data_o], [check_i, check_o]) = (pair("data", k), pair("check", r));
    let split = [data_o, Pin::wire("data_oe_o"), check_o, Pin::wire("check_oe_o")];
    let buses = [("data_io", k), ("check_io", r)]
        .map(|(name, width)| Pin { ty: PinType::Bus, ..Pin::vector(name, width) });
    vec![
        block(Role::Edac, [data_i, check_i], &split),
        block(Role::EdacChip, buses.each_ref().map(Pin::pull), &buses),
    ]
}
