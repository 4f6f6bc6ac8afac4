//! How a codeword is cut into words, and the ports and counters that carry them.

use std::ops::Range;

use super::arithmetic::{side_by_side, zeros};
use crate::circuit::clocking::Clocking;
use crate::code::block::BlockCode;
use crate::ir::{Comparison, Expr, Module, Signal, Type};
use crate::math::field::Field;
use crate::spec::Spec;
use crate::spec::algebraic::{Bch, ReedSolomon};
use crate::spec::block::Family;
use crate::text::count;

#[derive(Clone, Copy)]
pub enum Algebra<'a> {
    Bch(&'a Bch),
    ReedSolomon(&'a ReedSolomon),
}

pub struct Shape<'a> {
    pub algebra: Algebra<'a>,
    pub field: &'a Field,
    pub corrects: usize,
    /// The bits of a word.
    pub width: usize,
    pub data_words: usize,
    /// Of a whole block.
    pub words: usize,
    /// The padding at the top of the first word.
    pub lead: usize,
    /// The padding at the bottom of the last word.
    pub trail: usize,
    /// Whether an overall parity bit comes just above that.
    pub extended: bool,
}

impl<'a> Shape<'a> {
    pub fn of(code: &'a BlockCode) -> Option<Self> {
        let width = code.forms.stream_width?;
        let (algebra, field) = match &code.family {
            Family::Bch(bch) => (Algebra::Bch(bch), &bch.field),
            Family::ReedSolomon(rs) => (Algebra::ReedSolomon(rs), &rs.field),
            _ => return None,
        };
        let (k, r) = (code.data_width(), code.check_width());
        Some(Self {
            algebra,
            field,
            corrects: code.corrects,
            width,
            data_words: k.div_ceil(width),
            words: k.div_ceil(width) + r.div_ceil(width),
            lead: k.next_multiple_of(width) - k,
            trail: r.next_multiple_of(width) - r,
            extended: code.family.has_overall_parity(),
        })
    }

    /// The bits at the bottom of the last word that are no coefficients of the polynomial.
    pub fn beyond_polynomial(&self) -> usize {
        self.trail + usize::from(self.extended)
    }

    /// `word`, which is number `index` of its block, without the lead and without the lowest
    /// `trail` bits of the block.
    pub fn trimmed(&self, word: &Signal, index: &Signal, trail: usize) -> Expr {
        let only = |kept: Range<usize>| {
            let below = (kept.start > 0).then(|| zeros(kept.start));
            let above = (kept.end < self.width).then(|| zeros(self.width - kept.end));
            let middle = (!kept.is_empty()).then(|| word.gather(kept));
            side_by_side([below, middle, above].into_iter().flatten())
        };
        let first = (self.lead > 0).then(|| (index.is(0), only(0..self.width - self.lead)));
        let last = (trail > 0).then(|| (index.is(self.words - 1), only(trail..self.width)));
        Expr::first_of(first.into_iter().chain(last), word.all())
    }

    /// Whether word number `index` of a block holds data.
    pub fn is_data(&self, index: &Signal) -> Expr {
        index.all().compare_to_number(Comparison::AtMost, self.data_words - 1)
    }

    fn layout(&self) -> String {
        let mut text = format!(
            "Both sides are AXI4-Stream. A block is {} and then {}, highest power first. Blocks are \
             counted from the reset: s_axis_tlast is ignored.",
            count(self.data_words, "data word"),
            count(self.words - self.data_words, "check word")
        );
        for (bits, end, word) in [(self.lead, "top", "first"), (self.trail, "bottom", "last")] {
            if bits > 0 {
                text += &format!(
                    " The {word} word has {} of padding at its {end}, ignored coming in and zero \
                     going out.",
                    count(bits, "bit")
                );
            }
        }
        text
    }
}

pub struct Stream {
    pub data: Signal,
    pub valid: Signal,
    pub last: Signal,
    pub ready: Signal,
}

pub struct Ports {
    pub clocking: Clocking,
    pub input: Stream,
    pub output: Stream,
}

impl Ports {
    pub fn declare(module: &mut Module, spec: &Spec, shape: &Shape) -> Self {
        module.explain(&shape.layout());
        let clocking = Clocking::declare(module, spec.reset);
        type Declare = fn(&mut Module, &str, Type, &str) -> Signal;
        let mut side = |side: &str, forward: Declare, backward: Declare, last| {
            let mut port = |declare: Declare, name: &str, ty, comment| {
                declare(module, &format!("{side}_axis_t{name}"), ty, comment)
            };
            Stream {
                data: port(forward, "data", Type::Vector(shape.width), "a word of a block"),
                valid: port(forward, "valid", Type::Bit, "a word is offered"),
                last: port(forward, "last", Type::Bit, last),
                ready: port(backward, "ready", Type::Bit, "an offered word is taken"),
            }
        };
        let input = side("s", Module::input, Module::output, "ignored");
        let output = side("m", Module::output, Module::input, "the word ends its block");
        module.leave_unread(&input.last, "tlast", "A counter finds the ends of blocks.");
        Self { clocking, input, output }
    }
}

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

/// A new register without a reset.
pub fn delayed(module: &mut Module, clocking: &Clocking, name: &str, value: Expr) -> Signal {
    let register = module.signal(name, value.ty());
    clocking.unreset(module, &register, value);
    register
}
