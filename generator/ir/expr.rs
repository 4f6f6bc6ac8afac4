//! Signals and expressions.

use std::sync::Arc;

use itertools::Itertools;

use crate::bits::Bits;

/// Longer runs of one operator are grouped: some tools recurse once for each operand.
const LONGEST_RUN: usize = 64;

/// VHDL tells a bit from a vector of one bit, so the IR does too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Bit,
    Vector(usize),
}

impl Type {
    /// The narrowest vector that holds the numbers up to `most`.
    pub fn up_to(most: usize) -> Self {
        Self::Vector(most.max(1).ilog2() as usize + 1)
    }

    pub fn width(self) -> usize {
        match self {
            Self::Bit => 1,
            Self::Vector(width) => width,
        }
    }
}

/// A port, wire, register or named constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signal {
    pub name: Arc<str>,
    pub ty: Type,
}

impl Signal {
    pub fn width(&self) -> usize {
        self.ty.width()
    }

    /// Its name without the `_i` or `_o` of a port.
    pub fn stem(&self) -> &str {
        self.name.trim_end_matches("_i").trim_end_matches("_o")
    }

    pub fn all(&self) -> Expr {
        Expr::Whole(self.clone())
    }

    pub fn bit(&self, index: usize) -> Expr {
        if self.ty == Type::Bit && index == 0 {
            self.all()
        } else {
            Expr::Index(self.clone(), index)
        }
    }

    /// Whether this vector has the given value.
    pub fn equals(&self, value: &Bits, radix: Radix) -> Expr {
        let part = |bits: std::ops::Range<usize>| {
            self.gather(bits.clone())
                .compare(Comparison::Equal, Expr::Constant(value.slice(bits), radix))
        };
        let width = self.width();
        if value.is_lost_by_ghdl() {
            Expr::and([part(width - 32..width), part(0..width - 32)])
        } else {
            part(0..width)
        }
    }

    /// Whether this vector is the given number.
    pub fn is(&self, number: usize) -> Expr {
        self.all().compare_to_number(Comparison::Equal, number)
    }

    /// Each bit, from bit 0.
    pub fn bits(&self) -> Vec<Expr> {
        (0..self.width()).map(|index| self.bit(index)).collect()
    }

