//! The stream block that takes each frame's CRC off and marks a bad frame.
//!
//! A word's age is the number of words of its frame that have reached the head after it. An open
//! word of age n sits in slot n, so what the end of the frame leaves of it is plain wiring from the
//! head.

use super::Engines;
use super::keep::packed;
use super::stream::{Head, Ports};
use crate::code::crc::CrcCode;
use crate::ir::{Expr, HIGH, LOW, Module, Signal, Type};
use crate::spec::Spec;
use crate::text::count;

#[derive(Clone, Copy)]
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

/// What goes with a word's data.
struct Marks {
    keep: Expr,
    last: Expr,
    bad: Expr,
}

pub fn build(spec: &Spec, code: &CrcCode, engines: Engines) -> Module {
    let mut module = Module::new(
        format!("{}_check", spec.name),
        &format!(
            "Passes frames on without their CRC. m_axis_tuser{} is high on the last word of a bad \
             frame. A frame no longer than the CRC gives {}, marked bad.",
            if spec.stream.sidebands.user > 0 { "[0]" } else { "" },
            if spec.stream.has_keep { "one empty last word" } else { "its first byte" },
        ),
    );
    let m = &mut module;
    let ports = Ports::declare(m, spec, code, true);
    let (sync, output) = (&ports.sync, ports.output);
    let depth = code.width() / code.data_width + 1;
    let slots: Vec<Slot> = (1..=depth).map(|age| Slot::declare(m, code, age)).collect();
    let oldest = slots[depth - 1];
    m.section(&format!(
        "Words wait in {} until it is known whether they hold CRC bytes. They are open until their \
         frame ends, and then closed. Nothing moves while the output waits.",
        count(depth, "slot")
    ));
    let moves = m.define("moves", output.ready | !(oldest.open | oldest.closed));
    let is_pipelined = spec.timing.latency > 0 && code.data_width > 8;
    let occupied = is_pipelined.then(|| m.bit("occupied"));
    let leaves = occupied.map_or(moves.into(), |occupied| output.ready | !occupied);
    let head = ports.intake(m, spec, code, engines.checking, &leaves);
    m.section("");
    let goes_on = m.define("goes_on", head.valid & !head.last);
    let ends = m.define("ends", head.valid & head.last);

    // The head feeds the first slot as an open slot would, so its marks are never read.
    let mut earlier = Slot { open: HIGH, closed: LOW, data: head.data, ..oldest };
    let mut tags = head.tags;
    for (age, &slot) in slots.iter().enumerate() {
        m.section(&format!(
            "Slot {}. An open word moves only when the head does. At the frame's end a word \
             without payload is dropped, unless it is the frame's first.",
            age + 1
        ));
        let loads = &leaves & (head.valid | !slot.open);
        let loads = m.define(&format!("slot{}_loads", age + 1), loads);
        let stays = Expr::or([is_payload(code, head, age, 0), !slot.open]);
        let Marks { keep, last, bad } = earlier.marks(code, head, age);
        m.update(&sync.when(loads), slot.open.takes(earlier.open & goes_on));
        let closes = earlier.closed | earlier.open & ends & stays;
        m.update(&sync.when(moves), slot.closed.takes(&closes));
        m.update(&sync.unreset().when(loads), slot.data.takes(earlier.data));
        tags = m.register(&sync.unreset().when(loads), &format!("slot{}_tags", age + 1), tags);
        m.update(
            &sync.unreset().when(moves),
            [slot.keep.takes(keep), slot.last.takes(last), slot.bad.takes(bad)],
        );
        if let Some(occupied) = occupied.filter(|_| age + 1 == depth) {
            m.section(
                "Whether this slot is open or closed. A stall reaches the whole pipeline a level \
                 sooner from a flip-flop of its own.",
            );
            let is_open = head.valid.choose(earlier.open & goes_on, slot.open);
            m.update(&sync.when(moves), occupied.takes(is_open | closes));
        }
        earlier = slot;
    }

    m.section("The oldest word leaves once it is closed, or the head tells what is left of it.");
    let Marks { keep, last, bad } = oldest.marks(code, head, depth);
    m.assign(output.valid, oldest.closed | oldest.open & head.valid);
    m.assign(output.data, oldest.data);
    m.assign(output.keep, keep);
    m.assign(output.last, last);
    output.assign_sidebands(m, bad, tags);
    if head.crc != LOW {
        m.leave_unread(head.crc, "crc", "Only a sender needs this.");
    }
    ports.finish(m);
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

    /// Its own marks if it is closed, or else what the head tells of a word of that `age`.
    fn marks(self, code: &CrcCode, head: Head, age: usize) -> Marks {
        let lanes = code.data_width / 8;
        let is_payload = |lane| is_payload(code, head, age, lane);
        let last = !is_payload(lanes);
        let bad = Expr::and([&last, &!(head.matches & is_payload(0) & !head.bad)]);
        Marks {
            keep: self.closed.choose(self.keep, packed((0..lanes).map(is_payload))),
            last: self.closed.choose(self.last, last),
            bad: self.closed.choose(self.bad, bad),
        }
    }
}

/// A byte of an open word is payload if the frame still has a byte a whole CRC further on.
fn is_payload(code: &CrcCode, head: Head, age: usize, lane: usize) -> Expr {
    let lanes = code.data_width / 8;
    match (lane + code.width() / 8).checked_sub(age * lanes) {
        None => true.into(),
        Some(further) if further < lanes => head.keep.bit(further),
        Some(_) => !head.last,
    }
}
