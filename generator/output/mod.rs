//! Writes generated files, whole or not at all.

pub mod devices;
pub mod house_style;
pub mod left_over;
pub mod origin;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::error::{Error, Result};
use crate::hdl::Language;

/// The ending of those files of [`Language::Verilog`] that need SystemVerilog.
pub const SYSTEM_VERILOG: &str = "sv";
/// The ending of Verilog that a user's file includes.
pub const INCLUDED: &str = "vh";
pub const FILE_LIST: &str = "f";

/// The text of one module in one language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GeneratedFile {
    /// The module's name.
    pub module: String,
    /// The language of `text`.
    pub language: Language,
    /// The file's content.
    pub text: String,
    /// That of its language, unless it is SystemVerilog or only goes with the RTL, as a list does.
    pub(crate) extension: &'static str,
}

impl GeneratedFile {
    pub(crate) fn new(module: &str, language: Language, text: String) -> Self {
        Self { module: module.to_owned(), language, text, extension: language.extension() }
    }

    /// A file that is written with the Verilog, but needs SystemVerilog.
    pub(crate) fn system_verilog(module: &str, text: String) -> Self {
        Self { extension: SYSTEM_VERILOG, ..Self::new(module, Language::Verilog, text) }
    }

    /// Verilog has no packages, so there it is SystemVerilog.
    pub(crate) fn package(name: &str, language: Language, text: String) -> Self {
        match language {
            Language::Verilog => Self::system_verilog(name, text),
            _ => Self::new(name, language, text),
        }
    }

    /// The file name of the same.
    pub(crate) fn package_name(name: &str, language: Language) -> String {
        Self::package(name, language, String::new()).file_name()
    }

    pub(crate) fn page(name: &str, html: String) -> Self {
        Self { extension: "html", ..Self::new(name, Language::Verilog, html + "\n") }
    }

    /// What starts a comment in it.
    pub(crate) fn comment_marker(&self) -> &'static str {
        let is_source =
            [self.language.extension(), SYSTEM_VERILOG, INCLUDED].contains(&self.extension);
        // Verilog's tools read a file list as they do a source.
        let is_verilog_list = self.extension == FILE_LIST && self.language == Language::Verilog;
        if is_source || is_verilog_list { self.language.comment_marker() } else { "#" }
    }

    /// The module's name with its language's ending.
    pub fn file_name(&self) -> String {
        format!("{}.{}", self.module, self.extension)
    }
}

/// How a file on disk compares with the one that would be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileState {
    /// It has the same text. Line ends do not count, since git may convert them.
    Current,
    /// It has another text.
    Stale,
    /// It does not exist.
    Missing,
}

pub fn state(dir: &Path, file: &GeneratedFile) -> Result<FileState> {
    let path = dir.join(file.file_name());
    devices::check(&path)?;
    if path.exists() && !path.is_file() {
        return Err(Error::input(format!("{} is in the way: it is not a file", path.display()))
            .fix("move it, or choose another folder"));
    }
    match fs::read(&path) {
        Ok(bytes) if bytes.iter().filter(|&&byte| byte != b'\r').eq(file.text.as_bytes()) => {
            Ok(FileState::Current)
        }
        Ok(_) => Ok(FileState::Stale),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(FileState::Missing),
        Err(cause) => Err(Error::file("read", &path, &cause)),
    }
}

/// Writes `files` into `dir`, and returns each path with the state that it had before.
///
/// Current files are not touched, and a file that eccrtl did not write is never replaced. No file
/// is replaced until all the new ones are on the disk.
pub fn write_files(dir: &Path, files: &[GeneratedFile]) -> Result<Vec<(PathBuf, FileState)>> {
    if dir.exists() && !dir.is_dir() {
        return Err(Error::input(format!("{} is not a folder", dir.display()))
            .fix("choose another place for the output"));
    }
    let mut found = Vec::new();
    for file in files {
        let (path, state) = (dir.join(file.file_name()), state(dir, file)?);
        if state == FileState::Stale {
            check_replaceable(&path)?;
        }
        found.push((path, state));
    }
    fs::create_dir_all(dir).map_err(|cause| Error::file("create", dir, &cause))?;
    let outdated = files.iter().zip(&found).filter(|(_, (_, state))| *state != FileState::Current);
    let staged = outdated.map(|(file, (path, _))| Ok((stage(path, &file.text)?, path)));
    for (temporary, path) in staged.collect::<Result<Vec<_>>>()? {
        temporary.persist(path).map_err(|cause| Error::file("write", path, &cause.error))?;
    }
    Ok(found)
}

/// Refuses a path that holds something that eccrtl did not write.
pub fn check_replaceable(path: &Path) -> Result<()> {
    if path.exists() && origin::spec_of(path).is_none() {
        return Err(Error::input(format!(
            "{} exists, and eccrtl did not write it",
            path.display()
        ))
        .fix("move it away, rename the design, or choose another folder; nothing was written"));
    }
    Ok(())
}

/// Removes the file at `path` if eccrtl wrote it, and says whether it did.
pub fn remove_generated(path: &Path) -> Result<bool> {
    let is_ours = origin::spec_of(path).is_some();
    if is_ours {
        fs::remove_file(path).map_err(|cause| Error::file("remove", path, &cause))?;
    }
    Ok(is_ours)
}

/// Writes a report or a trace in one step, over any earlier one.
pub fn replace(path: &Path, text: &(impl AsRef<[u8]> + ?Sized)) -> Result<()> {
    // A device or a pipe must be written to, not replaced.
    if path.exists() && !path.is_file() {
        return fs::write(path, text).map_err(|cause| Error::file("write", path, &cause));
    }
    stage(path, text)?.persist(path).map_err(|cause| Error::file("write", path, &cause.error))
}

/// Writes `text` to a temporary file beside `path`, ready to be renamed to it.
pub fn stage(path: &Path, text: &(impl AsRef<[u8]> + ?Sized)) -> Result<TempPath> {
    let mut file = temporary_beside(path, None)?;
    file.as_file_mut()
        .write_all(text.as_ref())
        .map_err(|cause| Error::file("write", path, &cause))?;
    Ok(file.into_temp_path())
}

/// An empty file in the folder of `path`, which is deleted unless it is renamed. Nobody may read
/// it who may not read `original`.
pub fn temporary_beside(path: &Path, original: Option<&fs::Metadata>) -> Result<NamedTempFile> {
    devices::check(path)?;
    let mut builder = tempfile::Builder::new();
    builder.prefix(".eccrtl-");
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, PermissionsExt};
        let mode = original.map_or(0o666, |original| original.mode() & 0o777);
        builder.permissions(fs::Permissions::from_mode(mode));
    }
    #[cfg(not(unix))]
    let _ = original;
    let dir = path.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let created = fs::create_dir_all(dir).and_then(|()| builder.tempfile_in(dir));
    created.map_err(|cause| Error::file("write", path, &cause))
}
