//! The shift-register encoder.

use super::{Inputs, Outputs, advance, shifted};
use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::ir::{Comparison, Expr, Module, Type};
use crate::spec::Spec;
use crate::text::count;

pub fn build(spec: &Spec, code: &BlockCode, generator: &Bits) -> Module {
    let (n, k, r) = (code.code_width(), code.data_width(), code.check_width());
    let mut module = Module::new(
        format!("{}_serial_encoder", spec.name),
        &format!(
            "Passes on {}, highest power first, and divides by g(x) on the way. Then ready_o \
             falls, and the remainder follows as {}, one a clock.",
            count(k, "data bit"),
            count(r, "check bit")
        ),
    );
    let inputs = Inputs::declare(&mut module, spec);
    let outputs = Outputs::declare(&mut module);
    let count = module.signal("count_q", Type::up_to(n - 1));
    let remainder = module.signal("remainder_q", Type::Vector(r));

    module.section("The place in the word sets the switch: data, then check bits.");
    let position = inputs.unless_starting(&mut module, "position", &count);
    let is_data = position.all().compare_to_number(Comparison::AtMost, k - 1);
    let in_data = module.define("in_data", is_data).all();
    let moves =
        module.define("moves", Expr::or([inputs.valid.clone(), in_data.clone().inverted()]));
    let last = module.define("last", position.is(n - 1));
    advance(&mut module, &inputs.clocking, [&count, &position], &moves, &last);

    module.section(
        "Data enters at the top, which multiplies it by the check bits' power of x. With the \
         feedback off, the remainder shifts out and leaves zeros.",
    );
    let held = inputs.unless_starting(&mut module, "held", &remainder);
    let sum = Expr::xor([inputs.bit.clone(), held.bit(r - 1)]);
    let feedback = module.define("feedback", Expr::and([in_data.clone(), sum]));
    let shifted = shifted(&mut module, &held, &[(feedback.all(), generator)]);
    inputs.clocking.cleared(&mut module, &remainder, moves.all().choose(shifted.all(), held.all()));

    module.section("The output follows the input within the clock.");
    module.assign(outputs.ready, in_data.clone());
    module.assign(outputs.valid, moves.all());
    module.assign(outputs.bit, in_data.choose(inputs.bit, held.bit(r - 1)));
    module.assign(outputs.last, last.all());
    module
}
