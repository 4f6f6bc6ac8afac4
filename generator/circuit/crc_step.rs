//! A CRC's next-state function.

use super::linear::{self, Shape};
use crate::bits::Bits;
use crate::code::crc::CrcCode;
use crate::ir::{Module, Type};
use crate::text::count;

pub fn build(name: &str, code: &CrcCode) -> Module {
    let summary = format!(
        "Advances the state by {} of the message. It applies neither init nor xor_out. Combinational.",
        count(code.data_width, "bit")
    );
    let mut module = Module::new(format!("{name}_step"), &summary);
    let state = Type::Vector(code.width());
    let crc_i = module.input("crc_i", state, "state before the word");
    let data_i = module.input("data_i", Type::Vector(code.data_width), "next word of the message");
    let crc_o = module.output("crc_o", state, "state after the word");

    let inputs = [crc_i.bits(), data_i.bits()].concat();
    let equations = linear::equations(
        &mut module,
        &inputs,
        &code.step(),
        &Bits::zeros(code.width()),
        Shape::Flat,
    );
    let shift =
        if code.data_width == 1 { "x".to_owned() } else { format!("x^{}", code.data_width) };
    module.section(&format!(
        "The remainder of state * {shift} + word * x^{} divided by g(x).",
        code.width()
    ));
    module.assign_bits(&crc_o, equations);
    module
}
