//! Finds generated files that no spec gives any more.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::{GeneratedFile, origin};
use crate::error::{Error, Result};

/// The files in `dir` that eccrtl wrote but that are not among `files`. `is_covered` tells from a
/// name whether the run writes files of that kind.
///
/// Several runs may share a folder, so a file is spared if its spec still lies beside one of
/// `spec_files` but is not part of this run.
pub fn find(
    dir: &Path,
    files: &[GeneratedFile],
    is_covered: impl Fn(&str) -> bool,
    spec_files: &[&Path],
) -> Result<Vec<PathBuf>> {
    let spec_dirs: HashSet<PathBuf> =
        spec_files.iter().map(|file| file.with_file_name(".")).collect();
    let neighbours = spec_dirs.iter().flat_map(|dir| entries(dir).unwrap_or_default());
    let mut of_other_runs: HashSet<String> =
        neighbours.flat_map(|file| origin::known_names(&file)).collect();
    for name in spec_files.iter().flat_map(|file| origin::known_names(file)) {
        of_other_runs.remove(&name);
    }

    let wanted: HashSet<PathBuf> = files.iter().map(|file| dir.join(file.file_name())).collect();
    let mut found = if dir.is_dir() {
        entries(dir).map_err(|cause| Error::file("read", dir, &cause))?
    } else {
        Vec::new()
    };
    // Where the file system ignores case, a wanted file may be listed under an older spelling.
    let folded = |path: &PathBuf| path.as_os_str().to_ascii_lowercase();
    let listed: HashSet<&PathBuf> = found.iter().collect();
    let respelled: HashSet<_> =
        wanted.iter().filter(|path| !listed.contains(path) && path.exists()).map(folded).collect();
    found.retain(|path| {
        is_covered(&path.file_name().unwrap_or_default().to_string_lossy())
            && !wanted.contains(path)
            && !respelled.contains(&folded(path))
            && origin::spec_of(path).is_some_and(|spec| !of_other_runs.contains(&spec))
    });
    found.sort();
    Ok(found)
}

fn entries(dir: &Path) -> std::io::Result<Vec<PathBuf>> {
    fs::read_dir(dir)?.map(|entry| Ok(entry?.path())).collect()
}
