//! The reference CRC engine, edge by edge.

use super::CrcModel;
use crate::bits::Bits;

/// The levels on an engine's inputs. `reset` is true when active, whatever its polarity.
#[derive(Clone)]
pub struct EngineInputs {
    pub clock: bool,
    pub reset: bool,
    pub start: bool,
    pub valid: bool,
    pub data: Bits,
}

pub struct EngineModel<'a> {
    crc: &'a CrcModel,
    asynchronous_reset: bool,
    clock: bool,
    /// Unknown until a clock edge has seen a reset.
    state: Option<Bits>,
}

impl<'a> EngineModel<'a> {
    pub fn new(crc: &'a CrcModel, asynchronous_reset: bool) -> Self {
        Self { crc, asynchronous_reset, clock: false, state: None }
    }

    pub fn clock(&self) -> bool {
        self.clock
    }

    /// The state once `inputs` have taken effect.
    pub fn apply(&mut self, inputs: &EngineInputs) -> Option<&Bits> {
        let rising = inputs.clock && !self.clock;
        self.clock = inputs.clock;
        if inputs.reset && (rising || self.asynchronous_reset && self.state.is_some()) {
            self.state = Some(self.crc.initial_state());
        } else if let Some(state) = self.state.as_mut().filter(|_| rising) {
            if inputs.start {
                *state = self.crc.initial_state();
            }
            if inputs.valid {
                *state = self.crc.step(state, &inputs.data);
            }
        }
        self.state.as_ref()
    }
}
