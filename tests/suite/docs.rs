//! The manual says what the product does.

use std::fs;

use crate::support::{Folder, Run, project};

fn pages() -> Vec<String> {
    let docs = fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let docs = docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    docs.chain([project("README.md")]).map(|path| fs::read_to_string(path).unwrap()).collect()
}

/// The contents of the fenced blocks of `kind`.
pub fn fenced<'a>(page: &'a str, kind: &str) -> Vec<&'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(kind)?.strip_prefix('\n'))
        .collect()
}

/// Runs a line of shell with `eccrtl` on the path.
pub fn shell(folder: &Folder, line: &str) -> Run {
    let binary = std::path::Path::new(env!("CARGO_BIN_EXE_eccrtl"));
    let path = format!("{}:{}", binary.parent().unwrap().display(), std::env::var("PATH").unwrap());
    Run::of(folder.command("sh").args(["-c", line]).env("PATH", path))
}

/// In a `console` block, each `$` line is run, and the lines under it must be in its output.
#[test]
fn transcripts_are_true() {
    let mut commands = 0;
    for page in pages() {
        let folder = Folder::with_examples();
        for entry in fenced(&page, "console").concat().split("$ ").skip(1) {
            let (command, output) = entry.split_once('\n').unwrap();
            let run = shell(&folder, command);
            let run = if output.is_empty() { run.exits(0) } else { run };
            output.lines().filter(|line| line.trim() != "...").fold(run, Run::says);
            commands += 1;
        }
    }
    assert!(commands > 5);
}

#[test]
fn the_reference_has_every_key_and_code() {
    let reference = fs::read_to_string(project("docs/specs.md")).unwrap();
    let listed =
        ["keys", "codes"].map(|topic| Folder::new().run(&format!("list {topic} --json")).json());
    for entry in listed.concat() {
        assert!(reference.contains(&format!("`{}`", entry["name"].as_str().unwrap())), "{entry}");
    }
}
