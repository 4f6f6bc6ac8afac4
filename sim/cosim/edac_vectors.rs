//! The vectors for the EDAC chip.

use super::plan::Plan;
use crate::design::Design;
use crate::random::Random;
use crate::sim::interface::Block;
use crate::sim::model::BlockModel;

pub fn plan<'a>(
    plan: Plan<'a>,
    _design: &Design,
    _model: &'a BlockModel,
    _block: &'a Block,
    _random: &Random,
) -> Plan<'a> {
    plan
}