    /// The vector whose bit i is bit `indices[i]` of this signal.
    pub fn gather(&self, indices: impl IntoIterator<Item = usize>) -> Expr {
        Expr::vector(indices.into_iter().map(|index| self.bit(index)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gate {
    And,
    Or,
    Xor,
}

/// Between unsigned vectors of equal width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    AtMost,
    Above,
}

/// Between vectors of equal width, modulo their range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

/// How a constant reads best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    Binary,
    Decimal,
    Hex,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// A constant bit.
    Level(bool),
    /// A constant vector.
    Constant(Bits, Radix),
    Whole(Signal),
    /// One bit of a vector.
    Index(Signal, usize),
    /// A vector's bits from a high index down to a low one.
    Slice(Signal, usize, usize),
    /// Bits and vectors joined into a vector, the top part first.
    Concat(Vec<Expr>),
    Not(Box<Expr>),
    /// Bit by bit, over two or more operands of one type.
    Gate(Gate, Vec<Expr>),
    /// A bit. It may stand only under `Not` and `Gate`, in an assigned bit or in a condition.
    Compare(Comparison, Box<Expr>, Box<Expr>),
    Sum(Sign, Box<Expr>, Box<Expr>),
    /// A condition, the value if it holds and the value if not. It may only be the whole of an
    /// assigned value or the last part of such a choice. In a register, either value may be one.
    Choice(Box<[Expr; 3]>),
}

impl Expr {
    /// A constant of type `ty`.
    pub fn number(ty: Type, value: usize) -> Self {
        match ty {
            Type::Bit => Self::Level(value == 1),
            Type::Vector(width) => {
                Self::Constant(Bits::from_u128(width, value as u128), Radix::Decimal)
            }
        }
    }

    /// The value of the first case whose condition holds, or else `otherwise`.
    pub fn first_of(cases: impl IntoIterator<Item = (Expr, Expr)>, otherwise: Expr) -> Self {
        let cases = cases.into_iter().collect_vec();
        cases.into_iter().rfold(otherwise, |rest, (condition, value)| condition.choose(value, rest))
    }

    /// This vector with zeros above it, `width` bits in all.
    pub fn zero_extended(self, width: usize) -> Self {
        match width - self.ty().width() {
            0 => self,
            more => Self::Concat(vec![Self::number(Type::Vector(more), 0), self]),
        }
    }

    pub fn plus(self, other: Expr) -> Self {
        Self::Sum(Sign::Plus, Box::new(self), Box::new(other))
    }

    pub fn minus(self, other: Expr) -> Self {
        Self::Sum(Sign::Minus, Box::new(self), Box::new(other))
    }

    /// The gate over any number of bits, or over one or more vectors.
    pub fn gate(gate: Gate, operands: impl IntoIterator<Item = Expr>) -> Self {
        let mut operands = operands.into_iter().collect_vec();
        match operands.len() {
            0 => Self::Level(gate == Gate::And),
            1 => operands.remove(0),
            2..=LONGEST_RUN => Self::Gate(gate, operands),
            _ => Self::gate(
                gate,
                operands
                    .chunks(LONGEST_RUN / 2)
                    .map(|run| Self::gate(gate, run.to_vec()))
                    .collect_vec(),
            ),
        }
    }

    pub fn and(operands: impl IntoIterator<Item = Expr>) -> Self {
        Self::gate(Gate::And, operands)
    }

    pub fn or(operands: impl IntoIterator<Item = Expr>) -> Self {
        Self::gate(Gate::Or, operands)
    }

    pub fn xor(operands: impl IntoIterator<Item = Expr>) -> Self {
        Self::gate(Gate::Xor, operands)
    }

    /// The vector of `bits`, given from bit 0, with neighbours merged into slices.
    pub fn vector(bits: impl IntoIterator<Item = Expr>) -> Self {
        let as_slice = |bit| match bit {
            Self::Index(signal, index) => Self::Slice(signal, index, index),
            other => other,
        };
        let runs = bits.into_iter().map(as_slice).coalesce(|lower, upper| match (lower, upper) {
            (Self::Slice(a, top, low), Self::Slice(b, next, _)) if a == b && next == top + 1 => {
                Ok(Self::Slice(a, next, low))
            }
            pair => Err(pair),
        });
        let mut parts = runs.collect_vec();
        let alone = parts.len() == 1;
        for part in &mut parts {
            match &*part {
                Self::Slice(signal, high, 0) if high + 1 == signal.width() => *part = signal.all(),
                Self::Slice(signal, high, low) if high == low && !alone => *part = signal.bit(*low),
                _ => {}
            }
        }
        parts.reverse();
        if alone && parts[0].ty() != Type::Bit { parts.remove(0) } else { Self::Concat(parts) }
    }

    pub fn choose(self, when_true: Expr, when_false: Expr) -> Self {
        Self::Choice(Box::new([self, when_true, when_false]))
    }

    pub fn inverted(self) -> Self {
        match self {
            Self::Level(level) => Self::Level(!level),
            Self::Not(operand) => *operand,
            other => Self::Not(Box::new(other)),
        }
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        if invert { self.inverted() } else { self }
    }

    pub fn compare(self, comparison: Comparison, other: Expr) -> Self {
        Self::Compare(comparison, Box::new(self), Box::new(other))
    }

    pub fn compare_to_number(self, comparison: Comparison, number: usize) -> Self {
        let constant = Self::number(self.ty(), number);
        self.compare(comparison, constant)
    }

    pub fn is_nonzero(&self) -> Self {
        self.clone().compare_to_number(Comparison::Unequal, 0)
    }

    pub fn ty(&self) -> Type {
        match self {
            Self::Level(_) | Self::Index(..) | Self::Compare(..) => Type::Bit,
            Self::Constant(value, _) => Type::Vector(value.width()),
            Self::Whole(signal) => signal.ty,
            Self::Slice(_, high, low) => Type::Vector((high + 1).saturating_sub(*low)),
            Self::Concat(parts) => Type::Vector(parts.iter().map(|part| part.ty().width()).sum()),
            Self::Not(operand) | Self::Sum(_, operand, _) => operand.ty(),
            Self::Choice(operands) => operands[1].ty(),
            Self::Gate(_, operands) => operands.first().map_or(Type::Bit, Self::ty),
        }
    }

    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Self::Level(_)
            | Self::Constant(..)
            | Self::Whole(_)
            | Self::Index(..)
            | Self::Slice(..) => Vec::new(),
            Self::Concat(operands) | Self::Gate(_, operands) => operands.iter().collect(),
            Self::Not(operand) => vec![operand],
            Self::Compare(_, left, right) | Self::Sum(_, left, right) => vec![left, right],
            Self::Choice(operands) => operands.iter().collect(),
        }
    }

    /// The signal and its bits, if this names some directly.
    pub fn named_bits(&self) -> Option<(&Signal, std::ops::Range<usize>)> {
        match self {
            Self::Whole(signal) => Some((signal, 0..signal.width())),
            Self::Index(signal, index) => Some((signal, *index..index + 1)),
            Self::Slice(signal, high, low) => Some((signal, *low..high + 1)),
            _ => None,
        }
    }

    /// The same expression over other signals.
    pub fn with_signals(&self, replace: &impl Fn(&Signal) -> Signal) -> Self {
        let one = |expr: &Self| expr.with_signals(replace);
        let all = |exprs: &[Self]| exprs.iter().map(one).collect();
        match self {
            Self::Level(_) | Self::Constant(..) => self.clone(),
            Self::Whole(signal) => Self::Whole(replace(signal)),
            Self::Index(signal, index) => Self::Index(replace(signal), *index),
            Self::Slice(signal, high, low) => Self::Slice(replace(signal), *high, *low),
            Self::Concat(parts) => Self::Concat(all(parts)),
            Self::Not(operand) => Self::Not(Box::new(one(operand))),
            Self::Gate(gate, operands) => Self::Gate(*gate, all(operands)),
            Self::Compare(comparison, left, right) => one(left).compare(*comparison, one(right)),
            Self::Sum(sign, left, right) => Self::Sum(*sign, one(left).into(), one(right).into()),
            Self::Choice(operands) => Self::Choice(Box::new(operands.each_ref().map(one))),
        }
    }

    /// Calls `visit` on this expression and on all within it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.operands().into_iter().for_each(|operand| operand.walk(visit));
    }

    /// Whether `test` holds for this expression or any within it.
    pub fn contains(&self, test: fn(&Expr) -> bool) -> bool {
        test(self) || self.operands().into_iter().any(|operand| operand.contains(test))
    }
}
