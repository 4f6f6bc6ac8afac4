//! The two halves of a UART: 8 data bits, no parity, 1 stop bit.

use super::top::{Clocked, number, one_less};
use crate::ir::{Expr, Module, Signal, Type};

const FRAME_BITS: usize = 10;
pub const BYTE: Type = Type::Vector(8);

/// The bits left in a frame, and the clocks left in a bit.
fn counters(m: &mut Clocked, clocks_per_bit: usize) -> (Signal, Signal) {
    let left = m.signal("left_q", Type::up_to(FRAME_BITS));
    (left, m.signal("timer_q", Type::up_to(clocks_per_bit - 1)))
}

pub fn receiver(top: &str, clocks_per_bit: usize) -> Module {
    let summary = format!("Receives bytes, at {clocks_per_bit} clocks a bit.");
    let mut m = Clocked::new(format!("{top}_receiver"), &summary);
    let line = m.input("line_i", Type::Bit, "not synchronised");
    let data_o = m.output("data_o", BYTE, "the byte, while valid_o is high");
    let valid_o = m.output("valid_o", Type::Bit, "high for a clock");

    m.section("The synchroniser is inverted, so that it powers up idle.");
    let first = m.delayed("first_q", line.all().inverted());
    let low = m.delayed("low_q", first.all()).all();
    let high = low.clone().inverted();

    m.section("Each bit is sampled in its middle. A start bit that is gone by then was a glitch.");
    let (left, timer) = counters(&mut m, clocks_per_bit);
    let sample = m.define("sample", Expr::and([left.all().is_nonzero(), timer.is(0)])).all();
    let glitch = Expr::and([left.is(FRAME_BITS), high.clone()]);
    let reloaded = [
        (left.is(0), number(&timer, clocks_per_bit / 2 - 1)),
        (sample.clone(), number(&timer, clocks_per_bit - 1)),
    ];
    m.register(&timer, Expr::first_of(reloaded, one_less(&timer)));
    let start = (Expr::and([left.is(0), low]), number(&left, FRAME_BITS));
    m.update(&left, [start, (sample.clone(), glitch.choose(number(&left, 0), one_less(&left)))]);
    let data = m.signal("data_q", BYTE);
    m.update(&data, [(sample.clone(), Expr::Concat(vec![high.clone(), data.gather(1..8)]))]);

    m.section("A byte counts only with its stop bit.");
    m.assign(data_o.all(), data.all());
    m.assign(valid_o.all(), Expr::and([sample, left.is(1), high]));
    m.module
}

pub fn sender(top: &str, clocks_per_bit: usize) -> Module {
    let summary = format!("Sends bytes, at {clocks_per_bit} clocks a bit.");
    let mut m = Clocked::new(format!("{top}_sender"), &summary);
    let data = m.input("data_i", BYTE, "the byte");
    let valid = m.input("valid_i", Type::Bit, "it is taken if ready_o is high too");
    let ready_o = m.output("ready_o", Type::Bit, "the last byte has gone");
    let line_o = m.output("line_o", Type::Bit, "high when idle");

    m.section("The frame is kept inverted, so that the line powers up idle.");
    let (left, timer) = counters(&mut m, clocks_per_bit);
    let frame = m.signal("frame_q", Type::Vector(9));
    let start = m.define("start", Expr::and([valid.all(), left.is(0)])).all();
    let shift = m.define("shift", Expr::and([left.all().is_nonzero(), timer.is(0)])).all();
    let loaded = Expr::Concat(vec![data.all().inverted(), Expr::Level(true)]);
    let shifted = frame.gather(1..9).zero_extended(9);
    m.update(&frame, [(start.clone(), loaded), (shift.clone(), shifted)]);
    m.update(&left, [(start, number(&left, FRAME_BITS)), (shift.clone(), one_less(&left))]);
    let reload = Expr::or([left.is(0), shift]);
    m.register(&timer, reload.choose(number(&timer, clocks_per_bit - 1), one_less(&timer)));

    m.section("");
    m.assign(ready_o.all(), left.is(0));
    m.assign(line_o.all(), frame.bit(0).inverted());
    m.module
}
