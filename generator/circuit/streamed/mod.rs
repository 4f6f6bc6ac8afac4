//! The streamed encoder and decoder.

use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::Module;
use crate::spec::Spec;

pub fn build(_spec: &Spec, _code: &BlockCode) -> Result<Vec<Module>> {
    Ok(Vec::new())
}
