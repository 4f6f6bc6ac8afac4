//! An FPGA board: its part, and what is on which pin.

mod read;

use std::path::Path;

use include_dir::{Dir, include_dir};

use super::files;
use crate::error::{Error, Result};
use crate::text::{alternatives, shortened};

static BOARDS: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/boards");

/// Every text in it was held to letters, digits and a few marks that no script gives a meaning.
pub struct Board {
    /// Fit to end a module's name.
    pub name: String,
    /// What `--board` was given, without any folder.
    pub argument: String,
    pub title: String,
    pub toolchain: Toolchain,
    pub part: String,
    pub clock: Pin,
    pub hz: usize,
    pub switches: Vec<Pin>,
    pub buttons: Vec<Pin>,
    pub lamps: Vec<Pin>,
    /// Segments a to g and perhaps the point: for each digit from the right, or once for all.
    pub segments: Vec<Vec<Pin>>,
    /// From the right, if the digits share their segments.
    pub digit_enables: Vec<Pin>,
    pub uart: Option<Uart>,
}

pub enum Toolchain {
    Vivado { io_standard: String, properties: Vec<(String, String)> },
    Quartus { io_standard: String, family: String },
    Icestorm { package: String },
}

#[derive(Clone)]
pub struct Pin {
    /// On the FPGA's package.
    pub site: String,
    /// As printed on the board.
    pub label: String,
    pub active_low: bool,
    /// If it is not the board's.
    pub io_standard: Option<String>,
}

pub struct Uart {
    pub rx: Pin,
    pub tx: Pin,
    pub baud: usize,
    pub clocks_per_bit: usize,
}

impl Toolchain {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Vivado { .. } => "Vivado",
            Self::Quartus { .. } => "Quartus",
            Self::Icestorm { .. } => "Yosys, nextpnr and icepack",
        }
    }
}

impl Board {
    pub fn built_in() -> Result<Vec<Self>> {
        let read = |file: &include_dir::File| {
            let board = read::board(file.path(), file.contents_utf8().unwrap_or_default())?;
            Ok(Self { argument: board.name.clone(), ..board })
        };
        let mut boards = BOARDS.files().map(read).collect::<Result<Vec<_>>>()?;
        boards.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(boards)
    }

    /// The built-in board of that name, or else the one in that file.
    pub fn find(argument: &Path) -> Result<Self> {
        let typed = argument.to_string_lossy();
        let mut boards = Self::built_in()?;
        let name = typed.to_lowercase().replace('-', "_");
        if let Some(index) = boards.iter().position(|board| board.name == name) {
            return Ok(boards.swap_remove(index));
        }
        if argument.extension().is_none() && !argument.is_file() {
            let names = alternatives(boards.iter().map(|board| &board.name));
            return Err(Error::input(format!("there is no board `{}`", shortened(&typed)))
                .fix(format!("use {names}, or describe yours in a .yaml file")));
        }
        read::board(argument, &files::read(argument)?)
    }

    pub fn digits(&self) -> usize {
        self.segments.len().max(self.digit_enables.len())
    }

    /// The clock's period, rounded down so that the constraint is never too easy.
    pub fn nanoseconds(&self) -> String {
        let picoseconds = 1_000_000_000_000 / self.hz as u64;
        format!("{}.{:03}", picoseconds / 1000, picoseconds % 1000)
    }

    pub fn megahertz(&self) -> f64 {
        self.hz as f64 / 1e6
    }
}
