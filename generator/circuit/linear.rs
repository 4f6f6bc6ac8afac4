//! XOR equations for the rows of a matrix.

use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::ir::{Expr, Gate, Module, Radix};
use crate::math::matrix::Matrix;
use crate::spec::block::{Family, Structure};

/// How the XOR of each row is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// One run of operands, which synthesis may arrange as it likes.
    Flat,
    /// Pairs of pairs.
    Tree,
    /// A wire after each operand.
    Chain,
}

impl Shape {
    pub fn of(code: &BlockCode) -> Self {
        match code.family {
            Family::Parity { structure: Structure::Tree, .. } => Self::Tree,
            Family::Parity { structure: Structure::Chain, .. } => Self::Chain,
            _ => Self::Flat,
        }
    }
}

/// For each row, the XOR of the `inputs` that it selects, inverted where `inverted` has a one.
/// Any wires that the equations need are added to `module`.
pub fn equations(
    module: &mut Module,
    inputs: &[Expr],
    matrix: &Matrix,
    inverted: &Bits,
    shape: Shape,
) -> Vec<Expr> {
    if shape == Shape::Chain {
        module.section("A chain of gates: each adds one more bit to the parity so far.");
    }
    let equation = |(row, invert): (&Bits, bool)| {
        let terms = row.indices().map(|index| inputs[index].clone());
        let sum = match shape {
            Shape::Flat => Expr::xor(terms),
            Shape::Tree => tree(&terms.collect::<Vec<_>>()),
            Shape::Chain => chain(module, inputs, row),
        };
        sum.inverted_if(invert)
    };
    matrix.rows().iter().zip(inverted.iter()).map(equation).collect()
}

fn tree(terms: &[Expr]) -> Expr {
    if terms.len() <= 2 {
        return Expr::xor(terms.to_vec());
    }
    let (low, high) = terms.split_at(terms.len().next_power_of_two() / 2);
    Expr::Gate(Gate::Xor, vec![tree(low), tree(high)])
}

/// The rows must not overlap, since each wire is named after the input that it adds.
fn chain(module: &mut Module, inputs: &[Expr], row: &Bits) -> Expr {
    let mut pending: Vec<Expr> = Vec::new();
    let mut previous = 0;
    for index in row.indices() {
        if pending.len() == 2 {
            pending = vec![module.define(&format!("upto{previous}"), Expr::xor(pending)).all()];
        }
        pending.push(inputs[index].clone());
        previous = index;
    }
    Expr::xor(pending)
}

/// `word` with the bits of `mask` inverted.
pub fn masked(word: Expr, mask: &Bits) -> Expr {
    match mask.weight() {
        0 => word,
        all if all == mask.width() => word.inverted(),
        _ => Expr::xor([word, Expr::Constant(mask.clone(), Radix::Hex)]),
    }
}
