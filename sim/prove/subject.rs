//! The module under proof, and running it in a simulator.

use std::path::PathBuf;

use itertools::Itertools;

use super::wiring::{Source, Tap, Wiring};
use crate::bits::Bits;
use crate::error::Result;
use crate::hdl::Language;
use crate::sim::interface::{Block, CLOCK, Pin, total_width};
use crate::sim::netlist::{Netlist, Port};
use crate::sim::runner::CheckOptions;
use crate::sim::sources::Sources;
use crate::sim::stimulus::Vector;
use crate::sim::tools::Tool;
use crate::sim::verdict::Mismatch;
use crate::sim::{blocks, cosim};
use crate::text::grouped;

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The block of ours that it should equal.
    pub block: &'a Block,
    pub sources: &'a Sources,
    pub top: &'a str,
    pub netlist: &'a Netlist,
    pub wiring: &'a Wiring,
    pub options: &'a CheckOptions,
    /// How `--port` writes taps, where the command has that option.
    pub port_text: Option<fn(&[Tap], &Netlist) -> String>,
}

/// A vector, with the values of any spare inputs.
pub type Trial = (Vector, Bits);
/// The values of our inputs, and of any spare ones.
pub type Step = (Vec<Bits>, Bits);

impl Subject<'_> {
    /// Fails if nothing can simulate the source, which `purpose` needs.
    pub fn check_simulator(&self, purpose: &str) -> Result<()> {
        if self.sources.language == Language::Vhdl || Tool::can_simulate_verilog() {
            return Ok(());
        }
        Tool::Icarus.find().map(drop).map_err(|error| {
            error.reworded(|cause| format!("a simulator must {purpose}, but {cause}"))
        })
    }

    /// Simulates the source, not the netlist, and returns the first mismatch. Its context is
    /// `finding` followed by the simulator's name.
    pub fn simulate(&self, trials: &[Trial], finding: &str) -> Result<Option<Mismatch>> {
        let steps =
            trials.iter().map(|(it, spare)| (it.inputs.clone(), spare.clone())).collect_vec();
        let (simulator, answers) = self.answers(&steps)?;
        let mut pairs = trials.iter().zip(&answers).enumerate();
        let found = pairs.find_map(|(step, ((vector, _), answer))| {
            let context = || match (self.block.is_clocked(), trials.len()) {
                (true, _) => {
                    let cycle = grouped(self.edges(&steps[..step]).count() + 1);
                    format!("{finding} {simulator}, in cycle {cycle}")
                }
                (false, 1) => format!("{finding} {simulator}"),
                (false, _) => format!("{finding} {simulator}, at step {}", step + 1),
            };
            let answer = self.with_bypasses(answer, vector);
            Some((step, cosim::compare(self.block, &self.mapped(vector), &answer, context)?))
        });
        found.map(|(step, mismatch)| self.with_history(mismatch, &steps[..=step])).transpose()
    }

    /// The simulator's name, and the digits on our outputs in each step.
    pub fn answers(&self, steps: &[Step]) -> Result<(String, Vec<String>)> {
        let (theirs, stimuli) = (self.as_simulated(), self.stimuli(steps));
        let (simulator, answers) = cosim::simulate(self.sources, &theirs, &stimuli, self.options)?;
        let whole_ports = self.wiring.whole_ports(self.netlist);
        let ours = stimuli.iter().zip(&answers).map(|(inputs, answer)| match &whole_ports {
            Some(ports) => self.fields_of(ports, answer),
            None => self.as_ours(inputs, answer),
        });
        Ok((simulator, ours.collect()))
    }

    /// Adds what led to a `mismatch` in the last of `steps`, and saves any VCD.
    pub fn with_history(&self, mut mismatch: Mismatch, steps: &[Step]) -> Result<Mismatch> {
        let (theirs, stimuli) = (self.as_simulated(), self.stimuli(steps));
        self.add_spare_inputs(&mut mismatch, &theirs.inputs, &stimuli[stimuli.len() - 1]);
        let row = |step: usize| {
            let ours = self.block.inputs.iter().zip(&steps[step].0);
            let ours = ours.filter(|(pin, _)| pin.name != CLOCK && !self.block.lacks(&pin.name));
            let spare = self.spare_inputs(&theirs.inputs, &stimuli[step]);
            let spare = spare.map(|(pin, value)| theirs.show(pin, value));
            ours.map(|(pin, value)| self.block.show(pin, value)).chain(spare).collect()
        };
        mismatch.trace =
            cosim::trace(self.block, &steps.iter().map(|step| &step.0[..]).collect_vec(), row);
        if let Some(path) = self.waves() {
            let shown =
                if self.block.is_clocked() { &stimuli } else { &stimuli[stimuli.len() - 1..] };
            cosim::save_waves(&path, &cosim::record(self.sources, &theirs, shown, self.options)?)?;
        }
        Ok(mismatch)
    }

    /// Where the VCD of a difference goes, if one is wanted.
    pub fn waves(&self) -> Option<PathBuf> {
        let theirs = self.top.replace(|it: char| !it.is_alphanumeric(), "_");
        let theirs = Some(theirs).filter(|theirs| *theirs != self.block.module);
        let name = std::iter::once(self.block.file_stem()).chain(theirs).join("_");
        Some(
            self.options
                .waves
                .as_ref()?
                .join(format!("{name}_{}.vcd", self.sources.language.key())),
        )
    }

    /// Those of `steps` after which the clock rises.
    fn edges(&self, steps: &[Step]) -> impl Iterator<Item = usize> {
        let clock = self.block.inputs.iter().position(|pin| pin.name == CLOCK);
        steps.iter().positions(move |step| clock.is_some_and(|clock| step.0[clock].is_zero()))
    }

    fn stimuli(&self, steps: &[Step]) -> Vec<Vec<Bits>> {
        let whole_pins = self.wiring.whole_pins(self.block);
        let fed = |(inputs, spare): &Step| match &whole_pins {
            Some(pins) => pins.iter().map(|&pin| inputs[pin].clone()).collect(),
            None => self.wiring.feed_values(inputs, spare),
        };
        steps.iter().map(fed).collect()
    }

    /// `vector`, expecting nothing of the outputs that the module lacks.
    fn mapped(&self, vector: &Vector) -> Vector {
        let outputs = vector.expected.iter().zip(&self.wiring.taps);
        let kept = outputs.map(|(value, taps)| value.clone().filter(|_| taps.is_some()));
        Vector { inputs: vector.inputs.clone(), expected: kept.collect() }
    }

    /// `answer`, with the expected digits for what bypasses a pipeline and so is not in its RTL.
    fn with_bypasses(&self, answer: &str, vector: &Vector) -> String {
        let mut answer = answer.to_owned();
        for (pin, bit) in self.wiring.bypasses().filter(|_| blocks::is_pipeline(self.block)) {
            let Some(expected) = &vector.expected[pin] else { continue };
            let place = total_width(&self.block.outputs[..=pin]) - 1 - bit;
            answer.replace_range(place..=place, if expected.get(bit) { "1" } else { "0" });
        }
        answer
    }

    fn spare_inputs<'p>(
        &self,
        theirs: &'p [Pin],
        stimulus: &'p [Bits],
    ) -> impl Iterator<Item = (&'p Pin, &'p Bits)> {
        let ports = theirs.iter().zip(stimulus).zip(&self.wiring.sources);
        ports.filter(|(_, sources)| sources.contains(&Source::Spare)).map(|(port, _)| port)
    }

    fn add_spare_inputs(&self, mismatch: &mut Mismatch, theirs: &[Pin], stimulus: &[Bits]) {
        for (pin, value) in self.spare_inputs(theirs, stimulus) {
            mismatch.inputs.push((pin.name.clone(), pin.show(value)));
            let hint =
                "some of its inputs are not mapped, so they may have any value; --tie fixes them";
            mismatch.hint.get_or_insert(hint.to_owned());
        }
    }

    /// The module with its own ports. Ours keep the types that the interface gives them.
    fn as_simulated(&self) -> Block {
        let printed = self.block.as_printed();
        let pins = |ports: &[Port]| {
            let own = |port: &Port| {
                let mut pins = printed.inputs.iter().chain(&printed.outputs);
                pins.find(|pin| !self.sources.foreign && pin.name == port.pin.name)
            };
            ports.iter().map(|port| own(port).unwrap_or(&port.pin).clone()).collect()
        };
        Block {
            kind: self.block.kind,
            module: self.top.to_owned(),
            names: printed.names,
            generic_width: self.block.generic_width,
            held: Vec::new(),
            provisos: Vec::new(),
            inputs: pins(&self.netlist.inputs),
            outputs: pins(&self.netlist.outputs),
            array: self.block.array,
        }
    }

    /// The digits on these output `ports` of theirs. It is far quicker than [`Self::as_ours`].
    fn fields_of(&self, ports: &[usize], answer: &str) -> String {
        let outputs = &self.netlist.outputs;
        let field = |&port: &usize| {
            let start = outputs[..port].iter().map(|it| it.pin.width).sum();
            &answer[start..start + outputs[port].pin.width]
        };
        let digits = ports.iter().map(field).collect::<String>();
        digits.replace(|digit| !matches!(digit, '0' | '1'), "x")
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
        let field = |(pin, taps): (&Pin, &Option<Vec<Vec<Tap>>>)| match taps {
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
