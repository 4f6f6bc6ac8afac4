//! The proof of a CRC engine, by induction over one step.
//!
//! The registers are matched to the model's state through `crc_o`, so their names and encoding do
//! not matter. From any contents, and after a clock edge or just a change of inputs, both outputs
//! must be those of the model. A reset or a start does not depend on the contents, which gives the
//! base of the induction. With `keep`, each legal `keep_i` is a case of its own, in which the circuit
//! is linear again.

use itertools::Itertools;

use super::reference::Affine;
use super::subject::Subject;
use super::{Faults, Finding};
use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::sim::cosim;
use crate::sim::logic::{Graph, Lit};
use crate::sim::model::CrcModel;
use crate::sim::model::crc::engine::EngineInputs;
use crate::sim::netlist::{FlipFlop, Ternary, Unfolding};
use crate::spec::Spec;

pub const CLAIM: &str =
    "reset, next state and outputs equal the model's, for every state and input";

/// A part of the proof.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    /// `keep_i`, if there is one, marks this many bits.
    Word(usize),
    // In the others no word is taken, so `keep_i` may be anything.
    Idle,
    Reset,
    Stalled,
    NoEdge,
}

/// The engine's inputs at one moment.
struct Moment {
    clock: Lit,
    /// True when active.
    reset: Lit,
    enable: Lit,
    start: Lit,
    valid: Lit,
    data: Vec<Lit>,
    keep: Option<Vec<Lit>>,
    spare: Vec<Lit>,
}

impl Moment {
    fn new(graph: &mut Graph, model: &CrcModel, subject: &Subject) -> Self {
        let [clock, reset, valid] = [(); 3].map(|()| graph.input());
        let start = if subject.block.lacks_start { Lit::FALSE } else { graph.input() };
        let has = |port| subject.block.has_input(port);
        Self {
            clock,
            reset,
            enable: if has("enable_i") { graph.input() } else { Lit::TRUE },
            start,
            valid,
            data: graph.inputs(model.data_width()),
            keep: has("keep_i").then(|| graph.inputs(model.data_width() / 8)),
            spare: graph.inputs(subject.wiring.spare_count()),
        }
    }

    fn unfold<'a>(
        &self,
        subject: &Subject<'a>,
        spec: &Spec,
        state: Vec<(FlipFlop, Ternary)>,
    ) -> Result<Unfolding<'a>> {
        let mut controls = vec![self.clock, self.reset.inverted_if(spec.reset.active_low)];
        controls.extend(spec.timing.clock_enable.then_some(self.enable));
        controls.extend([self.start, self.valid]);
        let words = [self.data.clone()].into_iter().chain(self.keep.clone());
        let ours = controls.into_iter().map(|lit| vec![lit]).chain(words).collect_vec();
        Unfolding::new(subject.netlist, &subject.wiring.feed(&ours, &self.spare), state)
    }

    fn values(&self, graph: &Graph, found: &Bits, clock: bool) -> EngineInputs {
        let controls = graph.evaluate(found, &[self.reset, self.start, self.valid, self.enable]);
        EngineInputs {
            clock,
            reset: controls.get(0),
            start: controls.get(1),
            valid: controls.get(2),
            enable: controls.get(3),
            data: graph.evaluate(found, &self.data),
            keep: self.keep.as_ref().map(|keep| graph.evaluate(found, keep)),
        }
    }
}

/// Whether this proof applies to the engine of `design`.
pub fn covers(design: &Design) -> bool {
    design.spec.timing.latency == 0
}

pub fn search(design: &Design, model: &CrcModel, subject: &Subject) -> Result<Finding> {
    let spec = &design.spec;
    let mut cases = vec![Case::Word(model.data_width())];
    if spec.has_keep() {
        cases.extend((0..model.data_width()).step_by(8).map(Case::Word));
        cases.extend([Case::Idle, Case::Reset, Case::NoEdge]);
        cases.extend(spec.timing.clock_enable.then_some(Case::Stalled));
    }
    for case in cases {
        if let found @ Finding::Difference { .. } = search_case(spec, model, subject, case)? {
            return Ok(found);
        }
    }
    Ok(Finding::Nothing)
}

