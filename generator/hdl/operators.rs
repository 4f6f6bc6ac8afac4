//! The operators that Verilog and Rust spell alike. VHDL shares only the signs.

use crate::ir::{Comparison, Gate, Sign};

pub fn gate(gate: Gate) -> char {
    match gate {
        Gate::And => '&',
        Gate::Or => '|',
        Gate::Xor => '^',
    }
}

pub fn comparison(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "==",
        Comparison::Unequal => "!=",
        Comparison::AtMost => "<=",
        Comparison::Above => ">",
    }
}

pub fn sign(sign: Sign) -> char {
    match sign {
        Sign::Plus => '+',
        Sign::Minus => '-',
    }
}
