//! Tells the controls of a clocked module apart by what they do.
//!
//! From reset, it finds a setting of the inputs under which words are taken. Each input is then
//! changed for one cycle, and what comes out later shows its role. So it does not matter which
//! registers the outputs show. Only the proof that follows says whether an input always does that.

mod engine;
mod pipeline;
mod reading;
mod rig;

pub use self::reading::{ByRole, ROLES, Reading, likeliest};
pub use self::rig::Rig;
