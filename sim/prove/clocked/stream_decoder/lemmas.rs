//! Guesses at how a generated decoder's registers, found by their names, relate to the contract's.
//!
//! Its counters are too deep for a model checker to find these relations, and with them the proof
//! is an induction over one step. They are no part of the contract: each is proved or dropped.

use itertools::{Itertools, chain};

use super::buffers::{Banks, Fifo};
use super::handshake::Handshake;
use super::labels::Labels;
use crate::error::Result;
use crate::sim::blocks::streamed::Schedule;
use crate::sim::logic::Lit;
use crate::sim::prove::clocked::guesses::{Guesses, WIDTH, number};
use crate::sim::prove::clocked::stream_intake::Intake;

pub fn guess(
    mut guesses: Guesses,
    schedule: Schedule,
    (stream, fifo, banks): (&Handshake, &Fifo, Option<&Banks>),
    (intake, labels): (&Intake, &Labels),
) -> Result<Vec<Lit>> {
    guesses.all_known()?;
    guesses.counters(schedule, stream, fifo)?;
    let is_leaving = guesses.stages(schedule, stream)?;
    let is_first = guesses.p.is(&stream.index, 0);
    guesses.intake(intake, is_first)?;
    guesses.labels(schedule, labels, is_leaving)?;
    banks.map(|banks| guesses.banks(schedule, banks)).transpose()?;
    Ok(guesses.lemmas)
}

/// The name of each solver in the row, and the start of the names of its registers.
fn solvers(schedule: Schedule) -> Vec<(String, String)> {
    match schedule.solvers {
        1 => vec![("solver".to_owned(), String::new())],
        count => (0..count).map(|at| (format!("solver{at}"), format!("solver{at}_"))).collect(),
    }
}

impl Guesses<'_, '_> {
    /// The decoder counts words as the contract does.
    fn counters(&mut self, schedule: Schedule, stream: &Handshake, fifo: &Fifo) -> Result<()> {
        let Schedule { words, data_words, .. } = schedule;
        for (name, count, modulus) in [
            ("index", &stream.index, words),
            ("sent", &stream.next_place, data_words),
            ("back", &fifo.back, fifo.size),
            ("front", &fifo.front, fifo.size),
        ] {
            let theirs = self.word(name)?;
            self.equal(&[], &theirs, count);
            self.at_most(&[], count, &number(modulus - 1));
        }
        self.holds(&[], !fifo.is_full);
        self.ends("index", words - 1)?;
        self.ends("sent", data_words - 1)?;
        if schedule.depth > 2 {
            self.lookahead(schedule, stream, fifo)?;
        }
        let [sending, failed] = self.flags(["sending", "block_failed"])?;
        let report = [vec![failed], self.word("block_tags")?, self.word("block_errors")?].concat();
        let is_between_blocks = self.p.is(&stream.next_place, 0);
        self.holds(&[!sending], is_between_blocks);
        self.equal(&[!is_between_blocks], &report, &stream.report);
        Ok(())
    }

    /// A counter's flag, which may be a register, shows its `last` value.
    fn ends(&mut self, counter: &str, last: usize) -> Result<()> {
        if let [ends] = self.word(&format!("{counter}_ends"))?[..] {
            let count = self.word(counter)?;
            let is_last = self.p.is(&count, last);
            self.equal(&[], &[ends], &[is_last]);
        }
        Ok(())
    }

    /// With `stream_latency`, the input's conditions are registers.
    fn lookahead(&mut self, schedule: Schedule, stream: &Handshake, fifo: &Fifo) -> Result<()> {
        let behind = self.p.counted(&fifo.back, Lit::TRUE, fifo.size);
        let further = self.p.counted(&behind, Lit::TRUE, fifo.size);
        let is_full = self.p.same(&behind, &fifo.front);
        let in_data = self.p.is_below(&stream.index, schedule.data_words);
        for (name, ours) in [
            ("behind", behind),
            ("two_behind", further),
            ("has_space", vec![!is_full]),
            ("in_data", vec![in_data]),
        ] {
            let theirs = self.word(name)?;
            self.equal(&[], &theirs, &ours);
        }
        Ok(())
    }

