//! The `eccrtl` command.

use std::process::ExitCode;
use std::{panic, thread};

/// What Linux and macOS give the main thread. Windows gives it 1 MB.
const STACK_BYTES: usize = 8 << 20;

fn main() -> ExitCode {
    match thread::Builder::new().stack_size(STACK_BYTES).spawn(eccrtl::run_command_line) {
        Ok(thread) => thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
        Err(_) => eccrtl::run_command_line(),
    }
}
