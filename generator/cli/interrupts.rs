//! Ctrl-C and SIGTERM. Unless a command says otherwise, they end eccrtl at once.

use std::path::{Path, PathBuf};

use super::Exit;
use crate::error::Result;
use crate::output::{self, FileState, GeneratedFile};
use crate::sim::process;

/// From now on an interrupt asks the work to stop and clean up, and only a second one ends eccrtl.
pub fn catch() {
    let handler = || match process::check_not_interrupted() {
        Ok(()) => process::interrupt(),
        Err(_) => std::process::exit(Exit::NoVerdict as i32),
    };
    // Without a handler an interrupt still ends eccrtl; only the cleaning up is lost.
    ctrlc::set_handler(handler).ok();
}

/// Writes to the end in spite of an interrupt, so that old and new files are never mixed.
pub fn write_files(dir: &Path, files: &[GeneratedFile]) -> Result<Vec<(PathBuf, FileState)>> {
    catch();
    output::write_files(dir, files)
}
