//! An engine with `latency`. The data's XORs come before the feedback loop, so the loop does not
//! grow with the word. A short word is padded with zeros, which are taken back after the loop, or
//! allowed for in the residue.

use itertools::Itertools;

use super::recipe::Recipe;
use super::shell::{Results, Shell, Step, finish};
use super::{keep, networks, seed};
use crate::bits::Bits;
use crate::circuit::lookup;
use crate::circuit::pipeline::registered;
use crate::circuit::terms::Built;
use crate::error::Result;
use crate::ir::{Expr, Module, Radix, Type, connect, tie, when};
use crate::spec::Timing;

/// Adds the engine's body. Returns its helpers.
pub fn fill(m: &mut Module, shell: &Shell, recipe: Recipe) -> Result<Vec<Module>> {
    let &Shell { ref sync, start_i, init_i, valid_i, data_i, keep_i, results, init, state_q } =
        shell;
    let (code, (before, after)) = (recipe.code, stages(recipe));
    let valid_o = m.output("valid_o", Type::Bit, "the outputs include a new word");

    m.section("Before the loop: the word's share of the next state.");
    let mut helpers = pipelined(front(recipe)?, before, recipe)?;
    let valid = m.bit("valid");
    let share = m.signal("share", state_q.ty);
    let filled = recipe.keep.then(|| m.bit("filled"));
    let missing = recipe.has_short_words().then(|| m.signal("missing", missing_type(recipe)));
    let ties = connect("", sync)
        .tie("valid_i", valid_i)
        .tie("data_i", data_i)
        .tie_optional("keep_i", keep_i)
        .tie("valid_o", valid)
        .tie("crc_o", share)
        .tie_optional("filled_o", filled)
        .tie_optional("missing_o", missing);
    m.instance(&helpers[helpers.len() - 1], "word", ties);
    // A reset joins each enable through one more LUT, which a stall must then pass too.
    let restarts = recipe.only_matches && init_i.is_none() && !recipe.spec.reset.asynchronous;
    let start = if restarts {
        m.section("A reset leaves a start in the last stage, so the state itself needs none.");
        let start_q = m.signal("start_q", Type::Vector(before));
        let pending = Expr::Constant(Bits::unit(before, before - 1), Radix::Binary);
        m.update(sync, start_q.takes(start_q.shifted_up(start_i)).reset_to(pending));
        start_q.bit(before - 1)
    } else {
        m.section("");
        m.delay(sync, "start_q", start_i, before)
    };
    let in_loop = &if restarts { sync.unreset() } else { sync.clone() };

    let seed = init_i.map(|init_i| {
        let seed = seed::as_state(m, code, init_i);
        m.section("The seed travels with its start.");
        let stage =
            |earlier, stage| m.register(&sync.unreset(), &format!("seed_q{stage}"), earlier);
        (1..=before).fold(seed, stage)
    });

    let origin = seed.unwrap_or(init).name;
    m.section(&format!(
        "The loop. A new message starts from {origin}, not from the last one's state."
    ));
    let current = seed.map(|seed| m.define("current", start.choose(seed, state_q)));
    let advance = networks::advance(recipe)?;
    let advanced = m.signal("advanced", state_q.ty);
    let ties = tie("crc_i", current.unwrap_or(state_q)).tie("crc_o", advanced);
    m.instance(&advance.module, "advance", ties);
    helpers.extend(advance.into_modules());
    m.section("");
    // A constant is advanced beforehand, so its choice can share a LUT with the word's share.
    let opening = current
        .is_none()
        .then(|| m.constant("INIT_ADVANCED", code.advance().apply(&code.initial_state())));
    let define_adds = |m: &mut Module| filled.map_or(valid, |it| m.define("adds", valid & it));
    let idle = current.map_or_else(|| start.choose(init, state_q), Expr::from);
    let adds = match opening {
        Some(opening) if recipe.only_matches => {
            let adds = define_adds(m);
            m.section(
                "The state is held by gates, since more logic before its enable or reset would \
                 lengthen the path of a stall.",
            );
            let own = m.define("own", start.choose(share ^ opening, share));
            let rest = m.define("rest", adds.choose(own, idle));
            let carried =
                m.define("carried", (adds & !&start).choose(advanced, Expr::zeros(code.width())));
            m.update(in_loop, state_q.takes(carried ^ rest).reset_to(init));
            adds
        }
        _ => {
            let carried =
                opening.map_or(advanced, |it| m.define("carried", start.choose(it, advanced)));
            let adds = define_adds(m);
            let step = Step { start: start.clone(), adds, stepped: carried ^ share, idle };
            shell.hold_state(m, recipe, step);
            adds
        }
    };
    let valid_q = m.register(sync, "valid_q", valid);
    if after == 0 {
        m.section("");
        m.assign(valid_o, valid_q);
    }
    let Some(missing) = missing else {
        finish(m, code, state_q, results);
        return Ok(helpers);
    };

    m.section(match recipe.only_matches {
        true => "After the loop: allow for the zeros that padded the last word.",
        false => "After the loop: take back the zeros that padded the last word.",
    });
    let missing_q = m.signal("missing_q", missing.ty);
    m.update(in_loop, when(adds, missing_q.takes(missing)).else_when(start, missing_q.takes(0)));
    let back = if recipe.only_matches { vec![comparison(recipe)] } else { back(recipe)? };
    helpers.extend(pipelined(back, after, recipe)?);
    let mut ties = tie("state_i", state_q)
        .tie("missing_i", missing_q)
        .tie_optional("crc_o", results.crc_o)
        .tie("match_o", results.match_o);
    if after > 0 {
        ties = ties.connect("", sync).tie("valid_i", valid_q).tie("valid_o", valid_o);
    }
    m.section("");
    m.instance(&helpers[helpers.len() - 1], "finish", ties);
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
    let (state, missing) = (levels(recipe.code.width()), missing_type(recipe).width());
    let back = if recipe.only_matches { state + levels(missing) } else { state * (missing + 1) };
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
    let (keep, first) = (keep::in_order(keep_i, code), code.lane_order()[0]);
    module.assign(filled_o, &keep[0]);
    if recipe.has_short_words() {
        let missing = keep::missing(&mut module, &keep);
        module.define_output("missing_o", missing, "how many bytes it lacks, if so");
    }
    let masked = |bit: usize| data_i.bit(bit) & (keep_i.bit(bit / 8) | (bit / 8 == first));
    let padded = module.define_bits("padded", (0..code.data_width).map(masked));
    module.instance(&network.module, "word", tie("data_i", padded).tie("crc_o", crc_o));
    Ok(network.into_modules().chain([module]).collect())
}

