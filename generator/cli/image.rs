//! `eccrtl image`.

use std::path::PathBuf;

use serde_json::json;

use super::inputs::OneDesign;
use super::{Context, Exit};
use crate::error::{Error, Result};
use crate::image::{self, Format};
use crate::sim::model::Model;
use crate::text::count;

/// Encode a memory image into codewords, for $readmemh and VHDL
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl image ram_32.yaml firmware.bin\n  \
    eccrtl image ram_32.yaml table.hex -o build")]
pub struct Arguments {
    #[command(flatten)]
    design: OneDesign,
    /// The data, from address 0
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// Where to write NAME_image.mem and NAME_image.vhd
    #[arg(short, long, value_name = "DIR", default_value = "rtl")]
    output: PathBuf,
    /// Raw bytes, or words in hex. The default follows the ending: .bin, or .hex and .mem
    #[arg(long, value_parser = ["bin", "hex"])]
    format: Option<String>,
    /// Of raw bytes: little, the default, puts a word's first byte in bits 7 to 0
    #[arg(long, value_parser = ["little", "big"])]
    byte_order: Option<String>,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let design = self.design.load(context)?;
        let Model::Block(model) = design.model() else {
            return Err(Error::input(format!("{} has no codewords to store", design.title()))
                .fix("use a block code, such as `code: secded`"));
        };
        let depth = design.spec.ram.map(|ram| ram.depth);
        let data = image::read(&self.file, self.format()?, model.data_width(), depth)?;
        super::interrupts::catch();
        for path in image::write(&design, &model, &data, &self.file, &self.output)? {
            let path = path.display().to_string();
            context.console.say(format!("wrote {path}: {}", count(data.len(), "codeword")));
            context.console.record(json!({"file": path, "words": data.len()}));
        }
        Ok(Exit::Success)
    }

    fn format(&self) -> Result<Format> {
        let ending = self.file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match (self.format.as_deref().unwrap_or(&ending), self.byte_order.as_deref()) {
            ("bin", order) => Ok(Format::Binary { big_endian: order == Some("big") }),
            ("hex" | "mem", None) => Ok(Format::Hex),
            ("hex" | "mem", Some(_)) => Err(Error::input("words in hex have no byte order")
                .fix("remove --byte-order: each word is a number")),
            _ => Err(Error::input(format!("the format of {} is unknown", self.file.display()))
                .fix("add `--format bin` or `--format hex`")),
        }
    }
}
