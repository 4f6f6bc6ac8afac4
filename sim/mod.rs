//! Everything that judges RTL: the reference models, the external tools and the verdicts.

pub mod cosim;
pub mod interface;
pub mod model;
pub mod process;
pub mod runner;
pub mod sources;
pub mod tools;
pub mod verdict;
