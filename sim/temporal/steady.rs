//! A simpler system that has a fault whenever the given one does: with no reset, no stalls and no
//! pipeline stages. Its controller no longer has a state for each sequence of inputs in flight.

use itertools::Itertools;

use super::system::{Register, System};
use crate::error::Result;
use crate::sim::logic::{self, Deadline, Graph, Lit};

pub struct Steady {
    pub system: System,
    /// The inputs that keep one level between the last reset and a fault.
    pub fixed: Vec<(usize, bool)>,
    /// How many steps later the given system shows a fault.
    pub lag: usize,
}

impl Steady {
    pub fn of(system: &System, deadline: Deadline) -> Result<Self> {
        let mut fixed = Vec::from_iter(system.reset.map(|reset| (reset, false)));
        for choice in &system.choices {
            if let [input] = choice.bits[..]
                && system.reset != Some(input)
                && stands_still(system, &[&fixed[..], &[(input, false)]].concat())
            {
                fixed.push((input, true));
            }
        }
        let running = since_last_reset(system, &fixed).reduced();
        let (system, lag) = retimed(&running, deadline)?.unwrap_or((running, 0));
        Ok(Self { system, fixed, lag })
    }
}

/// A graph with the system's inputs, and those inputs.
fn blank(system: &System) -> (Graph, Vec<Lit>) {
    let mut graph = Graph::new();
    let inputs = graph.inputs(system.graph.input_count());
    (graph, inputs)
}

fn nexts_with(
    system: &System,
    fixed: &[(usize, bool)],
    graph: &mut Graph,
    inputs: &[Lit],
) -> Vec<Lit> {
    let mut inputs = inputs.to_vec();
    fixed.iter().for_each(|&(index, level)| inputs[index] = Lit::constant(level));
    graph.import(&system.graph, &system.nexts(), |_, index| inputs[index])
}

/// Whether a step with these inputs changes no register, so that a run can do without it.
fn stands_still(system: &System, fixed: &[(usize, bool)]) -> bool {
    let (mut graph, inputs) = blank(system);
    let nexts = nexts_with(system, fixed, &mut graph, &inputs);
    system.registers.iter().zip(nexts).all(|(register, next)| next == inputs[register.now])
}

/// It may start with a reset from any contents, which stands for the last reset of any run. The faults
/// still take every input.
fn since_last_reset(system: &System, fixed: &[(usize, bool)]) -> System {
    let (mut graph, inputs) = blank(system);
    let mut initials = graph.import(&system.graph, &system.initials(), |_, index| inputs[index]);
    if let Some(reset) = system.reset {
        let cleared = nexts_with(system, &[(reset, true)], &mut graph, &inputs);
        let was_reset_again = graph.input();
        initials = graph.choose(was_reset_again, &cleared, &initials);
    }
    let nexts = nexts_with(system, fixed, &mut graph, &inputs);
    let registers = itertools::izip!(&system.registers, nexts, initials)
        .map(|(&register, next, initial)| Register { next, initial, ..register })
        .collect();
    let faults = graph.import(&system.graph, &system.faults, |_, index| inputs[index]);
    let (choices, data) = (system.choices.clone(), system.data.clone());
    System { graph, registers, faults, choices, data, reset: None }
}

/// Looks `lag` steps ahead, as far as the faults are settled by the inputs so far.
///
/// A register's value some steps ahead is logic over the values a step earlier, unless it is in a
/// loop and does not yet depend on the present input. Only then is it a register again.
fn retimed(system: &System, deadline: Deadline) -> Result<Option<(System, usize)>> {
    let width = system.graph.input_count();
    let is_free = system.free_inputs();
    let distances = system.distances(&is_free.iter().positions(|&it| it).collect_vec());
    let distance_of = system.with_registers(vec![None; width], &distances);
    let nearest = system.graph.support(&system.faults).into_iter().filter_map(|it| distance_of[it]);
    let Some(lag @ 1..) = nearest.min().map(|edges| edges - 1) else { return Ok(None) };

    let (mut graph, inputs) = blank(system);
    let at = |graph: &mut Graph, roots: &[Lit], free: &[Lit], contents: &[Lit]| {
        let values = system.with_registers(free.to_vec(), contents);
        graph.import(&system.graph, roots, |_, index| values[index])
    };
    let (nexts, feeds_loop) = (system.nexts(), feeds_loop(system));
    let mut initials = graph.import(&system.graph, &system.initials(), |_, index| inputs[index]);
    let mut values = system.registers.iter().map(|it| inputs[it.now]).collect_vec();
    let mut kept = (0..values.len()).collect_vec();
    let (mut registers, mut early_faults) = (Vec::new(), Vec::new());
    let any_inputs = graph.inputs(width);
    for ahead in 1.. {
        let later = at(&mut graph, &nexts, &inputs, &values);
        registers.extend(kept.iter().map(|&index| Register {
            now: graph.index_of(values[index]),
            next: later[index],
            initial: initials[index],
            ..system.registers[index]
        }));
        if ahead > lag {
            break;
        }
        early_faults.extend(at(&mut graph, &system.faults, &any_inputs, &initials));
        // Those of these values that are used depend on no input yet.
        initials = at(&mut graph, &nexts, &vec![Lit::FALSE; width], &initials);
        let is_kept =
            |&index: &usize| feeds_loop[index] && distances[index].is_none_or(|it| ahead < it);
        (values, kept) = (later, (0..nexts.len()).filter(is_kept).collect());
        kept.iter().for_each(|&index| values[index] = graph.input());
    }
    if logic::find_fault(&graph, &early_faults, &[], deadline)?.is_some() {
        return Ok(None);
    }
    let faults = at(&mut graph, &system.faults, &inputs, &values);
    let (choices, data) = (system.choices.clone(), system.data.clone());
    Ok(Some((System { graph, registers, faults, choices, data, reset: None }.reduced(), lag)))
}

/// For each register, whether it is in a loop or comes before one.
fn feeds_loop(system: &System) -> Vec<bool> {
    let mut feeds = vec![true; system.registers.len()];
    loop {
        let nexts = system.registers.iter().zip(&feeds).filter(|it| *it.1).map(|it| it.0.next);
        let mut is_read = vec![false; system.graph.input_count()];
        system.graph.support(&nexts.collect_vec()).into_iter().for_each(|it| is_read[it] = true);
        let fewer = system.registers.iter().map(|register| is_read[register.now]).collect_vec();
        if fewer == feeds {
            return feeds;
        }
        feeds = fewer;
    }
}
