//! An engine with `latency`. The data's XORs come before the feedback loop, so the loop does not
//! grow with the word. A short word is padded with zeros, which are taken back after the loop.

use itertools::Itertools;

use super::recipe::Recipe;
use super::shell::{Shell, finish};
use super::{keep, networks};
use crate::circuit::pipeline::registered;
use crate::circuit::terms::Built;
use crate::error::Result;
use crate::ir::{Expr, Module, Signal, Type};
use crate::spec::Timing;

/// Adds the engine's body. Returns its helpers.
pub fn fill(shell: &mut Shell, recipe: Recipe) -> Result<Vec<Module>> {
    let (before, after) = stages(recipe);
    let valid_o = shell.module.output("valid_o", Type::Bit, "the outputs include a new word");
    let clocking = shell.clocking.clone();
    let clock_ties = || clocking.ties().into_iter().chain(clocking.enable.clone());

    let Shell { module, start_i, valid_i, data_i, keep_i, init, state_q, .. } = shell;
    let mut helpers = pipelined(front(recipe)?, before, recipe)?;
    let front = &helpers[helpers.len() - 1];
    module.section("Before the loop: the word's share of the next state.");
    let valid = module.signal("valid", Type::Bit);
    let share = module.signal("share", state_q.ty);
    let filled = recipe.keep.then(|| module.signal("filled", Type::Bit));
    let missing = recipe.has_short_words().then(|| module.signal("missing", missing_type(recipe)));
    let words = [&*valid_i, data_i].into_iter().chain(&*keep_i).chain([&valid, &share]);
    let ties = words.chain(&filled).chain(&missing).map(Signal::all);
    module.instance(front, "u_word", clock_ties().chain(ties));
    module.section("");
    let start = clocking.delay(module, "start_q", start_i.all(), before);

    let advance = networks::advance(recipe)?;
    module.section("The loop. A new message starts from INIT, not from the last one's state.");
    let advanced = module.signal("advanced", state_q.ty);
    module.instance(&advance.module, "u_advance", [state_q.all(), advanced.all()]);
    helpers.extend(advance.into_modules());
    let code = recipe.code;
    let opening = module.constant("INIT_ADVANCED", code.advance().apply(&code.initial_state()));
    module.section("");
    let carried = module.define("carried", start.clone().choose(opening, advanced.all()));
    let adds = match filled {
        Some(filled) => module.define("adds", Expr::and([valid.all(), filled.all()])).all(),
        None => valid.all(),
    };
    let stepped = Expr::xor([carried.all(), share.all()]);
    let idle = start.clone().choose(init.clone(), state_q.all());
    shell.hold_state(recipe, start.clone(), adds.clone(), stepped, idle);

    let Shell { module, crc_o, match_o, state_q, .. } = shell;
    let valid_q = module.signal("valid_q", Type::Bit);
    clocking.cleared(module, &valid_q, valid.all());
    if after == 0 {
        module.section("");
        module.assign(valid_o.all(), valid_q.all());
    }
    let Some(missing) = missing else {
        finish(module, code, state_q, crc_o, match_o);
        return Ok(helpers);
    };
    module.section("After the loop: take back the zeros that padded the last word.");
    let missing_q = module.signal("missing_q", missing.ty);
    let cases = [(adds, missing.all()), (start, Expr::number(missing.ty, 0))];
    clocking.cleared(module, &missing_q, Expr::first_of(cases, missing_q.all()));
    helpers.extend(pipelined(back(recipe)?, after, recipe)?);
    let ties = match after {
        0 => [&*state_q, &missing_q, crc_o, match_o].map(Signal::all).to_vec(),
        _ => {
            let signals = [&valid_q, state_q, &missing_q, &valid_o, crc_o, match_o];
            clock_ties().chain(signals.map(Signal::all)).collect()
        }
    };
    module.section("");
    module.instance(&helpers[helpers.len() - 1], "u_finish", ties);
    Ok(helpers)
}

fn missing_type(recipe: Recipe) -> Type {
    Type::up_to(recipe.code.data_width / 8 - 1)
}

