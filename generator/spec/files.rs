//! Finds spec files and reads them as text, however an editor saved them.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::limits::MAX_FILE_BYTES;
use crate::error::{Error, Result};

/// `path` itself or, for a folder, the specs in it in the order of their names.
pub fn expand(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let unreadable = |cause: std::io::Error| Error::file("read", path, &cause);
    let mut specs = Vec::new();
    for entry in fs::read_dir(path).map_err(unreadable)? {
        let file = entry.map_err(unreadable)?.path();
        if has_spec_name(&file) && !file.is_dir() {
            specs.push(file);
        }
    }
    if specs.is_empty() {
        return Err(Error::input(format!("{} holds no .yaml or .yml file", path.display()))
            .fix("`eccrtl init -o NAME.yaml` writes a starter spec"));
    }
    specs.sort();
    Ok(specs)
}

/// Hidden files are editors' locks and other programs' settings.
fn has_spec_name(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    !name.starts_with('.') && (name.ends_with(".yaml") || name.ends_with(".yml"))
}

pub fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::file("read", path, &cause))?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Error::input(format!("{} is larger than 1 MiB", path.display()))
            .fix("split it into several spec files"));
    }
    Ok(decode(&bytes))
}

/// Keys and values are ASCII, so the bytes of a legacy code page can only matter in comments.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    }
}

/// Undoes what Windows editors and word processors do to text. Lines keep their numbers.
pub fn plain_text(text: &str) -> String {
    let plain = |c: char| match c {
        '\u{feff}' | '\u{200b}' => None,
        '\r' => Some('\n'),
        '\u{a0}' | '\u{202f}' => Some(' '),
        '\u{201c}' | '\u{201d}' => Some('"'),
        '\u{2018}' | '\u{2019}' => Some('\''),
        _ => Some(c),
    };
    text.replace("\r\n", "\n").chars().filter_map(plain).collect()
}
