//! The manual says what the product does.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Folder, Run, project};

fn page_paths() -> Vec<PathBuf> {
    let docs = fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let docs = docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    docs.chain([project("README.md")]).collect()
}

fn pages() -> Vec<String> {
    page_paths().iter().map(|path| fs::read_to_string(path).unwrap()).collect()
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
    let binary = Path::new(env!("CARGO_BIN_EXE_eccrtl"));
    let path = format!("{}:{}", binary.parent().unwrap().display(), std::env::var("PATH").unwrap());
    Run::of(folder.command("sh").args(["-c", line]).env("PATH", path))
}

/// The examples, and the files of `page`.
fn files_of(page: &str) -> Folder {
    let folder = Folder::with_examples();
    write_verilog_of(page, &folder);
    folder
}

/// Writes each Verilog block of `page` that starts with its file's name as a comment.
pub fn write_verilog_of(page: &str, folder: &Folder) {
    for text in fenced(page, "verilog") {
        let name = text.lines().next().and_then(|line| line.strip_prefix("// "));
        name.filter(|name| name.ends_with(".v")).inspect(|name| folder.write(name, text));
    }
}

/// Each `$` line is run, and the lines under it must be in its output. It must succeed, unless
/// `$ echo $?` comes next and shows another exit status. Gives the number of commands.
pub fn replay(folder: &Folder, transcript: &str) -> usize {
    let transcript = format!("\n{transcript}");
    let mut entries = transcript.split("\n$ ").skip(1).peekable();
    let mut commands = 0;
    while let Some(entry) = entries.next() {
        let status = entries.next_if(|next| next.starts_with("echo $?\n"));
        let status = status.map_or(0, |shown| shown.lines().nth(1).unwrap().parse().unwrap());
        let mut lines = entry.lines();
        let command = lines.next().unwrap();
        println!("$ {command}");
        let run = shell(folder, command).exits(status);
        lines.filter(|line| line.trim() != "...").fold(run, Run::says);
        commands += 1;
    }
    commands
}

#[test]
fn transcripts_are_true() {
    let commands = pages()
        .into_iter()
        .map(|page| replay(&files_of(&page), &fenced(&page, "console").concat()));
    assert!(commands.sum::<usize>() > 40);
}

#[test]
fn a_false_transcript_is_caught() {
    assert_eq!(replay(&Folder::new(), "$ echo a; exit 2\na\n$ echo $?\n2\n$ true\n"), 2);
    for transcript in ["$ echo a; exit 2\na\n", "$ echo a\na\n$ echo $?\n1\n", "$ echo a\nb\n"] {
        assert!(
            std::panic::catch_unwind(|| replay(&Folder::new(), transcript)).is_err(),
            "{transcript}"
        );
    }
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

/// The page without its fenced blocks.
fn prose(page: &str) -> String {
    page.split("```").step_by(2).collect()
}

/// The anchors that GitHub gives to the headings of `page`.
fn anchors(page: &str) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|it: char| !it.is_alphanumeric() && !"-_".contains(it), "")
    };
    prose(page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

/// The links of `page`, which lies in `folder`, to a file or a heading that is not there.
fn broken_links(page: &str, folder: &Path) -> Vec<String> {
    let arrives = |link: &str| match link.split_once('#') {
        None => folder.join(link).exists(),
        Some(("", anchor)) => anchors(page).iter().any(|it| it == anchor),
        Some((file, anchor)) => fs::read_to_string(folder.join(file))
            .is_ok_and(|other| anchors(&other).iter().any(|it| it == anchor)),
    };
    let text = prose(page);
    let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
    links.filter(|link| !link.contains("://") && !arrives(link)).map(str::to_owned).collect()
}

#[test]
fn links_arrive() {
    for path in page_paths() {
        let broken = broken_links(&fs::read_to_string(&path).unwrap(), path.parent().unwrap());
        assert_eq!(broken, [""; 0], "{}", path.display());
    }
}

#[test]
fn a_broken_link_is_caught() {
    let page =
        "# The `top`\n[a](#the-top) [b](#end) [c](specs.md#limits) [d](specs.md#end) [e](no.md)";
    assert_eq!(broken_links(page, &project("docs")), ["#end", "specs.md#end", "no.md"]);
}
