//! The circuit description that every language is printed from.
//!
//! It is named, word-level and commented, and has no node for raw text. [`validate`] admits only
//! what every printer can express.

pub mod cover;
mod expr;
pub mod flat;
mod module;
mod port;
mod statement;
mod validate;

pub use self::expr::{Comparison, Expr, Gate, Radix, Sign, Signal, Type};
pub use self::module::{Module, Section};
pub use self::port::{Direction, Port};
pub use self::statement::{Access, Memory, Pad, Register, ResetLine, Statement, Table};
pub use self::validate::validate;
