//! A module's clock and reset, and the registers on them.

use crate::ir::{Expr, Module, Register, ResetLine, Signal, Statement, Type};
use crate::spec::ResetStyle;

#[derive(Clone)]
pub struct Clocking {
    pub clock: Signal,
    pub reset: ResetLine,
    /// While this is low, every register holds. A reset acts all the same.
    pub enable: Option<Expr>,
}

impl Clocking {
    /// Declares `clk_i` and the reset.
    pub fn declare(module: &mut Module, style: ResetStyle) -> Self {
        let ResetStyle { asynchronous, active_low } = style;
        let timing = if asynchronous { "asynchronous" } else { "synchronous" };
        let comment = format!("{timing} reset, active {}", if active_low { "low" } else { "high" });
        let clock = module.input("clk_i", Type::Bit, "rising edge");
        let signal = module.input(style.port(), Type::Bit, &comment);
        Self { clock, reset: ResetLine { signal, asynchronous, active_low }, enable: None }
    }

    /// Also declares `enable_i`, if it is `wanted`.
    pub fn with_enable_port(self, module: &mut Module, wanted: bool) -> Self {
        let comment = "low stalls every register";
        Self { enable: wanted.then(|| module.input("enable_i", Type::Bit, comment).all()), ..self }
    }

    /// The same clock and reset, for registers that hold while `enable` is low.
    pub fn when(&self, enable: Expr) -> Self {
        Self {
            enable: Some(Expr::and(self.enable.iter().cloned().chain([enable]))),
            ..self.clone()
        }
    }

    /// What a child's `clk_i` and reset are tied to.
    pub fn ties(&self) -> [Expr; 2] {
        [self.clock.all(), self.reset.signal.all()]
    }

    /// Makes `target` a register that is reset to `value`.
    pub fn register(&self, module: &mut Module, target: &Signal, value: Expr, next: Expr) {
        self.push(module, target, Some((self.reset.clone(), value)), next);
    }

    /// Makes `target` a register that is reset to 0.
    pub fn cleared(&self, module: &mut Module, target: &Signal, next: Expr) {
        self.register(module, target, Expr::number(target.ty, 0), next);
    }

    /// Makes `target` a register without a reset.
    pub fn unreset(&self, module: &mut Module, target: &Signal, next: Expr) {
        self.push(module, target, None, next);
    }

    /// A new register without a reset, which takes `value`.
    pub fn copy(&self, module: &mut Module, name: &str, value: Expr) -> Signal {
        let register = module.signal(name, value.ty());
        self.unreset(module, &register, value);
        register
    }

    /// `bit` as it was `clocks` edges ago, through a new shift register that the reset clears.
    pub fn delay(&self, module: &mut Module, name: &str, bit: Expr, clocks: usize) -> Expr {
        let register = module.signal(name, Type::Vector(clocks));
        let shifted = std::iter::once(bit).chain(register.bits()).take(clocks);
        self.cleared(module, &register, Expr::vector(shifted));
        register.bit(clocks - 1)
    }

    fn push(
        &self,
        module: &mut Module,
        target: &Signal,
        reset: Option<(ResetLine, Expr)>,
        next: Expr,
    ) {
        let next = match self.enable.clone() {
            Some(enable) => enable.choose(next, target.all()),
            None => next,
        };
        let (target, clock) = (target.clone(), self.clock.clone());
        module.push(Statement::Register(Register { target, clock, reset, next }));
    }
}
