//! Bytes as the words of a block code. The first byte is a word's top.

use super::inputs::Words;
use crate::bits::Bits;
use crate::code::Code;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::spec::block::Family;
use crate::text::count;

/// The words of `width` bits in `--text`, `--hex` or `--file`, if one was given and suits the code.
/// Zeros at the end of each fill its last byte.
pub fn read(design: &Design, words: &Words, width: usize) -> Result<Option<Vec<Bits>>> {
    let is_over_bytes = match &design.code {
        Code::Block(code) => matches!(code.family, Family::Bch(_) | Family::ReedSolomon(_)),
        _ => true,
    };
    let Some(bytes) =
        words.bytes()?.filter(|_| is_over_bytes && design.data_width().is_multiple_of(8))
    else {
        return Ok(None);
    };
    let length = width.div_ceil(8);
    if bytes.is_empty() || !bytes.len().is_multiple_of(length) {
        return Err(Error::input(format!(
            "{} takes {} at a time, not {}",
            design.title(),
            count(length, "byte"),
            bytes.len()
        ))
        .fix("give one or more whole blocks, or shorten the code to fit"));
    }
    let word = |block: &[u8]| {
        Bits::from_symbols(8, block.iter().rev().map(|&byte| byte.into()))
            .slice(8 * length - width..8 * length)
    };
    Ok(Some(bytes.chunks(length).map(word).collect()))
}
