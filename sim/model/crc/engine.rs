//! The reference CRC engine, edge by edge.

use std::collections::VecDeque;

use super::CrcModel;
use crate::bits::Bits;
use crate::spec::Spec;

/// The levels on an engine's inputs. `reset` is true when active, whatever its polarity.
#[derive(Clone)]
pub struct EngineInputs {
    pub clock: bool,
    pub reset: bool,
    pub enable: bool,
    pub start: bool,
    pub valid: bool,
    pub data: Bits,
    pub keep: Option<Bits>,
}

/// What an engine's outputs tell of one clock edge.
#[derive(Clone, Default)]
pub struct Shown {
    /// `None` where it is undefined.
    pub state: Option<Bits>,
    pub valid: bool,
}

pub struct EngineModel<'a> {
    crc: &'a CrcModel,
    asynchronous_reset: bool,
    latency: usize,
    clock: bool,
    /// The last `latency + 1` edges, the newest first. Empty until an edge has seen a reset.
    history: VecDeque<Shown>,
    /// Whether the message must get no further bytes.
    has_ended: bool,
}

impl<'a> EngineModel<'a> {
    pub fn new(crc: &'a CrcModel, spec: &Spec) -> Self {
        Self {
            crc,
            asynchronous_reset: spec.reset.asynchronous,
            latency: spec.timing.latency,
            clock: false,
            history: VecDeque::new(),
            has_ended: false,
        }
    }

    pub fn clock(&self) -> bool {
        self.clock
    }

    /// What the outputs show once `inputs` have taken effect.
    pub fn apply(&mut self, inputs: &EngineInputs) -> Option<&Shown> {
        let (rising, is_awake) = (inputs.clock && !self.clock, !self.history.is_empty());
        self.clock = inputs.clock;
        if inputs.reset && (rising || self.asynchronous_reset && is_awake) {
            self.history = vec![Shown::default(); self.latency + 1].into();
            self.history[0].state = Some(self.crc.initial_state());
            self.has_ended = false;
        } else if rising && is_awake && inputs.enable {
            let state = self.next_state(inputs);
            self.history.push_front(Shown { state, valid: inputs.valid });
            self.history.pop_back();
        }
        self.history.back()
    }

    fn next_state(&mut self, inputs: &EngineInputs) -> Option<Bits> {
        self.has_ended &= !inputs.start;
        let state =
            if inputs.start { self.crc.initial_state() } else { self.history[0].state.clone()? };
        let bits = match &inputs.keep {
            _ if !inputs.valid => 0,
            None => self.crc.data_width(),
            Some(keep) if *keep == self.crc.keep_of(keep.weight()) => 8 * keep.weight(),
            Some(_) => return None,
        };
        if bits > 0 && self.has_ended {
            return None;
        }
        self.has_ended |= self.latency > 0 && (1..self.crc.data_width()).contains(&bits);
        Some(self.crc.short_step(&state, &inputs.data, bits))
    }
}
