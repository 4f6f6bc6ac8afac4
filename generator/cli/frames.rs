//! The frames that `encode` and `decode` take for a convolutional code: bits, bytes or levels.

use itertools::Itertools;

use super::console::Console;
use super::inputs::Words;
use crate::code::Code;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::spec::convolutional::Convolutional;
use crate::text::{count, grouped, shortened};
use crate::word::Message;

/// The model keeps the whole trellis of a frame.
const MOST_DATA_BITS: usize = 1 << 20;

/// What was received, of a length that a frame can have.
pub struct Frame {
    pub levels: Vec<u8>,
    /// 1 if it was given as bits, whatever the spec says.
    pub soft_bits: usize,
    pub is_bytes: bool,
}

/// The data of each frame, with whether it was given as bytes.
pub fn data(words: &Words) -> Result<Vec<(Vec<bool>, bool)>> {
    let messages = match words.bytes()? {
        Some(bytes) => vec![Message::Bytes(bytes)],
        None => words.typed().iter().map(|typed| Message::parse(typed)).try_collect()?,
    };
    let read = |message: Message| {
        check_length(message.width())?;
        Ok(match message {
            Message::Bits(bits) => (bits, false),
            Message::Bytes(bytes) => (bits_of(&bytes).map(|bit| bit == 1).collect(), true),
        })
    };
    messages.into_iter().map(read).collect()
}

#[derive(clap::Args)]
pub struct Frames {
    /// For a convolutional code: each byte of --hex or --file is one received level, not eight bits
    #[arg(long)]
    levels: bool,
}

impl Frames {
    pub fn check(&self, design: &Design) -> Result<()> {
        if self.levels && !matches!(design.code, Code::Convolutional(_)) {
            let cause = format!("--levels is for a convolutional code, not for {}", design.title());
            return Err(Error::input(cause).fix("leave it out"));
        }
        Ok(())
    }

    pub fn read(
        &self,
        code: &Convolutional,
        words: &Words,
        console: &Console,
    ) -> Result<Vec<Frame>> {
        let frames: Vec<_> = match words.bytes()? {
            Some(bytes) => {
                let could_be_levels = bytes.iter().all(|&byte| byte <= code.surest_one());
                if code.soft_bits > 1 && could_be_levels && !self.levels {
                    console.note("each byte is read as eight bits; if it is a level, add --levels");
                }
                vec![self.of_bytes(code, bytes)?]
            }
            None => words.typed().iter().map(|typed| self.of_typed(code, typed)).try_collect()?,
        };
        if frames.iter().any(|it| it.soft_bits > 1 && it.levels.iter().max() == Some(&1)) {
            console.note(format!(
                "levels of 0 and 1 are both zeros, since the surest one is {}; for hard bits, add \
                 `--set soft_bits=1`",
                code.surest_one()
            ));
        }
        Ok(frames)
    }

    fn of_typed(&self, code: &Convolutional, typed: &str) -> Result<Frame> {
        match Message::parse(typed) {
            Ok(Message::Bytes(bytes)) => self.of_bytes(code, bytes),
            Ok(Message::Bits(bits)) if !self.levels => {
                whole(code, bits.into_iter().map(u8::from).collect(), 1, false)
            }
            Err(error) if typed.trim().to_lowercase().starts_with("0x") => Err(error),
            _ => {
                let parts = typed.split(|c: char| c.is_whitespace() || ",;[]".contains(c));
                let parts = parts.filter(|part| !part.is_empty()).collect_vec();
                let digits = parts.concat();
                // Books print a comma after each step's bits.
                if !self.levels && digits.chars().all(|c| "01".contains(c)) {
                    if code.soft_bits == 1 {
                        return whole(code, digits.bytes().map(|it| it - b'0').collect(), 1, false);
                    }
                    if parts.iter().any(|part| part.len() > 1) {
                        let cause = format!("`{}` could be bits or levels", shortened(typed));
                        return Err(Error::input(cause)
                            .fix("write bits with no commas, or add --levels for decimal levels"));
                    }
                }
                let level = |part: &str| {
                    let level = part.parse::<u8>().ok().filter(|&level| level <= code.surest_one());
                    level.ok_or_else(|| no_level(code, &shortened(part)))
                };
                let levels = parts.into_iter().map(level).try_collect()?;
                whole(code, levels, code.soft_bits, false)
            }
        }
    }

    /// Packed bits are those of whole bytes of data, and what fills their last byte is ignored.
    fn of_bytes(&self, code: &Convolutional, bytes: Vec<u8>) -> Result<Frame> {
        if self.levels {
            return match bytes.iter().find(|&&level| level > code.surest_one()) {
                Some(level) => Err(no_level(code, &format!("{level:#04x}"))),
                None => whole(code, bytes, code.soft_bits, true),
            };
        }
        let sent = |data_bytes: usize| code.sent_bits(8 * data_bytes + code.memory());
        let fitting = (1..=MOST_DATA_BITS / 8).find(|&it| sent(it).div_ceil(8) >= bytes.len());
        let data_bytes = fitting.ok_or_else(too_long)?;
        let needed = sent(data_bytes).div_ceil(8);
        if needed != bytes.len() {
            let (given, data) = (count(bytes.len(), "byte"), count(data_bytes, "byte"));
            return Err(Error::input(format!("no whole bytes of data make a frame of {given}"))
                .fix(format!(
                    "the frame for {data} has {needed}. Give other frames as bits, or a level in \
                     each byte with --levels"
                )));
        }
        whole(code, bits_of(&bytes).take(sent(data_bytes)).collect(), 1, true)
    }
}

fn whole(code: &Convolutional, levels: Vec<u8>, soft_bits: usize, is_bytes: bool) -> Result<Frame> {
    let (length, tail) = (levels.len(), code.memory());
    let fits = |length: usize| code.steps_of(length).filter(|&steps| steps > tail);
    if let Some(steps) = fits(length) {
        check_length(steps - tail)?;
        return Ok(Frame { levels, soft_bits, is_bytes });
    }
    let (given, shortest) = (count(length, "bit"), code.sent_bits(tail + 1));
    if length < shortest {
        return Err(Error::input(format!("a frame has at least {shortest} bits, not {length}"))
            .fix("give it with its tail, as one word: put quotes around one with spaces"));
    }
    let near = (length - 2..=length + 2).filter(|&length| fits(length).is_some());
    Err(Error::input(format!("a frame of {given} ends within a step"))
        .fix(format!("look for a lost or an extra bit: {} would fit", near.format(" or "))))
}

fn check_length(data_bits: usize) -> Result<()> {
    match data_bits {
        0 => Err(Error::input("the frame has no data").fix("give at least one bit")),
        1..=MOST_DATA_BITS => Ok(()),
        _ => Err(too_long()),
    }
}

fn too_long() -> Error {
    Error::input(format!("the frame has over {} data bits", grouped(MOST_DATA_BITS)))
        .fix("split the data into several frames")
}

fn no_level(code: &Convolutional, shown: &str) -> Error {
    let cause = format!("`{shown}` is not a level of {}", count(code.soft_bits, "bit"));
    Error::input(cause).fix(match code.surest_one() {
        1 => "write bits as 0 and 1, or set `soft_bits` for levels such as 7,0,3".to_owned(),
        top => format!(
            "write numbers from 0, the surest zero, to {top}, the surest one, with commas between"
        ),
    })
}

/// The top bit of each byte first.
fn bits_of(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1))
}
