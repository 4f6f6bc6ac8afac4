//! A CRC's state register around its step.

use super::recipe::Recipe;
use super::shell::{Shell, finish};
use super::{keep, pipelined};
use crate::error::Result;
use crate::ir::{Expr, Module, Signal};

/// The engine's helpers, and the engine.
pub fn build(recipe: Recipe, step: &Module) -> Result<(Vec<Module>, Module)> {
    let mut shell = Shell::new(recipe);
    let helpers = match recipe.timing.latency {
        0 => direct(&mut shell, recipe, step)?,
        _ => pipelined::fill(&mut shell, recipe)?,
    };
    Ok((helpers, shell.module))
}

/// The body of an engine without latency. Returns its helpers.
fn direct(shell: &mut Shell, recipe: Recipe, step: &Module) -> Result<Vec<Module>> {
    let helpers = if recipe.has_short_words() { keep::short_step(recipe)? } else { Vec::new() };
    let Shell { module, start_i, valid_i, data_i, keep_i, init, state_q, .. } = shell;
    module.section("A new message starts from INIT, not from the last one's state.");
    let current = module.define("current", start_i.all().choose(init.clone(), state_q.all()));
    let stepped = module.signal("stepped", state_q.ty);
    module.section("");
    let lanes = keep_i.iter().filter(|_| recipe.has_short_words()).map(Signal::all);
    let ties = [current.all(), data_i.all()].into_iter().chain(lanes).chain([stepped.all()]);
    module.instance(helpers.last().unwrap_or(step), "u_step", ties);
    let adds = match keep_i {
        Some(keep_i) => {
            module.section("An empty word adds nothing.");
            let first = keep_i.bit(recipe.code.lane_order()[0]);
            module.define("adds", Expr::and([valid_i.all(), first])).all()
        }
        None => valid_i.all(),
    };
    let start = start_i.all();
    shell.hold_state(recipe, start, adds, stepped.all(), current.all());
    finish(&mut shell.module, recipe.code, &shell.state_q, &shell.crc_o, &shell.match_o);
    Ok(helpers)
}
