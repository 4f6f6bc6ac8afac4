//! The circuit description that every language is printed from.
//!
//! It is named, word-level and commented, and has no node for raw text. [`validate`] admits only
//! what every printer can express.

mod expr;
mod module;
mod validate;

pub use self::expr::{Comparison, Expr, Gate, Radix, Signal, Type};
pub use self::module::{Direction, Module, Port, Register, Reset, Section, Statement};
pub use self::validate::validate;
