//! The integration tests, in one binary so that they link once.

mod codes;
mod commands;
mod docs;
mod known_answers;
mod mutants;
mod output;
mod pitfalls;
mod rtl;
mod specs;
mod support;
mod sweep;
mod tools;
