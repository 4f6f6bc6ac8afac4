//! Times the site that `make web` built, in Chromium, beside the native command.

use std::process::Command;

fn main() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/site/timing.js");
    let status = Command::new("node").args([script, env!("CARGO_BIN_EXE_eccrtl")]).status();
    assert!(status.expect("node is installed").success(), "`make web browser` must come first");
}