fn search_case(spec: &Spec, model: &CrcModel, subject: &Subject, case: Case) -> Result<Finding> {
    let Subject { block, netlist, wiring, options, .. } = subject;
    let graph = &mut Graph::new();
    let flip_flops = FlipFlop::all_of(netlist);
    let contents =
        flip_flops.iter().map(|&flip_flop| (flip_flop, graph.input().into())).collect_vec();
    let (mut before, after, mut has_edge) =
        (Moment::new(graph, model, subject), Moment::new(graph, model, subject), graph.input());
    let mut kept = 0;
    match case {
        Case::Word(bits) => {
            kept = bits;
            before.keep =
                before.keep.map(|_| model.keep_of(bits / 8).iter().map(Lit::constant).collect());
        }
        Case::Idle => before.valid = Lit::FALSE,
        Case::Reset => (before.reset, has_edge) = (Lit::TRUE, Lit::TRUE),
        Case::Stalled => before.enable = Lit::FALSE,
        Case::NoEdge => has_edge = Lit::FALSE,
    }

    let mut first = before.unfold(subject, spec, contents)?;
    let shown = wiring.read(netlist, &mut first, graph)?.swap_remove(0);
    let shown = shown.ok_or_else(|| {
        Error::input("the proof of an engine needs its crc_o").fix("map crc_o with --port")
    })?;
    let shown = shown.iter().map(|bit| bit.value).collect_vec();
    let state = Affine::of(model.width(), |crc| model.state_of(crc))?.build(graph, &shown);
    let later = flip_flops.iter().map(|flip_flop| {
        Ok((*flip_flop, later_content(flip_flop, &mut first, before.clock, has_edge, graph)?))
    });
    let mut second = after.unfold(subject, spec, later.collect::<Result<_>>()?)?;
    let actual = wiring.read(netlist, &mut second, graph)?;

    let init = model.initial_state().iter().map(Lit::constant).collect_vec();
    let current = choose(graph, before.start, &init, &state);
    let (width, all) = (model.width(), model.width() + model.data_width());
    let step =
        |input: &Bits| model.short_step(&input.slice(0..width), &input.slice(width..all), kept);
    let stepped = Affine::of(all, step)?.build(graph, &[&current[..], &before.data].concat());
    let clocked = choose(graph, before.valid, &stepped, &current);
    let counts = graph.and(has_edge, before.enable);
    let unreset = choose(graph, counts, &clocked, &state);
    let is_reset = if spec.reset.asynchronous {
        graph.or(before.reset, after.reset)
    } else {
        graph.and(before.reset, has_edge)
    };
    let next = choose(graph, is_reset, &init, &unreset);
    let expected = Affine::of(model.width(), |state| model.finish(state))?.build(graph, &next);

    let mut faults = Faults::default();
    faults.require(graph, "crc_o", Lit::TRUE, &expected, actual[0].as_deref().unwrap_or_default());
    // Against the state that crc_o shows, which is `next` once that is proven, but far simpler.
    let shown = actual[0].iter().flatten().map(|bit| bit.value).collect_vec();
    let matches = graph.equals(&shown, &model.finish(&model.residue()));
    actual[1].iter().for_each(|actual| {
        faults.require(graph, &block.outputs[1].name, Lit::TRUE, &[matches], actual)
    });

    let mut controls =
        vec![has_edge, before.reset, before.start, before.valid, after.reset, before.enable];
    controls.retain(|control| ![Lit::FALSE, Lit::TRUE].contains(control));
    let source_of_x = first.source_of_x.or(second.source_of_x);
    let Some(found) = faults
        .find(graph, &controls, options, source_of_x.as_deref(), |_| "in some state".to_owned())?
    else {
        return Ok(Finding::Nothing);
    };
    let rises = graph.evaluate(&found, &[has_edge]).get(0);
    let steps = [(&before, false), (&before, rises), (&after, rises)]
        .map(|(moment, clock)| moment.values(graph, &found, clock));
    let spare = graph.evaluate(&found, &before.spare);
    let vectors =
        cosim::crc_vectors::from_state(model, block, spec, &graph.evaluate(&found, &state), &steps);
    Ok(Finding::Difference {
        trials: vectors.into_iter().map(|vector| (vector, spare.clone())).collect(),
        hint: None,
    })
}

/// What `flip_flop` holds after the moment `now`, with or without a clock edge.
fn later_content(
    flip_flop: &FlipFlop,
    now: &mut Unfolding,
    clock: Lit,
    has_edge: Lit,
    graph: &mut Graph,
) -> Result<Ternary> {
    let own_clock = now.value(flip_flop.clock, graph)?;
    if own_clock != clock.inverted_if(!flip_flop.on_rising_edge).into() {
        return Err(Error::tool("a register is not clocked by the rising edge of clk_i")
            .fix("the proof covers one ungated clock; `eccrtl verify` simulates any"));
    }
    let mut takes_next = Ternary::from(has_edge);
    if let Some((control, active_high, _)) = flip_flop.load {
        let control = now.value(control, graph)?;
        takes_next = takes_next.and(if active_high { !control } else { control }, graph);
    }
    Ok(takes_next.select(
        now.value(flip_flop.next, graph)?,
        now.value(flip_flop.output, graph)?,
        graph,
    ))
}

fn choose(graph: &mut Graph, select: Lit, when_true: &[Lit], when_false: &[Lit]) -> Vec<Lit> {
    when_true.iter().zip(when_false).map(|(&a, &b)| graph.mux(select, a, b)).collect()
}
