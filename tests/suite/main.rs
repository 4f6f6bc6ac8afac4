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
mod pitfalls;
mod proofs;
mod random_mutants;
mod rtl;
mod specs;
mod support;
mod sweep;
mod tools;
