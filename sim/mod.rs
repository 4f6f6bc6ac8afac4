//! Everything that judges RTL: the reference models, the external tools and the verdicts.

pub mod cosim;
pub mod foreign;
mod hierarchy;
pub mod interface;
pub mod logic;
pub mod model;
pub mod netlist;
pub mod process;
pub mod prove;
pub mod runner;
pub mod sources;
pub mod synth;
pub mod tools;
pub mod verdict;
