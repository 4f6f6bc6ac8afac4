//! The RTL under test: freshly generated, or the files in a folder as they are.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::interface::Block;
use super::process::scratch_error;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::hdl::Language;

/// A scratch folder that holds copies of a design's files. Tools run inside it and see only plain
/// relative names, whatever the user's paths look like.
pub struct Sources {
    scratch: TempDir,
    /// Each file comes after those that it instantiates.
    pub names: Vec<String>,
    /// Whether they differ from what eccrtl generates.
    pub edited: bool,
}

impl Sources {
    pub fn gather(
        design: &Design,
        blocks: &[Block],
        language: Language,
        dir: Option<&Path>,
    ) -> Result<Self> {
        let fresh: Vec<(String, Vec<u8>)> = design
            .files(&[language])?
            .into_iter()
            .map(|file| (file.file_name(), file.text.into_bytes()))
            .collect();
        let files = match dir {
            None => fresh.clone(),
            Some(dir) => {
                let mut reader = Reader { dir, language, seen: HashSet::new(), files: Vec::new() };
                blocks.iter().try_for_each(|block| reader.add(&block.module))?;
                reader.files
            }
        };
        let sources = Self {
            scratch: scratch_folder()?,
            edited: !files.iter().all(|file| fresh.contains(file)),
            names: files.iter().map(|(name, _)| name.clone()).collect(),
        };
        files.iter().try_for_each(|(name, content)| sources.write(name, content))?;
        Ok(sources)
    }

    pub fn dir(&self) -> &Path {
        self.scratch.path()
    }

    /// Adds a file of our own, such as a bench, to the folder.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        fs::write(self.dir().join(name), content).map_err(scratch_error)
    }
}

pub fn scratch_folder() -> Result<TempDir> {
    tempfile::Builder::new().prefix("eccrtl-").tempdir().map_err(scratch_error)
}

/// Fails at once, before any tool runs, if `dir` lacks the file of a block.
pub fn check_present(dir: &Path, blocks: &[Block], language: Language) -> Result<()> {
    let paths =
        blocks.iter().map(|block| dir.join(format!("{}.{}", block.module, language.extension())));
    paths.into_iter().find(|path| !path.is_file()).map_or(Ok(()), |path| {
        Err(Error::input(format!("{} is missing", path.display()))
            .fix("run `eccrtl generate` with that folder as -o, or name the languages that it holds with --lang"))
    })
}

/// Follows instances from file to file, by the rule of one module a file.
struct Reader<'a> {
    dir: &'a Path,
    language: Language,
    seen: HashSet<String>,
    files: Vec<(String, Vec<u8>)>,
}

impl Reader<'_> {
    fn add(&mut self, module: &str) -> Result<()> {
        let name = format!("{module}.{}", self.language.extension());
        let path = self.dir.join(&name);
        if !self.seen.insert(module.to_owned()) || !path.is_file() {
            return Ok(());
        }
        let content = fs::read(&path).map_err(|cause| Error::file("read", &path, &cause))?;
        for line in String::from_utf8_lossy(&content).lines() {
            let code = line.split(self.language.comment_marker()).next().unwrap_or(line);
            let words = code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
            words
                .filter(|word| word.starts_with(char::is_alphabetic))
                .try_for_each(|word| self.add(word))?;
        }
        self.files.push((name, content));
        Ok(())
    }
}
