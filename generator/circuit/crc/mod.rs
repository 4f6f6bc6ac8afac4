//! The modules of a CRC.

pub mod append;
pub mod check;
mod engine;
pub mod finish;
mod header;
mod keep;
mod networks;
mod pipelined;
mod recipe;
pub mod seed;
mod shell;
mod step;
mod stream;

use self::recipe::Recipe;
use super::terms::Built;
use super::{Circuit, kinds, package};
use crate::code::crc::CrcCode;
use crate::error::Result;
use crate::ir::{Module, Package};
use crate::spec::crc::{ByteOrder, CrcParameters};
use crate::spec::style::Style;
use crate::spec::{Extra, Spec, Timing};

/// Those of the stream blocks. They have `keep_i`, and can stall.
#[derive(Clone, Copy)]
pub struct Engines<'a> {
    appending: &'a Module,
    checking: &'a Module,
}

pub fn build(spec: &Spec, code: &CrcCode) -> Result<Circuit> {
    let step = step::build(&spec.name, code, spec.style)?;
    let (name, keep, timing) = (&spec.name, spec.has_keep(), spec.timing);
    let own = Recipe { name, spec, code, keep, timing, only_matches: false };
    let (mut modules, mut engine) = engine::build(own, &step.module)?;

    let mut checking = None;
    if spec.extras.contains(&Extra::Stream) {
        // Back-pressure must be able to stall a pipeline.
        let timing = Timing { clock_enable: spec.timing.latency > 0, ..spec.timing };
        let stream = Recipe { keep: true, timing, ..own };
        if !own.keep || timing.clock_enable && !own.timing.clock_enable {
            let name = &format!("{}_stream", spec.name);
            let (helpers, other) = engine::build(Recipe { name, ..stream }, &step.module)?;
            modules.push(std::mem::replace(&mut engine, other));
            modules.extend(helpers);
        }
        if timing.latency > 0 && stream.has_short_words() {
            // Not `_check` alone, which is a likely name for a second design beside this one.
            let name = &format!("{}_check_residue", spec.name);
            let recipe = Recipe { name, only_matches: true, ..stream };
            let (helpers, other) = engine::build(recipe, &step.module)?;
            modules.extend(helpers);
            checking = Some(other);
        }
    }
    let engines = Engines { appending: &engine, checking: checking.as_ref().unwrap_or(&engine) };
    let extras = kinds::of_crc(spec, code, engines)?;
    let package = spec.extras.contains(&Extra::Package).then(|| packaged(spec, code, &step));
    Ok(Circuit {
        package: package.transpose()?,
        headline: format!("{} a clock.", code.title()),
        description: header::description(code),
        modules: step
            .into_modules()
            .chain(modules)
            .chain([engine])
            .chain(checking)
            .chain(extras)
            .collect(),
    })
}

fn packaged(spec: &Spec, code: &CrcCode, step: &Built) -> Result<Package> {
    let finish = finish::crc_finish(code);
    package::of_crc(spec, code, [&step.module, &finish], &Vec::from_iter(&step.levels))
}

/// The step of the CRC for one bit a clock, after the modules that it instantiates.
pub fn bit_step(parameters: &CrcParameters, style: Style) -> Result<Vec<Module>> {
    let (parameters, byte_order) = (parameters.clone(), ByteOrder::Big);
    let code = CrcCode { preset: None, parameters, lanes: 1, byte_order, data_width: 1 };
    // The limit is for the design's own networks.
    let style = Style { max_depth: None, ..style };
    Ok(step::build("bit", &code, style)?.into_modules().collect())
}
