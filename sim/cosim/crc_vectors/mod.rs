//! The vectors for a CRC's blocks.

mod stream;

use crate::bits::Bits;
use crate::random::Random;
use crate::sim::cosim::plan::{Plan, Vector};
use crate::sim::interface::{Block, Role};
use crate::sim::model::CrcModel;
use crate::sim::model::crc::engine::{EngineInputs, EngineModel};
use crate::spec::Spec;
use crate::text::{count, grouped};

pub fn plan<'a>(
    mut plan: Plan<'a>,
    design: &crate::design::Design,
    model: &'a CrcModel,
    block: &'a Block,
    random: &Random,
) -> Plan<'a> {
    if block.role == Role::Step {
        plan.add_raw_inputs(block, |inputs| step_vector(model, inputs));
        return plan;
    }
    if block.role != Role::Engine {
        stream::write(&mut plan, &design.spec, model, block, random);
        return plan;
    }
    plan.is_sequence = true;
    let mut script = Script::new(model, block, &design.spec, random);
    script.write(&mut plan);
    plan
}

pub fn step_vector(model: &CrcModel, inputs: Vec<Bits>) -> Vector {
    Vector { expected: vec![Some(model.step(&inputs[0], &inputs[1]))], inputs }
}

/// Vectors that reset an engine, bring it to `state` and then apply `steps`.
pub fn from_state(
    model: &CrcModel,
    block: &Block,
    spec: &Spec,
    state: &Bits,
    steps: &[EngineInputs],
) -> Vec<Vector> {
    let mut script = Script::new(model, block, spec, &Random::new(0));
    script.noisy_cycle(true, false, false);
    script.reach(state);
    steps.iter().for_each(|inputs| script.step(inputs));
    script.vectors
}

/// Plays cycles to the model, and notes each step with the model's answer.
struct Script<'a> {
    model: &'a CrcModel,
    engine: EngineModel<'a>,
    residue: Bits,
    spec: &'a Spec,
    lacks_start: bool,
    /// Whether `enable_i` is low in some cycles.
    stalls: bool,
    random: Random,
    vectors: Vec<Vector>,
}

impl<'a> Script<'a> {
    fn new(model: &'a CrcModel, block: &Block, spec: &'a Spec, random: &Random) -> Self {
        let engine = EngineModel::new(model, spec);
        Self {
            model,
            engine,
            residue: model.residue(),
            spec,
            lacks_start: block.lacks_start,
            stalls: false,
            random: random.clone(),
            vectors: Vec::new(),
        }
    }

    fn write(&mut self, plan: &mut Plan) {
        const MESSAGES: usize = 40;
        let (width, data_width) = (self.model.width(), self.model.data_width());

        for controls in 0..4 {
            self.noisy_cycle(true, controls & 1 == 1, controls & 2 == 2);
            self.noisy_cycle(false, false, false);
            self.noisy_cycle(false, false, true);
        }
        self.close(plan, "reset under every control");

        (0..data_width).for_each(|bit| self.cycle(false, true, true, Bits::unit(data_width, bit)));
        self.close(plan, &format!("{} back to back", count(data_width, "unit message")));

        for index in 0..MESSAGES {
            let mut message = self.opening(index % 5);
            message.extend(
                self.model.trailer(
                    &self.model.feed(&self.model.initial_state(), message.iter().copied()),
                ),
            );
            self.send(&message, index % 2 == 1);
        }
        self.close(plan, &format!("{MESSAGES} messages with their CRC, half with idle cycles"));

        (0..width).for_each(|bit| self.reach(&(&self.residue ^ &Bits::unit(width, bit))));
        self.close(plan, "every state one bit from a match");

        self.stalls = self.spec.timing.clock_enable;
        if self.spec.has_keep() {
            (0..=data_width / 8).for_each(|bytes| self.end_short(bytes));
            self.close(plan, "a last word of every length, with and without a match");
        }

        let cycles = plan.effort.samples(data_width);
        for _ in 0..cycles {
            let [reset, glitch, start, idle] = [40, 40, 8, 4].map(|odds| self.random.one_in(odds));
            if glitch {
                self.step(&EngineInputs {
                    clock: true,
                    reset: true,
                    start: start && !self.lacks_start,
                    valid: !idle,
                    enable: true,
                    data: Bits::zeros(data_width),
                    keep: self.keep_of(data_width / 8),
                });
            }
            if self.spec.has_keep() && self.random.one_in(6) {
                let (data, bytes) =
                    (self.random.bits(data_width), self.random.below(data_width / 8));
                self.short_cycle(reset, start, !idle, data, bytes);
                if self.spec.timing.latency > 0 {
                    self.noisy_cycle(false, false, false);
                    self.noisy_cycle(false, true, idle);
                }
            } else {
                self.noisy_cycle(reset, start, !idle);
            }
        }
        (0..self.spec.timing.latency).for_each(|_| self.noisy_cycle(false, false, false));
        self.close(
            plan,
            &format!("{} random cycles with resets at and between edges", grouped(cycles)),
        );
    }

