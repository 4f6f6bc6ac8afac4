//! From a code to its modules, one file per block.

mod block;
mod block_header;
mod channel;
mod checksum;
mod clocking;
mod corrector;
mod crc;
mod decoder;
mod edac;
mod encoder;
mod flag_promises;
mod lanes;
mod linear;
mod link;
mod pipeline;
mod ram;
mod serial;
mod shared_xors;
mod small_corrector;
mod streamed;
mod syndrome;
mod terms;
mod truth_table;
mod weighted_sum;

pub use self::crc::bit_step;
use crate::code::Code;
use crate::error::Result;
use crate::ir::{self, Module};
use crate::spec::Spec;

const ENGINE_CONTROLS: [[&str; 3]; 5] = [
    ["start_i", "valid_i", "at the rising edge"],
    ["0", "0", "nothing changes"],
    ["0", "1", "data_i is added to the message"],
    ["1", "0", "an empty message begins, as after a reset"],
    ["1", "1", "a message begins with data_i"],
];

/// The modules of a design, and what the top of each file says about the code.
pub struct Circuit {
    pub headline: String,
    pub description: Vec<String>,
    /// Each module comes after those that it instantiates.
    pub modules: Vec<Module>,
}

pub fn build(spec: &Spec, code: &Code) -> Result<Circuit> {
    let circuit = match code {
        Code::Block(code) => block::build(spec, code)?,
        Code::WeightedSum(code) => weighted_sum::build(spec, *code)?,
        Code::Crc(code) => crc::build(spec, code)?,
        Code::Checksum(code) => checksum::build(spec, *code),
    };
    circuit.modules.iter().try_for_each(ir::validate)?;
    Ok(circuit)
}

/// Paragraphs of comment with an empty line between them.
fn spaced(paragraphs: Vec<Vec<String>>) -> Vec<String> {
    let filled: Vec<Vec<String>> =
        paragraphs.into_iter().filter(|lines| !lines.is_empty()).collect();
    filled.join(&String::new())
}

/// Rows as an indented table for a comment.
fn comment_table(rows: &[Vec<String>]) -> Vec<String> {
    crate::text::table(rows).into_iter().map(|line| format!("  {line}")).collect()
}

/// A word as comments write it, which is the same in every language.
fn hex(word: &crate::bits::Bits) -> String {
    format!("0x{}", word.hex_digits().to_uppercase())
}
