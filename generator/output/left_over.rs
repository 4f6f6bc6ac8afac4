//! Finds generated files that no spec gives any more.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::{GeneratedFile, origin};
use crate::error::{Error, Result};
use crate::hdl::Language;

/// The files of `languages` in `dir` that eccrtl wrote but that are not among `files`.
///
/// Several runs may share a folder, so a file is spared if its spec still lies beside one of
/// `spec_files` but is not part of this run.
pub fn find(
    dir: &Path,
    files: &[GeneratedFile],
    languages: &[Language],
    spec_files: &[&Path],
) -> Result<Vec<PathBuf>> {
    let spec_dirs: HashSet<PathBuf> =
        spec_files.iter().map(|file| file.with_file_name(".")).collect();
    let neighbours = spec_dirs.iter().flat_map(|dir| entries(dir).unwrap_or_default());
    let mut of_other_runs: HashSet<String> =
        neighbours.map(|file| origin::shown_name(&file)).collect();
    for file in spec_files {
        of_other_runs.remove(&origin::shown_name(file));
    }

    let wanted: HashSet<PathBuf> = files.iter().map(|file| dir.join(file.file_name())).collect();
    let mut found = if dir.is_dir() {
        entries(dir).map_err(|cause| Error::file("read", dir, &cause))?
    } else {
        Vec::new()
    };
    found.retain(|path| {
        let is_rtl = languages
            .iter()
            .any(|language| path.extension().is_some_and(|end| end == language.extension()));
        is_rtl
            && !wanted.contains(path)
            && origin::spec_of(path).is_some_and(|spec| !of_other_runs.contains(&spec))
    });
    found.sort();
    Ok(found)
}

fn entries(dir: &Path) -> std::io::Result<Vec<PathBuf>> {
    fs::read_dir(dir)?.map(|entry| Ok(entry?.path())).collect()
}
