//! The four combinational blocks of a code, which the larger blocks are built from.

use itertools::Itertools;

use super::terms::Built;
use super::{corrector, elastic, encoder, flag_promises, lanes, pipeline, syndrome};
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::{Module, Type};
use crate::spec::Spec;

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
            let build_encoder = || encoder::build(name, code, spec.style);
            let thread = std::thread::Builder::new().spawn_scoped(scope, build_encoder);
            let [syndrome, corrector] =
                [syndrome::build, corrector::build].map(|build| build(name, code, spec.style));
            let encoder = match thread {
                Ok(thread) => thread.join().expect("building an encoder panicked"),
                // WebAssembly has no threads.
                Err(_) => build_encoder(),
            };
            [encoder, syndrome, corrector]
        });
        let mut helpers = Vec::new();
        let mut top = |Built { module, levels }| {
            helpers.extend(levels);
            module
        };
        let (encoder, syndrome, corrector) = (top(encoder?), top(syndrome?), top(corrector?));
        let summary = match code.corrects {
            0 => "Checks a received word and returns its data. Combinational.",
            _ => "Checks a received word and returns its data, corrected. Combinational.",
        };
        let mut decoder = Module::new(format!("{name}_decoder"), summary);
        flag_promises::explain(&mut decoder, code);
        let decoder =
            top(corrector::into_decoder(decoder, [&syndrome, &corrector], code, spec.style)?);
        Ok(Self { encoder, syndrome, corrector, decoder, helpers })
    }

    pub fn in_lanes(name: &str, code: &BlockCode, spec: &Spec) -> Result<Self> {
        if code.lanes.count() == 1 {
            return Self::of(name, code, spec);
        }
        let lane = Self::of(&format!("{name}_lane"), code, spec)?;
        let repeated =
            |role: &str, block| lanes::repeated(format!("{name}_{role}"), block, code.lanes);
        Ok(Self {
            encoder: repeated("encoder", &lane.encoder),
            syndrome: repeated("syndrome", &lane.syndrome),
            corrector: repeated("corrector", &lane.corrector),
            decoder: repeated("decoder", &lane.decoder),
            helpers: lane.modules().into_iter().cloned().collect(),
        })
    }

    pub fn data(&self) -> Type {
        self.encoder.port("data_i").signal.ty
    }

    pub fn codeword(&self) -> Type {
        self.encoder.port("code_o").signal.ty
    }

    /// The four blocks as the spec's `latency` wants them, each after its parts.
    pub fn timed(&self, spec: &Spec) -> Result<Vec<Module>> {
        let library = self.modules();
        let whole = |block: &Module| block.hierarchy(&library).into_iter().cloned().collect_vec();
        let staged = |block| match spec.timing.latency {
            0 => Ok(whole(block)),
            _ if spec.timing.has_ready => {
                elastic::build(block, &library, spec).map(|built| built.into_modules().collect())
            }
            _ => pipeline::registered(block, &library, spec.timing, spec)
                .map(|built| built.into_modules().collect()),
        };
        let blocks = [
            staged(&self.encoder)?,
            whole(&self.syndrome),
            whole(&self.corrector),
            staged(&self.decoder)?,
        ];
        Ok(blocks.into_iter().flatten().unique_by(|module| module.name.clone()).collect())
    }

    pub fn modules(&self) -> Vec<&Module> {
        let blocks = [&self.encoder, &self.syndrome, &self.corrector, &self.decoder];
        self.helpers.iter().chain(blocks).collect()
    }
}
