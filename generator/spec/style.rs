//! The keys that shape a circuit and never change its function.

use super::fields::Fields;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Area,
    Speed,
    None,
}

/// The cell that a circuit is sized for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Lut4,
    Lut6,
    Gates,
}

impl Target {
    pub fn fan_in(self) -> usize {
        match self {
            Self::Lut4 => 4,
            Self::Lut6 => 6,
            Self::Gates => 2,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub goal: Goal,
    pub target: Target,
    /// Whether the structure is marked so that synthesis keeps it.
    pub preserve: bool,
}

pub fn read(fields: &Fields) -> Result<Style> {
    Ok(Style {
        goal: fields.choice(
            "optimize",
            &[("area", Goal::Area), ("speed", Goal::Speed), ("none", Goal::None)],
        )?,
        target: fields.choice(
            "target",
            &[("lut4", Target::Lut4), ("lut6", Target::Lut6), ("gates", Target::Gates)],
        )?,
        preserve: fields.flag("preserve")?,
    })
}
