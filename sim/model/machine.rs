//! What the cycle-accurate models have in common.

use crate::bits::Bits;

/// Values on ports, by their names.
#[derive(Clone, Debug, Default)]
pub struct Levels(Vec<(String, Bits)>);

impl Levels {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn with(mut self, port: &str, value: impl Into<Bits>) -> Self {
        self.0.retain(|(name, _)| name != port);
        self.0.push((port.to_owned(), value.into()));
        self
    }

    pub fn get(&self, port: &str) -> Option<&Bits> {
        self.0.iter().find(|(name, _)| name == port).map(|(_, value)| value)
    }

    /// The value on a port that must be there.
    pub fn word(&self, port: &str) -> &Bits {
        self.get(port).unwrap_or_else(|| panic!("there is no port {port}"))
    }

    pub fn is_high(&self, port: &str) -> bool {
        self.word(port).get(0)
    }

    /// Whether `enable_i` is high, or there is none.
    pub fn is_enabled(&self) -> bool {
        self.get("enable_i").is_none_or(|enable| enable.get(0))
    }

    pub fn ports(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| name.as_str())
    }
}

/// A clocked block, edge by edge. Its inputs come without the clock and the reset.
pub trait Machine {
    /// The outputs that are defined now. Any other may have any value.
    fn outputs(&self, inputs: &Levels) -> Levels;

    /// A rising edge. During a reset, [`Self::reset`] follows each one.
    fn clock(&mut self, inputs: &Levels);

    /// Changes what the reset changes, and no more.
    fn reset(&mut self);
}

impl Machine for Box<dyn Machine + '_> {
    fn outputs(&self, inputs: &Levels) -> Levels {
        self.as_ref().outputs(inputs)
    }

    fn clock(&mut self, inputs: &Levels) {
        self.as_mut().clock(inputs);
    }

    fn reset(&mut self) {
        self.as_mut().reset();
    }
}
