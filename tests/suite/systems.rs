//! What Windows and macOS do otherwise, as far as Linux can show it.

use std::fs;

use crate::grade::{HAMMING, coder};
use crate::support::{Folder, Run, project};

/// A RAM, so that its proof needs ABC.
const SPEC: &str = "code: secded, data_width: 4, extras: [ram], depth: 4";

#[test]
fn generating_and_proving_need_no_shell_on_the_path() {
    let folder = Folder::with_spec(SPEC);
    let run = |arguments| {
        let mut command = folder.eccrtl(arguments);
        command.env_clear().env("PATH", folder.path("nowhere"));
        for (variable, program) in [("ECCRTL_YOSYS", "yosys"), ("ECCRTL_ABC", "yosys-abc")] {
            command.env(variable, which::which(program).unwrap());
        }
        Run::of(&mut command)
    };
    run("generate t.yaml").exits(0);
    run("prove t.yaml --lang verilog --dir rtl").exits(0).says("5 blocks");
}

#[test]
fn tools_may_end_their_lines_as_windows_does() {
    let folder = Folder::with_spec(SPEC);
    let converting = |program: &str| {
        let script = format!(
            r#"{program} "$@" > $$.out 2> $$.err; status=$?
            sed 's/$/\r/' $$.out; sed 's/$/\r/' $$.err >&2
            for file in *.json *.log *.txt; do [ -f "$file" ] && sed -i 's/\r*$/\r/' "$file"; done
            exit $status"#
        );
        folder.write_script(&format!("{program}.exe"), &script)
    };
    let tools = [("ECCRTL_YOSYS", "yosys"), ("ECCRTL_ABC", "yosys-abc"), ("ECCRTL_GHDL", "ghdl")]
        .map(|(variable, program)| (variable, converting(program)));
    let run = |arguments| Run::of(folder.eccrtl(arguments).envs(tools.clone()));
    run("prove t.yaml --lang vhdl").exits(0).says("5 blocks");
    folder.write("t.yaml", "{code: secded, data_width: 4}");
    run("generate t.yaml --lang vhdl").exits(0);
    folder.edit("rtl/t_encoder.vhd", "data_i(0) xor", "data_i(3) xor");
    run("prove t.yaml --lang vhdl --dir rtl").exits(1);
    folder.edit("rtl/t_encoder.vhd", " xor ", " xor xor ");
    run("prove t.yaml --lang vhdl --dir rtl").exits(3).says("ghdl failed");
}

#[test]
fn a_checkout_on_windows_keeps_the_line_ends_of_what_is_embedded() {
    let folder = Folder::new();
    let files = ["templates/module.v", "specs/ethernet.yaml", "boards/basys3.yaml"];
    for name in files.iter().chain(&[".gitattributes"]) {
        folder.write(name, fs::read(project(name)).unwrap());
    }
    let git = |arguments: &str| {
        let mut command = folder.command("git");
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap());
        Run::of(command.args(["-c", "core.autocrlf=true"]).args(arguments.split(' '))).exits(0)
    };
    let has_crlf = |copy: &str| {
        git(&format!("checkout-index --all --prefix={copy}/"));
        files.map(|name| folder.read(&format!("{copy}/{name}")).contains('\r'))
    };
    git("init");
    git("add .");
    assert_eq!(has_crlf("with"), [false; 3]);
    git("rm --force .gitattributes");
    assert_eq!(has_crlf("without"), [true; 3]);
}

#[test]
fn the_command_does_not_depend_on_the_main_stack() {
    let folder = Folder::with_spec(SPEC);
    let script = "ulimit -s 48 && exec \"$0\" generate t.yaml";
    let arguments = ["-c", script, env!("CARGO_BIN_EXE_eccrtl")];
    Run::of(folder.command("/bin/sh").env_clear().args(arguments)).exits(0);
}

#[test]
fn no_note_is_named_like_a_device_of_windows() {
    let folder = Folder::with_spec(HAMMING);
    for student in ["Con.v", "com1.v", "conrad.v"] {
        folder.write(&format!("class/{student}"), coder(""));
    }
    folder.run("grade t.yaml --block encoder class -o notes").exits(0);
    assert_eq!(folder.list("notes"), ["_Con.v.txt", "_com1.v.txt", "conrad.v.txt"]);
}

#[test]
fn where_case_counts_a_file_of_an_older_spelling_is_left_over() {
    let folder = Folder::with_spec("code: sec, data_width: 4");
    folder.run("generate t.yaml --set name=T").exits(0);
    folder.run("generate t.yaml").exits(0);
    folder.run("generate t.yaml --check").exits(1).says("left-over  rtl/T_encoder.v");
}

#[test]
#[ignore = "needs Clang, which `make sweep` installs"]
fn verilators_model_builds_with_clang_as_on_macos() {
    let folder = Folder::with_spec("code: sec, data_width: 4");
    let mut command = folder.eccrtl("verify t.yaml --lang verilog --waves waves");
    command.env("ECCRTL_CXX", "clang++").env("ECCRTL_CACHE_DIR", folder.path("cache"));
    Run::of(&mut command).exits(0);
}
