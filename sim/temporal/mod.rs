//! Decides whether a clocked system can ever show a fault.
//!
//! Random runs find most faults. Affine relations between the registers settle XOR networks under a
//! small controller, on which a SAT-based model checker is hopeless. ABC gets the rest.

pub mod abc;
mod aiger;
mod forms;
mod induction;
mod relations;
mod runs;
mod space;
mod steady;
mod system;

pub use self::runs::{by_chance, histories};
pub use self::system::{Choice, Outcome, Register, System};
use super::logic::{Deadline, Lit};
use crate::error::Result;

/// What a system mostly consists of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    /// XOR networks, which a few inputs and counters steer.
    Linear,
    Control,
}

/// Gates times steps of the random runs before a proof is tried, and after one has failed.
const BRIEF_RUN: usize = 1 << 21;
const LONG_RUN: usize = 1 << 29;

pub fn decide(system: &System, nature: Nature, deadline: Deadline) -> Result<Outcome> {
    let reduced = &system.reduced();
    if reduced.faults.is_empty() {
        return Ok(Outcome::Holds);
    }
    let search = || {
        if let Some(trace) = by_chance(reduced, BRIEF_RUN, deadline)? {
            return Ok(Outcome::Fails(trace));
        }
        if nature == Nature::Linear {
            match relations::decide(reduced, deadline)? {
                Outcome::Open => {}
                outcome => return Ok(outcome),
            }
            if let Some(trace) = by_chance(reduced, LONG_RUN, deadline)? {
                return Ok(Outcome::Fails(trace));
            }
        }
        abc::decide(reduced, abc::PDR, deadline)
    };
    search().map(|outcome| system.checked(outcome))
}

/// For control that counts too far for a model checker. `lemmas` are guesses at what always holds.
pub fn decide_with(system: &System, lemmas: &[Lit], deadline: Deadline) -> Result<Outcome> {
    let faults = induction::open_faults(system, lemmas, deadline)?;
    if faults.is_empty() {
        return Ok(Outcome::Holds);
    }
    let rest = &System { faults, ..system.clone() };
    match by_chance(&rest.reduced(), LONG_RUN, deadline.halved()) {
        Ok(Some(trace)) => Ok(system.checked(Outcome::Fails(trace))),
        Ok(None) | Err(_) => decide(rest, Nature::Control, deadline),
    }
}
