//! The modules of a CRC.

mod engine;
mod header;
mod step;

use super::Circuit;
use crate::code::crc::CrcCode;
use crate::error::Result;
use crate::spec::Spec;

pub fn build(spec: &Spec, code: &CrcCode) -> Result<Circuit> {
    let step = step::build(&spec.name, code, spec.style)?;
    let engine = engine::build(&spec.name, code, spec.reset, spec.style.goal, &step.module);
    Ok(Circuit {
        headline: format!("{} a clock.", code.title()),
        description: header::description(code),
        modules: step.into_modules().chain([engine]).collect(),
    })
}
