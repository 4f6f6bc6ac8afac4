//! From a code to its modules, one file per block.

mod block_header;
mod corrector;
mod crc_engine;
mod crc_header;
mod crc_step;
mod decoder;
mod encoder;
mod flag_promises;
mod linear;
mod syndrome;

use crate::code::Code;
use crate::error::Result;
use crate::ir::{self, Module};
use crate::spec::Spec;

/// The modules of a design, and what the top of each file says about the code.
pub struct Circuit {
    pub headline: String,
    pub description: Vec<String>,
    /// Each module comes after those that it instantiates.
    pub modules: Vec<Module>,
}

pub fn build(spec: &Spec, code: &Code) -> Result<Circuit> {
    let name = &spec.name;
    let circuit = match code {
        Code::Block(code) => {
            let (syndrome, corrector) = (syndrome::build(name, code), corrector::build(name, code));
            let decoder = decoder::build(name, code, &syndrome, &corrector);
            Circuit {
                headline: block_header::headline(code),
                description: block_header::description(code),
                modules: vec![encoder::build(name, code), syndrome, corrector, decoder],
            }
        }
        Code::Crc(code) => {
            let step = crc_step::build(name, code);
            let engine = crc_engine::build(name, code, spec.reset, &step);
            Circuit {
                headline: format!("{} a clock.", code.title()),
                description: crc_header::description(code),
                modules: vec![step, engine],
            }
        }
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
