//! The keys of the weighted-sum code.

use super::fields::Fields;
use crate::error::Result;

/// The most bytes whose X and Y fit 16 bits: X is -(k+1)·b1 - ... - 2·bk.
const MOST_BYTES: usize = 14;

/// Bytes followed by two 16-bit integers that make a plain and a weighted sum zero.
#[derive(Clone, Copy, Debug)]
pub struct WeightedSum {
    pub data_symbols: usize,
}

impl WeightedSum {
    pub fn data_width(self) -> usize {
        8 * self.data_symbols
    }

    pub fn title(self) -> String {
        format!("Weighted sums over {}", crate::text::count(self.data_symbols, "byte"))
    }
}

pub fn read(fields: &Fields) -> Result<WeightedSum> {
    let field = fields.require("data_symbols", "3")?;
    match field.count(1..=1 << 20)? {
        data_symbols @ ..=MOST_BYTES => Ok(WeightedSum { data_symbols }),
        bytes => Err(field
            .error(format!(
                "with {bytes} bytes of 255, X would be {}, which overflows 16 bits",
                -255 * (bytes * (bytes + 3) / 2) as i64
            ))
            .fix(format!("use at most {MOST_BYTES} bytes, or `code: reed-solomon`"))),
    }
}
