//! Ctrl-C and SIGTERM. Unless a command says otherwise, they end eccrtl at once.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Exit;
use crate::error::Result;
use crate::output::{self, FileState, GeneratedFile};
use crate::sim::process;

/// `timeout` signals a command and then its whole group. Signals as close as that are one request.
const SAME_REQUEST: Duration = Duration::from_secs(1);

/// From now on an interrupt asks the work to stop and clean up, and only a later one ends eccrtl.
#[cfg(not(target_family = "wasm"))]
pub fn catch() {
    let mut first = None;
    let handler = move || {
        process::interrupt();
        if first.get_or_insert_with(Instant::now).elapsed() > SAME_REQUEST {
            std::process::exit(Exit::NoVerdict as i32);
        }
    };
    // Without a handler an interrupt still ends eccrtl; only the cleaning up is lost.
    ctrlc::set_handler(handler).ok();
}

/// WebAssembly has no signals.
#[cfg(target_family = "wasm")]
pub fn catch() {}

/// Writes to the end in spite of an interrupt, so that old and new files are never mixed.
pub fn write_files(dir: &Path, files: &[GeneratedFile]) -> Result<Vec<(PathBuf, FileState)>> {
    catch();
    output::write_files(dir, files)
}
