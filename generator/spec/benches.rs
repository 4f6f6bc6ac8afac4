//! The keys of the teaching benches.

use super::fields::Fields;
use super::{Extra, Timing};
use crate::error::Result;

/// How the link carries a bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signalling {
    Binary,
    /// A one is a pulse on the positive rail, and a zero a pulse on the negative one.
    QuasiTernary,
}

impl Signalling {
    /// What the names of each rail's ports and signals start with.
    pub fn rails(self) -> &'static [&'static str] {
        match self {
            Self::Binary => &[""],
            Self::QuasiTernary => &["positive_", "negative_"],
        }
    }
}

/// Also refuses what no bench can go with.
pub fn read(fields: &Fields, extras: &[Extra], timing: Timing) -> Result<Signalling> {
    if extras.iter().any(|extra| matches!(extra, Extra::Channel | Extra::Link | Extra::Edac)) {
        if timing.latency > 0 {
            fields.forbid(
                "latency",
                "a teaching bench",
                "remove it: a bench shows its results at once",
            )?;
        }
        if fields.choice("decode", &[("strict", false), ("minimal", true)])? {
            fields.forbid(
                "decode",
                "a teaching bench",
                "remove it: a bench must be right for any error",
            )?;
        }
    }
    if !extras.contains(&Extra::Link) {
        fields.forbid("signalling", "a spec that has no link", "add `extras: [link]`")?;
    }
    fields.choice(
        "signalling",
        &[("binary", Signalling::Binary), ("quasi-ternary", Signalling::QuasiTernary)],
    )
}