/// The stages before and after the loop, shared by the depth of their logic.
fn stages(recipe: Recipe) -> (usize, usize) {
    let latency = recipe.timing.latency;
    if !recipe.has_short_words() {
        return (latency, 0);
    }
    let levels = |inputs: usize| inputs.ilog(recipe.spec.style.target.fan_in()) as usize + 1;
    let front = levels(recipe.code.data_width);
    let back = levels(recipe.code.width()) * (missing_type(recipe).width() + 1);
    let deepest = |&after: &usize| front.div_ceil(latency - after).max(back.div_ceil(after.max(1)));
    let after = (0..latency).rev().min_by_key(deepest).unwrap_or(0);
    (latency - after, after)
}

/// The last of `modules` with that many register stages, after the modules that it then needs.
fn pipelined(modules: Vec<Module>, latency: usize, recipe: Recipe) -> Result<Vec<Module>> {
    let Some((top, children)) = modules.split_last().filter(|_| latency > 0) else {
        return Ok(modules);
    };
    let timing = Timing { latency, ..recipe.timing };
    let built = registered(top, &children.iter().collect_vec(), timing, recipe.spec)?;
    Ok(built.into_modules().collect())
}

/// From a word to its share of the next state, and with `keep`, to its length.
fn front(recipe: Recipe) -> Result<Vec<Module>> {
    let (code, network) = (recipe.code, networks::word(recipe)?);
    if !recipe.keep {
        return Ok(network.into_modules().collect());
    }
    let summary =
        "A word's share of the next state, with zeros in place of the bytes that it lacks.";
    let mut module = Module::new(network.module.name.clone(), summary);
    let data_i = module.input("data_i", Type::Vector(code.data_width), "next word of the message");
    let keep_i = keep::port(&mut module, code);
    let crc_o = module.output("crc_o", Type::Vector(code.width()), "in the state's order");
    let filled_o = module.output("filled_o", Type::Bit, "the word is not empty");
    let (keep, first) = (keep::in_order(&keep_i, code), code.lane_order()[0]);
    module.assign(filled_o.all(), keep[0].clone());
    if recipe.has_short_words() {
        let missing = keep::missing(&mut module, &keep);
        module.define_output("missing_o", missing.all(), "how many bytes it lacks, if so");
    }
    let masked = |bit: usize| {
        Expr::and(
            [data_i.bit(bit)].into_iter().chain((bit / 8 != first).then(|| keep_i.bit(bit / 8))),
        )
    };
    let padded = module.define_bits("padded", (0..code.data_width).map(masked));
    module.instance(&network.module, "u_word", [padded.all(), crc_o.all()]);
    Ok(network.into_modules().chain([module]).collect())
}

/// From the state after a padded word to the engine's outputs.
fn back(recipe: Recipe) -> Result<Vec<Module>> {
    let summary = "Finishes a CRC whose last word was padded with zeros.";
    let mut module = Module::new(format!("{}_finish", recipe.name), summary);
    let ty = Type::Vector(recipe.code.width());
    let mut state = module.input("state_i", ty, "state after the padded word");
    let missing_i = module.input("missing_i", missing_type(recipe), "how many bytes were padding");
    let crc_o = module.output("crc_o", ty, "finished CRC of the message");
    let match_o = module.output("match_o", Type::Bit, "the message ends in its own CRC");
    let mut rewinds = Vec::new();
    module.section("Each bit of missing_i takes back its own number of bytes.");
    for place in 0..missing_i.width() {
        let bytes = 1 << place;
        let rewind = networks::rewind(recipe, bytes)?;
        let earlier = module.signal(&format!("earlier{bytes}"), ty);
        module.instance(&rewind.module, &format!("u_rewind{bytes}"), [state.all(), earlier.all()]);
        let chosen = missing_i.bit(place).choose(earlier.all(), state.all());
        state = module.define(&format!("state{bytes}"), chosen);
        rewinds.push(rewind);
    }
    finish(&mut module, recipe.code, &state, &crc_o, &match_o);
    Ok(rewinds.into_iter().flat_map(Built::into_modules).chain([module]).collect())
}
