//! Memory images as codewords.

mod read;
mod write;

pub use self::read::{Format, read};
pub use self::write::write;
