//! The vectors for a CRC's blocks.

pub mod engine;
pub(super) mod stream;

use super::plan::Vector;
use crate::bits::Bits;
use crate::sim::model::CrcModel;

pub fn step_vector(model: &CrcModel, inputs: Vec<Bits>) -> Vector {
    Vector { expected: vec![Some(model.step(&inputs[0], &inputs[1]))], inputs }
}
