//! The EDAC chip.

use super::block::Codec;
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::Module;
use crate::spec::Spec;

pub fn build(_spec: &Spec, _code: &BlockCode, _codec: &Codec) -> Result<Vec<Module>> {
    Ok(Vec::new())
}
