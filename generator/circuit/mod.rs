//! From a code to its modules, one module for each kind of block. `kinds` lists the extras.

mod array;
mod axis;
mod block_header;
mod channel;
mod checksum;
mod clocking;
mod codec;
mod comment;
mod convolutional;
mod corrector;
mod crc;
mod crossing;
mod decoder;
mod edac;
mod elastic;
mod encoder;
mod fifo;
mod flag_promises;
mod kinds;
mod lanes;
mod linear;
mod link;
mod lookup;
mod matrix_picture;
mod memory_codec;
mod package;
mod pipeline;
mod ram;
mod serial;
mod shared_xors;
mod slice;
mod streamed;
mod syndrome;
mod terms;
mod weighted_sum;
mod whole_bytes;

use self::codec::Codec;
pub use self::crc::bit_step;
pub use self::crc::finish::crc_finish;
pub use self::kinds::BLOCKS;
pub use self::serial::step::divider_step;
use crate::code::Code;
use crate::code::block::BlockCode;
use crate::error::{Error, Result};
use crate::ir::{self, Module, Package};
use crate::rename;
use crate::spec::style::Effort;
use crate::spec::{Extra, Spec, keys};

/// The modules of a design, and what the top of each file says about the code.
pub struct Circuit {
    pub headline: String,
    pub description: Vec<String>,
    /// Each module comes after those that it instantiates.
    pub modules: Vec<Module>,
    pub package: Option<Package>,
}

pub fn build(spec: &Spec, code: &Code) -> Result<Circuit> {
    let Some(allowed) = spec.style.max_depth else { return assemble(spec, code) };
    // Quick trials find what the deepest network needs, so that a refusal comes once and before
    // any long search.
    let (mut trial, mut least) = (spec.clone(), allowed);
    trial.style.effort = Effort::Normal;
    trial.style.max_depth = Some(0);
    if assemble(&trial, code).is_ok() {
        let message = format!("`max_depth` limits networks of XORs, and `{}` has none", spec.name);
        let fix = "remove it. For a faster streamed decoder, use `stream_latency`";
        return Err(spec.error(keys::DEPTH_LIMIT, message).fix(fix));
    }
    trial.style.max_depth = Some(allowed);
    let mut quick = assemble(&trial, code);
    while let Some(needed) = quick.as_ref().err().and_then(Error::needed_depth) {
        (least, trial.style.max_depth) = (needed, Some(needed));
        quick = assemble(&trial, code);
    }
    if least > allowed {
        let message = format!(
            "`max_depth: {allowed}` is too little for `{}`: the least possible is {least}, in cells \
             of {} inputs",
            spec.name,
            spec.style.target.fan_in()
        );
        let fix = format!("use `max_depth: {least}` or more");
        return Err(spec.error(keys::DEPTH_LIMIT, message).fix(fix));
    }
    if spec.style.effort == Effort::Normal { quick } else { assemble(spec, code) }
}

fn assemble(spec: &Spec, code: &Code) -> Result<Circuit> {
    let circuit = match code {
        Code::Block(code) => of_block_code(spec, code)?,
        Code::WeightedSum(code) => weighted_sum::build(spec, *code)?,
        Code::Crc(code) => crc::build(spec, code)?,
        Code::Checksum(code) => checksum::build(spec, *code),
        Code::Convolutional(code) => convolutional::build(spec, code),
    };
    circuit.modules.iter().try_for_each(ir::validate)?;
    rename::check::clashes(spec, &circuit.modules)?;
    Ok(circuit)
}

/// The description of `circuit` without any equations that follow from it, for a skeleton.
pub fn task(code: &Code, circuit: &Circuit) -> Vec<String> {
    let Code::Block(code) = code else { return circuit.description.clone() };
    comment::spaced(vec![lanes::description(code.lanes), block_header::task(code)])
}

fn of_block_code(spec: &Spec, code: &BlockCode) -> Result<Circuit> {
    let codec = code.forms.parallel.then(|| Codec::in_lanes(&spec.name, code, spec)).transpose()?;
    let mut modules = codec.as_ref().map_or(Ok(Vec::new()), |codec| codec.timed(spec))?;
    modules.extend(kinds::of_block_code(spec, code, codec.as_ref())?);
    let packaged = codec.as_ref().filter(|_| spec.extras.contains(&Extra::Package));
    let description = vec![lanes::description(code.lanes), block_header::description(code)];
    Ok(Circuit {
        headline: block_header::headline(code),
        description: comment::spaced(description),
        modules,
        package: packaged.map(|codec| package::of_block_code(spec, code, codec)).transpose()?,
    })
}
