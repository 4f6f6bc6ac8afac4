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
mod shared_xors;
mod small_corrector;
mod syndrome;
mod terms;
mod truth_table;

use self::terms::Built;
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
    let (name, style) = (&spec.name, spec.style);
    let in_order = |blocks: Vec<Built>| {
        blocks
            .into_iter()
            .flat_map(|built| built.levels.into_iter().chain([built.module]))
            .collect()
    };
    let circuit = match code {
        Code::Block(code) => {
            // Not the pool's threads: its other jobs may be waiting for this circuit.
            let (encoder, syndrome, corrector) = std::thread::scope(|scope| {
                let encoder = scope.spawn(|| encoder::build(name, code, style));
                let (syndrome, corrector) =
                    (syndrome::build(name, code, style), corrector::build(name, code, style));
                Ok::<_, crate::Error>((
                    encoder.join().expect("building an encoder panicked")?,
                    syndrome?,
                    corrector?,
                ))
            })?;
            let decoder = decoder::build(name, code, &syndrome.module, &corrector.module);
            Circuit {
                headline: block_header::headline(code),
                description: block_header::description(code),
                modules: in_order(vec![encoder, syndrome, corrector, decoder.into()]),
            }
        }
        Code::Crc(code) => {
            let step = crc_step::build(name, code, style)?;
            let engine = crc_engine::build(name, code, spec.reset, style.goal, &step.module);
            Circuit {
                headline: format!("{} a clock.", code.title()),
                description: crc_header::description(code),
                modules: in_order(vec![step, engine.into()]),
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
