//! The ports of the streamed encoder and decoder.

use super::{Block, Pin, Role};
use crate::code::block::BlockCode;
use crate::design::Design;
use crate::sim::model::streamed::count_width;

pub fn blocks(design: &Design, code: &BlockCode) -> Vec<Block> {
    let Some(width) = code.forms.stream_width else { return Vec::new() };
    let [inputs, mut outputs] = [("s", "m"), ("m", "s")].map(|(side, other)| {
        vec![
            Pin::vector(&format!("{side}_axis_tdata"), width),
            Pin::wire(&format!("{side}_axis_tvalid")),
            Pin::wire(&format!("{side}_axis_tlast")),
            Pin::wire(&format!("{other}_axis_tready")),
        ]
    });
    let encoder = Block::clocked(design, Role::StreamEncoder, inputs.clone(), outputs.clone());
    outputs
        .extend([Pin::wire("m_axis_tuser"), Pin::vector("errors_o", count_width(code.corrects))]);
    vec![encoder, Block::clocked(design, Role::StreamDecoder, inputs, outputs)]
}
