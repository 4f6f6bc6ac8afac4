//! The modules of a block code.

use super::codec::Codec;
use super::comment::spaced;
use super::{Circuit, block_header, channel, edac, lanes, link, ram, serial, streamed};
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::spec::{Extra, Spec};

pub fn build(spec: &Spec, code: &BlockCode) -> Result<Circuit> {
    let mut modules = Vec::new();
    if code.forms.parallel {
        let codec = Codec::in_lanes(&spec.name, code, spec)?;
        modules.extend(codec.timed(spec)?);
        modules.extend(ram::build(spec, code, &codec)?);
        for extra in &spec.extras {
            match extra {
                Extra::Channel => modules.push(channel::build(&spec.name, &codec)),
                Extra::Link => modules.extend(link::build(spec, &codec)),
                Extra::Edac => modules.extend(edac::build(&spec.name, code, &codec)),
                Extra::Ram | Extra::Stream | Extra::Serial => {}
            }
        }
    }
    modules.extend(streamed::build(spec, code)?);
    modules.extend(serial::build(spec, code)?);
    Ok(Circuit {
        headline: block_header::headline(code),
        description: spaced(vec![lanes::description(code.lanes), block_header::description(code)]),
        modules,
    })
}
