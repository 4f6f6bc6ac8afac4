//! The counters and flags that pace the streamed blocks.

use crate::circuit::clocking::Clocking;
use crate::ir::{Expr, Module, Signal, Type};

/// Goes round from one number to another, up or down.
pub struct Counter {
    pub value: Signal,
    pub at_end: Expr,
    first: usize,
    last: usize,
}

impl Counter {
    pub fn declare(module: &mut Module, name: &str, first: usize, last: usize) -> Self {
        let value = module.signal(name, Type::up_to(first.max(last)));
        let at_end = module.define(&format!("{name}_ends"), value.is(last)).all();
        Self { value, at_end, first, last }
    }

    /// Makes it count at each edge that `clocking` enables.
    pub fn run(&self, module: &mut Module, clocking: &Clocking) {
        let [first, one] = [self.first, 1].map(|number| Expr::number(self.value.ty, number));
        let now = self.value.all();
        let onward = if self.first <= self.last { now.plus(one) } else { now.minus(one) };
        let next = self.at_end.clone().choose(first.clone(), onward);
        clocking.register(module, &self.value, first, next);
    }
}

/// Makes `flag` a register that `set` raises and, failing that, `clear` lowers.
pub fn flag(module: &mut Module, clocking: &Clocking, flag: &Signal, set: Expr, clear: Expr) {
    let cases = [(set, Expr::Level(true)), (clear, Expr::Level(false))];
    clocking.cleared(module, flag, Expr::first_of(cases, flag.all()));
}
