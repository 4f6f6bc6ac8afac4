//! The stream block that takes each frame's CRC off and marks a bad frame.
//!
//! A word's age is the number of words of its frame that have reached the head after it. An open
//! word of age n sits in slot n, so what the end of the frame leaves of it is plain wiring from the
//! head.

use super::keep::packed;
use super::stream::{Head, Ports};
use crate::code::crc::CrcCode;
use crate::ir::{Expr, Module, Signal, Type};
use crate::spec::Spec;
use crate::text::count;

struct Slot {
    /// It holds a word whose frame has not ended.
    open: Signal,
    /// It holds a word whose `keep`, `last` and `bad` are final.
    closed: Signal,
    data: Signal,
    keep: Signal,
    last: Signal,
    bad: Signal,
}

/// What is known of an open word while the head holds a word.
struct Trimmed {
    keep: Expr,
    has_payload: Expr,
    last: Expr,
    bad: Expr,
}

pub fn build(spec: &Spec, code: &CrcCode, engine: &Module) -> Module {
    let mut module = Module::new(
        format!("{}_check", spec.name),
        "Passes frames on without their CRC. m_axis_tuser is high on the last word of a bad frame. \
         A frame no longer than the CRC gives one empty last word, marked bad.",
    );
    let ports = Ports::declare(&mut module, spec);
    let user = module.output("m_axis_tuser", Type::Bit, "the word ends a bad frame");
    let depth = code.width() / code.data_width + 1;
    let slots: Vec<Slot> = (1..=depth).map(|age| Slot::declare(&mut module, code, age)).collect();
    let oldest = &slots[depth - 1];
    module.section(&format!(
        "Words wait in {} until it is known whether they hold CRC bytes. They are open until their \
         frame ends, and then closed. Nothing moves while the output waits.",
        count(depth, "slot")
    ));
    let is_free = Expr::or([oldest.open.all(), oldest.closed.all()]).inverted();
    let moves = module.define("moves", Expr::or([ports.output_ready.all(), is_free])).all();
    let head = ports.intake(&mut module, spec, code, engine, moves.clone());
    let (word, moving) = (&head.word, ports.clocking.when(moves.clone()));
    module.section("");
    let goes_on =
        module.define("goes_on", Expr::and([word.valid.all(), word.last.all().inverted()]));
    let ends = module.define("ends", Expr::and([word.valid.all(), word.last.all()]));

    for (age, slot) in slots.iter().enumerate() {
        module.section(&format!(
            "Slot {}. An open word moves only when the head does. At the frame's end a word \
             without payload is dropped, unless it is the frame's first.",
            age + 1
        ));
        let Trimmed { keep, has_payload, last, bad } = Trimmed::new(code, &head, age);
        let earlier = age.checked_sub(1).map(|index| &slots[index]);
        let was_open = earlier.map(|earlier| earlier.open.all());
        let open = Expr::and(was_open.iter().cloned().chain([goes_on.all()]));
        let stays = Expr::or([has_payload, slot.open.all().inverted()]);
        let closes = Expr::and(was_open.into_iter().chain([ends.all(), stays]));
        let closed =
            Expr::or(earlier.map(|earlier| earlier.closed.all()).into_iter().chain([closes]));
        let is_vacated = Expr::or([word.valid.all(), slot.open.all().inverted()]);
        let loads = module
            .define(&format!("slot{}_loads", age + 1), Expr::and([moves.clone(), is_vacated]));
        let loading = ports.clocking.when(loads.all());
        loading.cleared(&mut module, &slot.open, open);
        moving.cleared(&mut module, &slot.closed, closed);
        loading.unreset(
            &mut module,
            &slot.data,
            earlier.map_or(&word.data, |slot| &slot.data).all(),
        );
        let fresh = [keep, last, bad];
        let next = earlier.map_or(fresh.clone(), |earlier| earlier.marks_or(fresh));
        for (register, next) in [&slot.keep, &slot.last, &slot.bad].into_iter().zip(next) {
            moving.unreset(&mut module, register, next);
        }
    }

    module
        .section("The oldest word leaves once it is closed, or the head tells what is left of it.");
    let output = &ports.output;
    let is_settled = Expr::and([oldest.open.all(), word.valid.all()]);
    module.assign(output.valid.all(), Expr::or([oldest.closed.all(), is_settled]));
    module.assign(output.data.all(), oldest.data.all());
    let Trimmed { keep, last, bad, .. } = Trimmed::new(code, &head, depth);
    let marks = oldest.marks_or([keep, last, bad]);
    for (port, value) in [&output.keep, &output.last, &user].into_iter().zip(marks) {
        module.assign(port.all(), value);
    }
    module.leave_unread(&head.crc, "crc", "Only a sender needs this.");
    module
}

impl Slot {
    fn declare(module: &mut Module, code: &CrcCode, age: usize) -> Self {
        let mut signal = |name: &str, ty| module.signal(&format!("slot{age}_{name}"), ty);
        Self {
            open: signal("open", Type::Bit),
            closed: signal("closed", Type::Bit),
            data: signal("data", Type::Vector(code.data_width)),
            keep: signal("keep", Type::Vector(code.data_width / 8)),
            last: signal("last", Type::Bit),
            bad: signal("bad", Type::Bit),
        }
    }

    /// Its own `keep`, `last` and `bad` if it is closed, or else the `fresh` ones.
    fn marks_or(&self, [keep, last, bad]: [Expr; 3]) -> [Expr; 3] {
        [(&self.keep, keep), (&self.last, last), (&self.bad, bad)]
            .map(|(own, fresh)| self.closed.all().choose(own.all(), fresh))
    }
}

impl Trimmed {
    fn new(code: &CrcCode, head: &Head, age: usize) -> Self {
        let (word, lanes) = (&head.word, code.data_width / 8);
        // A byte is payload if the frame still has a byte a whole CRC further on.
        let is_payload = |lane: usize| match (lane + code.width() / 8).checked_sub(age * lanes) {
            None => Expr::Level(true),
            Some(further) if further < lanes => word.keep.bit(further),
            Some(_) => word.last.all().inverted(),
        };
        let (has_payload, last) = (is_payload(0), is_payload(lanes).inverted());
        let is_good = match has_payload {
            Expr::Level(_) => head.matches.all(),
            _ => Expr::and([head.matches.all(), has_payload.clone()]),
        };
        let bad = Expr::and([last.clone(), is_good.inverted()]);
        Self { keep: packed((0..lanes).map(is_payload)), has_payload, last, bad }
    }
}
