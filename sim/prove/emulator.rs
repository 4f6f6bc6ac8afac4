//! A netlist run on concrete values, to find out what it does. Nothing is proven by it.

use itertools::Itertools;

use super::timeline::later_content;
use super::wiring::{Source, Tap};
use crate::bits::Bits;
use crate::error::Result;
use crate::sim::logic::{Graph, Lit};
use crate::sim::netlist::{FlipFlop, Netlist, Ternary, Unfolding};

/// It works on moments: the bits of all inputs, and above them the contents of all registers.
pub struct Emulator {
    graph: Graph,
    /// The graph's inputs, which are the bits of a moment.
    moment: Vec<Lit>,
    /// Where each input port starts in a moment, and last where the registers do.
    starts: Vec<usize>,
    inputs: Vec<Vec<Ternary>>,
    outputs: Vec<Vec<Ternary>>,
    /// For each register, what rises when it is clocked.
    clocks: Vec<Lit>,
    /// The contents of the registers without a clock edge, and after one.
    later: [Vec<Lit>; 2],
    /// Which of the graph's nodes can reach an output or a register.
    is_used: Vec<bool>,
}

impl Emulator {
    /// An input that `sources` tie keeps its level, whatever a moment says.
    pub fn new(netlist: &Netlist, sources: &[Vec<Source>]) -> Result<Self> {
        let mut graph = Graph::new();
        let flip_flops = FlipFlop::all_of(netlist);
        let mut starts = vec![0];
        sources.iter().for_each(|port| starts.push(starts[starts.len() - 1] + port.len()));
        let moment = graph.inputs(starts[sources.len()] + flip_flops.len());
        let level = |(source, &free): (&Source, &Lit)| match *source {
            Source::Tied(level) => Lit::constant(level),
            _ => free,
        };
        let inputs = (sources.iter().zip(&starts))
            .map(|(port, &start)| port.iter().zip(&moment[start..]).map(level).collect_vec())
            .collect_vec();
        let contents = moment[starts[sources.len()]..].iter().map(|&content| content.into());
        let mut now = Unfolding::new(netlist, &inputs, flip_flops.iter().copied().zip(contents))?;
        let outputs: Vec<Vec<Ternary>> = (netlist.outputs.iter())
            .map(|port| port.bits.iter().map(|&bit| now.value(bit, &mut graph)).collect())
            .try_collect()?;
        let (mut clocks, mut later) = (Vec::new(), [Vec::new(), Vec::new()]);
        for flip_flop in &flip_flops {
            let clock = now.value(flip_flop.clock, &mut graph)?.value;
            clocks.push(clock.inverted_if(!flip_flop.on_rising_edge));
            for (contents, has_edge) in later.iter_mut().zip([Lit::FALSE, Lit::TRUE]) {
                contents.push(later_content(flip_flop, &mut now, has_edge, &mut graph)?.value);
            }
        }
        let shown = outputs.iter().flatten().map(|bit| bit.value);
        let is_used = graph.cone(&shown.chain(later[1].iter().copied()).collect_vec());
        let inputs = inputs.iter().map(|port| port.iter().map(|&lit| lit.into()).collect_vec());
        let inputs = inputs.collect();
        Ok(Self { graph, moment, starts, inputs, outputs, clocks, later, is_used })
    }

    /// The width of a moment.
    pub fn width(&self) -> usize {
        self.moment.len()
    }

    pub fn gate_count(&self) -> usize {
        self.graph.nodes().len()
    }

    /// The input whose rising edge clocks every register, if there is one.
    pub fn clock(&self) -> Option<Tap> {
        let clock = *self.clocks.iter().all_equal_value().ok()?;
        self.inputs.iter().enumerate().find_map(|(port, bits)| {
            let bit = bits.iter().position(|bit| bit.value.node() == clock.node())?;
            Some(Tap { is_input: true, port, bit, inverted: clock.is_inverted() })
                .filter(|_| clock.node() != Lit::FALSE.node())
        })
    }

    /// Whether an output or the contents of a register can depend on `input`.
    pub fn uses(&self, input: &Tap) -> bool {
        self.is_used[self.moment[self.starts[input.port] + input.bit].node()]
    }

    /// Makes `input` read as `level` in `moment`.
    pub fn set(&self, moment: &mut Bits, input: &Tap, level: bool) {
        moment.set(self.starts[input.port] + input.bit, level != input.inverted);
    }

    /// The inputs of one moment with the registers of another.
    pub fn mixed(&self, inputs: &Bits, contents: &Bits) -> Bits {
        inputs.resized(self.input_width()).joined(&self.contents(contents))
    }

    /// The registers of `moment`.
    pub fn contents(&self, moment: &Bits) -> Bits {
        moment.slice(self.input_width()..self.width())
    }

    /// Each of `moments` with its inputs unchanged, after a clock edge or just some time.
    pub fn passed(&self, moments: &[Bits], has_edge: bool) -> Vec<Bits> {
        let inputs = &self.moment[..self.input_width()];
        self.graph.evaluate_all(moments, &[inputs, &self.later[usize::from(has_edge)]].concat())
    }

    /// What `taps` read in each of `moments`. An X reads as anything.
    pub fn read(&self, moments: &[Bits], taps: &[Tap]) -> Vec<Bits> {
        let lits = taps.iter().map(|tap| self.signal(tap).value.inverted_if(tap.inverted));
        self.graph.evaluate_all(moments, &lits.collect_vec())
    }

    /// Which of `taps` are X in some of `moments`.
    pub fn unknown(&self, moments: &[Bits], taps: &[Tap]) -> Bits {
        let lits = taps.iter().map(|tap| self.signal(tap).unknown).collect_vec();
        let each = self.graph.evaluate_all(moments, &lits);
        Bits::from_indices(taps.len(), each.iter().flat_map(Bits::indices).unique())
    }

    fn signal(&self, tap: &Tap) -> Ternary {
        if tap.is_input { self.inputs[tap.port][tap.bit] } else { self.outputs[tap.port][tap.bit] }
    }

    fn input_width(&self) -> usize {
        self.starts[self.inputs.len()]
    }
}
