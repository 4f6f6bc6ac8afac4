//! Karr's analysis: for each state of the controller, the affine relations between the registers.
//!
//! The controller is every register that no data reaches. From the initial values, each of its
//! states collects the smallest affine space that holds all that can get there, until no step leads
//! out of these spaces. If none of them has a fault, there never is one.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::{Functions, Logic};
use super::space::{self, Form, Space};
use super::steady::Steady;
use super::system::{Outcome, System};
use crate::error::Result;
use crate::sim::logic::{self, Deadline, Graph, Lit};

/// Beyond these the controller is not small, and a model checker will do better.
const MOST_CASES: usize = 1 << 13;
const MOST_BYTES: usize = 1 << 29;
/// What a growth takes besides its space, and a penalty that keeps their number down.
const BYTES_OF_A_GROWTH: usize = 1 << 11;
/// The most gates in a run that is unrolled to find its data.
const LARGEST_RUN: usize = 1 << 20;

/// A value for each input that steers.
type Case = Vec<(usize, bool)>;

pub fn decide(system: &System, steady: &Steady, deadline: Deadline) -> Result<Outcome> {
    let Some(steps) = steps(&steady.system, deadline)? else { return Ok(Outcome::Open) };
    for is_exact in [false, true] {
        let mut analysis = Analysis::new(&steady.system, &steps, is_exact, deadline);
        let is_complete = analysis.explore()?;
        match analysis.first_suspect()? {
            None if is_complete => return Ok(Outcome::Holds),
            None => break,
            Some(growth) => match trace(system, steady, analysis.path_to(growth), deadline)? {
                Outcome::Open if analysis.has_guessed => {}
                outcome => return Ok(outcome),
            },
        }
    }
    Ok(Outcome::Open)
}

/// The next values of the registers in each case, but once for cases that are alike.
fn steps(system: &System, deadline: Deadline) -> Result<Option<Vec<(Case, Logic)>>> {
    let (nexts, registers) = (system.nexts(), register_inputs(system));
    let used: FxHashSet<usize> = system.graph.support(&nexts).into_iter().collect();
    let mut cases = vec![Case::new()];
    for choice in system.choices.iter().filter(|it| it.bits.iter().any(|bit| used.contains(bit))) {
        if cases.len() * choice.count > MOST_CASES {
            return Ok(None);
        }
        let with = |(case, number): (&Case, usize)| {
            let bits =
                choice.bits.iter().enumerate().map(|(at, &bit)| (bit, number >> at & 1 == 1));
            case.iter().copied().chain(bits).collect()
        };
        cases = itertools::iproduct!(&cases, 0..choice.count).map(with).collect();
    }
    let (mut steps, mut seen) = (Vec::new(), FxHashSet::default());
    let mut functions = Functions::new(&system.graph, &nexts, &registers);
    for case in cases {
        deadline.check()?;
        let logic = functions.given(&case);
        if seen.insert(logic.structure()) {
            steps.push((case, logic));
        }
    }
    Ok(Some(steps))
}

fn register_inputs(system: &System) -> Vec<usize> {
    system.registers.iter().map(|register| register.now).collect()
}

/// A state of the controller got a larger space.
struct Growth {
    state: usize,
    space: Rc<Space>,
    /// The growth that it came from, and the step that was taken there.
    cause: Option<(usize, usize)>,
}

struct Analysis<'a> {
    system: &'a System,
    steps: &'a [(Case, Logic)],
    is_exact: bool,
    deadline: Deadline,
    controller: Vec<usize>,
    /// By the levels of the controller's registers, some of which may be unknown.
    states: FxHashMap<Vec<Option<bool>>, usize>,
    growths: Vec<Growth>,
    /// For each state, its last growth.
    latest: Vec<usize>,
    bytes: usize,
    /// Whether a register has been taken as unknown where the algebra might know better.
    has_guessed: bool,
}

impl<'a> Analysis<'a> {
    fn new(
        system: &'a System,
        steps: &'a [(Case, Logic)],
        is_exact: bool,
        deadline: Deadline,
    ) -> Self {
        let from_data = system.distances(&system.data);
        let controller = (system.registers.iter().zip(from_data))
            .positions(|(register, distance)| register.steers || distance.is_none())
            .collect();
        let (states, growths, latest) = Default::default();
        Self {
            system,
            steps,
            is_exact,
            deadline,
            controller,
            states,
            growths,
            latest,
            bytes: 0,
            has_guessed: false,
        }
    }

    /// Returns whether every step now stays within the spaces.
    fn explore(&mut self) -> Result<bool> {
        let start = Functions::new(&self.system.graph, &self.system.initials(), &[]).given(&[]);
        self.take(&start, &Space::default(), None)?;
        let mut next = 0;
        while let Some(Growth { state, space, .. }) = self.growths.get(next) {
            if self.latest[*state] == next && self.bytes <= MOST_BYTES {
                let space = &Rc::clone(space);
                for (step, (_, logic)) in self.steps.iter().enumerate() {
                    self.take(logic, space, Some((next, step)))?;
                }
            }
            next += 1;
        }
        Ok(self.bytes <= MOST_BYTES)
    }

