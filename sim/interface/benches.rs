//! The ports of the noisy channel and the serial link.

use super::{Block, Pin, Role};
use crate::design::Design;
use crate::spec::Extra;
use crate::spec::benches::Signalling;

/// The benches that the spec asks for, around its `decoder`.
pub fn blocks(design: &Design, decoder: &Block) -> Vec<Block> {
    let n = decoder.inputs[0].width;
    let (data_i, word) =
        (Pin::vector("data_i", design.data_width()), |name: &str| Pin::vector(name, n));
    let channel = || {
        let outputs = [&["sent_o", "received_o"].map(word)[..], &decoder.outputs].concat();
        Block::new(design, Role::Channel, vec![data_i.clone(), word("error_i")], outputs)
    };
    let link = || {
        let mut inputs =
            [&["load_i", "run_i", "step_i"].map(Pin::wire)[..], std::slice::from_ref(&data_i)]
                .concat();
        let mut outputs = vec![word("sender_o")];
        for rail in design.spec.signalling.rails() {
            let named = |name: &str| format!("{rail}{name}");
            inputs.push(word(&named("error_i")));
            outputs.extend([
                word(&named("noise_o")),
                Pin::wire(&named("line_o")),
                word(&named("received_o")),
            ]);
        }
        outputs.extend([Pin::vector("count_o", n.ilog2() as usize + 1), Pin::wire("done_o")]);
        match (design.spec.signalling, &decoder.outputs[..]) {
            (Signalling::QuasiTernary, [data_o, syndrome_o, corrected_o, uncorrectable_o, ..]) => {
                let [positive, negative] = ["positive_syndrome_o", "negative_syndrome_o"]
                    .map(|name| Pin::vector(name, syndrome_o.width));
                outputs.extend([
                    data_o.clone(),
                    positive,
                    negative,
                    corrected_o.clone(),
                    uncorrectable_o.clone(),
                ]);
            }
            (_, decoded) => outputs.extend_from_slice(decoded),
        }
        Block::clocked(design, Role::Link, inputs, outputs)
    };
    let wanted = |extra| design.spec.extras.contains(&extra);
    wanted(Extra::Channel).then(channel).into_iter().chain(wanted(Extra::Link).then(link)).collect()
}

impl Block {
    /// The decoder within a channel.
    pub fn receiver(&self) -> Self {
        let inputs = vec![Pin::vector("code_i", self.inputs[1].width)];
        Self { role: Role::Decoder, inputs, outputs: self.outputs[2..].to_vec(), ..self.clone() }
    }
}
