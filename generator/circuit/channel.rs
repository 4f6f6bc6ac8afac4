//! The noisy channel: encoder, error switches, syndrome block and corrector.

use super::codec::Codec;
use crate::ir::{Direction, Expr, Module, Port};

pub fn build(name: &str, codec: &Codec) -> Module {
    let summary = "Encodes a word, flips the bits that error_i marks, and decodes what is left. \
                   Combinational.";
    let mut module = Module::new(format!("{name}_channel"), summary);
    module.explain(
        "  data_i -> encoder -> sent_o -> XOR error_i -> received_o -> syndrome_o -> data_o",
    );
    let [data, code] = [0, 1].map(|port| codec.encoder.ports[port].signal.ty);
    let data_i = module.input("data_i", data, "word to send");
    let error_i = module.input("error_i", code, "1 for each code bit to flip on the way");
    let sent_o = module.output("sent_o", code, "codeword before the errors");
    let received_o = module.output("received_o", code, "word after the errors");
    module.ports.extend(
        codec.decoder.ports.iter().filter(|port| port.direction == Direction::Output).cloned(),
    );

    module.section("The sender.");
    let sent = module.signal("sent", code);
    module.instance(&codec.encoder, "u_encoder", [data_i.all(), sent.all()]);
    module.section("The channel.");
    let received = module.define("received", Expr::xor([sent.all(), error_i.all()]));
    module.section("The receiver: the syndrome block, then the corrector.");
    let tied = |Port { direction, signal, .. }: &Port| {
        if *direction == Direction::Input { received.all() } else { signal.all() }
    };
    module.instance(&codec.decoder, "u_decoder", codec.decoder.ports.iter().map(tied));
    module.section("");
    module.assign(sent_o.all(), sent.all());
    module.assign(received_o.all(), received.all());
    module
}
