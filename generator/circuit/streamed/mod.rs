//! The streamed encoder and decoder of the Reed-Solomon and BCH codes.

mod arithmetic;
mod buffers;
mod control;
mod decoder;
mod encoder;
mod erasures;
mod framing;
mod intake;
mod interleaved;
mod networks;
mod search;
mod solver;
mod stages;
mod syndromes;
mod transposer;

use itertools::chain;

use self::arithmetic::Operators;
use self::framing::Shape;
use self::networks::Networks;
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::Module;
use crate::spec::Spec;
use crate::spec::lanes::Lanes;

pub fn build(spec: &Spec, code: &BlockCode) -> Result<Vec<Module>> {
    let Some((block, codeword)) = Shape::of(code, code.lanes).zip(Shape::of(code, Lanes::ONE))
    else {
        return Ok(Vec::new());
    };
    let operators = (codeword.mends > 0)
        .then(|| Operators::new(&spec.name, block.field, block.wide().is_some()));
    let mut networks = Networks::new(spec);
    let encoder = encoder::build(spec, &block, &mut networks);
    let decoders = match block.turns {
        1 => vec![decoder::build(spec, &block, operators.as_ref(), &mut networks)],
        _ => interleaved::build(spec, &block, &codeword, operators.as_ref(), &mut networks).into(),
    };
    let operators = operators.into_iter().flat_map(Operators::into_modules);
    Ok(chain!(operators, networks.into_modules()?, [encoder], decoders).collect())
}
