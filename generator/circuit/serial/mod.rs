//! The bit-serial blocks, as textbooks draw them.

mod decoder;
mod encoder;

use super::clocking::Clocking;
use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::code::trapping;
use crate::error::Result;
use crate::ir::{Expr, Module, Signal, Type};
use crate::spec::block::Family;
use crate::spec::{Extra, Spec};

pub fn build(spec: &Spec, code: &BlockCode) -> Result<Vec<Module>> {
    if !spec.extras.contains(&Extra::Serial) {
        return Ok(Vec::new());
    }
    let Some(generator) = code.family.generator() else {
        return Ok(vec![checker(spec, matches!(code.family, Family::Parity { odd: true, .. }))]);
    };
    let mut modules = vec![encoder::build(spec, code, &generator), divider(spec, &generator)];
    if let Some(shifts) = trapping::shifts(code) {
        modules.push(decoder::build(spec, code, &generator, shifts));
    } else if code.corrects > 0 {
        let (t, r) = (code.corrects, code.check_width());
        let reason = format!(
            "This code has no serial decoder: error trapping only mends errors that lie within \
             {r} neighbouring bits, and {t} errors can lie further apart."
        );
        modules.iter_mut().for_each(|module| module.explain(&reason));
    }
    Ok(modules)
}

/// The inputs of every serial block.
struct Inputs {
    clocking: Clocking,
    start: Expr,
    valid: Expr,
    bit: Expr,
}

impl Inputs {
    fn declare(module: &mut Module, spec: &Spec) -> Self {
        let clocking = Clocking::declare(module, spec.reset);
        let mut input = |name, comment| module.input(name, Type::Bit, comment).all();
        Self {
            clocking,
            start: input("start_i", "begins a word, with this clock's bit if it is valid"),
            valid: input("valid_i", "bit_i is offered"),
            bit: input("bit_i", "the next bit of the word"),
        }
    }

    /// A wire with the value of `register`, or zero while `start_i` is high.
    fn unless_starting(&self, module: &mut Module, name: &str, register: &Signal) -> Signal {
        let value = match register.ty {
            Type::Bit => Expr::and([register.all(), self.start.clone().inverted()]),
            vector => self.start.clone().choose(Expr::number(vector, 0), register.all()),
        };
        module.define(name, value)
    }
}

/// The outputs of a block that sends codewords.
struct Outputs {
    ready: Expr,
    valid: Expr,
    bit: Expr,
    last: Expr,
}

impl Outputs {
    fn declare(module: &mut Module) -> Self {
        let mut output = |name, comment| module.output(name, Type::Bit, comment).all();
        Self {
            ready: output("ready_o", "an offered bit is taken"),
            valid: output("valid_o", "bit_o is sent"),
            bit: output("bit_o", "the next code bit, highest power first"),
            last: output("last_o", "bit_o ends its word"),
        }
    }
}

/// The wire `shifted`: each stage takes the one below it, plus each bit that has a tap there.
fn shifted(module: &mut Module, stages: &Signal, feeds: &[(Expr, &Bits)]) -> Signal {
    let stage = |index: usize| {
        let below = index.checked_sub(1).map(|below| stages.bit(below));
        let taps = feeds.iter().filter(|(_, taps)| taps.get(index)).map(|(bit, _)| bit.clone());
        Expr::xor(below.into_iter().chain(taps))
    };
    module.define_bits("shifted", (0..stages.width()).map(stage))
}

/// Makes `count` go on from `position` when the block `moves`, and back to 0 after the `last` bit.
fn advance(
    module: &mut Module,
    clocking: &Clocking,
    [count, position]: [&Signal; 2],
    moves: &Signal,
    last: &Signal,
) {
    let number = |value| Expr::number(count.ty, value);
    let cases = [(moves.all().inverted(), position.all()), (last.all(), number(0))];
    clocking.cleared(module, count, Expr::first_of(cases, position.all().plus(number(1))));
}

fn checker(spec: &Spec, odd: bool) -> Module {
    let mut module = Module::new(
        format!("{}_serial_checker", spec.name),
        "One flip-flop that toggles on every 1. After the data bits, parity_o is their check bit. \
         After a whole word, it is high if the parity is wrong.",
    );
    let inputs = Inputs::declare(&mut module, spec);
    let parity = module.output("parity_o", Type::Bit, "the check bit of the bits so far");
    let state = module.signal("odd_q", Type::Bit);
    module.section("Whether the word has had an odd number of ones.");
    let held = inputs.unless_starting(&mut module, "held", &state);
    let next = Expr::xor([held.all(), Expr::and([inputs.valid, inputs.bit])]);
    inputs.clocking.cleared(&mut module, &state, next);
    module.assign(parity.all(), state.all().inverted_if(odd));
    module
}

fn divider(spec: &Spec, generator: &Bits) -> Module {
    let mut module = Module::new(
        format!("{}_serial_divider", spec.name),
        "Divides a word of any length by g(x), highest power first. After a received word the \
         remainder is its syndrome, which is zero for a codeword.",
    );
    let r = generator.width() - 1;
    let inputs = Inputs::declare(&mut module, spec);
    let output = module.output("remainder_o", Type::Vector(r), "of the bits so far");
    let remainder = module.signal("remainder_q", output.ty);
    module.section("A new word starts from zero.");
    let held = inputs.unless_starting(&mut module, "held", &remainder);
    module.section("The bit enters at the bottom. A 1 that leaves at the top subtracts g(x).");
    let feeds = [(inputs.bit, &Bits::unit(r, 0)), (held.bit(r - 1), generator)];
    let shifted = shifted(&mut module, &held, &feeds);
    let next = inputs.valid.choose(shifted.all(), held.all());
    inputs.clocking.cleared(&mut module, &remainder, next);
    module.assign(output.all(), remainder.all());
    module
}
