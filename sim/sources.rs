//! The RTL under test: freshly generated, the files in a folder as they are, or anyone's files.

use std::fs;
use std::path::{Path, PathBuf};

use askama::Template;

use tempfile::TempDir;

use super::hierarchy;
use super::interface::Block;
use super::process::scratch_error;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::hdl::Language;

/// The folder of vendor primitives that is beside foreign Verilog.
pub const CELL_LIBRARY: &str = "eccrtl-cells";
/// Yosys knows its own gates, but a simulator must be given them.
const YOSYS_GATES: &str = "eccrtl-gates.v";
const CELLS: &str = include_str!("../templates/sim/cells.v");

/// A scratch folder that holds copies of the files. Tools run inside it and see only plain relative
/// names, whatever the user's paths look like.
pub struct Sources {
    scratch: TempDir,
    pub language: Language,
    /// Unless they are foreign, each file comes after those that it instantiates.
    pub names: Vec<String>,
    /// Links to the folders in which includes are looked for.
    includes: Vec<String>,
    /// Whether they differ from what eccrtl generates.
    pub edited: bool,
    /// Whether they are someone else's design.
    pub foreign: bool,
}

impl Sources {
    fn empty(language: Language) -> Result<Self> {
        Ok(Self {
            scratch: scratch_folder()?,
            language,
            names: Vec::new(),
            includes: Vec::new(),
            edited: false,
            foreign: false,
        })
    }

    /// The files of `blocks` and of all that they instantiate, from `dir` or else fresh.
    pub fn gather(
        design: &Design,
        blocks: &[Block],
        language: Language,
        dir: Option<&Path>,
    ) -> Result<Self> {
        let fresh = design.files(&[language])?;
        let generated = |name: &str| {
            fresh.iter().find(|file| file.file_name() == name).map(|file| file.text.as_bytes())
        };
        let read = |name: &str| match dir.map(|dir| dir.join(name)) {
            None => Ok(generated(name).map(<[u8]>::to_vec)),
            Some(path) if path.is_file() => read_file(&path).map(Some),
            Some(_) => Ok(None),
        };
        let mut sources = Self::empty(language)?;
        for (name, content) in
            hierarchy::files_of(blocks.iter().map(|block| block.module.as_str()), language, &read)?
        {
            sources.edited |= generated(&name) != Some(&content);
            sources.add(name, content)?;
        }
        Ok(sources)
    }

    /// Someone else's `files`. Verilog is read after the macros `defines`, and its includes are
    /// looked for beside the files and in `include_dirs`.
    pub fn foreign(
        language: Language,
        files: &[PathBuf],
        include_dirs: &[PathBuf],
        defines: &[(String, String)],
    ) -> Result<Self> {
        let mut sources = Self { edited: true, foreign: true, ..Self::empty(language)? };
        if language == Language::Verilog {
            let macros = defines.iter().map(|(name, value)| format!("`define {name} {value}\n"));
            sources.add("eccrtl-defines.v".to_owned(), macros.collect::<String>())?;
            fs::create_dir(sources.dir().join(CELL_LIBRARY)).map_err(scratch_error)?;
            sources.write(YOSYS_GATES, include_str!("../templates/sim/gates.v"))?;
            for text in CELLS.split("\nmodule ").skip(1) {
                let name = text.split(' ').next().unwrap_or_default();
                sources.write(&format!("{CELL_LIBRARY}/{name}.v"), format!("module {text}"))?;
            }
        }
        if language == Language::Vhdl {
            let reductions = [
                ("and", "and", 1, ""),
                ("nand", "and", 1, "not "),
                ("or", "or", 0, ""),
                ("nor", "or", 0, "not "),
                ("xor", "xor", 0, ""),
                ("xnor", "xor", 0, "not "),
            ];
            sources.add("eccrtl-logic-misc.vhd".to_owned(), LogicMisc { reductions }.render()?)?;
        }
        let mut dirs = include_dirs.to_vec();
        for path in files {
            let plain = |c: char| if c.is_ascii_alphanumeric() || c == '.' { c } else { '_' };
            let mut name: String =
                path.file_name().unwrap_or_default().to_string_lossy().chars().map(plain).collect();
            while sources.names.contains(&name) {
                name.insert(0, '_');
            }
            sources.add(name, with_own_reductions(read_file(path)?, language))?;
            dirs.push(path.with_file_name("."));
        }
        for dir in itertools::Itertools::unique(dirs.iter()) {
            let link = format!("eccrtl-include{}", sources.includes.len());
            let target = dir.canonicalize().map_err(|cause| Error::file("read", dir, &cause))?;
            link_folder(target, sources.dir().join(&link)).map_err(scratch_error)?;
            sources.includes.push(link);
        }
        Ok(sources)
    }

