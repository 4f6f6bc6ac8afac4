//! `eccrtl encode`.

use serde_json::json;

use super::inputs::{OneDesign, Words};
use super::{Context, Exit};
use crate::error::Result;
use crate::sim::model::Model;
use crate::word::{self, Message};

/// Encode words, or compute a CRC, with the reference model
#[derive(clap::Args)]
#[command(
    override_usage = "eccrtl encode [OPTIONS] <SPEC> <WORD...|--text <S>|--hex <S>|--file <F>>",
    after_help = "Examples:\n  eccrtl encode hamming_7_4.yaml 1101 0x3\n  eccrtl encode ethernet.yaml --text 123456789"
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
        match design.model() {
            Model::Block(model) => {
                if let Some(blocks) =
                    super::byte_blocks::read(&design, &self.words, model.data_width())?
                {
                    blocks
                        .iter()
                        .for_each(|data| super::byte_blocks::encode(console, &model, data));
                    return Ok(Exit::Success);
                }
                for data in self.words.blocks(&design, model.data_width())? {
                    let code = model.encode(&data);
                    let [data_bits, code_bits] =
                        [&data, &code].map(|word| word::format(word, design.spec.bit_order));
                    console.say(format!(
                        "data {data_bits} ({})  code {code_bits} ({})",
                        data.to_hex(),
                        code.to_hex()
                    ));
                    console.record(json!({"data": data_bits, "code": code_bits}));
                }
            }
            Model::Checksum(model) => {
                super::checksum::encode(console, &design, model, &self.words)?
            }
            Model::Crc(model) => {
                for message in self.words.messages()? {
                    let crc = match message {
                        Message::Bytes(bytes) => model.checksum(&bytes),
                        Message::Bits(bits) => {
                            model.finish(&model.feed(&model.initial_state(), bits))
                        }
                    };
                    console.say(format!("crc {}", crc.to_hex()));
                    console.record(json!({"crc": crc.to_hex()}));
                }
            }
        }
        Ok(Exit::Success)
    }
}