    fn take(&mut self, logic: &Logic, from: &Space, cause: Option<(usize, usize)>) -> Result<()> {
        self.deadline.check()?;
        let forms = match logic.image(from) {
            (_, true) if self.is_exact => logic.exact_image(from, self.deadline)?,
            (forms, has_guessed) => {
                self.has_guessed |= has_guessed;
                forms
            }
        };
        let mut parts = vec![forms];
        while let Some(forms) = parts.pop().filter(|_| self.bytes <= MOST_BYTES) {
            let is_open = |&&index: &&usize| {
                self.system.registers[index].steers && space::level_of(&forms[index]).is_none()
            };
            match self.controller.iter().find(is_open) {
                Some(&index) => {
                    parts.extend([true, false].map(|it| space::given(&forms, index, it)))
                }
                None => self.add(&forms, cause),
            }
        }
        Ok(())
    }

    fn add(&mut self, forms: &[Form], cause: Option<(usize, usize)>) {
        let levels = self.controller.iter().map(|&index| space::level_of(&forms[index])).collect();
        let state = *self.states.entry(levels).or_insert(self.latest.len());
        let space = match self.latest.get(state).map(|&growth| &self.growths[growth].space) {
            Some(known) if known.contains(forms) => return,
            Some(known) => known.joined(forms),
            None => {
                self.latest.push(0);
                Space::of(forms)
            }
        };
        self.bytes += space.size() + BYTES_OF_A_GROWTH;
        self.latest[state] = self.growths.len();
        self.growths.push(Growth { state, space: Rc::new(space), cause });
    }

    /// A growth that first let in a fault, if any space has one.
    fn first_suspect(&self) -> Result<Option<usize>> {
        let System { graph, faults, .. } = self.system;
        let faults = Functions::new(graph, faults, &register_inputs(self.system)).given(&[]);
        let is_faulty = |space: &Space, deadline: Deadline| {
            deadline.check()?;
            let (graph, faults) = faults.within(space);
            logic::find_fault(&graph, &faults, &[], deadline).map(|found| found.is_some())
        };
        // Often the relations that hold in all states are enough.
        if is_faulty(&self.hull(), self.deadline.halved()).is_ok_and(|it| !it) {
            return Ok(None);
        }
        let has_fault = |growth: usize| is_faulty(&self.growths[growth].space, self.deadline);
        for (state, &last) in self.latest.iter().enumerate() {
            if has_fault(last)? {
                for earlier in (0..last).filter(|&it| self.growths[it].state == state) {
                    if has_fault(earlier)? {
                        return Ok(Some(earlier));
                    }
                }
                return Ok(Some(last));
            }
        }
        Ok(None)
    }

    fn hull(&self) -> Space {
        let mut all = self.latest.iter().rev().map(|&growth| self.growths[growth].space.forms());
        let first = Space::of(&all.next().expect("the initial values have a state"));
        all.fold(
            first,
            |hull, forms| if hull.contains(&forms) { hull } else { hull.joined(&forms) },
        )
    }

    fn path_to(&self, growth: usize) -> Vec<&Case> {
        let causes =
            std::iter::successors(self.growths[growth].cause, |it| self.growths[it.0].cause);
        causes.map(|(_, step)| &self.steps[step].0).collect_vec().into_iter().rev().collect()
    }
}

/// Looks for data that makes a fault of the cases on `path`. A space may hold more than can be
/// reached, so there may be none.
fn trace(
    system: &System,
    steady: &Steady,
    path: Vec<&Case>,
    deadline: Deadline,
) -> Result<Outcome> {
    let idle = system.choices.iter().flat_map(|choice| &choice.bits).map(|&bit| (bit, false));
    let idle = idle.collect_vec();
    let cases = path.into_iter().chain(std::iter::repeat_n(&idle, steady.lag));
    let cases = cases.map(|case| [&case[..], &steady.fixed].concat()).chain([Case::new()]);

    let (graph, width) = (&mut Graph::new(), system.graph.input_count());
    let mut steps = vec![graph.inputs(width)];
    let mut contents = graph.import(&system.graph, &system.initials(), |_, it| steps[0][it]);
    let (roots, mut faults) = ([system.nexts(), system.faults.clone()].concat(), Vec::new());
    let free = system.free_inputs();
    for case in cases {
        if graph.nodes().len() > LARGEST_RUN {
            return Ok(Outcome::Open);
        }
        let mut inputs =
            free.iter().map(|&it| if it { graph.input() } else { Lit::FALSE }).collect_vec();
        case.iter().for_each(|&(index, level)| inputs[index] = Lit::constant(level));
        let values = system.with_registers(inputs.clone(), &contents);
        contents = graph.import(&system.graph, &roots, |_, index| values[index]);
        faults = contents.split_off(system.registers.len());
        steps.push(inputs);
    }
    let found = match logic::find_fault(graph, &faults, &[], deadline.halved()) {
        Ok(found) => found,
        Err(_) => deadline.check().map(|()| None)?,
    };
    let trace = |found| graph.evaluate(&found, &steps.concat());
    Ok(found.map(trace).map_or(Outcome::Open, |all| {
        Outcome::Fails(
            (0..steps.len()).map(|step| all.slice(step * width..(step + 1) * width)).collect(),
        )
    }))
}
