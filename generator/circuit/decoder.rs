//! The decoder of a block code: its syndrome block and its corrector.

use crate::ir::{Module, Port};

/// `decoder` comes with its name and comment. Its ports are those of its two parts.
pub fn build(mut decoder: Module, syndrome_block: &Module, corrector: &Module) -> Module {
    let syndrome_o = &syndrome_block.ports[1];
    // The corrector's `syndrome_i` goes, and `syndrome_o` follows `code_i` and `data_o`.
    decoder.ports.clone_from(&corrector.ports);
    decoder.ports.remove(1);
    decoder.ports.insert(2, syndrome_o.clone());

    let syndrome = decoder.signal("syndrome", syndrome_o.signal.ty);
    let tied = |Port { signal, .. }: &Port| {
        if signal.name.starts_with("syndrome") { syndrome.all() } else { signal.all() }
    };
    for (part, label) in [(syndrome_block, "u_syndrome"), (corrector, "u_corrector")] {
        decoder.instance(part, label, part.ports.iter().map(tied));
        decoder.section("");
    }
    decoder.assign(syndrome_o.signal.all(), syndrome.all());
    decoder
}
