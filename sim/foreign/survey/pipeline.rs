//! The controls of a module that gives each word a result of its own, some edges later.

use itertools::{Itertools, iproduct};

use super::reading::{ByRole, Reading, assignments};
use super::rig::{Rig, SAMPLES, Setting, Trace};
use crate::bits::Bits;
use crate::sim::prove::Tap;

/// What one cycle under some setting does. With one stage, it may pass for several of these.
#[derive(Default)]
struct Effect {
    /// It drops every word.
    clears: bool,
    /// It does so before the edge.
    is_immediate: bool,
    /// It drops only its own word.
    skips: bool,
    stalls: bool,
}

impl Rig<'_> {
    /// Every reading in which some of the ports `outputs` are a pipeline's result.
    pub fn pipelines(&self, outputs: &[Vec<Tap>]) -> Vec<Reading> {
        let (flags, words): (Vec<_>, Vec<_>) = outputs.iter().cloned().partition(|p| p.len() == 1);
        let results = if words.is_empty() { flags.clone() } else { vec![words.concat()] };
        let mut readings = Vec::new();
        for shown in &results {
            let flags = flags.iter().filter(|flag| *flag != shown).map(|flag| Some(flag[0]));
            for ((running, latency), flag) in iproduct!(self.flows(shown), flags.chain([None])) {
                readings.extend(self.pipeline_readings(running, latency, shown, flag));
            }
        }
        readings
    }

    /// Each setting under which a word shows in just one later cycle, with that latency.
    fn flows(&self, shown: &[Tap]) -> Vec<(Setting, usize)> {
        let runs = iproduct!(self.settings(), 0..SAMPLES);
        let runs = runs.map(|(setting, sample)| self.run(sample, self.horizon(), setting));
        let runs = runs.collect_vec();
        // A decoder mends one flipped bit, and a parity misses two.
        let influences = [1, 2, usize::MAX].map(|flips| self.influences(&runs, &[0], flips, shown));
        let flow = |(place, setting)| {
            let own = influences.iter().flat_map(|all| &all[place * SAMPLES..][..SAMPLES]);
            let latency = own.flat_map(|each| each[0].indices()).all_equal_value().ok()?;
            (latency > 0).then_some((setting, latency))
        };
        self.settings().enumerate().filter_map(flow).collect()
    }

    fn pipeline_readings(
        &self,
        running: Setting,
        latency: usize,
        shown: &[Tap],
        flag: Option<Tap>,
    ) -> Vec<Reading> {
        let watched = flag.iter().chain(shown).copied().collect_vec();
        // The stages fill, one cycle is tried, and its word and the next come out.
        let traces = |changed: Setting| {
            let run = |sample| {
                let mut run = self.run(sample, 2 * latency + 2, running);
                run[latency].setting ^= changed;
                // On random words alone, a decoder's error flag would pass for a valid.
                if sample == 0 {
                    run[0].word = Bits::zeros(run[0].word.width());
                }
                run
            };
            let traces = self.traces(&(0..SAMPLES).map(run).collect_vec(), &watched);
            traces.into_iter().map(|trace| trace[latency..].to_vec()).collect_vec()
        };
        let usual = traces(0);
        if flag.is_some() && !usual.iter().flatten().all(|levels| levels.get(0)) {
            return Vec::new();
        }
        let effect =
            |place: usize| (place, Effect::of(&usual, &traces(1 << place), flag.is_some()));
        let effects = self.wires().into_iter().map(effect).collect_vec();
        let those = |acts: fn(&Effect) -> bool| {
            effects.iter().filter(|(_, effect)| acts(effect)).map(|each| each.0).collect_vec()
        };
        let (resets, valids) = (those(|each| each.clears), those(|each| each.skips));
        if flag.is_some() && resets.is_empty() && valids.is_empty() {
            return Vec::new();
        }
        let understood = those(|each| each.clears || each.skips || each.stalls).len();
        let immediate = those(|each| each.is_immediate);
        let candidates = [resets, Vec::new(), valids, those(|each| each.stalls), Vec::new()];
        let reading = |chosen @ [reset, _, valid, ..]: ByRole<Option<usize>>| Reading {
            valid_out: flag,
            asynchronous: reset.is_some_and(|place| immediate.contains(&place)),
            understood: understood + usize::from(flag.is_some()),
            is_plain: valid.is_some() == flag.is_some(),
            ..self.reading(running, chosen, shown, latency)
        };
        assignments(candidates).map(reading).collect()
    }
}

impl Effect {
    /// The traces begin with the cycle that is tried. Any flag is bit 0 of their levels.
    fn of(usual: &[Trace], changed: &[Trace], has_flag: bool) -> Self {
        if usual == changed {
            return Self::default();
        }
        let latency = usual[0].len() - 2;
        let is_like = |cycle: usize, usual_cycle: usize| {
            usual.iter().zip(changed).all(|(usual, own)| own[cycle] == usual[usual_cycle])
        };
        let is_empty = |cycle: usize| match has_flag {
            true => changed.iter().all(|trace| !trace[cycle].get(0)),
            false => changed.iter().map(|trace| &trace[cycle]).all_equal(),
        };
        let goes_on = is_like(latency + 1, latency + 1);
        let spares_others = (0..latency).all(|cycle| is_like(cycle, cycle));
        Self {
            clears: goes_on && (1..=latency).all(is_empty),
            is_immediate: is_empty(0),
            skips: goes_on && spares_others && (!has_flag || is_empty(latency)),
            stalls: goes_on && (1..=latency).all(|cycle| is_like(cycle, cycle - 1)),
        }
    }
}
