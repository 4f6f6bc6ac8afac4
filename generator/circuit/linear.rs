//! XOR equations for the rows of a matrix.

use super::shared_xors;
use super::terms::Built;
use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::error::{Error, Result};
use crate::ir::{Expr, Gate, Module, Radix, Signal, Type};
use crate::math::matrix::Matrix;
use crate::optimize::{self, Depth, Length, SumGraph};
use crate::spec::block::{Family, Structure};
use crate::spec::style::{Effort, Goal, Style};

/// For each row of `matrix`, the XOR of the `inputs` that it selects.
pub struct Rows<'a> {
    pub inputs: Vec<Expr>,
    pub matrix: &'a Matrix,
    /// The rows whose result is inverted.
    pub inverted: Bits,
    /// The shape that a parity's spec asks for.
    pub structure: Option<Structure>,
    /// A network for the matrix from which the optimiser may start.
    pub start: Option<SumGraph>,
    /// How long it searches under `effort: normal`.
    pub length: Length,
}

pub fn structure_of(code: &BlockCode) -> Option<Structure> {
    match code.family {
        Family::Parity { structure, .. } => Some(structure),
        _ => None,
    }
}

/// Declares `address_i` if the code has one, and returns its bits.
pub fn address_input(module: &mut Module, code: &BlockCode, comment: &str) -> Vec<Expr> {
    let width = code.address.width();
    let port = (width > 0).then(|| module.input("address_i", Type::Vector(width), comment));
    port.map(Signal::bits).unwrap_or_default()
}

/// What comments call a row of the code's matrices.
pub fn row_noun(code: &BlockCode) -> &'static str {
    if matches!(code.family, Family::Parity { .. }) { "group" } else { "row" }
}

impl<'a> Rows<'a> {
    /// With no row inverted, and no shape or start given.
    pub fn new(inputs: Vec<Expr>, matrix: &'a Matrix) -> Self {
        let inverted = Bits::zeros(matrix.height());
        Self { inputs, matrix, inverted, structure: None, start: None, length: Length::Short }
    }

    /// An expression for each row. Any terms that they need are added to `built`.
    pub fn equations(self, built: &mut Built, style: Style) -> Result<Vec<Expr>> {
        let Self { inputs, matrix, inverted, structure, start, length } = self;
        built.module.keep_hierarchy = style.preserve;
        if style.goal != Goal::None && structure != Some(Structure::Chain) {
            let fan_in = style.target.fan_in();
            let length = if style.effort == Effort::High { Length::Long } else { length };
            let network =
                optimize::xor_network(matrix, fan_in, depth(matrix, style)?, length, start)?;
            if style.preserve || network.cells.len() < optimize::flat_cells(matrix, fan_in) {
                return Ok(shared_xors::equations(
                    built,
                    &inputs,
                    &network,
                    &inverted,
                    style.preserve,
                ));
            }
        }
        if structure == Some(Structure::Chain) {
            built.module.section("A chain of gates: each adds one more bit to the parity so far.");
        }
        let equation = |(index, (row, invert)): (usize, (&Bits, bool))| {
            let terms = row.indices().map(|index| inputs[index].clone());
            let sum = match structure {
                None => Expr::xor(terms),
                Some(Structure::Tree) => tree(&terms.collect::<Vec<_>>()),
                Some(Structure::Chain) => {
                    chain(&mut built.module, &inputs, row, &matrix.rows()[..index])
                }
            };
            sum.inverted_if(invert)
        };
        Ok(matrix.rows().iter().zip(inverted.iter()).enumerate().map(equation).collect())
    }
}

fn depth(matrix: &Matrix, style: Style) -> Result<Depth> {
    let least = optimize::least_depth(matrix, style.target.fan_in());
    match style.max_depth {
        Some(most) if most < least => Err(Error::too_deep(least)),
        _ if style.goal != Goal::Area => Ok(Depth::Least),
        Some(most) => Ok(Depth::AtMost(most)),
        None => Ok(Depth::Relaxed),
    }
}

fn tree(terms: &[Expr]) -> Expr {
    if terms.len() <= 2 {
        return Expr::xor(terms);
    }
    let (low, high) = terms.split_at(terms.len().next_power_of_two() / 2);
    Expr::Gate(Gate::Xor, vec![tree(low), tree(high)])
}

/// Each wire is named after the input that it adds, and after the row's first too if an earlier row
/// has that input.
fn chain(module: &mut Module, inputs: &[Expr], row: &Bits, earlier: &[Bits]) -> Expr {
    let first = row.indices().next().unwrap_or_default();
    let mut pending: Vec<Expr> = Vec::new();
    let mut previous = 0;
    for index in row.indices() {
        if pending.len() == 2 {
            let name = match earlier.iter().any(|other| other.get(previous)) {
                true => format!("from{first}_upto{previous}"),
                false => format!("upto{previous}"),
            };
            pending = vec![module.define(&name, Expr::xor(pending)).into()];
        }
        pending.push(inputs[index].clone());
        previous = index;
    }
    Expr::xor(pending)
}

/// `word` with the bits of `mask` inverted.
pub fn masked(word: impl Into<Expr>, mask: &Bits) -> Expr {
    let word = word.into();
    match mask.weight() {
        0 => word,
        all if all == mask.width() => !word,
        _ => word ^ Expr::Constant(mask.clone(), Radix::Hex),
    }
}
