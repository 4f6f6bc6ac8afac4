//! What engines with and without latency share: the ports, the state register and the outputs.

use super::keep;
use super::recipe::Recipe;
use crate::circuit::clocking::Clocking;
use crate::circuit::{comment, linear};
use crate::code::crc::CrcCode;
use crate::ir::{Expr, Module, Radix, ResetLine, Signal, Type};
use crate::spec::style::Goal;
use crate::text::count;

/// An engine with its ports and its state declared.
pub struct Shell {
    pub module: Module,
    pub clocking: Clocking,
    pub start_i: Signal,
    pub valid_i: Signal,
    pub data_i: Signal,
    pub keep_i: Option<Signal>,
    pub crc_o: Signal,
    pub match_o: Signal,
    pub init: Expr,
    pub state_q: Signal,
}

impl Shell {
    pub fn new(recipe: Recipe) -> Self {
        let Recipe { name, spec, code, keep, timing } = recipe;
        let mut module = Module::new(
            format!("{name}_engine"),
            "Computes the CRC of a message, one word a clock.",
        );
        explain(&mut module, recipe);

        let state = Type::Vector(code.width());
        let clocking = Clocking::declare(&mut module, spec.reset);
        let clocking = clocking.with_enable_port(&mut module, timing.clock_enable);
        let start_i = module.input("start_i", Type::Bit, "begin a new message");
        let valid_i = module.input("valid_i", Type::Bit, "data_i holds a word");
        let data_i =
            module.input("data_i", Type::Vector(code.data_width), "next word of the message");
        let keep_i = keep.then(|| keep::port(&mut module, code));
        let crc_o = module.output("crc_o", state, "finished CRC of the message so far");
        let match_o = module.output("match_o", Type::Bit, "the message so far ends in its own CRC");
        let init = module.constant("INIT", code.initial_state());
        let state_q = module.signal("state_q", state);
        Self { module, clocking, start_i, valid_i, data_i, keep_i, crc_o, match_o, init, state_q }
    }

    /// The state register. It takes `stepped` if a word `adds` to it, and else `idle`, which must
    /// be INIT under `start` and the state otherwise.
    pub fn hold_state(
        &mut self,
        recipe: Recipe,
        start: Expr,
        adds: Expr,
        stepped: Expr,
        idle: Expr,
    ) {
        let Self { module, state_q, init, .. } = self;
        let mut clocking = self.clocking.clone();
        // This saves a LUT for each bit, but puts logic before the reset, which costs some speed.
        let otherwise = if recipe.spec.style.goal == Goal::Area && !clocking.reset.asynchronous {
            module.section(
                "An empty message begins through the flip-flops' own reset, which needs no logic.",
            );
            let begins_empty =
                Expr::and(clocking.enable.iter().cloned().chain([start, adds.clone().inverted()]));
            let signal =
                module.define("clear", Expr::or([clocking.reset.is_active(), begins_empty]));
            clocking.reset = ResetLine { signal, asynchronous: false, active_low: false };
            state_q.all()
        } else {
            module.section("");
            idle
        };
        let state_d = module.define("state_d", adds.choose(stepped, otherwise));
        module.section("");
        clocking.register(module, state_q, init.clone(), state_d.all());
    }
}

fn explain(module: &mut Module, recipe: Recipe) {
    module.explain_verbatim(comment::table(&comment::ENGINE_CONTROLS));
    module.explain(
        "Both outputs describe the message up to the last rising edge. To check a received \
         message, feed its CRC too, highest power first, and read match_o.",
    );

    let latency = recipe.timing.latency;
    if latency > 0 {
        module.explain(&format!(
            "A pipeline delays both by a further {}, and they mean nothing for that long after a \
             reset. valid_o is high when they first include a word.",
            count(latency, "clock")
        ));
    }
    if recipe.keep {
        let which = if latency > 0 { "Only a message's last word" } else { "Any word" };
        module.explain(&format!(
            "{which} may be short: keep_i then marks its first bytes, with no gap, or none of them."
        ));
    }
    if recipe.timing.clock_enable {
        module.explain("Edges at which enable_i is low do not count, except for a reset.");
    }
}

/// Drives both outputs from a state.
pub fn finish(
    module: &mut Module,
    code: &CrcCode,
    state: &Signal,
    crc_o: &Signal,
    match_o: &Signal,
) {
    module.section("Any message followed by its own CRC leaves the same state, the residue.");
    module.assign(match_o.all(), state.equals(&code.residue(), Radix::Hex));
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
        if code.reverses_state() { state.gather((0..code.width()).rev()) } else { state.all() };
    module.assign(crc_o.all(), linear::masked(ordered, xor_out));
}
