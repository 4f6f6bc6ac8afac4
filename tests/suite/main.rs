//! The integration tests, in one binary so that they link once.

mod ci;
mod codes;
mod commands;
mod docs;
mod equiv;
mod known_answers;
mod layers;
mod mutants;
mod optimizer;
mod output;
mod pipelines;
mod pitfalls;
mod proofs;
mod ram;
mod random_mutants;
mod rtl;
mod software;
mod specs;
mod streams;
mod support;
mod sweep;
mod testbench;
mod tools;
