//! YoWASP's builds of the tools: WebAssembly from PyPI, each behind a launcher in Python.

use std::fs::TryLockError;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Once, OnceLock};
use std::time::{Duration, Instant};

use super::cache;
use super::process::{self, LineKind};
use crate::error::Result;

/// What comes before a tool's usual name.
pub const PREFIX: &str = "yowasp-";

/// A first run that is stopped keeps nothing, and Yosys's takes a minute of a fast core.
const FIRST_RUN_LIMIT: Duration = Duration::from_secs(30 * 60);
/// Later runs answer sooner than this.
const USUAL_START: Duration = Duration::from_secs(4);

static OBSERVER: OnceLock<fn(&str)> = OnceLock::new();

/// Has `observer` told why a tool keeps the user waiting.
#[cfg(feature = "cli")]
pub fn observe(observer: fn(&str)) {
    OBSERVER.get_or_init(|| observer);
}

pub fn is_launcher(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(PREFIX))
}

/// The launcher `name`. pip puts it beside eccrtl, in a folder that need not be on the path.
pub fn locate(name: &Path) -> Option<PathBuf> {
    let own = std::env::current_exe().ok();
    // pipx and uv put a link on the path, which only some systems have followed by now.
    let real = own.as_ref().and_then(|own| own.canonicalize().ok());
    let beside = own.into_iter().chain(real).map(|own| own.with_file_name(name));
    beside.chain([name.to_owned()]).find_map(|place| which::which(place).ok())
}

/// Shows a tool its working folder and no other, whatever the user has mounted for other work.
/// Other builds ignore these variables.
pub fn confine(command: &mut Command) {
    const CACHE: &str = "YOWASP_CACHE_DIR";
    command.env("YOWASP_MOUNT", "/=.");
    // A relative one would start empty in each scratch folder.
    if let Some(cache) = std::env::var_os(CACHE).and_then(|dir| std::path::absolute(dir).ok()) {
        command.env(CACHE, cache);
    }
}

/// Runs a launcher that may never have run. It then compiles its tool and rewrites its cache in
/// place, which would crash a run beside it. So such runs take turns.
pub fn start(command: &mut Command) -> Result<String> {
    let name = Path::new(command.get_program()).file_stem().unwrap_or_default().to_string_lossy();
    let (name, begun, told) = (name.into_owned(), Instant::now(), Once::new());
    let tell = || {
        if let Some(observer) = OBSERVER.get().filter(|_| begun.elapsed() > USUAL_START) {
            told.call_once(|| {
                observer(&format!(
                    "waiting for {name}. Its first run compiles it, which can take some minutes"
                ))
            });
        }
        process::check_not_interrupted()
    };
    let lock = cache::lock_file(&name);
    while lock.as_ref().is_some_and(|it| matches!(it.try_lock(), Err(TryLockError::WouldBlock))) {
        tell()?;
        std::thread::sleep(Duration::from_millis(20));
    }
    process::converse_watched(command, FIRST_RUN_LIMIT, |_| Ok(()), |_| LineKind::Log, |_| tell())
}
