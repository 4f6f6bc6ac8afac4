//! Proofs of clocked blocks, from their reset and for all time.
//!
//! Each kind has a contract: a small machine that watches the ports and says what they must do.

mod edac;
mod engine;
mod frames;
mod framing;
mod link;
mod product;
mod ram;
pub mod replay;
mod running_checks;
mod serial;
mod stream_decoder;
mod stream_encoder;
mod task;
mod tracked_word;

pub use self::task::{Conclusion, Cycle, Task};
use crate::design::Design;
use crate::error::Result;
use crate::sim::blocks::Clocked;
use crate::sim::model::Model;

/// Why this block is too large for its proof, if it is.
pub fn obstacle(kind: Clocked, design: &Design, model: &Model) -> Option<String> {
    match (kind, model) {
        (Clocked::SerialDecoder, Model::Block(model)) => serial::decoder_obstacle(design, model),
        (Clocked::Append | Clocked::Check, Model::Crc(model)) => frames::obstacle(model),
        (Clocked::StreamDecoder, _) => stream_decoder::obstacle(design, model),
        _ => None,
    }
}

pub fn prove(kind: Clocked, task: Task) -> Result<Conclusion> {
    match kind {
        Clocked::Engine => engine::prove(task),
        Clocked::Append => frames::prove_append(task),
        Clocked::Check => frames::prove_check(task),
        Clocked::SerialChecker => serial::prove_checker(task),
        Clocked::SerialDivider => serial::prove_divider(task),
        Clocked::SerialEncoder => serial::prove_encoder(task),
        Clocked::SerialDecoder => serial::prove_decoder(task),
        Clocked::Ram => ram::prove(task),
        Clocked::Edac => edac::prove(task),
        Clocked::Link => link::prove(task),
        Clocked::StreamEncoder => stream_encoder::prove(task),
        Clocked::StreamDecoder => stream_decoder::prove(task),
    }
}
