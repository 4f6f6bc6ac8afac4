//! The module under proof, and running it in a simulator.

use itertools::Itertools;

use super::wiring::{Tap, Wiring};
use crate::bits::Bits;
use crate::error::Result;
use crate::sim::cosim::{self, Vector};
use crate::sim::interface::Block;
use crate::sim::netlist::{Netlist, Port, Top};
use crate::sim::runner::CheckOptions;
use crate::sim::sources::Sources;
use crate::sim::verdict::Mismatch;

pub struct Subject<'a> {
    /// The block of ours that it should equal.
    pub block: &'a Block,
    pub sources: &'a Sources,
    pub top: &'a Top,
    pub netlist: &'a Netlist,
    pub wiring: &'a Wiring,
    pub options: &'a CheckOptions,
}

impl Subject<'_> {
    /// Simulates the source, not the netlist, and returns the first mismatch. Its context is
    /// `finding` followed by the simulator's name.
    pub fn simulate(&self, trials: &[(Vector, Bits)], finding: &str) -> Result<Option<Mismatch>> {
        let stimuli = trials
            .iter()
            .map(|(vector, spare)| self.wiring.feed_values(&vector.inputs, spare))
            .collect_vec();
        let theirs = self.as_simulated();
        let (simulator, answers) = cosim::simulate(self.sources, &theirs, &stimuli, self.options)?;
        let mut steps = itertools::izip!(1.., trials, &stimuli, &answers);
        Ok(steps.find_map(|(step, (vector, spare), stimulus, answer)| {
            let kept = vector.expected.iter().zip(&self.wiring.taps).map(|(value, taps)| value.clone().filter(|_| taps.is_some()));
            let vector = Vector { inputs: vector.inputs.clone(), expected: kept.collect() };
            let place = if trials.len() > 1 { format!(", at step {step}") } else { String::new() };
            let mut mismatch = cosim::compare(self.block, &vector, &self.as_ours(stimulus, answer), || format!("{finding} {simulator}{place}"))?;
            if spare.width() > 0 {
                let has_spare = self.wiring.sources.iter().map(|port| port.contains(&super::Source::Spare));
                let ports = itertools::izip!(&theirs.inputs, stimulus, has_spare).filter(|port| port.2);
                mismatch.inputs.extend(ports.map(|(pin, value, _)| (pin.name.clone(), pin.show(value))));
                mismatch.hint.get_or_insert("some of its inputs are not mapped, so they may have any value; --tie fixes them".to_owned());
            }
            Some(mismatch)
        }))
    }

    /// The module with its own ports. Ours keep the types that the interface gives them.
    fn as_simulated(&self) -> Block {
        let pins = |ports: &[Port]| {
            let own = |port: &Port| {
                self.block
                    .inputs
                    .iter()
                    .chain(&self.block.outputs)
                    .find(|pin| !self.sources.foreign && pin.name == port.pin.name)
            };
            ports.iter().map(|port| own(port).unwrap_or(&port.pin).clone()).collect()
        };
        let Top { module, parameters } = self.top.clone();
        Block {
            role: self.block.role,
            module,
            parameters,
            lacks_start: false,
            inputs: pins(&self.netlist.inputs),
            outputs: pins(&self.netlist.outputs),
        }
    }

    /// The digits on our outputs, from those on theirs.
    fn as_ours(&self, stimulus: &[Bits], answer: &str) -> String {
        let ends = self.netlist.outputs.iter().scan(0, |end, port| {
            *end += port.pin.width;
            Some(*end)
        });
        let ends = ends.collect_vec();
        let level = |tap: &Tap| {
            let level = if tap.is_input {
                stimulus[tap.port].get(tap.bit)
            } else {
                char::from(answer.as_bytes()[ends[tap.port] - 1 - tap.bit]).to_digit(2)? == 1
            };
            Some(level != tap.inverted)
        };
        let digit = |taps: &Vec<Tap>| match taps.iter().map(level).collect_vec() {
            levels if levels.contains(&Some(true)) => '1',
            levels if levels.contains(&None) => 'x',
            _ => '0',
        };
        let field = |(pin, taps): (&crate::sim::interface::Pin, &Option<Vec<Vec<Tap>>>)| match taps
        {
            Some(bits) => bits.iter().rev().map(digit).collect(),
            None => "0".repeat(pin.width),
        };
        self.block
            .outputs
            .iter()
            .zip(&self.wiring.taps)
            .map(field)
            .collect::<Vec<String>>()
            .concat()
    }
}
