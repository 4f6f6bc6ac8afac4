//! Reads the words of a binary or hex image.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::spec::ram::{MAX_DATA_BITS, MAX_DEPTH};
use crate::text::{count, shortened};

/// Room for the largest RAM in hex, with comments.
const MAX_FILE_BYTES: u64 = 1 << 26;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Binary { big_endian: bool },
    Hex,
}

/// The words of `file`, from address 0, for a memory of `depth` words or of any depth.
pub fn read(file: &Path, format: Format, width: usize, depth: Option<usize>) -> Result<Vec<Bits>> {
    let mut bytes = Vec::new();
    File::open(file)
        .and_then(|opened| opened.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::file("read", file, &cause))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(
            Error::input(format!("{} is larger than 64 MiB", file.display())).fix("split it")
        );
    }
    let room = depth.unwrap_or(MAX_DEPTH.min(MAX_DATA_BITS / width));
    let mut image = Image { words: Vec::new(), width, room };
    let filled = match format {
        Format::Binary { big_endian } => image.add_bytes(&bytes, big_endian),
        Format::Hex => image.add_text(&String::from_utf8_lossy(&bytes)),
    };
    filled.map_err(|(place, (cause, fix))| {
        Error::input(format!("{}, {place}: {cause}", file.display())).fix(fix)
    })?;
    if image.words.is_empty() {
        return Err(
            Error::input(format!("{} holds no words", file.display())).fix("check its name")
        );
    }
    image.words.resize(depth.unwrap_or(image.words.len()), None);
    Ok(image.words.into_iter().map(|word| word.unwrap_or_else(|| Bits::zeros(width))).collect())
}

/// A cause and its fix.
type Fault = (String, &'static str);
/// A fault comes with its place in the file.
type Filled = std::result::Result<(), (String, Fault)>;

struct Image {
    words: Vec<Option<Bits>>,
    width: usize,
    room: usize,
}

impl Image {
    fn put(&mut self, address: usize, word: &Bits) -> std::result::Result<(), Fault> {
        if address >= self.room {
            let cause = format!("there is room for only {}", count(self.room, "word"));
            return Err((cause, "shorten the image, or raise the RAM's `depth`"));
        }
        if word.significant_width() > self.width {
            let cause = format!("{} is wider than {} bits", shortened(&word.to_hex()), self.width);
            return Err((cause, "check `data_width`, and how the file divides into words"));
        }
        self.words.resize(self.words.len().max(address + 1), None);
        match self.words[address].replace(word.resized(self.width)) {
            Some(_) => Err((format!("word {address:#x} is given twice"), "remove one of them")),
            None => Ok(()),
        }
    }

    fn add_bytes(&mut self, bytes: &[u8], big_endian: bool) -> Filled {
        let size = self.width.div_ceil(8);
        for (address, chunk) in bytes.chunks(size).enumerate() {
            let ones = chunk.iter().enumerate().flat_map(|(index, &byte)| {
                let lane = if big_endian { size - 1 - index } else { index };
                (0..8).filter(move |bit| byte >> bit & 1 == 1).map(move |bit| 8 * lane + bit)
            });
            self.put(address, &Bits::from_indices(8 * size, ones))
                .map_err(|fault| (format!("byte {}", address * size), fault))?;
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str) -> Filled {
        let mut address = 0;
        for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
            for token in line.split("//").next().unwrap_or_default().split_whitespace() {
                address = self
                    .add_token(token, address)
                    .map_err(|fault| (format!("line {}", index + 1), fault))?;
            }
        }
        Ok(())
    }

    /// Returns the address of the next word.
    fn add_token(&mut self, token: &str, address: usize) -> std::result::Result<usize, Fault> {
        if token.starts_with(':') {
            let fix = "convert it with `objcopy -I ihex -O binary`";
            return Err(("this is Intel HEX, not a list of words".to_owned(), fix));
        }
        let jump = token.strip_prefix('@');
        let digits = jump.unwrap_or(token);
        let digits = digits.strip_prefix("0x").unwrap_or(digits).replace('_', "");
        let Some(number) = Bits::from_hex(&digits) else {
            let cause = format!("`{}` is not a hex number", shortened(token).escape_debug());
            return Err((
                cause,
                "give hex words, `@address` and `//` comments, or use --format bin",
            ));
        };
        match jump {
            // Beyond any memory, so the next word is refused.
            Some(_) if number.significant_width() > 31 => Ok(self.room),
            Some(_) => Ok(number.low_u128() as usize),
            None => self.put(address, &number).map(|()| address + 1),
        }
    }
}
