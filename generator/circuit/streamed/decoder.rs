//! The streamed decoder. A block passes four stages, each of which can hold another block:
//!
//! ```text
//! input --> syndromes --> solver --> search --> error banks --+
//!   |                                                         v
//!   +-----> FIFO of data words ----------------------------> XOR --> output
//! ```
//!
//! A code that only detects has no solver, search or banks.

use super::arithmetic::Operators;
use super::buffers::{ErrorBanks, Fifo};
use super::control::{Counter, set_or_clear};
use super::erasures::Erasures;
use super::framing::{DecoderPorts, Ports, Shape};
use super::intake::{Intake, Progress};
use super::networks::Networks;
use super::search::{Search, Verdict};
use super::solver::{Folding, Solver};
use super::stages::Stages;
use super::syndromes::Syndromes;
use crate::circuit::whole_bytes;
use crate::ir::{Expr, HIGH, Module};
use crate::spec::Spec;

/// Without `operators`, it only detects.
pub fn build(
    spec: &Spec,
    shape: &Shape,
    operators: Option<&Operators>,
    networks: &mut Networks,
) -> Module {
    let stages = Stages(spec.stream.latency);
    let mut module = Module::new(format!("{}_stream_decoder", spec.name), &summary(shape, stages));
    let m = &mut module;
    let DecoderPorts { ports, erased_i, errors_o } = DecoderPorts::declare(m, spec, shape);
    let Ports { ref sync, input, output } = ports;
    let has_space = m.bit("has_space");
    let next_is_free = m.bit("next_is_free");
    let sending = m.bit("sending");
    let fetches = m.bit("fetches");

    let intake = Intake::open(m, spec.stream, input, shape.words);
    m.section("Input: a block's last word waits until the next stage is free.");
    let index = Counter::over(m, "index", [0, shape.words - 1], stages.any());
    let ready = m.define("ready", has_space & (!index.at_end | next_is_free));
    let takes = m.define("takes", intake.valid & ready);
    let arrived = m.define("arrived", takes & index.at_end);
    let mut is_data = shape.is_data(index.value);
    if stages.any() {
        let in_data = m.bit("in_data");
        let stays = in_data & index.value.is_not(shape.data_words - 1);
        m.update(&sync.when(takes), in_data.takes(index.at_end | stays).reset_to(HIGH));
        is_data = in_data.into();
    }
    let stores = m.define("stores", takes & is_data);
    intake.assign_ready(m, ready);
    m.update(&sync.when(takes), index.counts());
    let (taking, ends) = (sync.when(takes), index.at_end.into());
    let label = intake.follow(m, sync, Progress { taking, index: index.value, ends });

    let taken = shape.taken_in(m, intake.data);
    let unmasked = shape.masked(m, taken.into(), index.value);
    let word = m.define_if_new("unmasked", unmasked);
    let syndromes = Syndromes::build(m, shape, networks, sync, [takes, arrived], word, index.value);
    let erasures = shape.with_erasures().map(|rs| {
        m.section("Erasures: their locators are kept for the solver.");
        let erased = intake.with_word(m, "erased", erased_i);
        Erasures::note(m, rs, shape.words, &sync.when(takes), erased, index.at_end)
    });
    let fifo = Fifo { data: syndromes.word, push: stores, pop: fetches, has_space };
    let received = fifo.build(m, shape, stages, sync);

    let verdict = if let Some(operators) = operators {
        let multiplier = &operators.multiplier;
        let solver =
            Solver { syndromes, erasures, start: arrived, is_free: next_is_free, multiplier };
        let (solution, solvers) = solver.build(m, shape, stages, sync);
        let search = Search { solution, output_is_busy: sending, operators, networks };
        let mut verdict = search.build(m, shape, stages, sync);
        verdict.stages.splice(0..0, solvers);
        verdict
    } else {
        m.section("Any syndrome but zero is a failure.");
        m.assign(next_is_free, !sending);
        let fails = m.define("fails", syndromes.any_is_nonzero());
        Verdict { is_given: arrived, fails, correction: None, stages: Vec::new() }
    };

    m.section("What came in with a block keeps pace with it.");
    let [bad, tags] = [("bad", label.is_bad), ("tags", label.tags)].map(|(name, source)| {
        verdict.stages.iter().fold(source, |earlier, (stage, loads)| {
            m.register(&sync.unreset().when(loads), &format!("{stage}_{name}"), earlier)
        })
    });
    let fails = m.define_if_new("is_flagged", verdict.fails | bad);

    m.section("Output: fetch a word whenever there is room for it.");
    let (judging, fetching) = (sync.when(verdict.is_given), sync.when(fetches));
    let valid_q = m.bit("valid_q");
    let sent = Counter::over(m, "sent", [0, shape.data_words - 1], stages.any());
    let room = m.define("room", !valid_q | output.ready);
    m.assign(fetches, sending & room);
    m.update(sync, set_or_clear(sending, verdict.is_given, fetches & sent.at_end));
    m.update(&sync.when(room), valid_q.takes(sending));
    m.update(&fetching, sent.counts());
    let last_q = m.register(&fetching.unreset(), "last_q", sent.at_end);
    m.assign(output.valid, valid_q);
    m.assign(output.last, last_q);

    m.section("The verdict goes with every word of its block.");
    let with_each_word = |m: &mut Module, name: &str, value: Expr| {
        let of_block = m.register(&judging.unreset(), &format!("block_{name}"), value);
        m.register(&fetching.unreset(), &format!("{name}_q"), of_block)
    };
    let failed_q = with_each_word(m, "failed", fails.into());
    let tags = with_each_word(m, "tags", tags.into());
    output.assign_sidebands(m, failed_q, tags);
    let word = if let Some(correction) = verdict.correction {
        let errors_q = with_each_word(m, "errors", fails.choose(0, &correction.errors));
        m.assign(errors_o, errors_q);
        let banks = ErrorBanks { correction, swap: verdict.is_given, fetches, index: sent.value };
        let flips = banks.build(m, shape, sync);
        failed_q.choose(received, received ^ flips)
    } else {
        m.assign(errors_o, 0);
        received.into()
    };
    let word = shape.mirrored(m, "word_out", word);
    m.assign(output.data, word);
    whole_bytes::pad(m, spec.stream);
    module
}

/// The clocks between blocks, and from the last word in to the first word out.
pub fn period_and_latency(shape: &Shape, stages: Stages) -> (usize, usize) {
    match shape.mends {
        0 => (shape.words, 2),
        _ => {
            let folding = Folding::of(shape);
            (shape.words.max(folding.period()), folding.clocks() + shape.words + stages.depth() + 3)
        }
    }
}

fn summary(shape: &Shape, stages: Stages) -> String {
    let (period, latency) = period_and_latency(shape, stages);
    format!(
        "Gives the data words of each block, corrected, or as received if that fails. Unless it is \
         held up, it takes a block every {period} clocks, and gives the first word {latency} \
         clocks after it took the last."
    )
}
