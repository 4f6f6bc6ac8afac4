//! The vectors for the engine of an additive checksum.

use super::framing::Framed;
use crate::bits::Bits;
use crate::sim::blocks::kind::Target;
use crate::sim::model::ChecksumModel;
use crate::sim::model::checksum::ChecksumEngine;
use crate::sim::stimulus::{Plan, Script};
use crate::text::grouped;

/// The long message carries this many bits beyond a word.
const LONG_MESSAGE_BITS: usize = 12;

pub(super) fn write(plan: &mut Plan, model: ChecksumModel, target: &Target) {
    let (width, latency) = (model.data_width(), target.design.spec.timing.latency);
    let engine = Framed::new(ChecksumEngine::new(model, latency), target.block, latency);
    let mut script = target.script(engine);
    let send = |script: &mut Script<_>, words: &[Bits]| {
        for (index, word) in words.iter().enumerate() {
            let controls = script.enabled(true).with("start_i", index == 0).with("valid_i", true);
            script.cycle(controls.with("data_i", word.clone()));
        }
    };
    script.reset(script.enabled(false));
    (0..width).for_each(|bit| send(&mut script, &[Bits::ones(width), Bits::unit(width, bit)]));
    send(&mut script, &vec![Bits::ones(width); 300]);
    script.close(plan, "a carry from every bit");

    for bit in 0..width {
        let words = [(); 3].map(|()| script.random.bits(width.saturating_sub(2)).resized(width));
        let sum = model.sum(&words).resized(width);
        for last in [&sum ^ &Bits::unit(width, bit), sum] {
            send(&mut script, &[&words[..], &[last]].concat());
        }
    }
    script.close(plan, "messages that end in their sum, or one bit from it");

    let cycles = plan.effort.samples(width);
    script.roam(cycles, |script| {
        let [stalled, start, idle] = [4, 8, 4].map(|odds| script.random.one_in(odds));
        script.enabled(!stalled).with("start_i", start).with("valid_i", !idle)
    });
    script.close(
        plan,
        &format!("{} random cycles with resets at and between edges", grouped(cycles)),
    );

    let Some(wait) = plan.effort.long_wait(width) else { return };
    // After 2^i of these the sum has one bit set. A zero then misses a match by that bit alone.
    let half = Bits::unit(width, width - 1);
    let halves_and_zeros = (1..=1_usize << LONG_MESSAGE_BITS).flat_map(|count| {
        [half.clone()].into_iter().chain(count.is_power_of_two().then(|| Bits::zeros(width)))
    });
    let mut words: Vec<Bits> = halves_and_zeros.collect();
    words.push(Bits::ones(width));
    send(&mut script, &words);
    let goes_on = script.enabled(true).with("start_i", false);
    if target.design.spec.timing.clock_enable {
        script.repeat(wait, &script.enabled(false));
    }
    script.repeat(wait, &goes_on.clone().with("valid_i", false));
    script.repeat(latency + 1, &goes_on.with("valid_i", true));
    let reach = match width + LONG_MESSAGE_BITS {
        reached if reached < model.width() => {
            format!(", whose sum reaches only {reached} of the {} bits", model.width())
        }
        _ => String::new(),
    };
    let (length, wait) = (grouped(words.len()), grouped(wait));
    script
        .close(plan, &format!("a message of {length} words{reach}, and a pause of {wait} cycles"));
}
