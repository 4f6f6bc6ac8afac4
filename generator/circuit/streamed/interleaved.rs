//! The streamed decoder of interleaved codewords. One decoder serves them all, between two RAMs:
//!
//! ```text
//! input --> split into codewords --> decoder --> merge them again --> output
//! ```

use super::arithmetic::Operators;
use super::decoder;
use super::framing::{DecoderPorts, Ports, Shape};
use super::intake::{Intake, Progress};
use super::networks::Networks;
use super::stages::Stages;
use super::transposer::{Order, Transposer};
use crate::circuit::whole_bytes;
use crate::ir::{LOW, Module, Signal, connect, when};
use crate::spec::Spec;

/// The decoder of one `codeword`, and that of a `block` around it.
pub fn build(
    spec: &Spec,
    block: &Shape,
    codeword: &Shape,
    operators: Option<&Operators>,
    networks: &mut Networks,
) -> [Module; 2] {
    let mut inner = spec.clone();
    (inner.name, inner.stream) = (format!("{}_lane", spec.name), spec.stream.of_lane());
    let lane = decoder::build(&inner, codeword, operators, networks);

    let summary = summary(block, codeword, Stages(spec.stream.latency));
    let mut module = Module::new(format!("{}_stream_decoder", spec.name), &summary);
    let m = &mut module;
    let DecoderPorts { ports, erased_i, errors_o } = DecoderPorts::declare(m, spec, block);
    let Ports { ref sync, input, output } = ports;
    let mut wire = |port: &str, name: &str| {
        lane.find_port(port).map(|port| m.signal(&format!("lane_{name}"), port.signal.ty))
    };
    let tags = wire("m_axis_tid", "tags");
    let [ready, valid, data, last, user, errors] = [
        ("s_axis_tready", "ready"),
        ("m_axis_tvalid", "valid"),
        ("m_axis_tdata", "data"),
        ("m_axis_tlast", "last"),
        ("m_axis_tuser", "failed"),
        ("errors_o", "errors"),
    ]
    .map(|(port, name)| wire(port, name).expect("every decoder has it"));

    let intake = Intake::open(m, spec.stream, input, block.words);
    m.section("Input: a block is written to one bank as it comes, in turns.");
    let incoming = ([block.turns, codeword.words], Order::InTurns);
    let split = Transposer::open(m, sync, "split", incoming, intake.valid);
    intake.assign_ready(m, split.ready);
    let mut word = intake.data;
    if erased_i != LOW {
        let erased = intake.with_word(m, "erased", erased_i);
        word = m.define("marked_word", word.joined(erased));
    }
    let (index, ends) = (split.place.index, split.place.ends_block.into());
    let label = intake.follow(m, sync, Progress { taking: sync.when(split.takes), index, ends });
    m.section("Once it is whole it is read a codeword at a time, while the other bank fills.");
    let labels = [("bad", label.is_bad.into()), ("tags", label.tags.into())];
    let split = split.close(m, sync, word, labels, ready);

    m.section("Each codeword is decoded, and its data is written to a second RAM.");
    let outgoing = ([block.turns, codeword.data_words], Order::ByCodeword);
    let merge = Transposer::open(m, sync, "merge", outgoing, valid);
    let [bad, split_tags] = split.labels.map(|label: Signal| (label != LOW).then_some(label));
    let (bad, no_last) = (bad.map(|bad| m.define("lane_bad", bad.gather(0..1))), m.bit("no_last"));
    m.assign(no_last, LOW);
    let ties = connect("", sync)
        .tie("s_axis_tdata", split.word.gather(0..block.width))
        .tie("s_axis_tvalid", split.valid)
        .tie("s_axis_tlast", no_last)
        .tie("s_axis_tready", ready)
        .tie_optional("s_axis_tuser", bad)
        .tie_optional("s_axis_tid", split_tags)
        .tie_optional("erased_i", (erased_i != LOW).then(|| split.word.bit(block.width)))
        .tie("m_axis_tdata", data)
        .tie("m_axis_tvalid", valid)
        .tie("m_axis_tlast", last)
        .tie("m_axis_tready", merge.ready)
        .tie("m_axis_tuser", user)
        .tie_optional("m_axis_tid", tags)
        .tie("errors_o", errors);
    m.instance(&lane, "lane", ties);
    m.leave_unread(last, "lane_last", "A counter finds the ends of codewords.");

    m.section("A block fails if any of its codewords does. Otherwise their errors add up.");
    let (failed_q, total_q) = (m.bit("failed_q"), m.signal("total_q", errors_o.ty));
    let failed = m.define("any_failed", failed_q | user.bit(0));
    let total = m.define("total", total_q + errors.zero_extended(total_q.width()));
    m.update(
        &sync.when(merge.takes & merge.place.symbol.at_end),
        when(merge.place.ends_block, [failed_q.takes(LOW), total_q.takes(0)])
            .otherwise([failed_q.takes(failed), total_q.takes(total)]),
    );
    let counted = m.define("counted", failed.choose(0, total));

    m.section("Output: once a block is whole, it is read in turns again.");
    let tags = tags.unwrap_or(LOW).into();
    let labels = [("bad", failed.into()), ("tags", tags), ("errors", counted.into())];
    let merge = merge.close(m, sync, data, labels, output.ready);
    let [failed, tags, errors] = merge.labels;
    let last_q = m.register(&merge.fetching.unreset(), "last_q", merge.ends_block);
    m.assign(output.data, merge.word);
    m.assign(output.valid, merge.valid);
    m.assign(output.last, last_q);
    output.assign_sidebands(m, failed, tags);
    m.assign(errors_o, errors);
    whole_bytes::pad(m, spec.stream);
    [lane, module]
}

fn summary(block: &Shape, codeword: &Shape, stages: Stages) -> String {
    let (_, of_lane) = decoder::period_and_latency(codeword, stages);
    let latency = block.words + of_lane + codeword.data_words + 2;
    format!(
        "Gives the data words of each block, corrected. A codeword for which that fails leaves as \
         received, and flags its block. Unless it is held up, it takes a block every {} clocks, \
         and gives the first word {latency} clocks after it took the last.",
        block.words
    )
}
