//! The reference models.
//!
//! They work by other methods than the circuits, and use neither the circuit builder nor its
//! arithmetic. What both must share, such as the layout, is checked by known answers and by
//! injecting errors into words whose data is known.

mod block;
mod checks;
pub(crate) mod crc;
mod leeway;
mod machine;
pub(crate) mod ram;

pub use self::block::{BlockModel, Decoded, Status};
pub use self::crc::CrcModel;
pub(crate) use self::leeway::{Leeway, Promise};
pub(crate) use self::machine::{Levels, Machine};

/// The reference model of a design.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Model {
    /// A code over words of a fixed width.
    Block(BlockModel),
    /// A CRC over a message of any length.
    Crc(CrcModel),
}
