//! Expressions in Verilog.

use itertools::Itertools;

use crate::bits::Bits;
use crate::hdl::layout::{self, BREAK};
use crate::hdl::operators;
use crate::ir::{Expr, Radix};

/// A bit as the test of an `if`, in its brackets.
pub fn condition(expr: &Expr) -> String {
    match expr {
        Expr::Compare(..) => expression(expr),
        Expr::Not(inner) if inner.named_bits().is_some() => format!("(!{})", expression(inner)),
        _ => layout::bracketed(&expression(expr)),
    }
}

pub fn expression(expr: &Expr) -> String {
    match expr {
        Expr::Level(level) => format!("1'b{}", u8::from(*level)),
        Expr::Constant(value, radix) => constant(value, *radix),
        Expr::Whole(signal) => signal.name.to_string(),
        Expr::Index(signal, index) => format!("{}[{index}]", signal.name),
        Expr::Slice(signal, high, low) if high == low => format!("{}[{low}]", signal.name),
        Expr::Slice(signal, high, low) => format!("{}[{high}:{low}]", signal.name),
        Expr::Concat(parts) if parts.len() == 1 => operand(&parts[0]),
        Expr::Concat(parts) => {
            format!("{{{}}}", parts.iter().map(expression).join(&format!(",{BREAK}")))
        }
        Expr::Not(inner) if matches!(**inner, Expr::Not(_)) => format!("~({})", expression(inner)),
        Expr::Not(inner) => format!("~{}", operand(inner)),
        Expr::Gate(gate, operands) => {
            let symbol = operators::gate(*gate);
            operands.iter().map(operand).join(&format!(" {symbol}{BREAK}"))
        }
        Expr::Compare(comparison, left, right) => {
            let symbol = operators::comparison(*comparison);
            format!("({} {symbol} {})", operand(left), operand(right))
        }
        Expr::Sum(sign, left, right) => {
            let left =
                if matches!(**left, Expr::Sum(..)) { expression(left) } else { operand(left) };
            format!("{left} {}{BREAK}{}", operators::sign(*sign), operand(right))
        }
        Expr::Choice(operands) => {
            let [condition, chosen, other] = &**operands;
            let rest =
                if matches!(other, Expr::Choice(_)) { expression(other) } else { operand(other) };
            format!("{} ? {} :{BREAK}{rest}", operand(condition), operand(chosen))
        }
    }
}

fn operand(expr: &Expr) -> String {
    match expr {
        Expr::Gate(..) | Expr::Sum(..) | Expr::Choice(_) => layout::bracketed(&expression(expr)),
        _ => expression(expr),
    }
}

pub fn constant(value: &Bits, radix: Radix) -> String {
    /// Wider constants are joined from parts, so that they can be wrapped.
    const PART: usize = 256;
    let width = value.width();
    match radix {
        Radix::Decimal if value.significant_width() < 32 => {
            format!("{width}'d{}", value.low_u128())
        }
        Radix::Binary if width <= 32 => format!("{width}'b{value}"),
        _ if width <= PART => format!("{width}'h{}", value.upper_hex_digits()),
        _ => {
            let part =
                |low: usize| Expr::Constant(value.slice(low..width.min(low + PART)), Radix::Hex);
            expression(&Expr::Concat((0..width).step_by(PART).rev().map(part).collect()))
        }
    }
}
