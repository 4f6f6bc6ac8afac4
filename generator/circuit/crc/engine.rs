//! A CRC's state register around its step.

use crate::circuit::clocking::Clocking;
use crate::circuit::{comment_table, linear};
use crate::code::crc::CrcCode;
use crate::ir::{Expr, Module, Radix, ResetLine, Type};
use crate::spec::ResetStyle;
use crate::spec::style::Goal;

pub fn build(name: &str, code: &CrcCode, reset: ResetStyle, goal: Goal, step: &Module) -> Module {
    let mut module =
        Module::new(format!("{name}_engine"), "Computes the CRC of a message, one word a clock.");
    let controls = [
        ["start_i", "valid_i", "at the rising edge"],
        ["0", "0", "nothing changes"],
        ["0", "1", "data_i is added to the message"],
        ["1", "0", "an empty message begins, as after a reset"],
        ["1", "1", "a message begins with data_i"],
    ];
    module.explain_verbatim(comment_table(&controls.map(|row| row.map(str::to_owned).to_vec())));
    module.explain(
        "Both outputs describe the message up to the last rising edge. To check a received message, \
         feed its CRC too, highest power first, and read match_o.",
    );

    let state = Type::Vector(code.width());
    let mut clocking = Clocking::declare(&mut module, reset);
    let start_i = module.input("start_i", Type::Bit, "begin a new message");
    let valid_i = module.input("valid_i", Type::Bit, "data_i holds a word");
    let data_i = module.input("data_i", Type::Vector(code.data_width), "next word of the message");
    let crc_o = module.output("crc_o", state, "finished CRC of the message so far");
    let match_o = module.output("match_o", Type::Bit, "the message so far ends in its own CRC");

    let init = module.constant("INIT", code.initial_state());

    let state_q = module.signal("state_q", state);

    module.section("A new message starts from INIT, not from the last one's state.");
    let current = module.define("current", start_i.all().choose(init.clone(), state_q.all()));
    let stepped = module.signal("stepped", state);
    module.section("");
    module.instance(step, "u_step", [current.all(), data_i.all(), stepped.all()]);
    // This saves a LUT for each bit, but puts logic before the reset, which costs some speed.
    let otherwise = if goal == Goal::Area && !reset.asynchronous {
        module.section(
            "An empty message begins through the flip-flops' own reset, which needs no logic.",
        );
        let begins_empty = Expr::and([start_i.all(), valid_i.all().inverted()]);
        let signal = module.define("clear", Expr::or([clocking.reset.is_active(), begins_empty]));
        clocking.reset = ResetLine { signal, asynchronous: false, active_low: false };
        state_q.all()
    } else {
        module.section("");
        current.all()
    };
    let state_d = module.define("state_d", valid_i.all().choose(stepped.all(), otherwise));
    module.section("");
    clocking.register(&mut module, &state_q, init, state_d.all());

    module.section("Any message followed by its own CRC leaves the same state, the residue.");
    module.assign(match_o.all(), state_q.equals(&code.residue(), Radix::Hex));
    let xor_out = &code.parameters.xor_out;
    module.section(match (code.reverses_state(), xor_out.is_zero()) {
        (false, true) => "This CRC is the state as it stands.",
        (false, false) => "Finish with xor_out.",
        (true, true) => "reflect_out differs from reflect_in, so the state is reversed.",
        (true, false) => {
            "reflect_out differs from reflect_in, so the state is reversed. Then xor_out follows."
        }
    });
    let ordered =
        if code.reverses_state() { state_q.gather((0..code.width()).rev()) } else { state_q.all() };
    module.assign(crc_o.all(), linear::masked(ordered, xor_out));
    module
}
