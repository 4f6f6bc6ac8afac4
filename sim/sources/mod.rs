//! The RTL under test: freshly generated, the files in a folder as they are, or anyone's files.

mod folder;
mod package;

use std::borrow::Cow;
use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use itertools::Itertools;
use regex::{Captures, Regex};
use tempfile::TempDir;

pub use self::folder::Folder;
use super::blocks;
use super::interface::Block;
use super::process::scratch_error;
use super::syntax::readers::{self, Difference, Reader, SIMULATOR, SYNTHESIS, TOOLS};
use super::syntax::text::{File, Place, Text};
use super::syntax::{self, Files, Reading, Target, Wanted};
use crate::design::Design;
use crate::error::{Error, Result};
use crate::hdl::Language;
use crate::output::devices;
use crate::text::pattern;

/// The folder of vendor primitives that is beside foreign Verilog.
pub const CELL_LIBRARY: &str = "eccrtl-cells";
/// Yosys knows its own gates, but a simulator must be given them.
const YOSYS_GATES: &str = "eccrtl-gates.v";
const CELLS: &str = include_str!("../../templates/sim/cells.v");

/// A scratch folder that holds the text as synthesis reads it. Tools run inside it and see only
/// plain relative names, whatever the user's paths look like.
pub struct Sources {
    scratch: TempDir,
    pub language: Language,
    /// Unless they are edited, each file comes after those that it instantiates.
    pub names: Vec<String>,
    /// Whether they differ from what eccrtl generates.
    pub edited: bool,
    /// Whether they are someone else's design.
    pub foreign: bool,
    /// What was found in edited text.
    pub reading: Reading,
    /// The other texts that tools may make of the same files.
    pub variants: Vec<Variant>,
    /// For each line of each edited file, the user's line.
    origins: HashMap<String, Vec<Place>>,
}

pub struct Variant {
    pub sources: Sources,
    pub cause: Cause,
}

/// Why there is a [`Variant`].
pub enum Cause {
    /// This tool reads other lines.
    Reader(&'static Reader, Difference),
    /// It shows whether a variable's old value is used, and this is the error if one is.
    OldValues(Error),
}

impl Sources {
    fn empty(language: Language) -> Result<Self> {
        Ok(Self {
            scratch: scratch_folder()?,
            language,
            names: Vec::new(),
            edited: false,
            foreign: false,
            reading: Reading::default(),
            variants: Vec::new(),
            origins: HashMap::new(),
        })
    }

    /// The files of `blocks` and of all that they instantiate, from `folder` or else fresh. Generic
    /// modules get their width in the text, so that all tools see the same.
    pub fn gather(
        design: &Design,
        blocks: &[Block],
        language: Language,
        folder: Option<&Folder>,
    ) -> Result<Self> {
        let generic_width = blocks.iter().find_map(|block| block.generic_width);
        let generated = match design.width_list.as_ref().filter(|_| generic_width.is_some()) {
            Some(list) => Cow::Borrowed(list.all_files(language)?),
            None => Cow::Owned(design.files(&[language])?),
        };
        let generated = generated.iter().map(|it| File::new(Path::new(&it.file_name()), &it.text));
        let fresh = Folder::of(language, generated.collect());
        let modules = blocks.iter().map(|block| block.module.clone()).collect_vec();
        let (parts, own): (Vec<_>, Vec<_>) =
            blocks.iter().partition(|it| blocks::package::owns(it));
        let package = blocks::package::name(design).filter(|_| !parts.is_empty());
        let units = package.iter().chain(own.iter().map(|block| &block.module));
        let mut files = folder.unwrap_or(&fresh).files_of(&units.cloned().collect_vec());
        let is_fresh = files.iter().all(|file| fresh.has_copy_of(file));
        files.extend(package.map(|name| package::users(&name, &parts, language)).transpose()?);
        if is_fresh && generic_width.is_none() {
            let mut sources = Self::empty(language)?;
            for file in files {
                let name = file.path.file_name().unwrap_or_default().display().to_string();
                sources.add(name, &file.content)?;
            }
            return Ok(sources);
        }
        let files =
            Files { language, files, includes: Vec::new(), defines: Vec::new(), enclosure: None };
        let parameter = design.spec.names.parameter();
        let parameters = generic_width.map(|width| (parameter.to_owned(), width.to_string()));
        let wanted =
            Wanted { target: Target::Modules(modules), parameters: Vec::from_iter(parameters) };
        if is_fresh {
            let reading = syntax::read(&files, &wanted, &SYNTHESIS)?;
            return Ok(Self { edited: false, ..Self::staged(language, reading, false)? });
        }
        let sources = Self::read(&files, &wanted, false)?;
        folder.unwrap_or(&fresh).check_macros(&sources.reading.tested_macros, &files.files)?;
        Ok(sources)
    }

    /// Someone else's files.
    pub fn foreign(files: &Files, wanted: &Wanted) -> Result<Self> {
        Self::read(files, wanted, true)
    }

