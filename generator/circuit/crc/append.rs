//! The stream block that ends each frame with its CRC.

use super::keep::{of_count, packed};
use super::stream::{Head, Ports, bytes};
use crate::code::crc::CrcCode;
use crate::ir::{Expr, Module, Signal, Statement, Type};
use crate::spec::Spec;

pub fn build(spec: &Spec, code: &CrcCode, engine: &Module) -> Module {
    let mut module = Module::new(
        format!("{}_append", spec.name),
        "Passes frames on, each followed by its CRC, highest power first. The input waits only \
         while CRC bytes take words of their own. Null lanes of the output are zero.",
    );
    let ports = Ports::declare(&mut module, spec);
    let (lanes, crc_bytes) = (code.data_width / 8, code.width() / 8);
    let (output, ready) = (&ports.output, ports.output_ready.all());
    let spill_data = module.signal("spill_data", Type::Vector(code.width()));
    let spill_keep = module.signal("spill_keep", Type::Vector(crc_bytes));
    module.section("CRC bytes that did not fit in a frame's last word go before the next frame.");
    let spilling = module.define("spilling", spill_keep.bit(0)).all();
    let leaves = Expr::and([ready.clone(), spilling.clone().inverted()]);
    let head = ports.intake(&mut module, spec, code, engine, leaves);
    let (word, trailer) = (&head.word, trailer(&mut module, code, &head));

    module.section("The lanes of this word and those after it that the CRC fills up to.");
    let ones = std::iter::repeat_n(Expr::Level(true), crc_bytes);
    let filled = module.define("filled", packed(ones.chain(word.keep.bits())));

    module.section("The output: spilled bytes, or else the head with the CRC in its null lanes.");
    let spilled =
        |lane: usize| if lane < crc_bytes { spill_keep.bit(lane) } else { Expr::Level(false) };
    let zeros = Expr::number(Type::Vector(8), 0);
    for lane in 0..lanes {
        let mut cases = Vec::new();
        if lane < crc_bytes {
            cases.push((spill_keep.bit(lane), bytes(&spill_data, [lane])));
        }
        if lane > 0 {
            cases.push((spilling.clone(), zeros.clone()));
        }
        cases.push((word.keep.bit(lane), bytes(&word.data, [lane])));
        let mut otherwise = bytes(&trailer, [lane % crc_bytes]);
        if lane >= crc_bytes {
            cases.push((filled.bit(lane), std::mem::replace(&mut otherwise, zeros.clone())));
        }
        module.assign(bytes(&output.data, [lane]), Expr::first_of(cases, otherwise));
    }
    let keep = spilling.clone().choose(packed((0..lanes).map(spilled)), filled.gather(0..lanes));
    module.assign(output.keep.all(), keep);
    module.assign(output.valid.all(), Expr::or([spilling.clone(), word.valid.all()]));
    let fits = Expr::and([word.last.all(), filled.bit(lanes).inverted()]);
    module.assign(output.last.all(), spilling.clone().choose(spilled(lanes).inverted(), fits));

    module.section("The CRC bytes beyond this word.");
    let beyond = lanes..lanes + crc_bytes;
    let clocking = ports.clocking.when(ready);
    let ends = Expr::and([word.valid.all(), word.last.all()]);
    let cases = [
        (spilling.clone(), packed(beyond.clone().map(spilled))),
        (ends, filled.gather(beyond.clone())),
    ];
    clocking.cleared(
        &mut module,
        &spill_keep,
        Expr::first_of(cases, Expr::number(spill_keep.ty, 0)),
    );
    let wrapped = |source: &Signal| bytes(source, beyond.clone().map(|lane| lane % crc_bytes));
    let next = match crc_bytes > lanes {
        true => spilling.choose(wrapped(&spill_data), wrapped(&trailer)),
        false => wrapped(&trailer),
    };
    clocking.unreset(&mut module, &spill_data, next);
    module.section("Only a receiver needs this.");
    module.push(Statement::Unused { name: "unused_match".to_owned(), bits: head.matches.all() });
    module
}

/// The CRC's bytes, turned so that lane n of the last word, or beyond it, wants byte n modulo their
/// number.
fn trailer(module: &mut Module, code: &CrcCode, head: &Head) -> Signal {
    let (width, parameters) = (code.width(), &code.parameters);
    let crc_bytes = width / 8;
    let source = |bit: usize| {
        let time = if parameters.reflect_in { bit } else { bit ^ 7 };
        if parameters.reflect_out { time } else { width - 1 - time }
    };
    module.section("The CRC's bytes in the order sent.");
    let mut trailer = module.define("trailer", head.crc.gather((0..width).map(source)));
    let bits = of_count(&head.word.keep.bits(), |kept| kept % crc_bytes);
    if bits.is_empty() {
        return trailer;
    }
    module.section("Rotate them by the number of bytes in the word, so that they follow its last.");
    let turn = module.define_bits("turn", bits);
    for place in 0..turn.width() {
        let lanes = (0..crc_bytes).map(|lane| (lane + crc_bytes - (1 << place)) % crc_bytes);
        let turned = turn.bit(place).choose(bytes(&trailer, lanes), trailer.all());
        trailer = module.define(&format!("turned{}", 1 << place), turned);
    }
    trailer
}
