//! The modules of a block code.

use super::terms::Built;
use super::{Circuit, block_header, corrector, decoder, encoder, pipeline, ram, syndrome};
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::Module;
use crate::spec::Spec;

/// The combinational blocks, for others to be built from.
pub struct Codec {
    pub encoder: Module,
    pub syndrome: Module,
    pub corrector: Module,
    pub decoder: Module,
    /// All else that these instantiate, each after those that it instantiates.
    pub helpers: Vec<Module>,
}

impl Codec {
    fn of(name: &str, code: &BlockCode, spec: &Spec) -> Result<Self> {
        // Not the pool's threads: its other jobs may be waiting for this circuit.
        let [encoder, syndrome, corrector] = std::thread::scope(|scope| {
            let encoder = scope.spawn(|| encoder::build(name, code, spec.style));
            let others =
                [syndrome::build, corrector::build].map(|build| build(name, code, spec.style));
            let [syndrome, corrector] = others;
            [encoder.join().expect("building an encoder panicked"), syndrome, corrector]
        });
        let mut helpers = Vec::new();
        let mut top = |Built { module, levels }| {
            helpers.extend(levels);
            module
        };
        let (encoder, syndrome, corrector) = (top(encoder?), top(syndrome?), top(corrector?));
        let decoder = decoder::build(name, code, &syndrome, &corrector);
        Ok(Self { encoder, syndrome, corrector, decoder, helpers })
    }

    fn modules(&self) -> Vec<&Module> {
        let blocks = [&self.encoder, &self.syndrome, &self.corrector, &self.decoder];
        self.helpers.iter().chain(blocks).collect()
    }
}

pub fn build(spec: &Spec, code: &BlockCode) -> Result<Circuit> {
    let codec = Codec::of(&spec.name, code, spec)?;
    let extras = ram::build(spec, code, &codec)?;
    let mut modules: Vec<Module> = codec.modules().into_iter().cloned().collect();
    if spec.timing.latency > 0 {
        for block in [&codec.encoder, &codec.decoder] {
            let mut built = pipeline::registered(block, &codec.modules(), spec.timing, spec)?;
            super::strike_combinational(&mut built.module);
            let own = format!("{}_level", block.name);
            modules.retain(|module| module.name != block.name && !module.name.starts_with(&own));
            modules.extend(built.into_modules());
        }
    }
    modules.extend(extras);
    Ok(Circuit {
        headline: block_header::headline(code),
        description: block_header::description(code),
        modules,
    })
}
