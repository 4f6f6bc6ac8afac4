//! The keys of `extras: [ram]`.

use super::fields::Fields;
use super::keys::Key;
use crate::error::Result;

pub const KEYS: &[Key] = &[];

#[derive(Clone, Debug)]
pub struct RamSpec {}

/// `None` unless the RAM is `wanted`.
pub fn read(_fields: &Fields, wanted: bool, _data_width: usize) -> Result<Option<RamSpec>> {
    Ok(wanted.then_some(RamSpec {}))
}
