//! The vectors for an encoder or decoder with `latency`.

use std::cell::RefCell;

use super::block_vectors;
use super::plan::{Plan, Vector};
use super::script::Script;
use super::vectors::Target;
use crate::design::Design;
use crate::sim::interface::Block;
use crate::sim::model::{BlockModel, Levels, Machine, Pipeline};
use crate::text::grouped;

/// The words that the block would get without registers, back to back, then irregular traffic.
pub fn write(plan: &mut Plan, model: &BlockModel, target: Target) {
    let Target { design, block, random } = target;
    let (inner, latency) = (block.without_registers(), design.spec.timing.latency);
    let effort = plan.effort.for_sequence();
    let words = block_vectors::plan(Plan::new(random.fork(0), effort), model, &inner, random);
    let pending = RefCell::new(Levels::new());
    let machine = Pipeline::new(latency, |_: &Levels| pending.take());
    let mut script = Script::new(machine, block, design.spec.reset, &random.fork(1));
    let offer = |index: usize, controls: Levels| {
        let vector = words.vector(index);
        pending.replace(results(&inner, &vector));
        controls.with(&inner.inputs[0].name, vector.inputs[0].clone())
    };

    script.reset(script.enabled(false));
    for index in 0..words.len() {
        script.cycle(offer(index, script.enabled(true).with("valid_i", true)));
        if index + 1 == words.len() || words.describe(index + 1) != words.describe(index) {
            script.close(plan, words.describe(index));
        }
    }
    let cycles = plan.effort.samples(model.code_width());
    let traffic = |script: &mut Script<_>| {
        let [stalled, idle] = [4, 4].map(|odds| script.random.one_in(odds));
        offer(script.random.below(words.len()), script.enabled(!stalled).with("valid_i", !idle))
    };
    // Calm at first, so that words get through however long the pipeline is.
    for _ in 0..cycles / 2 + 2 * latency {
        let inputs = traffic(&mut script);
        script.cycle(inputs);
    }
    script.roam(cycles / 2, traffic);
    script.close(
        plan,
        &format!("{} mixed words with gaps and resets", grouped(cycles + 2 * latency)),
    );
}

/// The reference for `block` on any words.
pub fn machine<'a>(
    design: &Design,
    model: &'a BlockModel,
    block: &Block,
) -> impl Machine + use<'a> {
    let inner = block.without_registers();
    Pipeline::new(design.spec.timing.latency, move |inputs: &Levels| {
        let word = inputs.word(&inner.inputs[0].name).clone();
        results(&inner, &block_vectors::vector(model, &inner, vec![word]))
    })
}

fn results(inner: &Block, vector: &Vector) -> Levels {
    let bound = inner
        .outputs
        .iter()
        .zip(&vector.expected)
        .filter_map(|(pin, value)| Some((pin, value.clone()?)));
    bound.fold(Levels::new(), |levels, (pin, value)| levels.with(&pin.name, value))
}
