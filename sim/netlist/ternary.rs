//! Gates over 0, 1 and X, as pessimistic as a simulator: X XOR X is X.

use std::ops::Not;

use crate::sim::logic::{Graph, Lit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ternary {
    /// It means nothing while `unknown` is true.
    pub value: Lit,
    pub unknown: Lit,
}

impl From<Lit> for Ternary {
    fn from(value: Lit) -> Self {
        Self { value, unknown: Lit::FALSE }
    }
}

impl Not for Ternary {
    type Output = Self;

    fn not(self) -> Self {
        Self { value: !self.value, ..self }
    }
}

impl Ternary {
    pub const X: Self = Self { value: Lit::FALSE, unknown: Lit::TRUE };

    pub fn and(self, other: Self, graph: &mut Graph) -> Self {
        let mut unknown = graph.or(self.unknown, other.unknown);
        for operand in [self, other] {
            let may_be_one = graph.or(operand.unknown, operand.value);
            unknown = graph.and(unknown, may_be_one);
        }
        Self { value: graph.and(self.value, other.value), unknown }
    }

    pub fn or(self, other: Self, graph: &mut Graph) -> Self {
        !(!self).and(!other, graph)
    }

    pub fn xor(self, other: Self, graph: &mut Graph) -> Self {
        Self {
            value: graph.xor(self.value, other.value),
            unknown: graph.or(self.unknown, other.unknown),
        }
    }

    /// `when_true` or `when_false`, as this selects.
    pub fn select(self, when_true: Self, when_false: Self, graph: &mut Graph) -> Self {
        let arm_unknown = graph.mux(self.value, when_true.unknown, when_false.unknown);
        Self {
            value: graph.mux(self.value, when_true.value, when_false.value),
            unknown: graph.or(self.unknown, arm_unknown),
        }
    }
}
