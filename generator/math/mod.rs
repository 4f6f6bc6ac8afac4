//! Arithmetic over GF(2).

pub mod matrix;
pub mod polynomial;
