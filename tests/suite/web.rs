//! The site that `make web` builds, in Chromium. The scripts in `tests/browser/site/` do the work.

use crate::support::{Folder, Run, project};

fn visit(script: &str, arguments: &str) -> Run {
    assert!(project("target/web/index.html").exists(), "there is no site: run `make web`");
    let folder = Folder::new();
    let mut node = folder.command("node");
    node.arg(project("tests/browser/site").join(script)).arg(env!("CARGO_BIN_EXE_eccrtl"));
    Run::of(node.args(arguments.split_whitespace())).exits(0)
}

#[test]
fn a_newcomer_can_use_every_part_of_the_site() {
    visit("newcomer.js", "");
}

#[test]
fn a_link_stays_text() {
    visit("links.js", "");
}

#[test]
fn the_form_keeps_only_what_the_visitor_chose() {
    visit("edits.js", "");
}

#[test]
fn the_rtl_is_that_of_the_spec_on_the_screen() {
    visit("in-step.js", "");
}

#[test]
fn the_site_is_under_8_mb_with_its_licences() {
    let files = std::fs::read_dir(project("target/web")).expect("`make web` has run");
    let bytes: u64 = files.map(|file| file.unwrap().metadata().unwrap().len()).sum();
    assert!(bytes < 8_000_000, "{bytes} bytes");
    let notices = std::fs::read_to_string(project("target/web/licences.txt")).unwrap();
    for part in ["\neccrtl v", "\nclap v", "\nfflate v", "\n@bjorn3/browser_wasi_shim v"] {
        assert!(notices.contains(part), "{part}");
    }
}

#[test]
fn every_example_gives_the_command_lines_files() {
    visit("same-files.js", "rtl").says("xmodem: ");
}

#[test]
fn the_other_panels_give_the_command_lines_files() {
    visit("same-files.js", "testbench hamming_12_8 ethernet ram_32").says("ram_32: ");
    // Counts past 32 bits, and a share that is half way between two roundings.
    visit("same-files.js", "report hsiao_72_64 lab_link").says("lab_link: ");
    for panel in ["exercises", "board"] {
        visit("same-files.js", &format!("{panel} cyclic_7_4")).says("cyclic_7_4: ");
    }
}

#[test]
#[ignore = "part of `make sweep`"]
fn every_example_gives_the_command_lines_testbenches_and_report() {
    for panel in ["testbench", "report"] {
        visit("same-files.js", panel).says("xmodem: ");
    }
}
