//! Looks for a fault in 64 random runs at a time.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::system::{System, Trace};
use crate::bits::Bits;
use crate::error::Result;
use crate::random::Random;
use crate::sim::logic::{Deadline, Gate, Lit};

/// A simulator must still be able to replay the trace.
const MOST_STEPS: usize = 150_000;

/// A run that shows a fault, if one turns up before `work` gates have been evaluated.
pub fn by_chance(system: &System, work: usize, deadline: Deadline) -> Result<Option<Trace>> {
    let gates = system.graph.gates(&[system.nexts(), system.faults.clone()].concat());
    let mut values = vec![0; system.graph.nodes().len()];
    let mut source = Source::new(system);
    let mut roots = system.initials();
    evaluate(&system.graph.gates(&roots), &source.draw(), &mut values);
    for step in 1..(work / gates.len().max(1)).min(MOST_STEPS) {
        deadline.check()?;
        let contents = roots.iter().map(|&root| value_of(&values, root)).collect_vec();
        evaluate(&gates, &system.with_registers(source.draw(), &contents), &mut values);
        let faulty = system.faults.iter().fold(0, |any, &fault| any | value_of(&values, fault));
        if faulty != 0 {
            let (mut again, run) = (Source::new(system), faulty.trailing_zeros());
            let inputs = |_| again.draw().iter().map(|runs| runs >> run & 1 == 1).collect::<Bits>();
            return Ok(Some((0..=step).map(inputs).collect()));
        }
        if step == 1 {
            roots = system.nexts();
        }
    }
    Ok(None)
}

/// Gives each register whose input is among `copies` the initial value of another that seems to
/// hold the same values.
pub fn start_as_twins(system: &mut System, copies: &FxHashSet<usize>) {
    let histories = histories(system);
    let (ours, others): (Vec<_>, Vec<_>) =
        system.registers.iter_mut().zip(histories).partition(|(it, _)| copies.contains(&it.now));
    let starts: FxHashMap<u64, Lit> =
        others.into_iter().map(|(register, history)| (history, register.initial)).collect();
    for (register, history) in ours {
        register.initial = starts.get(&history).copied().unwrap_or(register.initial);
    }
}

/// For each register, a hash of what it holds in some even-handed runs without a reset. Whatever is
/// free at the start is zero there, so registers that only start differently get the same hash.
fn histories(system: &System) -> Vec<u64> {
    const STEPS: usize = 256;
    let (nexts, width) = (system.nexts(), system.graph.input_count());
    let (gates, mut random) = (system.graph.gates(&nexts), Random::new(0));
    let (mut values, mut hashes) = (vec![0; system.graph.nodes().len()], vec![0_u64; nexts.len()]);
    let initials = system.initials();
    evaluate(&system.graph.gates(&initials), &vec![0; width], &mut values);
    for roots in std::iter::once(&initials).chain(std::iter::repeat_n(&nexts, STEPS)) {
        let contents = roots.iter().map(|&root| value_of(&values, root)).collect_vec();
        for (hash, content) in hashes.iter_mut().zip(&contents) {
            *hash = hash.rotate_left(5).wrapping_add(*content);
        }
        let draw = |input| if system.reset == Some(input) { 0 } else { random.next_u64() };
        let inputs = system.with_registers((0..width).map(draw).collect(), &contents);
        evaluate(&gates, &inputs, &mut values);
    }
    hashes
}

fn value_of(values: &[u64], lit: Lit) -> u64 {
    values[lit.node()] ^ u64::from(lit.is_inverted()).wrapping_neg()
}

fn evaluate(gates: &[(usize, Gate)], inputs: &[u64], values: &mut [u64]) {
    for &(node, gate) in gates {
        let of = |lit| value_of(values, lit);
        values[node] = match gate {
            Gate::False => 0,
            Gate::Input(index) => inputs[index],
            Gate::And(a, b) => of(a) & of(b),
            Gate::Xor(a, b) => of(a) ^ of(b),
            Gate::Mux(select, a, b) => of(select) & of(a) | !of(select) & of(b),
        };
    }
}

/// The inputs of each step. In most runs a steering input leans to one level, or stays there,
/// since that is what fills counters and buffers.
struct Source<'a> {
    system: &'a System,
    random: Random,
    step: usize,
    leanings: Vec<Leaning>,
}

/// Each mask has a bit for each run.
struct Leaning {
    input: usize,
    usual: u64,
    /// The runs in which it strays from that once in 2, in 8 and in 512 steps.
    strays: [u64; 3],
}

impl<'a> Source<'a> {
    fn new(system: &'a System) -> Self {
        let mut random = Random::new(0);
        let leaning = |&input: &usize| {
            let [usual, a, b] = [(); 3].map(|()| random.next_u64());
            match system.reset == Some(input) {
                true => Leaning { input, usual: 0, strays: [0, 0xf << 60, 0xff << 52] },
                false => {
                    Leaning { input, usual, strays: [a & b, a & !b, !a & b & usual.rotate_left(7)] }
                }
            }
        };
        let leanings = system.choices.iter().flat_map(|choice| &choice.bits).map(leaning).collect();
        Self { system, random, step: 0, leanings }
    }

    fn draw(&mut self) -> Vec<u64> {
        /// These runs change their habits now and then, so that a full buffer drains again.
        const FICKLE: u64 = 0x5555_5555_5555_5555;
        let random = &mut self.random;
        let mut inputs =
            (0..self.system.graph.input_count()).map(|_| random.next_u64()).collect_vec();
        self.step += 1;
        for Leaning { input, usual, strays } in &mut self.leanings {
            let mut rarely = |halvings| (0..halvings).fold(!0, |all, _| all & random.next_u64());
            if self.system.reset != Some(*input) {
                *usual ^= FICKLE & rarely(self.step.ilog2() / 2 + 4);
            }
            inputs[*input] =
                *usual ^ (strays[0] & rarely(1) | strays[1] & rarely(3) | strays[2] & rarely(9));
            // The first step gets its clock edge, without which no simulator could confirm a fault.
            inputs[*input] |= u64::from(self.step == 1).wrapping_neg();
        }
        inputs
    }
}
