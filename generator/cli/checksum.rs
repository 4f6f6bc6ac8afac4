//! `encode` and `decode` for an additive checksum: all the words together are one message.

use serde_json::json;

use super::answer::{Answer, Explain};
use super::flips::Flips;
use super::inputs::Words;
use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::explain::sums;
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
    design: &Design,
    model: ChecksumModel,
    words: &Words,
    explain: Explain,
) -> Result<Answer> {
    let message = message(design, words)?;
    let sum = model.sum(&message);
    let line = format!("sum {} ({})", sum.to_hex(), sum.low_u128());
    let mut answer = Answer::new(line, json!({"sum": sum.to_hex()}));
    let bits = message.len() * model.data_width();
    answer.working = explain.up_to(bits, || sums::checksum(model, &message, None))?;
    Ok(answer)
}

/// `flips` counts through the words, each from its bit 0.
pub fn decode(
    design: &Design,
    model: ChecksumModel,
    words: &Words,
    explain: Explain,
    flips: &Flips,
) -> Result<(Status, Answer)> {
    let (mut message, width) = (message(design, words)?, model.data_width());
    let Some(last) = message.len().checked_sub(1) else {
        return Err(
            Error::input("the message is empty").fix("give its words followed by their sum")
        );
    };
    let read = |message: &[Bits]| {
        let status = if model.matches(message) { Status::Ok } else { Status::Uncorrectable };
        (status, format!("0x{}", message[..last].iter().map(Bits::hex_digits).collect::<String>()))
    };
    let ((before, meant), bits) = (read(&message), message.len() * width);
    flips.below(bits)?.iter().for_each(|bit| message[bit / width].flip(bit % width));
    let (status, data) = read(&message);
    let mut answer = Answer::of_message(&data, status);
    answer.working =
        explain.up_to(bits, || sums::checksum(model, &message[..last], message.last()))?;
    if flips.any() {
        flips.judge(&mut answer, [before, status], data != meant, &meant);
    }
    Ok((status, answer))
}
