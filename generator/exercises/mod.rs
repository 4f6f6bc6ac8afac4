//! Task sheets and their answers.
