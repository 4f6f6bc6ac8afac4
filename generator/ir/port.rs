//! A module's ports.

use super::expr::Signal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
    /// Tri-state pins, which only a [`Pad`](super::Pad) may touch.
    Inout,
}

#[derive(Clone, Debug)]
pub struct Port {
    pub direction: Direction,
    pub signal: Signal,
    pub comment: String,
}
