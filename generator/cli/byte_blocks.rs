//! `encode` and `decode` for the block codes that work on bytes. The first byte is a word's top.

use serde_json::json;

use super::console::Console;
use super::inputs::Words;
use crate::bits::Bits;
use crate::code::Code;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::sim::model::{BlockModel, Status};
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

pub fn encode(console: &Console, model: &BlockModel, data: &Bits) {
    let code = model.encode(data);
    let padded =
        Bits::zeros(code.width().next_multiple_of(8) - code.width()).joined(&code).to_hex();
    console.say(format!("code {padded}"));
    console.record(json!({"code": padded}));
}

pub fn decode(console: &Console, model: &BlockModel, received: &Bits) -> Status {
    let decoded = model.decode(received);
    let (status, data) = (decoded.status, decoded.data.to_hex());
    console.say(format!("{status}  data {data}"));
    console.record(json!({"status": status.to_string(), "data": data}));
    status
}