    /// Sends a lone word of that many `bytes`, then a message with its CRC that ends in one.
    fn end_short(&mut self, bytes: usize) {
        let (width, data_width) = (self.model.width(), self.model.data_width());
        let data = self.random.bits(data_width);
        self.short_cycle(false, true, true, data, bytes);

        let whole = width.next_multiple_of(data_width);
        let mut message: Vec<bool> = self.random.bits(whole + 8 * bytes - width).iter().collect();
        let state = self.model.feed(&self.model.initial_state(), message.iter().copied());
        message.extend(self.model.trailer(&state));
        message.extend(self.random.bits(data_width - 8 * bytes).iter());
        self.send(&message[..whole], false);
        self.short_cycle(false, false, true, self.model.word_of(&message[whole..]), bytes);
        self.noisy_cycle(false, false, false);
    }

    fn keep_of(&self, bytes: usize) -> Option<Bits> {
        self.spec.has_keep().then(|| self.model.keep_of(bytes))
    }

    /// Sends a message that ends in `state`.
    fn reach(&mut self, state: &Bits) {
        let mut message = self.opening(0);
        let midway = self.model.feed(&self.model.initial_state(), message.iter().copied());
        message.extend(self.model.bits_between(&midway, state));
        self.send(&message, false);
    }

    /// Random bits that, with a CRC after them, fill `extra_words` more words than the CRC needs.
    fn opening(&mut self, extra_words: usize) -> Vec<bool> {
        let (width, data_width) = (self.model.width(), self.model.data_width());
        self.random
            .bits(width.next_multiple_of(data_width) - width + extra_words * data_width)
            .iter()
            .collect()
    }

    fn send(&mut self, message: &[bool], with_idle_cycles: bool) {
        let starts_early = with_idle_cycles && self.random.one_in(2);
        if starts_early {
            self.noisy_cycle(false, true, false);
        }
        for (index, bits) in message.chunks(self.model.data_width()).enumerate() {
            self.cycle(false, index == 0 && !starts_early, true, self.model.word_of(bits));
            while with_idle_cycles && self.random.one_in(3) {
                self.noisy_cycle(false, false, false);
            }
        }
    }

    fn noisy_cycle(&mut self, reset: bool, start: bool, valid: bool) {
        let data = self.random.bits(self.model.data_width());
        self.cycle(reset, start, valid, data);
    }

    fn cycle(&mut self, reset: bool, start: bool, valid: bool, data: Bits) {
        self.short_cycle(reset, start, valid, data, self.model.data_width() / 8);
    }

    fn short_cycle(&mut self, reset: bool, start: bool, valid: bool, data: Bits, bytes: usize) {
        if start && self.lacks_start {
            self.noisy_cycle(true, false, false);
        }
        let start = start && !self.lacks_start;
        let keep = if valid { self.keep_of(bytes) } else { self.any_keep() };
        let inputs = EngineInputs { clock: false, reset, enable: true, start, valid, data, keep };
        while self.stalls && self.random.one_in(4) {
            let [start, valid] = [2, 2].map(|odds| self.random.one_in(odds));
            let (data, keep) = (self.random.bits(self.model.data_width()), self.any_keep());
            self.play(EngineInputs { enable: false, start, valid, data, keep, ..inputs });
        }
        // A reset needs no enable.
        let enable = !(reset && self.stalls && self.random.one_in(2));
        self.play(EngineInputs { enable, ..inputs });
    }

    fn any_keep(&mut self) -> Option<Bits> {
        self.spec.has_keep().then(|| self.random.bits(self.model.data_width() / 8))
    }

    /// The inputs change, the clock falls and the clock rises in three steps, so that a latch or a
    /// wrong sensitivity list shows.
    fn play(&mut self, mut inputs: EngineInputs) {
        for clock in [self.engine.clock(), false, true] {
            inputs.clock = clock;
            self.step(&inputs);
        }
    }

    fn step(&mut self, inputs: &EngineInputs) {
        let shown = self.engine.apply(inputs);
        let state = shown.and_then(|shown| shown.state.as_ref());
        let mut expected = vec![
            state.map(|state| self.model.finish(state)),
            state.map(|state| (*state == self.residue).into()),
        ];
        if self.spec.timing.latency > 0 {
            expected.push(shown.map(|shown| shown.valid.into()));
        }
        let mut controls = vec![inputs.clock, inputs.reset != self.spec.reset.active_low];
        controls.extend(self.spec.timing.clock_enable.then_some(inputs.enable));
        controls.extend([inputs.start, inputs.valid]);
        let words = [inputs.data.clone()].into_iter().chain(inputs.keep.clone());
        let inputs = controls.into_iter().map(Bits::from).chain(words).collect();
        self.vectors.push(Vector { inputs, expected });
    }

    /// Makes the steps since the last call a group of the plan.
    fn close(&mut self, plan: &mut Plan, description: &str) {
        let vectors = std::mem::take(&mut self.vectors);
        plan.add(description, vectors.len(), move |index, _| vectors[index].clone());
    }
}
