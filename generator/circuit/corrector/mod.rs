//! The corrector of a block code.

mod bch;
mod element;
mod golay;
mod locate;
pub mod lookup;
mod product;
mod quadratic;
mod root_search;
mod symbol;
mod table;
mod wires;

use itertools::Itertools;

use self::locate::Located;
use super::small_corrector::Logic;
use super::terms::Built;
use super::{flag_promises, linear};
use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::{Comparison, Expr, Module, Radix, Signal, Type};
use crate::spec::block::Family;
use crate::spec::style::{Goal, Style};

/// The outputs that the corrector and the decoder share.
pub struct Verdict {
    pub corrected: Signal,
    pub uncorrectable: Signal,
    pub code: Option<Signal>,
}

impl Verdict {
    pub fn declare(module: &mut Module, code: &BlockCode) -> Self {
        let (corrected, uncorrectable, mended) = match code.corrects {
            0 => ("always 0: this code only detects", "the word is no codeword", "as received"),
            1 if code.family.symbol_width() > 1 => (
                "a data or check symbol was mended",
                "more than one symbol is wrong",
                "codeword after correction",
            ),
            2.. => (
                "data or check bits were mended",
                "too many bits are wrong",
                "codeword after correction",
            ),
            _ => (
                "a data or check bit was mended",
                "more than one bit is wrong",
                "codeword after correction",
            ),
        };
        Self {
            corrected: module.output("corrected_o", Type::Bit, corrected),
            uncorrectable: module.output("uncorrectable_o", Type::Bit, uncorrectable),
            code: code
                .corrected_code
                .then(|| module.output("code_o", Type::Vector(code.code_width()), mended)),
        }
    }
}

pub fn data_output(module: &mut Module, code: &BlockCode) -> Signal {
    let comment = if code.corrects == 0 { "data as received" } else { "data after correction" };
    module.output("data_o", Type::Vector(code.data_width()), comment)
}

pub fn build(name: &str, code: &BlockCode, style: Style) -> Result<Built> {
    let summary = match code.corrects {
        0 => "Passes the data on as received, and flags any syndrome but 0. Combinational.",
        1 if code.family.symbol_width() == 1 => {
            "Flips back the bit that the syndrome names. Combinational."
        }
        _ => "Flips back the bits that the syndrome names. Combinational.",
    };
    let mut module = Module::new(format!("{name}_corrector"), summary);
    flag_promises::explain(&mut module, code);
    let code_i = module.input("code_i", Type::Vector(code.code_width()), "received word");
    let syndrome_i =
        module.input("syndrome_i", Type::Vector(code.check_width()), "from the syndrome block");
    let data_o = data_output(&mut module, code);
    let verdict = Verdict::declare(&mut module, code);

    let mut built = Built::from(module);
    let ports = Ports { code_i, syndrome_i, data_o, verdict };
    let mended = if code.corrected_code {
        Vec::from_iter(0..code.code_width())
    } else {
        code.data_positions.clone()
    };
    if let Some(located) = locate::errors(&mut built, code, &ports.syndrome_i, style)? {
        solved(&mut built.module, code, &ports, located, &mended);
    } else {
        let logic = (code.corrects > 0 && style.goal != Goal::None)
            .then(|| Logic::new(code, &mended, style))
            .transpose()?;
        match logic.flatten() {
            Some(logic) => optimised(&mut built, code, &ports, &logic, &mended, style.preserve),
            None => plain(&mut built.module, code, &ports, &mended),
        }
    }
    built.module.keep_hierarchy = style.preserve;
    built.module.leave_unread(
        &ports.code_i,
        "check_bits",
        "The check bits have already done their work in the syndrome.",
    );
    Ok(built)
}

struct Ports {
    code_i: Signal,
    syndrome_i: Signal,
    data_o: Signal,
    verdict: Verdict,
}

/// The data bits of `word`, without their mask.
fn data_of(code: &BlockCode, word: &Signal) -> Expr {
    linear::masked(
        word.gather(code.data_positions.iter().copied()),
        &code.offset().gather(&code.data_positions),
    )
}

fn solved(
    module: &mut Module,
    code: &BlockCode,
    ports: &Ports,
    located: Located,
    mended: &[usize],
) {
    let Located { wrong, corrected } = located;
    let placed = code.check_positions.iter().chain(&code.data_positions).zip(wrong);
    let wrong = placed.sorted_by_key(|(position, _)| *position).map(|(_, bit)| bit).collect_vec();
    let unexplained =
        Expr::and([ports.syndrome_i.all().is_nonzero(), corrected.clone().inverted()]);
    module.section("The wrong bits are flipped back.");
    let wrong = mended.iter().map(|&position| wrong[position].clone()).collect();
    drive_outputs(module, code, ports, mended, wrong, [corrected, unexplained]);
    wires::prune(module);
}

fn optimised(
    built: &mut Built,
    code: &BlockCode,
    ports: &Ports,
    logic: &Logic,
    mended: &[usize],
    preserve: bool,
) {
    let (wrong, flags) = logic.emit(built, &ports.syndrome_i, preserve);
    let module = &mut built.module;
    module.section(match code.minimal {
        true => "A bit is flipped back when the syndrome passes tests that no other column does.",
        false => "A bit is flipped back when the syndrome passes tests that only its column does.",
    });
    drive_outputs(module, code, ports, mended, wrong, flags);
}

