//! Chooses the vectors for each kind of block.

use super::plan::{Effort, Plan, Vector};
use super::script::Script;
use super::{
    block_vectors, checksum_vectors, crc_vectors, edac_vectors, link_vectors, pipeline_vectors,
    ram_vectors, serial_vectors, streamed_vectors,
};
use crate::bits::Bits;
use crate::design::Design;
use crate::random::Random;
use crate::sim::interface::{Block, Role};
use crate::sim::model::{Machine, Model};

/// A clocked block that vectors are written for.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub design: &'a Design,
    pub block: &'a Block,
    pub random: &'a Random,
}

impl<'a> Target<'a> {
    pub fn script<M: Machine>(self, machine: M) -> Script<'a, M> {
        Script::new(machine, self.block, self.design.spec.reset, self.random)
    }
}

pub fn plan_for<'a>(
    design: &Design,
    model: &'a Model,
    block: &'a Block,
    random: &Random,
    effort: Effort,
) -> Plan<'a> {
    let mut plan = Plan::new(random.fork(0), effort);
    let target = Target { design, block, random: &random.fork(1) };
    match model {
        Model::Block(model) => {
            let write = match block.role {
                Role::Ram => ram_vectors::write,
                Role::Link => link_vectors::write,
                Role::Edac | Role::EdacChip => edac_vectors::write,
                Role::StreamEncoder | Role::StreamDecoder => streamed_vectors::write,
                Role::SerialChecker
                | Role::SerialEncoder
                | Role::SerialDivider
                | Role::SerialDecoder => serial_vectors::write,
                _ if block.is_pipeline() => pipeline_vectors::write,
                _ => return block_vectors::plan(plan, model, block, target.random),
            };
            write(&mut plan, model, target);
        }
        Model::Crc(model) => match block.role {
            Role::Step => {
                plan.add_raw_inputs(block, |inputs| crc_vectors::step_vector(model, inputs));
            }
            Role::Engine => crc_vectors::engine::write(&mut plan, model, target),
            _ => crc_vectors::stream::write(&mut plan, model, target),
        },
        Model::Checksum(model) => checksum_vectors::write(&mut plan, *model, target),
    }
    plan
}

/// The model's answer to `inputs` on a combinational block.
pub fn vector_for(model: &Model, block: &Block, inputs: Vec<Bits>) -> Vector {
    match model {
        Model::Block(model) => block_vectors::vector(model, block, inputs),
        Model::Crc(model) => crc_vectors::step_vector(model, inputs),
        Model::Checksum(_) => unreachable!("a checksum has only its engine"),
    }
}
