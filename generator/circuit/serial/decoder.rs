//! The error-trapping decoder.

use super::{Inputs, Outputs, advance, shifted};
use crate::bits::Bits;
use crate::circuit::clocking::Clocking;
use crate::code::block::BlockCode;
use crate::ir::{Comparison, Expr, Module, Radix, Signal, Type};
use crate::math::polynomial::divided_by_power;
use crate::spec::Spec;

pub fn build(spec: &Spec, code: &BlockCode, generator: &Bits, shifts: usize) -> Module {
    let (n, k, r) = (code.code_width(), code.data_width(), code.check_width());
    let mut module = Module::new(
        format!("{}_serial_decoder", spec.name),
        &format!(
            "Decodes by error trapping. It receives {n} bits, highest power first, takes {shifts} \
             clocks to trap the errors, and sends the {n} bits, data first. A word that it cannot \
             mend is sent as received."
        ),
    );
    let inputs = Inputs::declare(&mut module, spec);
    let outputs = Outputs::declare(&mut module);
    let corrected = module.output("corrected_o", Type::Bit, "the word being sent was mended");
    let failed = module.output("uncorrectable_o", Type::Bit, "the word being sent is no codeword");
    let phases = Phases::build(&mut module, &inputs, n, shifts);
    let clocking = inputs.clocking.when(phases.moves.clone());
    let syndrome = module.signal("syndrome_q", Type::Vector(r));
    let buffer = module.signal("buffer_q", Type::Vector(shifts));

    let (conditions, errors) = if code.corrects == 1 {
        module.section("A lone 1 at the top of the syndrome says that the top code bit is wrong.");
        (vec![syndrome.equals(&Bits::unit(r, r - 1), Radix::Binary)], None)
    } else {
        (few_ones(&mut module, code, &clocking, &phases, &syndrome, shifts), Some(&syndrome))
    };
    let is_trapped = Expr::and([phases.trapping.clone()].into_iter().chain(conditions));
    let trapped = module.define("trapped", is_trapped).all();

    module.section(&format!(
        "The syndrome register divides by g(x). The input's taps are x^-{k} modulo g(x), which \
         lines it up with the top of the word. Trapped errors are mended, so they leave it zero."
    ));
    let clears = Expr::or([phases.first.clone(), trapped.clone()]);
    let held = module.define("held", clears.choose(Expr::number(syndrome.ty, 0), syndrome.all()));
    let received =
        module.define("received", Expr::and([phases.receiving.clone(), inputs.bit.clone()]));
    let input_taps = divided_by_power(&Bits::unit(r, 0), k, generator);
    let feeds = [(received.all(), &input_taps), (held.bit(r - 1), generator)];
    let shifted = shifted(&mut module, &held, &feeds);
    clocking.cleared(&mut module, &syndrome, shifted.all());

    module.section("The buffer turns in step with the syndrome, once round while trapping.");
    let mend = |bit: usize| match errors {
        Some(errors) if (k..n).contains(&bit) => {
            Expr::xor([buffer.bit(bit), Expr::and([trapped.clone(), errors.bit(bit - k)])])
        }
        None if bit == n - 1 => Expr::xor([buffer.bit(bit), trapped.clone()]),
        _ => buffer.bit(bit),
    };
    let mended = module.signal("mended", buffer.ty);
    let window = if errors.is_some() { k..n } else { n - 1..n };
    module.assign(mended.gather(0..window.start), buffer.gather(0..window.start));
    window.for_each(|bit| module.assign(mended.bit(bit), mend(bit)));
    if shifts > n {
        module.assign(mended.gather(n..shifts), buffer.gather(n..shifts));
    }
    let enters = phases.receiving.clone().choose(inputs.bit, mended.bit(shifts - 1));
    let enters = module.define("enters", enters).all();
    let turned = [enters].into_iter().chain((0..shifts - 1).map(|bit| mended.bit(bit)));
    clocking.unreset(&mut module, &buffer, Expr::vector(turned));

    module.section("A syndrome that is left after trapping belongs to no correctable error.");
    let found = module.signal("found_q", Type::Bit);
    let stays = Expr::and([found.all(), phases.receiving.clone().inverted()]);
    inputs.clocking.cleared(&mut module, &found, Expr::or([trapped, stays]));
    let while_sending = |flag: Expr| Expr::and([phases.sending.clone(), flag]);
    module.assign(outputs.ready, phases.receiving.clone());
    module.assign(outputs.valid, phases.sending.clone());
    module.assign(outputs.bit, buffer.bit(n - 1));
    module.assign(outputs.last, while_sending(phases.last.clone()));
    module.assign(corrected.all(), while_sending(found.all()));
    module.assign(failed.all(), while_sending(syndrome.all().is_nonzero()));
    module
}

