//! Runs a graph on every value of a few inputs, and notes which values some nodes take together.

use std::array;

use itertools::Itertools;

use super::Deadline;
use super::graph::{Graph, Lit, Node};
use super::table::Lookup;
use crate::error::Result;

/// A node's values in the trials that are run together.
type Batch = [u64; WORDS];
const WORDS: usize = 8;
const TRIALS: usize = 64 * WORDS;

/// Some nodes, and what they were seen to be.
pub struct Watch {
    pub nodes: Vec<usize>,
    /// Each combination of their values, with the first trial that gave it.
    pub seen: Vec<(Vec<bool>, usize)>,
}

impl Watch {
    const MOST_SEEN: usize = 256;

    /// Whether `seen` lacks none of their combinations.
    pub fn is_complete(&self) -> bool {
        self.seen.len() <= Self::MOST_SEEN
    }

    /// `values` gives a word of each node's values, from the trial `first`.
    fn observe(&mut self, first: usize, mut novel: u64, values: impl Fn(usize) -> u64) {
        let mut compared = 0;
        while novel != 0 && self.is_complete() {
            if compared == self.seen.len() {
                let lane = novel.trailing_zeros() as usize;
                let levels = self.nodes.iter().map(|&node| values(node) >> lane & 1 == 1);
                self.seen.push((levels.collect(), first + lane));
            }
            let levels = self.nodes.iter().zip(&self.seen[compared].0);
            novel &= levels.fold(0, |differs, (&node, &level)| differs | values(node) ^ all(level));
            compared += 1;
        }
    }
}

fn all(level: bool) -> u64 {
    u64::from(level).wrapping_neg()
}

/// Gives `varied`, which are inputs or their inverses, the bits of each trial's number in turn, and
/// the row of any `lookup` the values at that key. Returns the first trial at which one of `faults`
/// is true. `faults` and `watches` must depend on no other input.
pub fn run(
    graph: &Graph,
    (varied, lookup): (&[Lit], Option<&Lookup>),
    faults: &[Lit],
    watches: &mut [&mut Watch],
    deadline: Deadline,
) -> Result<Option<usize>> {
    let watched = watches.iter().flat_map(|watch| &watch.nodes).map(|&node| Lit::of_node(node));
    let cone = graph.cone(&watched.chain(faults.iter().copied()).collect_vec());
    let gates = graph.nodes().iter().copied().enumerate().filter(|each| cone[each.0]).collect_vec();
    let mut values = vec![[0; WORDS]; graph.nodes().len()];
    let trials = 1_usize << varied.len();
    for first in (0..trials).step_by(TRIALS) {
        deadline.check()?;
        for (place, lit) in varied.iter().enumerate() {
            values[lit.node()] =
                array::from_fn(|word| counting(first + 64 * word, place) ^ all(lit.is_inverted()));
        }
        if let Some(Lookup { table, row, .. }) = lookup {
            row.iter().for_each(|bit| values[bit.node()] = [0; WORDS]);
            for (key, column) in table.ones(first, TRIALS) {
                values[row[column].node()][key % TRIALS / 64] |= 1 << (key % 64);
            }
        }
        evaluate(&gates, &mut values);
        for (word, first) in (first..trials).step_by(64).take(WORDS).enumerate() {
            let live = u64::MAX >> 64_usize.saturating_sub(trials);
            let value = |node: usize| values[node][word];
            let faulty = |any, lit: &Lit| any | value(lit.node()) ^ all(lit.is_inverted());
            match faults.iter().fold(0, faulty) & live {
                0 => watches.iter_mut().for_each(|watch| watch.observe(first, live, value)),
                lanes => return Ok(Some(first + lanes.trailing_zeros() as usize)),
            }
        }
    }
    Ok(None)
}

/// The bit at `place` of each of the 64 numbers from `first`.
fn counting(first: usize, place: usize) -> u64 {
    const WITHIN_A_WORD: [u64; 6] = [
        0xaaaa_aaaa_aaaa_aaaa,
        0xcccc_cccc_cccc_cccc,
        0xf0f0_f0f0_f0f0_f0f0,
        0xff00_ff00_ff00_ff00,
        0xffff_0000_ffff_0000,
        0xffff_ffff_0000_0000,
    ];
    WITHIN_A_WORD.get(place).copied().unwrap_or(all(first >> place & 1 == 1))
}

fn evaluate(gates: &[(usize, Node)], values: &mut [Batch]) {
    for &(index, gate) in gates {
        match gate {
            Node::False | Node::Input(_) => {}
            Node::And(a, b) => {
                let (flip_a, flip_b) = (all(a.is_inverted()), all(b.is_inverted()));
                let (a, b) = (&values[a.node()], &values[b.node()]);
                values[index] = array::from_fn(|word| (a[word] ^ flip_a) & (b[word] ^ flip_b));
            }
            Node::Xor(a, b) => {
                let flip = all(a.is_inverted() != b.is_inverted());
                let (a, b) = (&values[a.node()], &values[b.node()]);
                values[index] = array::from_fn(|word| a[word] ^ b[word] ^ flip);
            }
        }
    }
}
