//! The folder for what eccrtl can rebuild, and its locks.

use std::fs::{self, File};
use std::path::PathBuf;

/// Where eccrtl keeps what it can rebuild.
pub fn cache_dir() -> Option<PathBuf> {
    let chosen =
        std::env::var_os("ECCRTL_CACHE_DIR").filter(|dir| !dir.is_empty()).map(PathBuf::from);
    std::path::absolute(chosen.or_else(|| Some(dirs::cache_dir()?.join("eccrtl")))?).ok()
}

/// The file that a thread or process locks while it builds the entry `name`.
pub fn lock_file(name: &str) -> Option<File> {
    let cache = cache_dir()?;
    fs::create_dir_all(&cache).ok()?;
    // Not truncated, which Windows may refuse while another process holds the lock.
    let path = cache.join(format!("{name}.lock"));
    File::options().write(true).create(true).truncate(false).open(path).ok()
}