    /// Whether the search has a word, and then whether each register after it has.
    fn occupied(&mut self, schedule: Schedule) -> Result<Vec<Lit>> {
        let later = (1..=schedule.depth).map(|stage| format!("valid{stage}"));
        chain!(["searching".to_owned()], later).map(|name| Ok(self.flags([&name])?[0])).collect()
    }

    /// Each block that is owed is in one stage, and the output has been idle for no longer than
    /// the oldest needs to get where it is. Returns whether one is leaving the search.
    fn stages(&mut self, schedule: Schedule, stream: &Handshake) -> Result<Lit> {
        let [searching, sending] = self.flags(["searching", "sending"])?;
        if schedule.steps == 0 {
            self.equal(&[], &stream.owed, &[sending]);
            self.equal(&[], &stream.idle, &[]);
            return Ok(Lit::FALSE);
        }
        let mut in_solvers = Vec::new();
        for (number, (_, prefix)) in solvers(schedule).iter().enumerate() {
            in_solvers.extend(self.solver(schedule, number, prefix)?);
        }
        let is_leaving = self.search(schedule)?;
        let places = chain!(in_solvers.iter().map(|it| it.0), [searching, is_leaving, sending]);
        let blocks = self.total(&places.collect_vec().chunks(1).collect_vec());
        self.equal(&[], &stream.owed, &blocks);

        let (Schedule { words, depth, .. }, idle) = (schedule, &stream.idle);
        let (solver, found) = (schedule.solving(), self.word("found")?);
        let idle_at_the_end = self.total(&[idle, &found]);
        let valid = self.occupied(schedule)?;
        self.at_most(&[], idle, &number(solver + words + depth + 1));
        self.at_most(&[!sending, valid[depth]], &idle_at_the_end, &number(solver + words + depth));
        let mut are_empty = vec![!sending];
        let in_search = (0..=depth).rev().map(|stage| (valid[stage], number(solver + stage)));
        for (stage, most) in chain!(in_search, in_solvers.into_iter().rev()) {
            are_empty.push(!stage);
            self.at_most(&are_empty, idle, &most);
        }
        Ok(is_leaving)
    }

    /// Each stage has the label of its block.
    fn labels(&mut self, schedule: Schedule, labels: &Labels, is_leaving: Lit) -> Result<()> {
        let [searching, sending, failed] = self.flags(["searching", "sending", "block_failed"])?;
        let mut stages = Vec::new();
        for (name, prefix) in solvers(schedule) {
            let [solving, solved] = self.solver_flags(&prefix)?;
            stages.push((name, self.p.or(solving, solved)));
        }
        stages.extend([("tried".to_owned(), searching), ("found".to_owned(), is_leaving)]);
        let mut behind = number(0);
        for (stage, is_busy) in stages {
            let [bad] = self.flags([&format!("{stage}_bad")])?;
            let theirs = [vec![bad], self.word(&format!("{stage}_tags"))?].concat();
            let label = labels.before(self.p, &behind);
            self.equal(&[is_busy], &theirs, &label);
            behind = self.total(&[&behind, &[is_busy]]);
        }
        let (tags, errors) = (self.word("block_tags")?, self.word("block_errors")?);
        let label = labels.before(self.p, &behind);
        self.equal(&[sending], &tags, &label[1..]);
        self.holds(&[sending, label[0]], failed);
        self.equal(&[sending, label[0]], &errors, &[]);
        Ok(())
    }

    fn solver_flags(&mut self, prefix: &str) -> Result<[Lit; 2]> {
        self.flags([&format!("{prefix}solving"), &format!("{prefix}solved")])
    }

