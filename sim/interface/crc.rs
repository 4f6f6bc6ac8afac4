//! The ports of a CRC's blocks.

use super::{Block, Pin, Role, pair};
use crate::code::crc::CrcCode;
use crate::design::Design;
use crate::spec::Extra;

pub fn blocks(design: &Design, code: &CrcCode) -> Vec<Block> {
    let [crc_i, crc_o] = pair("crc", code.width());
    let data_i = Pin::vector("data_i", code.data_width);
    let (spec, lanes) = (&design.spec, code.data_width / 8);
    let mut inputs = Vec::from_iter(spec.timing.clock_enable.then(|| Pin::wire("enable_i")));
    inputs.extend([Pin::wire("start_i"), Pin::wire("valid_i"), data_i.clone()]);
    inputs.extend(spec.has_keep().then(|| Pin::vector("keep_i", lanes)));
    let mut outputs = vec![crc_o.clone(), Pin::wire("match_o")];
    outputs.extend((spec.timing.latency > 0).then(|| Pin::wire("valid_o")));
    let mut blocks = vec![
        Block::new(design, Role::Step, vec![crc_i, data_i], vec![crc_o]),
        Block::clocked(design, Role::Engine, inputs, outputs),
    ];
    if spec.extras.contains(&Extra::Stream) {
        let (inputs, mut outputs) = (stream("s", "m", lanes), stream("m", "s", lanes));
        blocks.push(Block::clocked(design, Role::Append, inputs.clone(), outputs.clone()));
        outputs.push(Pin::wire("m_axis_tuser"));
        blocks.push(Block::clocked(design, Role::Check, inputs, outputs));
    }
    blocks
}

/// What the source of the stream `side` drives, and the ready of the `other` stream.
fn stream(side: &str, other: &str, lanes: usize) -> Vec<Pin> {
    vec![
        Pin::vector(&format!("{side}_axis_tdata"), 8 * lanes),
        Pin::vector(&format!("{side}_axis_tkeep"), lanes),
        Pin::wire(&format!("{side}_axis_tvalid")),
        Pin::wire(&format!("{side}_axis_tlast")),
        Pin::wire(&format!("{other}_axis_tready")),
    ]
}