/// `wrong` says whether to flip each of the `mended` bits.
fn drive_outputs(
    module: &mut Module,
    code: &BlockCode,
    ports: &Ports,
    mended: &[usize],
    wrong: Vec<Expr>,
    [corrected, uncorrectable]: [Expr; 2],
) {
    let Ports { code_i, data_o, verdict, .. } = ports;
    let bits =
        mended.iter().zip(wrong).map(|(&position, wrong)| Expr::xor([code_i.bit(position), wrong]));
    if let Some(code_o) = &verdict.code {
        let word = module.signal("mended", code_o.ty);
        module.assign_bits(&word, bits);
        module.section("");
        module.assign(code_o.all(), word.all());
        module.assign(data_o.all(), data_of(code, &word));
    } else {
        let mask = code.offset().gather(mended);
        module.assign_bits(
            data_o,
            bits.zip(mask.iter()).map(|(bit, invert)| bit.inverted_if(invert)),
        );
    }
    module.section("The flags, as the table above gives them.");
    module.assign(verdict.corrected.all(), corrected);
    module.assign(verdict.uncorrectable.all(), uncorrectable);
}

/// One comparison for each bit.
fn plain(module: &mut Module, code: &BlockCode, ports: &Ports, mended: &[usize]) {
    let Ports { code_i, syndrome_i, data_o, verdict } = ports;
    if code.corrects == 0 {
        module.section("");
        module.assign(data_o.all(), data_of(code, code_i));
        module.assign(verdict.corrected.all(), Expr::Level(false));
        module.assign(verdict.uncorrectable.all(), syndrome_i.all().is_nonzero());
        verdict.code.iter().for_each(|code_o| module.assign(code_o.all(), code_i.all()));
    } else if let Some(code_o) = &verdict.code {
        let flip = flips(module, code, syndrome_i, "flip", "code bit", mended);
        module.section("");
        let word = module.define("mended", Expr::xor([code_i.all(), flip.all()]));
        module.assign(code_o.all(), word.all());
        module.assign(data_o.all(), data_of(code, &word));
        flags(module, code, syndrome_i, verdict, &flip);
    } else {
        module.section("The data bits, without the check bits.");
        let received = module.define("received", data_of(code, code_i));
        let flip = flips(module, code, syndrome_i, "flip", "data bit", mended);
        module.section("");
        module.assign(data_o.all(), Expr::xor([received.all(), flip.all()]));
        flags(module, code, syndrome_i, verdict, &flip);
    }
}

/// A vector `name` that is 1 for the one of `positions` whose column the syndrome equals.
fn flips(
    module: &mut Module,
    code: &BlockCode,
    syndrome: &Signal,
    name: &str,
    noun: &str,
    positions: &[usize],
) -> Signal {
    let (radix, column) = match code.family {
        Family::Hamming { overall: None, .. } => (Radix::Decimal, "its position"),
        Family::Hamming { .. } => (Radix::Binary, "a 1 followed by its position"),
        _ => (Radix::Binary, "its column"),
    };
    module.section(&format!("A {noun} is wrong when the syndrome equals {column}."));
    let columns = code.checker.columns();
    let names = |column: &Bits| syndrome.equals(column, radix);
    let flip = module.signal(name, Type::Vector(positions.len()));
    module.assign_bits(&flip, positions.iter().map(|&position| names(&columns[position])));
    flip
}

fn flags(
    module: &mut Module,
    code: &BlockCode,
    syndrome: &Signal,
    verdict: &Verdict,
    flip: &Signal,
) {
    let (corrected, uncorrectable) = match code.family {
        Family::Hamming { overall: None, .. } => sec_flags(module, code.code_width(), syndrome),
        Family::Hamming { .. } => secded_flags(module, code.code_width() - 1, syndrome),
        _ => {
            let mut named = vec![flip.all().is_nonzero()];
            if !code.corrected_code {
                named.push(
                    flips(module, code, syndrome, "check_flip", "check bit", &code.check_positions)
                        .all()
                        .is_nonzero(),
                );
            }
            module.section("Any other syndrome but 0 takes more than one wrong bit.");
            let single = module.define("single", Expr::or(named)).all();
            (single.clone(), Expr::and([syndrome.all().is_nonzero(), single.inverted()]))
        }
    };
    module.assign(verdict.corrected.all(), corrected);
    module.assign(verdict.uncorrectable.all(), uncorrectable);
}

/// Whether `position` can hold a number above `last`, as it can in a shortened code.
fn can_exceed(position: &Expr, last: usize) -> bool {
    last + 1 < 1 << position.ty().width()
}

fn sec_flags(module: &mut Module, last: usize, syndrome: &Signal) -> (Expr, Expr) {
    let position = syndrome.all();
    if !can_exceed(&position, last) {
        module.section("Every syndrome but 0 names a position.");
        return (position.is_nonzero(), Expr::Level(false));
    }
    module.section(&format!("The word has no position above {last}."));
    let exists = position.clone().compare_to_number(Comparison::AtMost, last);
    (
        Expr::and([position.is_nonzero(), exists]),
        position.compare_to_number(Comparison::Above, last),
    )
}

fn secded_flags(module: &mut Module, last: usize, syndrome: &Signal) -> (Expr, Expr) {
    let top = syndrome.width() - 1;
    module.section("One wrong bit fails the overall check. Two pass it, but leave a position.");
    let odd = module.define("odd", syndrome.bit(top)).all();
    let position = module.define("position", syndrome.gather(0..top)).all();
    let double = Expr::and([odd.clone().inverted(), position.is_nonzero()]);
    if !can_exceed(&position, last) {
        return (odd, double);
    }
    let exists = position.clone().compare_to_number(Comparison::AtMost, last);
    (
        Expr::and([odd, exists]),
        Expr::or([double, position.compare_to_number(Comparison::Above, last)]),
    )
}
