//! A clocked netlist, unrolled edge by edge from any contents of its registers.

use itertools::Itertools;

use super::subject::Subject;
use super::{Faults, Finding};
use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::random::Random;
use crate::sim::cosim::Script;
use crate::sim::interface::{CLOCK, Pin};
use crate::sim::logic::{Graph, Lit};
use crate::sim::model::{Levels, Machine};
use crate::sim::netlist::{FlipFlop, Ternary, Unfolding};
use crate::spec::ResetStyle;

/// The block's inputs for one cycle. The reset is true when active, whatever its polarity.
#[derive(Clone)]
pub struct Moment<'a> {
    pins: &'a [Pin],
    words: Vec<Vec<Lit>>,
}

impl Moment<'_> {
    pub fn word(&self, port: &str) -> Option<&[Lit]> {
        Some(&self.words[self.pins.iter().position(|pin| pin.name == port)?])
    }

    /// A control, which counts as high if the block lacks it.
    pub fn control(&self, port: &str) -> Lit {
        self.word(port).map_or(Lit::TRUE, |word| word[0])
    }
}

#[derive(Clone)]
pub struct Timeline<'a> {
    subject: &'a Subject<'a>,
    style: ResetStyle,
    pub contents: Vec<(FlipFlop, Ternary)>,
}

impl<'a> Timeline<'a> {
    pub fn new(subject: &'a Subject, style: ResetStyle, graph: &mut Graph) -> Self {
        let flip_flops = FlipFlop::all_of(subject.netlist).into_iter();
        Self {
            subject,
            style,
            contents: flip_flops.map(|each| (each, graph.input().into())).collect(),
        }
    }

    /// Any inputs, but for the controls in `fixed`.
    pub fn moment(&self, graph: &mut Graph, fixed: &[(&str, bool)]) -> Moment<'a> {
        let pins = &self.subject.block.inputs;
        let word = |pin: &Pin| match fixed.iter().find(|(port, _)| *port == pin.name) {
            Some(&(_, level)) => vec![Lit::constant(level)],
            None => graph.inputs(pin.width),
        };
        Moment { pins, words: pins.iter().map(word).collect() }
    }

    fn unfold(&self, moment: &Moment, graph: &mut Graph) -> Result<Unfolding<'a>> {
        let Subject { netlist, wiring, .. } = self.subject;
        let level = |(pin, word): (&Pin, &Vec<Lit>)| {
            let invert = pin.name == self.style.port() && self.style.active_low;
            word.iter().map(|lit| lit.inverted_if(invert)).collect_vec()
        };
        let ours = moment.pins.iter().zip(&moment.words).map(level).collect_vec();
        let fed = wiring.feed(&ours, &graph.inputs(wiring.spare_count()));
        Unfolding::new(netlist, &fed, self.contents.clone())
    }

    /// Each output under `moment`. One that the module lacks is `None`.
    pub fn outputs(&self, moment: &Moment, graph: &mut Graph) -> Result<Vec<Option<Vec<Ternary>>>> {
        self.subject.wiring.read(self.subject.netlist, &mut self.unfold(moment, graph)?, graph)
    }

    /// Lets `moment` pass, with a rising edge if `has_edge` holds.
    pub fn pass(&mut self, moment: &Moment, has_edge: Lit, graph: &mut Graph) -> Result<()> {
        let mut now = self.unfold(moment, graph)?;
        self.contents.iter_mut().try_for_each(|(flip_flop, content)| {
            *content = later_content(flip_flop, &mut now, moment.control(CLOCK), has_edge, graph)?;
            Ok(())
        })
    }

    /// Looks for one of `faults`. If there is one, `machine` is reset and taken through `lead_in` and
    /// `moments`, for a simulator to confirm it.
    pub fn search(
        &self,
        (graph, faults, controls): (&Graph, &Faults, &[Lit]),
        moments: &[Moment],
        machine: impl Machine,
        lead_in: impl FnOnce(&Bits) -> Vec<Levels>,
    ) -> Result<Finding> {
        let Subject { block, options, wiring, .. } = self.subject;
        let describe = |_: &Bits| "in some state".to_owned();
        let Some(found) = faults.find(graph, controls, options, None, describe)? else {
            return Ok(Finding::Nothing);
        };
        let mut script = Script::new(machine, block, self.style, &Random::new(0));
        script.reset(Levels::new());
        lead_in(&found).into_iter().for_each(|inputs| drop(script.cycle(inputs)));
        for Moment { pins, words } in moments {
            let values =
                pins.iter().zip(words).map(|(pin, word)| (pin, graph.evaluate(&found, word)));
            let inputs = values.fold(Levels::new(), |all, (pin, value)| all.with(&pin.name, value));
            if inputs.is_high(self.style.port()) {
                script.reset(inputs)
            } else {
                drop(script.cycle(inputs))
            }
        }
        let spare = Bits::zeros(wiring.spare_count());
        let trials = script.take_vectors().into_iter().map(|vector| (vector, spare.clone()));
        Ok(Finding::Difference { trials: trials.collect(), hint: None })
    }
}

/// What `flip_flop` holds after the moment `now`, with or without a clock edge.
pub fn later_content(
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
