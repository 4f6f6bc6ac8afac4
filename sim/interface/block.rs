//! The ports of a block code's encoder, syndrome block, corrector and decoder.

use super::{Block, Pin, Role, pair};
use crate::design::Design;

/// The ports that `latency` adds, besides the clock and the reset.
const PIPELINE_PORTS: [&str; 3] = ["enable_i", "valid_i", "valid_o"];

pub fn blocks(
    design: &Design,
    code_width: usize,
    syndrome_width: usize,
    corrected_code: bool,
) -> Vec<Block> {
    let [data_i, data_o] = pair("data", design.data_width());
    let [code_i, code_o] = pair("code", code_width);
    let [syndrome_i, syndrome_o] = pair("syndrome", syndrome_width);
    let mut verdict = vec![Pin::wire("corrected_o"), Pin::wire("uncorrectable_o")];
    verdict.extend(corrected_code.then(|| code_o.clone()));
    let with_verdict = |outputs: &[Pin]| [outputs, &verdict].concat();
    let decoded = with_verdict(&[data_o.clone(), syndrome_o.clone()]);
    vec![
        staged(design, Role::Encoder, data_i, vec![code_o]),
        Block::new(design, Role::Syndrome, vec![code_i.clone()], vec![syndrome_o]),
        Block::new(
            design,
            Role::Corrector,
            vec![code_i.clone(), syndrome_i],
            with_verdict(&[data_o]),
        ),
        staged(design, Role::Decoder, code_i, decoded),
    ]
}

fn staged(design: &Design, role: Role, input: Pin, outputs: Vec<Pin>) -> Block {
    let timing = design.spec.timing;
    if timing.latency == 0 {
        return Block::new(design, role, vec![input], outputs);
    }
    let [enable_i, valid_i, valid_o] = PIPELINE_PORTS.map(Pin::wire);
    let inputs = timing.clock_enable.then_some(enable_i).into_iter().chain([valid_i, input]);
    Block::clocked(design, role, inputs.collect(), [vec![valid_o], outputs].concat())
}

impl Block {
    /// Whether it is an encoder or decoder with `latency`.
    pub fn is_pipeline(&self) -> bool {
        matches!(self.role, Role::Encoder | Role::Decoder) && self.is_clocked()
    }

    /// A pipeline's function alone. Its word is the last of its inputs.
    pub fn without_registers(&self) -> Self {
        let inputs = self.inputs[self.inputs.len() - 1..].to_vec();
        Self { inputs, outputs: self.outputs[1..].to_vec(), ..self.clone() }
    }
}