    fn read(files: &Files, wanted: &Wanted, foreign: bool) -> Result<Self> {
        let stage = |reading: Reading| Self::staged(files.language, reading, foreign);
        let mut sources = stage(syntax::read(files, wanted, &SYNTHESIS)?)?;
        if let Some((text, doubt)) = sources.reading.without_old_values.take() {
            let variant = stage(Reading { text, ..sources.reading.clone() })?;
            sources.variants.push(Variant { sources: variant, cause: Cause::OldValues(doubt) });
        }
        let mut tested = sources.reading.tested_macros.clone();
        for reader in std::iter::once(&SIMULATOR).chain(TOOLS) {
            let mut own_macros = reader.macros.iter().filter(|it| !SYNTHESIS.macros.contains(it));
            if !reader.macros.is_empty() && !own_macros.any(|name| tested.contains(*name)) {
                continue;
            }
            let reading = syntax::read(files, wanted, reader).map_err(|error| {
                error.reworded(|cause| format!("{cause} (as {} reads the files)", reader.name))
            })?;
            tested.extend(reading.tested_macros.iter().cloned());
            let differs_from = |known: &Sources| {
                readers::difference(&known.reading.own_text, &reading.own_text, files.language)
            };
            if sources.variants.iter().all(|variant| differs_from(&variant.sources).is_some())
                && let Some(difference) = differs_from(&sources)
            {
                // What only seems to observe could be written to seem so.
                let only_observes = difference.only_observes && files.enclosure.is_none();
                let cause = Cause::Reader(reader, Difference { only_observes, ..difference });
                sources.variants.push(Variant { sources: stage(reading)?, cause });
            }
        }
        sources.reading.tested_macros = tested;
        Ok(sources)
    }

    fn staged(language: Language, reading: Reading, foreign: bool) -> Result<Self> {
        let mut sources = Self { edited: true, foreign, ..Self::empty(language)? };
        sources.add_text(&reading.text)?;
        reading.attachments.iter().try_for_each(|(name, content)| sources.write(name, content))?;
        if foreign && language == Language::Verilog {
            fs::create_dir(sources.dir().join(CELL_LIBRARY)).map_err(scratch_error)?;
            sources.write(YOSYS_GATES, include_str!("../../templates/sim/gates.v"))?;
            for text in CELLS.split("\nmodule ").skip(1) {
                let name = text.split(' ').next().unwrap_or_default();
                sources.write(&format!("{CELL_LIBRARY}/{name}.v"), format!("module {text}"))?;
            }
        }
        Ok(Self { reading, ..sources })
    }

    /// Verilog is one file. VHDL keeps its files, so that GHDL can put them in order.
    fn add_text(&mut self, text: &Text) -> Result<()> {
        let is_verilog = self.language == Language::Verilog;
        let lines = text.lines().collect_vec();
        for file in lines.chunk_by(|a, b| is_verilog || Arc::ptr_eq(&a.1.file, &b.1.file)) {
            let content = file.iter().map(|(line, _)| line).join("\n");
            let name = format!("eccrtl-source{}.{}", self.names.len(), self.language.extension());
            if !content.trim().is_empty() {
                self.origins.insert(name.clone(), file.iter().map(|it| it.1.clone()).collect());
                self.add(name, content + "\n")?;
            }
        }
        Ok(())
    }

    /// The content of each of [`Self::names`].
    pub fn texts(&self) -> Result<Vec<String>> {
        let read = |name| fs::read_to_string(self.dir().join(name)).map_err(scratch_error);
        self.names.iter().map(read).collect()
    }

    /// eccrtl's own or edited files with other contents, and without their variants.
    pub fn with_texts(&self, texts: &[String]) -> Result<Self> {
        let (edited, reading) = (self.edited, self.reading.clone());
        let mut copy = Self { edited, reading, ..Self::empty(self.language)? };
        self.reading
            .attachments
            .iter()
            .try_for_each(|(name, content)| copy.write(name, content))?;
        self.names.iter().zip(texts).try_for_each(|(name, text)| copy.add(name.clone(), text))?;
        Ok(copy)
    }

    /// The text as a simulator reads it.
    pub fn as_simulated(&self) -> &Self {
        let is_simulated = |variant: &&Variant| matches!(variant.cause, Cause::Reader(reader, _) if std::ptr::eq(reader, &SIMULATOR));
        self.variants.iter().find(is_simulated).map_or(self, |variant| &variant.sources)
    }

    /// `error` in terms of the user's own files and lines.
    pub fn locate(&self, error: Error) -> Error {
        static STAGED: LazyLock<Regex> = LazyLock::new(|| {
            pattern(r"(?:\.[/\\])?(eccrtl-source\d+\.\w+)(?::(\d+)(?:[:.][-\d.]*\d)?)?")
        });
        let own = |found: &Captures| {
            let Some(origins) = self.origins.get(&found[1]) else { return found[0].to_owned() };
            match found.get(2).and_then(|line| line.as_str().parse::<usize>().ok()) {
                Some(line) => origins[line.clamp(1, origins.len()) - 1].to_string(),
                None => origins[0].file.display().to_string(),
            }
        };
        error.reworded(|message| STAGED.replace_all(message, own).into_owned())
    }

    pub fn dir(&self) -> &Path {
        self.scratch.path()
    }

    fn add(&mut self, name: String, content: impl AsRef<[u8]>) -> Result<()> {
        self.write(&name, content).map(|()| self.names.push(name))
    }

    /// Puts a file of our own, such as a bench, into the folder.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        devices::check(Path::new(name))?;
        fs::write(self.dir().join(name), content).map_err(scratch_error)
    }

    /// The files with the options that they need, as Verilator and Icarus both take them.
    pub fn verilog_arguments(&self) -> Vec<String> {
        let cells = ["-y", CELL_LIBRARY, YOSYS_GATES].into_iter().filter(|_| self.foreign);
        cells.map(str::to_owned).chain(self.names.iter().cloned()).collect()
    }

    /// The same for Yosys's readers.
    pub fn yosys_arguments(&self) -> String {
        self.names.join(" ")
    }
}

pub fn scratch_folder() -> Result<TempDir> {
    tempfile::Builder::new().prefix("eccrtl-").tempdir().map_err(scratch_error)
}