struct Phases {
    receiving: Expr,
    trapping: Expr,
    sending: Expr,
    /// Whether the registers shift.
    moves: Expr,
    /// Whether the next bit received begins a word.
    first: Expr,
    /// Whether the phase is at its last step.
    last: Expr,
}

impl Phases {
    fn build(module: &mut Module, inputs: &Inputs, n: usize, shifts: usize) -> Self {
        module.section("The three phases: receiving, trapping and sending.");
        let count = module.signal("count_q", Type::up_to(shifts - 1));
        let states = ["trapping_q", "sending_q"].map(|name| module.signal(name, Type::Bit));
        let position = inputs.unless_starting(module, "position", &count);
        let trapping = inputs.unless_starting(module, "trapping", &states[0]).all();
        let sending = inputs.unless_starting(module, "sending", &states[1]).all();
        let is_busy = Expr::or([trapping.clone(), sending.clone()]);
        let receiving = module.define("receiving", is_busy.inverted()).all();
        let moves =
            module.define("moves", Expr::or([inputs.valid.clone(), receiving.clone().inverted()]));
        let first = module.define("first", Expr::and([receiving.clone(), position.is(0)])).all();
        let mut is_last = position.is(n - 1);
        if shifts > n {
            is_last = Expr::or([
                Expr::and([trapping.clone().inverted(), is_last]),
                position.is(shifts - 1),
            ]);
        }
        let last = module.define("last", is_last);
        let ends = module.define("ends", Expr::and([moves.all(), last.all()])).all();
        let clocking = &inputs.clocking;
        advance(module, clocking, [&count, &position], &moves, &last);
        clocking.cleared(
            module,
            &states[0],
            ends.clone().choose(receiving.clone(), trapping.clone()),
        );
        clocking.cleared(module, &states[1], ends.choose(trapping.clone(), sending.clone()));
        Self { receiving, trapping, sending, moves: moves.all(), first, last: last.all() }
    }
}

/// The conditions under which the syndrome is itself the error in the top bits of the word.
fn few_ones(
    module: &mut Module,
    code: &BlockCode,
    clocking: &Clocking,
    phases: &Phases,
    syndrome: &Signal,
    period: usize,
) -> Vec<Expr> {
    let (n, k, t) = (code.code_width(), code.data_width(), code.corrects);
    let mut conditions = vec![syndrome.all().is_nonzero()];
    if period > n {
        module.section(&format!(
            "The code is shortened from {period} bits. The bits left out cannot be wrong, so marks \
             on them turn with the buffer."
        ));
        let absent = module.signal("absent_q", Type::Vector(period));
        let at_first = module.constant("LEFT_OUT", Bits::from_indices(period, n..period));
        let turned = absent.gather((0..period).map(|bit| (bit + period - 1) % period));
        clocking.unreset(module, &absent, phases.receiving.clone().choose(at_first, turned));
        let strays = module.define("strays", Expr::and([syndrome.all(), absent.gather(k..n)]));
        conditions.push(strays.is(0));
    }
    module.section(&format!(
        "A syndrome with at most {t} ones is the error in code bits {} to {k}. onesN counts the \
         ones in its lowest N bits, by a 1 for each.",
        n - 1
    ));
    let mut ones = module.define("ones1", syndrome.gather(0..1).zero_extended(t + 1));
    for bit in 1..syndrome.width() {
        let more = Expr::vector([Expr::Level(true)].into_iter().chain(ones.bits()).take(t + 1));
        let name = format!("ones{}", bit + 1);
        ones = module.define(&name, syndrome.bit(bit).choose(more, ones.all()));
    }
    let most = Expr::Constant(Bits::ones(t + 1), Radix::Binary);
    conditions.push(ones.all().compare(Comparison::Unequal, most));
    conditions
}
