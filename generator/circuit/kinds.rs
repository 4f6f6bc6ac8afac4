//! The kinds of block that a spec's `extras` ask for. To add one, write its module and give it a
//! row in [`row`].

use itertools::Itertools;

use super::codec::Codec;
use super::memory_codec::MemoryCodec;
use super::{channel, crc, edac, fifo, link, ram, serial, streamed};
use crate::code::block::BlockCode;
use crate::code::crc::CrcCode;
use crate::error::Result;
use crate::ir::Module;
use crate::spec::{Extra, Spec, benches};

/// What the name of each module for users adds to its design's. Other modules are helpers.
pub const BLOCKS: &[&str] = &[
    "encoder",
    "syndrome",
    "corrector",
    "decoder",
    "step",
    "engine",
    "append",
    "check",
    "ram",
    "fifo",
    "stream_encoder",
    "stream_decoder",
    "serial_checker",
    "serial_encoder",
    "serial_divider",
    "serial_decoder",
    "channel",
    "link",
    "edac",
    "chip",
];

/// What a kind of block is built on, with the function that builds it.
#[derive(Clone, Copy)]
enum BuiltOn {
    /// A block code's parallel encoder and decoder, combinational and strict.
    Codec(fn(&Spec, &BlockCode, &Codec) -> Vec<Module>),
    /// The spec's own, cut to the stages of a memory.
    MemoryCodec(Extra, fn(&Spec, &BlockCode, &MemoryCodec) -> Module),
    /// A block code alone.
    Code(fn(&Spec, &BlockCode) -> Result<Vec<Module>>),
    /// A CRC alone.
    Crc(fn(&Spec, &CrcCode) -> Result<Vec<Module>>),
    /// One of a CRC's engines.
    Engine(fn(&Spec, &CrcCode, crc::Engines) -> Module),
}

/// An extra's rank among a design's files, and its builders. Equal ranks keep the spec's order.
fn row(extra: Extra) -> (usize, &'static [BuiltOn]) {
    match extra {
        Extra::Ram => (0, &[BuiltOn::MemoryCodec(Extra::Ram, ram::build)]),
        Extra::Fifo => (0, &[BuiltOn::MemoryCodec(Extra::Fifo, fifo::build)]),
        Extra::Channel => (1, &[BuiltOn::Codec(channel::build)]),
        Extra::Link => (1, &[BuiltOn::Codec(link::build)]),
        Extra::Edac => (1, &[BuiltOn::Codec(edac::build)]),
        // They are about the blocks, and no part of the circuit.
        Extra::Assertions => (0, &[]),
        Extra::Stream => (
            2,
            &[
                BuiltOn::Code(streamed::build),
                BuiltOn::Engine(crc::append::build),
                BuiltOn::Engine(crc::check::build),
            ],
        ),
        // The code's own forms say whether it has these.
        Extra::Parallel => (0, &[]),
        // It holds no module.
        Extra::Package => (0, &[]),
        Extra::Serial => (
            3,
            &[
                BuiltOn::Code(|spec, code| Ok(serial::build(spec, code))),
                BuiltOn::Crc(serial::crc::build),
            ],
        ),
        // They belong to all widths, and so to no one circuit.
        Extra::Generic => (0, &[]),
    }
}

fn builders(extras: impl Iterator<Item = Extra>) -> impl Iterator<Item = BuiltOn> {
    let rows = extras.map(row).sorted_by_key(|(rank, _)| *rank);
    rows.flat_map(|(_, builders)| builders.iter().copied())
}

/// The extras of a block code. One that is too long for a parallel `codec` has only a stream.
pub fn of_block_code(spec: &Spec, code: &BlockCode, codec: Option<&Codec>) -> Result<Vec<Module>> {
    let implies_stream = code.forms.stream_width.is_some() && !spec.extras.contains(&Extra::Stream);
    let extras = spec.extras.iter().copied().chain(implies_stream.then_some(Extra::Stream));
    let own_codec = benches_own_codec(spec, code)?;
    let mut modules = Vec::from_iter(own_codec.iter().flat_map(Codec::modules).cloned());
    for builder in builders(extras) {
        match (builder, codec) {
            (BuiltOn::Codec(build), Some(codec)) => {
                modules.extend(build(spec, code, own_codec.as_ref().unwrap_or(codec)));
            }
            (BuiltOn::MemoryCodec(memory, build), Some(codec)) => {
                let codec = MemoryCodec::new(spec, codec, memory.key(), memory == Extra::Fifo)?;
                let memory = build(spec, code, &codec);
                modules.extend(codec.own_modules.into_iter().chain([memory]));
            }
            (BuiltOn::Code(build), _) => modules.extend(build(spec, code)?),
            (BuiltOn::Codec(_) | BuiltOn::MemoryCodec(..), None)
            | (BuiltOn::Crc(_) | BuiltOn::Engine(_), _) => {}
        }
    }
    Ok(modules)
}

/// The blocks `NAME_bench_*`, if there is a bench and the spec's own blocks do not suit it.
fn benches_own_codec(spec: &Spec, code: &BlockCode) -> Result<Option<Codec>> {
    let is_needed = spec.extras.iter().any(|extra| extra.is_bench())
        && !benches::reasons_for_own_codec(spec.timing, code.minimal).is_empty();
    let build = || Codec::in_lanes(&format!("{}_bench", spec.name), &code.strict(), spec);
    is_needed.then(build).transpose()
}

/// The extras of a CRC.
pub fn of_crc(spec: &Spec, code: &CrcCode, engines: crc::Engines) -> Result<Vec<Module>> {
    let build = |builder| match builder {
        BuiltOn::Crc(build) => build(spec, code),
        BuiltOn::Engine(build) => Ok(vec![build(spec, code, engines)]),
        BuiltOn::Codec(_) | BuiltOn::MemoryCodec(..) | BuiltOn::Code(_) => Ok(Vec::new()),
    };
    builders(spec.extras.iter().copied()).map(build).flatten_ok().collect()
}
