//! Rebuilds a corrector's tests and flags from two-input gates, which they share.
//!
//! Tables that suit LUTs break up into many levels of gates. So this anneals the gates themselves:
//! each step makes one of them from other signals, in a way that no output shows.

mod graph;
mod resubstitute;
mod tables;

pub use self::graph::WIDEST;
use self::graph::{FLAGS, Graph};
use self::resubstitute::resubstitute;
pub use self::tables::Corrector;
use crate::random::Random;

const STEPS_PER_GATE: usize = 500;
const MOST_STEPS: usize = 40_000;
/// The cost of a gate, which is the unit of the temperatures and the penalties.
const GATE: u64 = 100;
/// One step in so many may take any gate. The others keep to the flags, where most is to gain.
const ANY_GATE_ODDS: usize = 6;

/// A part of the search. Each pair goes from its first value to its second.
struct Stage {
    tenths_of_steps: usize,
    temperature: [u64; 2],
    /// What a gate costs for each level that it is late.
    penalty: [u64; 2],
}

const SHALLOWER: Stage = Stage { tenths_of_steps: 7, temperature: [200, 50], penalty: [60, 100] };
const SMALLER: Stage = Stage { tenths_of_steps: 3, temperature: [40, 0], penalty: [150, 150] };

/// The same function in the fewest levels that were found, and then the fewest gates. No column's
/// test gets slower than the slowest was. The syndrome must have at most [`WIDEST`] bits.
pub fn rebuild(corrector: &Corrector) -> Corrector {
    let start = corrector.to_gates();
    let steps = (start.gates.len() * STEPS_PER_GATE).min(MOST_STEPS);
    // The flags aim at the levels of the syndrome's parity, and two more for the exceptions to it.
    let flags = start.width.next_power_of_two().ilog2() as usize + 2;
    let aim = Levels { flags, ..Levels::of(&start) };
    let mut random = Random::new(0);
    let shallow = anneal(start, aim, &SHALLOWER, steps, &mut random);
    let reached = Levels { flags: rank(&shallow, aim).0, ..aim };
    Corrector::from_gates(&anneal(shallow, reached, &SMALLER, steps, &mut random))
}

/// The level of the later flag, and of the latest test of a column.
#[derive(Clone, Copy)]
struct Levels {
    flags: usize,
    tests: usize,
}

impl Levels {
    fn of(graph: &Graph) -> Self {
        let [flags, tests] = <[_; 2]>::from(graph.outputs.split_at(FLAGS))
            .map(|outputs| outputs.iter().map(|it| graph.levels[it.signal]).fold(0, usize::max));
        Self { flags, tests }
    }

    /// By how many levels the flags' gates are late, in all. Unlike the depth, it falls with each
    /// path that is shortened.
    fn lateness(self, graph: &Graph) -> u64 {
        let mut due = vec![usize::MAX; graph.levels.len()];
        // Counted from below zero, as a gate can be due before the inputs are there.
        let origin = graph.gates.len();
        graph.outputs[..FLAGS].iter().for_each(|flag| due[flag.signal] = origin + self.flags);
        let mut late = 0;
        for (signal, gate) in (graph.width..due.len()).zip(&graph.gates).rev() {
            late += (origin + graph.levels[signal]).saturating_sub(due[signal]);
            for input in gate.inputs {
                due[input.signal] = due[input.signal].min(due[signal] - 1);
            }
        }
        late as u64
    }
}

/// Less is better. The flags need not be earlier than the data, which is one XOR after its test.
fn rank(graph: &Graph, aim: Levels) -> (usize, usize) {
    (Levels::of(graph).flags.max(aim.tests + 1), graph.gates.len())
}

/// The best graph that the walk comes by.
fn anneal(
    mut graph: Graph,
    aim: Levels,
    stage: &Stage,
    steps: usize,
    random: &mut Random,
) -> Graph {
    let steps = (steps * stage.tenths_of_steps / 10) as u64;
    let (mut best, mut changed) = (graph.clone(), graph.clone());
    let mut late = aim.lateness(&graph);
    for step in 0..steps {
        let [temperature, penalty] = [stage.temperature, stage.penalty]
            .map(|[first, last]| (first * (steps - step) + last * step) / steps);
        let cost = |graph: &Graph, late: u64| graph.gates.len() as u64 * GATE + late * penalty;
        let allowance = random.exponential(temperature);

        // The flags' gates come first, and they have at least one.
        let signals = graph.tables.len();
        let end = match random.one_in(ANY_GATE_ODDS) {
            true => signals,
            false => graph.outputs[0].signal.max(graph.outputs[1].signal) + 1,
        };
        let signal = graph.width + random.below(end - graph.width);
        let may_grow = allowance >= GATE || graph.has_own_input(signal) && random.one_in(2);
        let substitute = resubstitute(&mut graph, signal, may_grow, random);
        substitute.inspect(|&new| graph.copy_replacing(signal, new, &mut changed));
        graph.truncate(signals);

        let Some(later) = substitute.map(|_| aim.lateness(&changed)) else { continue };
        let is_cheap = cost(&changed, later) <= cost(&graph, late) + allowance;
        if is_cheap && Levels::of(&changed).tests <= aim.tests {
            std::mem::swap(&mut graph, &mut changed);
            late = later;
            if rank(&graph, aim) < rank(&best, aim) {
                best = graph.clone();
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::bits::Bits;
    use crate::optimize::flags::{self, AlsoCorrected, FlagRules};
    use crate::optimize::luts::Luts;
    use crate::optimize::predecode;

    /// From a single column to all of them, where `uncorrectable_o` is constant.
    #[test]
    fn any_columns_come_out_right_in_gates_and_no_deeper() {
        for (width, count) in [(2, 1), (2, 3), (3, 2), (3, 7), (4, 5), (4, 14), (5, 9), (8, 2)] {
            let chosen = Random::new(count as u64).bits_of_weight((1 << width) - 1, count);
            let columns = chosen.indices().map(|index| index as u128 + 1).collect_vec();
            let mut luts = Luts::new(width, 2);
            let tests = predecode::decode_columns(&mut luts, &columns, None);
            let rules = FlagRules {
                columns: &columns,
                also_corrected: AlsoCorrected::None,
                flagged: Vec::new(),
            };
            let start = Corrector { flags: flags::build(&luts, &rules), tests, first_for_flags: 0 };
            let rebuilt = rebuild(&start);

            let flags::Flags { luts, roots } = &rebuilt.flags;
            assert!(luts.tables.iter().chain(roots).all(|lut| lut.inputs.len() <= 2));
            for syndrome in 0..1 << width {
                let values = luts.evaluate(&Bits::from_u128(width, syndrome));
                for (tests, &column) in rebuilt.tests.iter().zip_eq(&columns) {
                    let passes = tests.iter().all(|it| values[it.signal] != it.inverted);
                    assert_eq!(passes, syndrome == column);
                }
                let is_column = columns.contains(&syndrome);
                let raised = roots.each_ref().map(|root| Luts::value_under(root, &values));
                assert_eq!(raised, [is_column, syndrome != 0 && !is_column]);
            }
            let [before, after] = [start, rebuilt].map(|it| it.to_gates());
            let aim = Levels::of(&before);
            assert!(Levels::of(&after).tests <= aim.tests);
            assert!(rank(&after, aim) <= rank(&before, aim), "{count} columns of {width} bits");
        }
    }
}
