//! The decoder of a block code: its syndrome block and its corrector.

use super::corrector::{self, Verdict};
use super::{flag_promises, syndrome};
use crate::code::block::BlockCode;
use crate::ir::{Module, Signal, Type};

pub fn build(
    name: &str,
    code: &BlockCode,
    syndrome_block: &Module,
    corrector_block: &Module,
) -> Module {
    let summary = match code.corrects {
        0 => "Checks a received word and returns its data. Combinational.",
        _ => "Checks a received word and returns its data, corrected. Combinational.",
    };
    let mut module = Module::new(format!("{name}_decoder"), summary);
    flag_promises::explain(&mut module, code);
    let syndrome_type = Type::Vector(code.check_width());
    let code_i = module.input("code_i", Type::Vector(code.code_width()), "received word");
    let data_o = corrector::data_output(&mut module, code);
    let syndrome_o = module.output("syndrome_o", syndrome_type, syndrome::meaning(code));
    let verdict = Verdict::declare(&mut module, code);

    let syndrome = module.signal("syndrome", syndrome_type);
    module.instance(syndrome_block, "u_syndrome", [code_i.all(), syndrome.all()]);
    module.section("");
    let tied = [&code_i, &syndrome, &data_o, &verdict.corrected, &verdict.uncorrectable];
    module.instance(
        corrector_block,
        "u_corrector",
        tied.into_iter().chain(&verdict.code).map(Signal::all),
    );
    module.section("");
    module.assign(syndrome_o.all(), syndrome.all());
    module
}
