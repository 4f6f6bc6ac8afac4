//! What came in with a block must leave with it: whether it is bad, and its tags.

use itertools::Itertools;

use super::handshake::{Handshake, most_blocks};
use crate::sim::blocks::streamed::Schedule;
use crate::sim::logic::Lit;
use crate::sim::prove::clocked::product::Product;
use crate::sim::prove::clocked::stream_intake::Intake;

/// Those of the blocks that have arrived, the newest first. In each, the tags follow a bit that
/// says whether the block is bad.
pub struct Labels(Vec<Vec<Lit>>);

impl Labels {
    pub fn watch(p: &mut Product, schedule: Schedule, stream: &Handshake, intake: &Intake) -> Self {
        let ends = [0, schedule.words - 1].map(|index| p.is(&stream.index, index));
        let is_bad = intake.follow(p, stream.takes, ends);
        // A block has two words or more, so its tags are there before its last.
        let mut newer = [&[is_bad], &intake.tags[..]].concat();
        let shifted = |_| {
            let label = newer.iter().map(|&bit| match bit {
                Lit::FALSE => Lit::FALSE,
                _ => {
                    let held = p.storage(1);
                    p.update_if(stream.arrives, &held, &[bit]);
                    held[0]
                }
            });
            newer = label.collect();
            newer.clone()
        };
        let labels = Self((0..most_blocks(schedule)).map(shifted).collect());

        let behind = p.sum(&stream.owed, &vec![!stream.ends_block; stream.owed.len()]);
        let label = labels.before(p, &behind);
        let (shown, errors) = stream.report.split_at(label.len());
        let (is_bad, has_errors) = (p.and(stream.is_new, label[0]), p.any(errors.to_vec()));
        p.require(is_bad, shown[0]);
        p.require(is_bad, !has_errors);
        p.require_same(stream.is_new, &shown[1..], &label[1..]);
        labels
    }

    /// The label of the block after which `count` more have arrived.
    pub fn before(&self, p: &mut Product, count: &[Lit]) -> Vec<Lit> {
        let places = (0..self.0.len()).map(|place| p.is(count, place)).collect_vec();
        p.one_of(&places, &self.0)
    }
}
