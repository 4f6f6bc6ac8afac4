//! Counts that outgrow machine words.

use std::fmt;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::text::grouped_u64;

/// In JSON it is a number while a double holds it exactly, and beyond that a string of digits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Count(pub BigUint);

impl Count {
    fn small(&self) -> Option<u64> {
        self.0.to_u64().filter(|&number| number < 1 << f64::MANTISSA_DIGITS)
    }

    pub fn log10(&self) -> f64 {
        let dropped = self.0.bits().saturating_sub(64);
        (&self.0 >> dropped).to_f64().unwrap_or(0.0).log10() + dropped as f64 * 2_f64.log10()
    }

    /// Its share of `all`.
    pub fn of(&self, all: &Self) -> f64 {
        match (self.small(), all.small()) {
            // Through logarithms, 15/32 would show as 46.87% on one platform and 46.88% on another.
            (Some(part), Some(all)) => part as f64 / all as f64,
            _ => 10_f64.powf(self.log10() - all.log10()),
        }
    }
}

impl serde::Serialize for Count {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.small() {
            Some(number) => serializer.serialize_u64(number),
            None => serializer.collect_str(&self.0),
        }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.small() {
            Some(number) => f.write_str(&grouped_u64(number)),
            None => {
                let digits = self.0.to_string();
                write!(f, "{}.{}e{}", &digits[..1], &digits[1..4], digits.len() - 1)
            }
        }
    }
}

pub fn choose(things: usize, picked: usize) -> BigUint {
    let step = |ways: BigUint, taken: usize| ways * things.saturating_sub(taken) / (taken + 1);
    (0..picked).fold(1_u8.into(), step)
}

pub fn two_to(power: usize) -> BigUint {
    BigUint::from(1_u8) << power
}
