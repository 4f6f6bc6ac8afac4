//! What a decoder's two streams must do, whatever their data.

use itertools::chain;

use crate::error::Result;
use crate::sim::blocks::streamed::Schedule;
use crate::sim::contract::sidebands;
use crate::sim::logic::Lit;
use crate::sim::prove::clocked::outlet::stays_until_taken;
use crate::sim::prove::clocked::product::Product;
use crate::sim::prove::clocked::stream_intake::Intake;
use crate::spec::stream::{Sidebands, StreamSpec};

/// The most whole blocks that the contract can count inside a decoder.
pub fn most_blocks(schedule: Schedule) -> usize {
    (schedule.solvers + 4).max(15)
}

/// A word counts as sent from the first clock in which it is offered, the present one included.
pub struct Handshake {
    pub outputs: Vec<Lit>,
    /// Whether the block's next word would be taken, be it from the input or a zero that fills.
    pub is_ready: Lit,
    /// Whether it is taken, and that word's place in its block.
    pub takes: Lit,
    pub index: Vec<Lit>,
    /// Whether a word is offered for the first time, and whether it also ends its block.
    pub is_new: Lit,
    pub ends_block: Lit,
    /// The place in its block of a new word, and of the next word to be sent.
    pub place: Vec<Lit>,
    pub next_place: Vec<Lit>,
    /// The blocks that have wholly arrived, and not been wholly sent.
    pub owed: Vec<Lit>,
    /// For how many clocks before this one a word has been owed, unless one is now offered.
    pub idle: Vec<Lit>,
    /// Whether a block's last word is taken.
    pub arrives: Lit,
    /// The sidebands and then `errors_o`, as they were with the latest word. The flag comes first.
    pub report: Vec<Lit>,
}

impl Handshake {
    /// No port shows when a zero `fills` a short frame. Any guess at it is safe, since the buffers
    /// and the output are held to that guess, and it must not stall.
    pub fn watch(
        p: &mut Product,
        schedule: Schedule,
        stream: StreamSpec,
        (intake, fills): (&Intake, Lit),
    ) -> Result<Self> {
        let accepted = p.control("m_axis_tready");
        let (port_is_ready, is_ready) = intake_ready(p, intake, fills)?;
        let has_word = p.level("m_axis_tvalid")?;
        let word = offered(p, stream, has_word)?;
        let (is_new, earlier) = stays_until_taken(p, [has_word, accepted], &word);

        // A block has its number of words, and one report.
        let report = stream.port_width(schedule.width) + 1..;
        let place = p.counter(schedule.data_words - 1);
        let (is_first, is_last) = (p.is(&place, 0), p.is(&place, schedule.data_words - 1));
        let next_place = p.counted(&place, is_new, schedule.data_words);
        let (goes_on, ends_block) = (p.and(is_new, !is_first), p.and(is_new, is_last));
        p.update(&place, &next_place);
        p.expect("m_axis_tlast", is_new, &[is_last])?;
        p.require_same(goes_on, &word[report.clone()], &earlier[report.clone()]);
        let report = p.choose(has_word, &word[report.clone()], &earlier[report]);

        // No block leaves before it has wholly arrived.
        let (index, is_running) = (p.counter(schedule.words - 1), !p.reset);
        let takes = p.all([intake.has_word, is_ready, is_running]);
        let (next_index, is_whole) =
            (p.counted(&index, takes, schedule.words), p.is(&index, schedule.words - 1));
        p.update(&index, &next_index);
        let arrives = p.and(takes, is_whole);
        let (owed, had_one) = tally(p, most_blocks(schedule), arrives, ends_block);
        p.require(is_new, had_one);

        // The output is never idle for the whole latency while a word is owed.
        let (idle, is_owed) = (p.counter(schedule.latency() - 1), p.any(owed.clone()));
        let (waits, is_due) = (p.and(is_owed, !has_word), p.is(&idle, schedule.latency() - 1));
        let longer = p.sum(&idle, &[Lit::TRUE]);
        let next_idle = p.masked(waits, &longer);
        p.update(&idle, &next_idle);
        p.require(waits, !is_due);
        let idle = p.masked(!has_word, &idle);

        let outputs = [word, vec![port_is_ready, has_word]].concat();
        Ok(Self {
            outputs,
            is_ready,
            takes,
            index,
            is_new,
            ends_block,
            place,
            next_place,
            owed,
            idle,
            arrives,
            report,
        })
    }
}

/// `s_axis_tready`, and whether the block's next word would be taken.
pub fn intake_ready(p: &mut Product, intake: &Intake, fills: Lit) -> Result<(Lit, Lit)> {
    let port_is_ready = p.level("s_axis_tready")?;
    let is_ready = p.mux(intake.is_short, fills, port_is_ready);
    let promised = intake.is_ready(p, is_ready);
    p.require_same(Lit::TRUE, &[port_is_ready], &[promised]);
    Ok((port_is_ready, is_ready))
}

/// All that goes with a word on the output: the data, `tlast`, the sidebands and `errors_o`.
pub fn offered(p: &mut Product, stream: StreamSpec, has_word: Lit) -> Result<Vec<Lit>> {
    let user = stream.sidebands.user.max(1);
    let sidebands = sidebands::ports(Sidebands { user, ..stream.sidebands }).map(|it| it.1);
    let mut word = Vec::new();
    for port in chain!(["m_axis_tdata", "m_axis_tlast"], sidebands, ["errors_o"]) {
        word.extend(p.output(port, has_word)?.expect("a handshake has all its outputs"));
    }
    Ok(word)
}

/// A count that must not pass `most`. One that `comes` is in it from the next clock, and one that
/// `goes` is out at once. Also returns whether there was one before that.
pub fn tally(p: &mut Product, most: usize, comes: Lit, goes: Lit) -> (Vec<Lit>, Lit) {
    let count = p.counter(most);
    let left = p.sum(&count, &vec![goes; count.len()]);
    let (next, has_room) = (p.sum(&left, &[comes]), p.is_below(&left, most));
    p.update(&count, &next);
    p.require(comes, has_room);
    (left, p.any(count))
}
