//! C's types and constants for words of bits.

use itertools::Itertools;

use crate::bits::Bits;

/// Wider words are arrays of bytes.
pub const WIDEST_INTEGER: usize = 64;

/// The narrowest unsigned type that holds `width` bits.
pub fn integer_type(width: usize) -> String {
    format!("uint{}_t", width.next_power_of_two().max(8))
}

/// The type to compute in. C would promote a narrower one to a signed `int`.
pub fn working_type(width: usize) -> String {
    integer_type(width.max(32))
}

pub fn integer(word: &Bits) -> String {
    word.to_upper_hex() + if word.width() > 32 { "ull" } else { "u" }
}

/// `items` for an initialiser, `per_line` on each line, the later lines after `indent`.
pub fn list(items: impl Iterator<Item = String>, per_line: usize, indent: usize) -> String {
    let lines = items.chunks(per_line);
    lines.into_iter().map(|mut line| line.join(", ")).join(&format!(",\n{:indent$}", ""))
}

/// The initialiser of an array of `word`'s bytes, the lowest first, that starts at column `indent`.
pub fn bytes(word: &Bits, indent: usize) -> String {
    let padded = word.resized(word.width().next_multiple_of(8));
    let bytes = (0..padded.width()).step_by(8).map(|low| padded.slice(low..low + 8).to_upper_hex());
    format!("{{{}}}", list(bytes, 14, indent + 1))
}
