//! `encode` and `decode` for an additive checksum: all the words together are one message.

use serde_json::json;

use super::console::Console;
use super::inputs::Words;
use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::sim::model::{ChecksumModel, Status};

fn message(design: &Design, words: &Words) -> Result<Vec<Bits>> {
    match words.bytes()? {
        Some(bytes) if design.data_width() == 8 => {
            Ok(bytes.iter().map(|&byte| Bits::from_u128(8, byte.into())).collect())
        }
        _ => words.blocks(design, design.data_width()),
    }
}

pub fn encode(
    console: &Console,
    design: &Design,
    model: ChecksumModel,
    words: &Words,
) -> Result<()> {
    let sum = model.sum(&message(design, words)?);
    console.say(format!("sum {} ({})", sum.to_hex(), sum.low_u128()));
    console.record(json!({"sum": sum.to_hex()}));
    Ok(())
}

pub fn decode(
    console: &Console,
    design: &Design,
    model: ChecksumModel,
    words: &Words,
) -> Result<Status> {
    let message = message(design, words)?;
    let Some((_, data)) = message.split_last() else {
        return Err(
            Error::input("the message is empty").fix("give its words followed by their sum")
        );
    };
    let status = if model.matches(&message) { Status::Ok } else { Status::Uncorrectable };
    let data = format!("0x{}", data.iter().map(Bits::hex_digits).collect::<String>());
    console.say(format!("{status}  data {data}"));
    console.record(json!({"status": status.to_string(), "data": data}));
    Ok(status)
}