    /// Of the solver that has `before` others ahead of it in the row. Returns whether it is working
    /// and whether it is done, each with the most clocks spent on a block that has not got so far.
    fn solver(
        &mut self,
        schedule: Schedule,
        before: usize,
        prefix: &str,
    ) -> Result<[(Lit, Vec<Lit>); 2]> {
        let Schedule { steps, phases, solvers, .. } = schedule;
        let [first, end] = [before, before + 1].map(|shares| shares * steps / solvers);
        let [solving, solved] = self.solver_flags(prefix)?;
        let [step, phase] = ["step", "phase"].map(|name| format!("{prefix}{name}"));
        self.holds(&[solving], !solved);
        for (name, least, most) in [(&step, first, end - 1), (&phase, 0, phases - 1)] {
            let count = self.word(name)?;
            self.ends(name, most)?;
            self.at_most(&[], &number(least), &count);
            self.at_most(&[], &count, &number(most));
            self.equal(&[!solving], &count, &number(least));
        }
        let (step, phase) = (self.word(&step)?, self.word(&phase)?);
        let shifted = |bit: usize| [&vec![Lit::FALSE; bit][..], &step].concat();
        let terms = (0..WIDTH).filter(|bit| phases >> bit & 1 == 1).map(shifted).collect_vec();
        let so_far = self.total(&[&phase, &number(before)]);
        let elapsed = terms.iter().fold(so_far, |sum, term| self.total(&[&sum, term]));
        Ok([(solving, number((first + before).saturating_sub(1))), (solved, elapsed)])
    }

    /// `found` follows `tried` by the words in the registers between them, which have gaps
    /// only between blocks. Returns whether they hold the end of a block.
    fn search(&mut self, schedule: Schedule) -> Result<Lit> {
        let last = number(schedule.words - 1);
        let (valid, depth) = (self.occupied(schedule)?, schedule.depth);
        let (tried, found) = (self.word("tried")?, self.word("found")?);
        let between = self.total(&valid[1..].chunks(1).collect_vec());
        let is_leaving = !self.is_at_most(&between, &found);
        let lap = self.p.masked(is_leaving, &number(schedule.words));
        let (ahead, behind) = (self.total(&[&tried, &between]), self.total(&[&found, &lap]));
        self.equal(&[], &ahead, &behind);
        for (count, is_busy) in [(&tried, valid[0]), (&found, valid[depth])] {
            self.at_most(&[], count, &last);
            self.equal(&[!is_busy], count, &last);
        }
        for stage in 1..=depth {
            let (ends_block, is_whole) =
                ([valid[stage], !valid[stage - 1]], self.p.all(valid[stage..].iter().copied()));
            self.holds(&ends_block, is_whole);
            self.equal(&ends_block, &found, &number(depth - stage));
        }
        self.ends("tried", 0)?;
        self.ends("found", 0)?;
        Ok(is_leaving)
    }

    /// While a finished block waits for the output, its last write is repeated, and the decoder's
    /// own bank has not yet changed.
    fn banks(&mut self, schedule: Schedule, banks: &Banks) -> Result<()> {
        let [bank, sending] = self.flags(["bank", "sending"])?;
        let has_word = self.occupied(schedule)?[schedule.depth];
        let (found, last) = (self.word("found")?, number(schedule.data_words - 1));
        let (waits, in_data) = (self.p.xor(bank, banks.filling), self.is_at_most(&found, &last));
        self.holds(&[waits], has_word);
        self.holds(&[waits, !self.p.reset], banks.repeats);
        self.equal(&[waits], &found, &[]);
        self.equal(&[waits], &banks.place, &last);
        self.equal(&[!in_data], &banks.place, &last);
        self.equal(&[!waits, in_data], &banks.place, &found);
        let (filled, reading) = (self.total(&[&[sending], &[waits]]), self.p.xor(bank, sending));
        self.equal(&[], &banks.filled, &filled);
        self.equal(&[], &[banks.reading], &[reading]);
        Ok(())
    }
}
