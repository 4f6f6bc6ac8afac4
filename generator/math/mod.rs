//! Arithmetic over GF(2).

pub mod basis;
pub mod matrix;
pub mod polynomial;
