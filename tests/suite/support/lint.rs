//! Holds generated RTL to four tools' strictest settings.

use eccrtl::{Design, Language};

use super::{Folder, Run, design};

/// Lints the spec's RTL, and gives its run of `verify`, which must pass.
pub fn lint_and_verify(keys: &str) -> Run {
    assert_clean(&design(keys));
    Folder::with_spec(keys).run("verify t.yaml").exits(0)
}

/// Panics on any error or warning.
pub fn assert_clean(design: &Design) {
    let folder = Folder::new();
    let [verilog, vhdl] = Language::RTL.map(|language| {
        let files = design.files(&[language]).unwrap();
        files.iter().for_each(|file| folder.write(&file.file_name(), &file.text));
        files.iter().map(|file| file.file_name()).collect::<Vec<_>>()
    });
    assert_files_clean(&folder, &verilog, &vhdl, &format!("{design:?}"));
}

/// The same for files in `folder`, given in compile order. `what` names them in a failure.
pub fn assert_files_clean(folder: &Folder, verilog: &[String], vhdl: &[String], what: &str) {
    let silent = |program: &str, options: &[&str], files: &[String]| {
        let run = Run::of(folder.command(program).env("TMPDIR", ".").args(options).args(files));
        assert!(
            run.status == 0 && run.stdout.is_empty() && run.stderr.is_empty(),
            "{what}: {program} {options:?}: {run:#?}"
        );
    };
    let is_top = |file: &&String| {
        let instance = format!("\n  {} ", file.trim_end_matches(".v"));
        verilog.iter().all(|other| !folder.read(other).contains(&instance))
    };
    for top in verilog.iter().filter(is_top) {
        let run = Run::of(folder.command("verilator").args([
            "--lint-only",
            "-Wall",
            "--default-language",
            "1364-2001",
            top,
        ]));
        assert!(run.status == 0 && !run.stderr.contains('%'), "{what}: {run:#?}");
    }
    silent("iverilog", &["-g2001", "-Wall", "-t", "null"], verilog);
    let script = "hierarchy -check; proc; check -assert; select -assert-none t:$*latch*";
    silent("yosys", &["-q", "-p", script], verilog);
    for standard in ["--std=93", "--std=08"] {
        silent("ghdl", &["-a", standard, "-Wunused", "-Wbinding", "-Werror"], vhdl);
    }
    assert!(
        verilog.iter().all(|file| !folder.read(file).contains("lint_off")),
        "{what} has a waiver"
    );
}
