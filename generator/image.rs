//! Memory images as codewords.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use askama::Template;

use crate::bits::Bits;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::output::{self, origin};
use crate::sim::model::BlockModel;
use crate::spec::ram::{MAX_DATA_BITS, MAX_DEPTH};
use crate::text::{count, shortened};

/// Not the mark of generated RTL, or `generate` would take an image for a left-over module.
const MARK: &str = "Encoded by eccrtl image from ";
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
        let Some(number) = Bits::from_hex(&digits).filter(|_| !digits.is_empty()) else {
            let cause = format!("`{}` is not a hex number", shortened(token).escape_debug());
            return Err((
                cause,
                "give hex words, `@address` and `//` comments, or use --format bin",
            ));
        };
        match jump {
            Some(_) if number.significant_width() > 31 => Ok(self.room),
            Some(_) => Ok(number.low_u128() as usize),
            None => self.put(address, &number).map(|()| address + 1),
        }
    }
}

#[derive(Template)]
#[template(path = "image.vhd", escape = "none")]
struct Package<'a> {
    header: &'a [String],
    name: &'a str,
    has_ram: bool,
    last: usize,
    top: usize,
    words: &'a [Bits],
}

/// Writes the codewords of `data` for both languages, and returns the paths.
pub fn write(
    design: &Design,
    model: &BlockModel,
    data: &[Bits],
    input: &Path,
    dir: &Path,
) -> Result<Vec<PathBuf>> {
    let words: Vec<Bits> = data.iter().map(|word| model.encode(word)).collect();
    let header = [
        format!("{MARK}{}.", origin::shown_name(input)),
        format!("{} of {}, from address 0.", count(words.len(), "codeword"), design.title()),
    ];
    let comments = header.iter().map(|line| format!("// {line}\n"));
    let listing = comments.chain(words.iter().map(|word| word.hex_digits() + "\n")).collect();
    let package = Package {
        header: &header,
        name: design.name(),
        has_ram: design.spec.ram.is_some(),
        last: words.len() - 1,
        top: model.code_width() - 1,
        words: &words,
    };
    let files = [("mem", listing), ("vhd", package.render()? + "\n")]
        .map(|(ending, text)| (dir.join(format!("{}_image.{ending}", design.name())), text));

    files.iter().try_for_each(|(path, _)| check_replaceable(path, input))?;
    let staged = files.iter().map(|(path, text)| Ok((output::stage(path, text)?, path)));
    for (temporary, path) in staged.collect::<Result<Vec<_>>>()? {
        temporary.persist(path).map_err(|cause| Error::file("write", path, &cause.error))?;
    }
    Ok(files.into_iter().map(|(path, _)| path).collect())
}

fn check_replaceable(path: &Path, input: &Path) -> Result<()> {
    if path.symlink_metadata().is_err() {
        return Ok(());
    }
    let mut head = [0; "// ".len() + MARK.len()];
    let is_read =
        path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok();
    let objection = if path.canonicalize().is_ok_and(|own| input.canonicalize().ok() == Some(own)) {
        "is the input"
    } else if is_read && head.ends_with(MARK.as_bytes()) {
        return Ok(());
    } else {
        "exists, and `eccrtl image` did not write it"
    };
    Err(Error::input(format!("{} {objection}", path.display()))
        .fix("move it away, or choose another folder; nothing was written"))
}