    pub fn dir(&self) -> &Path {
        self.scratch.path()
    }

    fn add(&mut self, name: String, content: impl AsRef<[u8]>) -> Result<()> {
        self.write(&name, content).map(|()| self.names.push(name))
    }

    /// Puts a file of our own, such as a bench, into the folder.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        fs::write(self.dir().join(name), content).map_err(scratch_error)
    }

    /// The files with the options that they need, as Verilator and Icarus both take them.
    pub fn verilog_arguments(&self) -> Vec<String> {
        // The proof is of what synthesis sees, so a simulator must see the same.
        let foreign = ["-DSYNTHESIS", "-I.", "-y", CELL_LIBRARY, YOSYS_GATES]
            .into_iter()
            .filter(|_| self.foreign)
            .map(str::to_owned);
        foreign.chain(self.with_includes()).collect()
    }

    /// The same for Yosys's readers.
    pub fn yosys_arguments(&self) -> String {
        self.with_includes().collect::<Vec<_>>().join(" ")
    }

    fn with_includes(&self) -> impl Iterator<Item = String> {
        self.includes.iter().map(|dir| format!("-I{dir}")).chain(self.names.iter().cloned())
    }
}

#[derive(Template)]
#[template(path = "sim/logic_misc.vhd", escape = "none")]
struct LogicMisc {
    /// Each one's name, its gate, the value for no bits, and what comes before the result.
    reductions: [(&'static str, &'static str, u8, &'static str); 6],
}

fn with_own_reductions(content: Vec<u8>, language: Language) -> Vec<u8> {
    let package =
        regex::bytes::Regex::new(r"(?i-u)\bieee\.std_logic_misc\b").expect("the pattern is valid");
    if language == Language::Vhdl {
        package.replace_all(&content, b"work.eccrtl_logic_misc").into_owned()
    } else {
        content
    }
}

#[cfg(unix)]
use std::os::unix::fs::symlink as link_folder;
#[cfg(windows)]
use std::os::windows::fs::symlink_dir as link_folder;

/// Without the byte-order mark, on which the tools stumble.
fn read_file(path: &Path) -> Result<Vec<u8>> {
    let content = fs::read(path).map_err(|cause| Error::file("read", path, &cause))?;
    Ok(content.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&content).to_vec())
}

pub fn scratch_folder() -> Result<TempDir> {
    tempfile::Builder::new().prefix("eccrtl-").tempdir().map_err(scratch_error)
}

/// Fails at once, before any tool runs, if `dir` lacks the file of a block.
pub fn check_present(dir: &Path, blocks: &[Block], language: Language) -> Result<()> {
    let mut paths =
        blocks.iter().map(|block| dir.join(format!("{}.{}", block.module, language.extension())));
    paths.find(|path| !path.is_file()).map_or(Ok(()), |path| {
        Err(Error::input(format!("{} is missing", path.display())).fix(
            "run `eccrtl generate` with that folder as -o, or name the languages that it holds \
             with --lang",
        ))
    })
}
