//! The file names that Windows keeps for devices. There `con.h` is the keyboard, and `nul.v`
//! swallows what is written to it.

use std::path::Path;

use crate::error::{Error, Result};

/// Whether Windows takes a file called `name` for a device, whatever its ending.
pub fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).trim_end().to_ascii_lowercase();
    let is_numbered = |port: &str| {
        stem.strip_prefix(port).is_some_and(|rest| matches!(rest.as_bytes(), [b'1'..=b'9']))
    };
    ["con", "prn", "aux", "nul"].contains(&stem.as_str())
        || is_numbered("com")
        || is_numbered("lpt")
}

/// On Windows, refuses a `path` with such a name.
pub fn check(path: &Path) -> Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if cfg!(windows) && is_device(&name) {
        return Err(Error::input(format!("Windows takes a file called {name} for a device"))
            .fix("give the design, the module or the file another name"));
    }
    Ok(())
}