/// From the state after a padded word to `match_o` alone.
fn comparison(recipe: Recipe) -> Module {
    let (code, summary) = (recipe.code, "Checks a CRC whose last word was padded with zeros.");
    let mut module = Module::new(format!("{}_finish", recipe.name), summary);
    let state_i =
        module.input("state_i", Type::Vector(code.width()), "state after the padded word");
    let missing_i = module.input("missing_i", missing_type(recipe), "how many bytes were padding");
    let match_o = module.output("match_o", Type::Bit, "the message ends in its own CRC");
    module.section("A message and its CRC leave the residue, which each byte of zeros advances.");
    let byte = code.bytewise().advance();
    let residues = std::iter::successors(Some(code.residue()), |it| Some(byte.apply(it)));
    let counts = (0..code.data_width as u128 / 8).map(|it| Bits::from_u128(missing_i.width(), it));
    let rows = counts.zip(residues).collect_vec();
    let residue = lookup::define(&mut module, "residue", missing_i, code.width(), &rows);
    module.section("");
    let differences = module.define("differences", state_i ^ residue);
    module.assign(match_o, !differences.is_nonzero());
    module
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
        let ties = tie("crc_i", state).tie("crc_o", earlier);
        module.instance(&rewind.module, &format!("rewind{bytes}"), ties);
        let chosen = missing_i.bit(place).choose(earlier, state);
        state = module.define(&format!("state{bytes}"), chosen);
        rewinds.push(rewind);
    }
    finish(&mut module, recipe.code, state, Results { crc_o: Some(crc_o), match_o });
    Ok(rewinds.into_iter().flat_map(Built::into_modules).chain([module]).collect())
}
