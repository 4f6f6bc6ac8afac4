//! The reference for register stages: a queue of fixed length.

use std::collections::VecDeque;

use super::{Levels, Machine};

/// Each valid word gets its outputs from `function`, and shows them `latency` edges later.
pub struct Pipeline<F> {
    function: F,
    stages: VecDeque<Option<Levels>>,
}

impl<F: Fn(&Levels) -> Levels> Pipeline<F> {
    pub fn new(latency: usize, function: F) -> Self {
        Self { function, stages: vec![None; latency].into() }
    }
}

impl<F: Fn(&Levels) -> Levels> Machine for Pipeline<F> {
    fn outputs(&self, _: &Levels) -> Levels {
        let result = self.stages.front().cloned().flatten();
        let valid = result.is_some();
        result.unwrap_or_default().with("valid_o", valid)
    }

    fn clock(&mut self, inputs: &Levels) {
        if inputs.is_enabled() {
            self.stages.push_back(inputs.is_high("valid_i").then(|| (self.function)(inputs)));
            self.stages.pop_front();
        }
    }

    fn reset(&mut self) {
        self.stages.iter_mut().for_each(|stage| *stage = None);
    }
}
