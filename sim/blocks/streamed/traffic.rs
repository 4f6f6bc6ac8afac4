//! The words that each block is sent.

use itertools::{Itertools, iproduct};

use super::damage::Damage;
use super::frames::Source;
use super::framing::Framing;
use super::schedule::Schedule;
use crate::bits::Bits;
use crate::random::Random;
use crate::sim::blocks::kind::Target;
use crate::sim::contract::stream_driver::{Frames, StreamDriver};
use crate::sim::contract::{Driver, Flow};
use crate::sim::model::LinearModel;

/// More codewords than a decoder holds besides those in its solvers, and the blocks in the RAMs
/// that interleaving adds.
const BACKLOG: usize = 5;
const REORDERED: usize = 4;

pub fn of_encoder(driver: &mut Driver, target: &Target) -> Flow {
    let framing = Framing::of(target);
    let (k, latency) = (framing.model.data_width(), 1 + usize::from(framing.stream.registered));
    let block = |random: &mut Random| framing.inputs(&random.bits(k), random);
    let source = Source { framing, length: framing.data_words(), block: &block };
    let stream = &mut StreamDriver::start(driver, latency)?;
    stream.part("all ones, all zeros and a one at each end, back to back", |stream| {
        for data in [Bits::ones(k), Bits::zeros(k), Bits::unit(k, 0), Bits::unit(k, k - 1)] {
            let words = framing.inputs(&data, &mut stream.driver.random);
            source.send(stream, words, None)?;
        }
        Ok(())
    })?;
    source.send_bad_frames(stream)?;
    let make = |random: &mut Random| source.any_frame(block(random), random);
    let (words, backlog) = (framing.words(), 2 * framing.data_words() + 2 * latency + 2);
    stream.exercise(&Frames { noun: "block", make: &make, words, backlog })
}

pub fn of_decoder(driver: &mut Driver, target: &Target) -> Flow {
    let framing = Framing::of(target);
    let (model, words, turns) = (framing.model, framing.words(), framing.turns());
    let with = |codeword: Damage, random: &mut Random| {
        framing.damaged(&framing.block_around(codeword, random), random)
    };
    // Only its flag tells a bad frame from one that can be corrected.
    let block = |random: &mut Random| with(framing.errors(model.corrects().min(1), random), random);
    let source = Source { framing, length: words, block: &block };
    let filling = if framing.stream.obeys_last { words - 1 } else { 0 };
    let schedule = Schedule::new(framing);
    let stream = &mut StreamDriver::start(driver, schedule.latency() + filling)?;
    for (name, blocks) in chosen_blocks(framing, &mut stream.driver.random) {
        stream.part(name, |stream| {
            blocks.iter().try_for_each(|damage| {
                let words = framing.damaged(damage, &mut stream.driver.random);
                source.send(stream, words, None)
            })
        })?;
    }
    source.send_bad_frames(stream)?;
    let make =
        |random: &mut Random| source.any_frame(with(framing.any_damage(random), random), random);
    let reordered = if turns > 1 { REORDERED * words } else { 0 };
    let backlog = (BACKLOG + schedule.solvers) * words / turns + reordered + 16;
    stream.exercise(&Frames { noun: "block", make: &make, words, backlog })
}

/// The damage to the first blocks, with a name for each part of the traffic.
fn chosen_blocks(framing: Framing, random: &mut Random) -> Vec<(String, Vec<Damage>)> {
    let (t, turns, lane) = (framing.model.corrects(), framing.turns(), &framing.model.lane());
    let by_weight = (0..=t + 2).map(|weight| framing.errors(weight, random)).collect_vec();
    let hard = hard_errors(Framing { model: lane, ..framing }, random);
    let hard = hard.into_iter().map(Damage::from).collect_vec();
    let erasures = framing.model.has_erasures().then(|| framing.erasures(random));
    // A codeword that fails would hide the verdict on another in its block.
    let mut blocks = |within: &[Damage], others: &[Damage]| {
        let shares = within.chunks(turns).chain(others.chunks(1)).enumerate();
        shares.map(|(at, given)| framing.block_of(given, at % turns, random)).collect_vec()
    };
    let (within, beyond) = by_weight.split_at(t + 1);
    let mut parts = vec![
        (format!("blocks with 0 to {} errors, back to back", t + 2), blocks(within, beyond)),
        (
            "errors at both ends, in the checks, and as if outside the block".to_owned(),
            blocks(&[], &hard),
        ),
    ];
    if let Some([within, beyond]) = erasures {
        let name = format!("1 to {} erasures with errors, and too many of either", framing.mends());
        parts.push((name, blocks(&within, &beyond)));
    }
    if turns > 1 {
        let worst = vec![within[t].clone(); turns];
        let name = "the most errors in every codeword, and too many in each in turn".to_owned();
        parts.push((name, blocks(&worst, &vec![beyond[0].clone(); turns])));
    }
    if framing.is_wide() {
        let name = "errors in each lane, and several in a word".to_owned();
        parts.push((name, framing.in_each_lane(random)));
        let name = "errors in each two lanes of a word".to_owned();
        parts.push((name, framing.pairs_in_a_word(random)));
        let name = "errors as if in each symbol of the padding, and beyond it".to_owned();
        parts.push((name, framing.as_if_in_padding()));
    }
    if framing.model.has_erasures() {
        let name = "the most erasures at either end, as noise, zeros and ones".to_owned();
        parts.push((name, framing.lost_packets(random)));
    }
    parts.retain(|(_, blocks)| !blocks.is_empty());
    parts
}

/// Errors that random ones would seldom be.
fn hard_errors(framing @ Framing { model, .. }: Framing, random: &mut Random) -> Vec<Bits> {
    let (n, k, r) = (model.code_width(), model.data_width(), model.check_width());
    let (width, t) = (model.codeword().symbol_width(), model.corrects().max(1));
    let mut errors = vec![
        Bits::from_indices(n, n - t * width..n),
        Bits::from_indices(n, 0..t * width),
        // In an extended code, the overall parity bit is the one error too many.
        Bits::from_indices(n, 0..(t + 1) * width),
        Bits::from_indices(n, [0, n - 1]),
        Bits::from_indices(n, [r - 1, r]),
        random.symbols_of_weight(r / width, width, t).resized(n),
        framing.turned(&model.error_with_syndrome(&Bits::unit(r, r - 1))),
    ];
    // Until its last steps a solver takes these for no error, or for a few that it can mend.
    let late = model.codeword().as_linear().map_or(Vec::new(), LinearModel::errors_seen_late);
    errors.extend(late.iter().map(|error| framing.turned(error)));
    for (last, weight) in iproduct!(late.last(), [1, t - 1, t].into_iter().unique()) {
        errors.push(&framing.turned(last) ^ &random.symbols_of_weight(n / width, width, weight));
    }
    // A codeword that is moved until a symbol drops off its end looks like one error out there. An
    // overall parity bit must stay behind, and only the model knows whether there is one.
    let [first, last] =
        [k - 1, 0].map(|bit| &framing.encode(&Bits::unit(k, bit)) ^ &framing.offset());
    for fixed in 0..=usize::from(width == 1) {
        let up = Bits::zeros(fixed + width).joined(&first.slice(fixed..n - width));
        let down = Bits::zeros(fixed).joined(&last.slice(fixed + width..n)).resized(n);
        errors.extend([up, down]);
    }
    errors
}
