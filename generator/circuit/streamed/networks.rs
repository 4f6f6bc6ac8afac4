//! Sums of products with constants, each group an XOR network in a module of its own.
//!
//! A block needs only their ports, so all are optimised side by side once it is built.

use itertools::Itertools;
use rayon::prelude::*;

use crate::bits::Bits;
use crate::circuit::linear::Rows;
use crate::circuit::terms::Built;
use crate::error::Result;
use crate::ir::{Expr, Module, Port, Signal, Ties, Type};
use crate::math::matrix::Matrix;
use crate::optimize::{Length, MOST_ROWS_TO_SHARE};
use crate::spec::Spec;
use crate::spec::block::Structure;
use crate::spec::style::Style;

/// A signal, and what each of its bits adds to a sum when it is 1.
pub type Term = (Signal, Vec<Bits>);

/// The name of a new wire, and the terms that add up to it.
pub type Sum = (String, Vec<Term>);

pub struct Networks {
    stem: String,
    style: Style,
    /// Each module has its ports. The matrix leads from the bits of its inputs to its outputs'.
    pending: Vec<(Module, Matrix)>,
}

impl Networks {
    pub fn new(spec: &Spec) -> Self {
        Self { stem: format!("{}_stream", spec.name), style: spec.style, pending: Vec::new() }
    }

    /// A wire for each of `sums`, which are equally wide. `name` and `summary` are their modules'.
    pub fn add(&mut self, m: &mut Module, name: &str, summary: &str, sums: &[Sum]) -> Vec<Signal> {
        let width = sums[0].1[0].1[0].width();
        let groups = sums.len().div_ceil(MOST_ROWS_TO_SHARE / width);
        let group = |(number, sums): (usize, &[Sum])| match groups {
            1 => self.instance(m, name, summary, sums, width),
            _ => self.instance(m, &format!("{name}_{number}"), summary, sums, width),
        };
        sums.chunks(sums.len().div_ceil(groups)).enumerate().flat_map(group).collect()
    }

    fn instance(
        &mut self,
        m: &mut Module,
        name: &str,
        summary: &str,
        sums: &[Sum],
        width: usize,
    ) -> Vec<Signal> {
        let mut module = Module::new(format!("{}_{name}", self.stem), summary);
        let (mut ties, mut columns) = (Ties::default(), Vec::new());
        for input in sums.iter().flat_map(|sum| &sum.1).map(|term| term.0).unique_by(|it| it.name) {
            let comment = format!("the block's {}", input.name);
            let port = module.input(&format!("{}_i", input.name), input.ty, &comment);
            ties = ties.tie(port.name, input);
            let shares = |bit: usize| {
                let share = |(_, terms): &Sum| match terms.iter().find(|term| term.0 == input) {
                    Some((_, weights)) => weights[bit].clone(),
                    None => Bits::zeros(width),
                };
                sums.iter().map(share).fold(Bits::default(), |low, high| low.joined(&high))
            };
            columns.extend((0..input.width()).map(shares));
        }
        let wires = sums.iter().map(|sum| m.signal(&sum.0, Type::Vector(width))).collect_vec();
        for wire in &wires {
            let comment = format!("the block's {}", wire.name);
            let port = module.output(&format!("{}_o", wire.name), wire.ty, &comment);
            ties = ties.tie(port.name, wire);
        }
        m.instance(&module, name, ties);
        self.pending.push((module, Matrix::from_columns(sums.len() * width, columns)));
        wires
    }

    pub fn into_modules(self) -> Result<Vec<Module>> {
        let finish = |(module, matrix): (Module, Matrix)| {
            let bits = module.ports.iter().flat_map(|Port { signal, .. }| signal.bits());
            let mut inputs: Vec<Expr> = bits.collect();
            let outputs = inputs.split_off(matrix.width());
            let (structure, length) = (Some(Structure::Tree), Length::Brief);
            let rows = Rows { structure, length, ..Rows::new(inputs, &matrix) };
            let mut built = Built::from(module);
            let sums = rows.equations(&mut built, self.style)?;
            built.module.section("");
            outputs.into_iter().zip(sums).for_each(|(bit, sum)| built.module.assign(bit, sum));
            Ok(built.into_modules().collect_vec())
        };
        let modules: Vec<Result<_>> = self.pending.into_par_iter().map(finish).collect();
        modules.into_iter().flatten_ok().collect()
    }
}
