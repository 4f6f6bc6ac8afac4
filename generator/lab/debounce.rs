//! Synchronises and debounces switches and buttons.

use super::top::{Clocked, number, one_more};
use crate::ir::{Comparison, Expr, Module, Type};

pub fn build(top: &str, contacts: usize, hz: usize) -> Module {
    let quiet_clocks = (hz / 100).max(2);
    let summary = "Passes the contacts on once none of them has moved for 10 ms.";
    let mut m = Clocked::new(format!("{top}_debounce"), summary);
    let ty = Type::Vector(contacts);
    let raw = m.input("raw_i", ty, "not synchronised");
    let level_o = m.output("level_o", ty, "steady");
    let rise_o = m.output("rise_o", ty, "high for a clock when the steady level rises");

    m.section("Two flip-flops against metastability, and a third to see a change.");
    let first = m.delayed("first_q", raw.all());
    let second = m.delayed("second_q", first.all());
    let third = m.delayed("third_q", second.all());

    m.section("Any change starts the wait again.");
    let quiet = m.signal("quiet_q", Type::up_to(quiet_clocks));
    let settled = m.define("settled", quiet.is(quiet_clocks)).all();
    let moved = second.all().compare(Comparison::Unequal, third.all());
    m.update(&quiet, [(moved, number(&quiet, 0)), (settled.clone().inverted(), one_more(&quiet))]);
    let level = m.signal("level_q", ty);
    m.update(&level, [(settled, third.all())]);
    let earlier = m.delayed("earlier_q", level.all());

    m.section("");
    m.assign(level_o.all(), level.all());
    m.assign(rise_o.all(), Expr::and([level.all(), earlier.all().inverted()]));
    m.module
}
