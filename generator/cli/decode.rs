//! `eccrtl decode`.

use itertools::Itertools;
use serde_json::json;

use super::console::Console;
use super::inputs::{OneDesign, Words};
use super::{Context, Exit};
use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::sim::model::{BlockModel, CrcModel, Model, Status};
use crate::spec::BitOrder;
use crate::word::{self, Message};

/// Decode received words, or check a message that ends in its CRC, with the reference model
#[derive(clap::Args)]
#[command(
    override_usage = "eccrtl decode [OPTIONS] <SPEC> <WORD...|--text <S>|--hex <S>|--file <F>>",
    after_help = "Examples:\n  eccrtl decode hamming_7_4.yaml 1010111\n  eccrtl decode modbus.yaml --hex 01030000000ac5cd\n\n\
                  The exit status is 1 if any word is uncorrectable."
)]
pub struct Arguments {
    #[command(flatten)]
    design: OneDesign,
    #[command(flatten)]
    words: Words,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let (design, console) = (self.design.load(context)?, &context.console);
        let statuses: Vec<Status> = match design.model() {
            Model::Block(model) => {
                match super::byte_blocks::read(&design, &self.words, model.code_width())? {
                    Some(blocks) => blocks
                        .iter()
                        .map(|word| super::byte_blocks::decode(console, &model, word))
                        .collect(),
                    None => {
                        let words = self.words.blocks(&design, model.code_width())?;
                        words
                            .iter()
                            .map(|word| decode_word(console, &model, design.spec.bit_order, word))
                            .collect()
                    }
                }
            }
            Model::Checksum(model) => {
                vec![super::checksum::decode(console, &design, model, &self.words)?]
            }
            Model::Crc(model) => self
                .words
                .messages()?
                .iter()
                .map(|message| check_message(console, &model, message))
                .try_collect()?,
        };
        Ok(if statuses.contains(&Status::Uncorrectable) {
            Exit::CheckFailed
        } else {
            Exit::Success
        })
    }
}

fn decode_word(console: &Console, model: &BlockModel, order: BitOrder, received: &Bits) -> Status {
    let decoded = model.decode(received);
    let [code, data] = [received, &decoded.data].map(|word| word::format(word, order));
    let (syndrome, status) = (decoded.syndrome.to_string(), decoded.status.to_string());
    let flipped = decoded.flipped.iter().map(|bit| format!(" code[{bit}]")).join(",");
    console.say(format!(
        "code {code}  syndrome {syndrome}  {status}{flipped}  data {data} ({})",
        decoded.data.to_hex()
    ));
    console.record(json!({"code": code, "syndrome": syndrome, "status": status, "flipped": decoded.flipped, "data": data}));
    decoded.status
}

fn check_message(console: &Console, model: &CrcModel, message: &Message) -> Result<Status> {
    let width = model.width();
    let too_short = || {
        Error::input(format!("the message is shorter than its {width}-bit CRC"))
            .fix("give the message followed by its CRC")
    };
    let (state, data) = match message {
        Message::Bits(bits) => {
            let data = &bits[..bits.len().checked_sub(width).ok_or_else(too_short)?];
            (
                model.feed(&model.initial_state(), bits.iter().copied()),
                data.iter().map(|&bit| u8::from(bit)).join(""),
            )
        }
        Message::Bytes(_) if !width.is_multiple_of(8) => {
            return Err(Error::input(format!("a {width}-bit CRC is not whole bytes"))
                .fix("give the message and its CRC as bits in the order sent"));
        }
        Message::Bytes(bytes) => {
            let data = &bytes[..bytes.len().checked_sub(width / 8).ok_or_else(too_short)?];
            let digits =
                data.iter().format_with("", |byte, write| write(&format_args!("{byte:02x}")));
            (model.feed(&model.initial_state(), model.bits_of_bytes(bytes)), format!("0x{digits}"))
        }
    };
    let status = if state == model.residue() { Status::Ok } else { Status::Uncorrectable };
    console.say(format!("{status}  data {data}"));
    console.record(json!({"status": status.to_string(), "data": data}));
    Ok(status)
}
