//! What a module's body is made of.

use super::expr::{Expr, Signal};
use super::port::{Direction, Port};
use crate::bits::Bits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ResetLine {
    pub signal: Signal,
    pub asynchronous: bool,
    pub active_low: bool,
}

impl ResetLine {
    pub fn is_active(&self) -> Expr {
        self.signal.all().inverted_if(self.active_low)
    }
}

/// Flip-flops that take `next` on each rising edge of `clock`.
#[derive(Clone, Debug)]
pub struct Register {
    pub target: Signal,
    pub clock: Signal,
    /// The line that resets them, and to what.
    pub reset: Option<(ResetLine, Expr)>,
    pub next: Expr,
}

/// A case table: `target` takes the value of the row that `selector` equals.
#[derive(Clone, Debug)]
pub struct Table {
    pub target: Signal,
    pub selector: Signal,
    pub rows: Vec<(Bits, Expr)>,
    pub otherwise: Expr,
}

/// One port of a [`Memory`]. While it is enabled, its address must be below the depth.
#[derive(Clone, Debug)]
pub struct Access {
    pub enable: Expr,
    pub address: Signal,
    pub word: Signal,
}

/// A RAM with a write port and a registered read port. A word that is read at the edge at which it
/// is written is undefined in hardware, and must not be used.
#[derive(Clone, Debug)]
pub struct Memory {
    pub name: String,
    pub depth: usize,
    pub clock: Signal,
    /// The literal that every word starts with, if any. It gives the module a parameter `IMAGE`
    /// to start with other words, so a module may have only one such memory.
    pub fill: Option<Expr>,
    pub write: Access,
    pub read: Access,
}

/// The buffers of a tri-state port. `pins` carry `outgoing` while `enable` is high, and are off
/// otherwise. `incoming` is their level, whoever drives them.
#[derive(Clone, Debug)]
pub struct Pad {
    pub pins: Signal,
    pub enable: Signal,
    pub outgoing: Signal,
    pub incoming: Signal,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Assign {
        target: Expr,
        value: Expr,
    },
    Table(Table),
    Register(Register),
    Memory(Memory),
    Pad(Pad),
    /// `connections` has each port of `module` with the signal that it is tied to.
    Instance {
        module: String,
        label: String,
        connections: Vec<(Port, Expr)>,
    },
    /// Bits that are left unread on purpose, gathered under a name that linters accept.
    Unused {
        name: String,
        bits: Expr,
    },
}

impl Statement {
    pub fn targets(&self) -> Vec<Expr> {
        match self {
            Self::Assign { target, .. } => vec![target.clone()],
            Self::Table(Table { target, .. }) | Self::Register(Register { target, .. }) => {
                vec![target.all()]
            }
            Self::Memory(memory) => vec![memory.read.word.all()],
            Self::Pad(pad) => vec![pad.pins.all(), pad.incoming.all()],
            Self::Instance { connections, .. } => connected(connections, Direction::Output),
            Self::Unused { .. } => Vec::new(),
        }
    }

    pub fn sources(&self) -> Vec<Expr> {
        match self {
            Self::Assign { value, .. } | Self::Unused { bits: value, .. } => vec![value.clone()],
            Self::Table(Table { selector, rows, otherwise, .. }) => {
                let values = rows.iter().map(|row| row.1.clone());
                values.chain([selector.all(), otherwise.clone()]).collect()
            }
            Self::Register(Register { clock, reset, next, .. }) => {
                let reset =
                    reset.iter().flat_map(|(line, value)| [line.is_active(), value.clone()]);
                reset.chain([clock.all(), next.clone()]).collect()
            }
            Self::Memory(Memory { clock, fill, write, read, .. }) => {
                let ports = [write, read].map(|port| [port.enable.clone(), port.address.all()]);
                let others = [clock.all(), write.word.all()];
                ports.into_iter().flatten().chain(others).chain(fill.clone()).collect()
            }
            Self::Pad(pad) => vec![pad.enable.all(), pad.outgoing.all()],
            Self::Instance { connections, .. } => connected(connections, Direction::Input),
        }
    }
}

fn connected(connections: &[(Port, Expr)], direction: Direction) -> Vec<Expr> {
    let chosen = connections.iter().filter(|(port, _)| port.direction == direction);
    chosen.map(|(_, tied)| tied.clone()).collect()
}
