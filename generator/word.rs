//! Words and messages as people type and read them.

use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::spec::BitOrder;
use crate::text::{count, shortened};

fn compact(typed: &str) -> String {
    typed.chars().filter(|&c| !c.is_whitespace() && c != '_').collect::<String>().to_lowercase()
}

/// Reads a `width`-bit word: all its bits in `order`, or a `0x` or `0b` number.
pub fn parse(typed: &str, width: usize, order: BitOrder) -> Result<Bits> {
    let (digits, shown) = (compact(typed), shortened(typed));
    let refuse = |cause: String| {
        Error::input(cause)
            .fix(format!("write {} as 0 and 1, or a number such as 0x1", count(width, "bit")))
    };
    let unreadable = || refuse(format!("`{shown}` is not a word"));
    if let Some(hex) = digits.strip_prefix("0x") {
        let value = Bits::from_hex(hex).ok_or_else(unreadable)?;
        return match value.significant_width() {
            needed if needed > width => {
                Err(refuse(format!("`{shown}` needs {needed} bits, but the word has {width}")))
            }
            _ => Ok(value.resized(width)),
        };
    }
    let value =
        Bits::from_binary(digits.strip_prefix("0b").unwrap_or(&digits)).ok_or_else(unreadable)?;
    if value.width() != width {
        return Err(refuse(format!(
            "`{shown}` has {}, but the word has {width}",
            count(value.width(), "bit")
        )));
    }
    Ok(if order == BitOrder::LsbFirst && !digits.starts_with("0b") {
        value.reversed()
    } else {
        value
    })
}

/// A word's bits in `order`.
pub fn format(word: &Bits, order: BitOrder) -> String {
    if order == BitOrder::LsbFirst { word.reversed() } else { word.clone() }.to_string()
}

/// Input to a code that runs over a message of any length.
pub enum Message {
    /// In the order sent.
    Bits(Vec<bool>),
    Bytes(Vec<u8>),
}

impl Message {
    /// Reads bits in the order sent, or bytes as `0x…`.
    pub fn parse(typed: &str) -> Result<Self> {
        let digits = compact(typed);
        if digits.starts_with("0x") {
            return parse_bytes(typed).map(Self::Bytes);
        }
        let bits = Bits::from_binary(&digits).ok_or_else(|| {
            Error::input(format!("`{}` is not a message", shortened(typed)))
                .fix("write its bits as 0 and 1 in the order sent, or use --text, --hex or --file")
        })?;
        Ok(Self::Bits(bits.iter().rev().collect()))
    }
}

/// Reads bytes of two hex digits each, with any `0x`, spaces, colons or commas between them.
pub fn parse_bytes(typed: &str) -> Result<Vec<u8>> {
    let refuse = || {
        Error::input(format!("`{}` is not whole bytes in hex", shortened(typed)))
            .fix("write two hex digits for each byte, as in 01ff3a")
    };
    let mut bytes = Vec::new();
    for group in
        typed.to_lowercase().replace('_', "").split(|c: char| c.is_whitespace() || ":,".contains(c))
    {
        let digits = group.strip_prefix("0x").unwrap_or(group).chars().map(|c| c.to_digit(16));
        let digits: Vec<u32> = digits.collect::<Option<_>>().ok_or_else(refuse)?;
        let (pairs, []) = digits.as_chunks() else { return Err(refuse()) };
        bytes.extend(pairs.iter().map(|[high, low]| (high * 16 + low) as u8));
    }
    Ok(bytes)
}
