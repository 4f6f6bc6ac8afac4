//! A missing, lying or hung tool is never a pass, and leaves nothing behind.

mod versions;
mod yowasp;

use std::process::Stdio;
use std::time::Duration;

use crate::support::{Folder, Run};

const SPEC: &str = "code: sec, data_width: 4";

/// A GHDL that analyses anything and simulates by `simulation`.
fn with_fake_ghdl(folder: &Folder, simulation: &str, options: &str) -> std::process::Command {
    let script = format!("case $1 in --version) echo GHDL 9.9;; --elab-run) {simulation};; esac");
    let mut command = folder.eccrtl(&format!("verify t.yaml --lang vhdl {options}"));
    command
        .env("ECCRTL_GHDL", folder.write_script("ghdl", &script))
        .env("PIDS", folder.path("pids"));
    command
}

const HANG: &str = "sleep 1000 & echo $! >> \"$PIDS\"; wait";

fn wait_until(what: &str, holds: impl Fn() -> bool) {
    let held = (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(20));
        holds()
    });
    assert!(held, "never came true: {what}");
}

fn assert_children_end(folder: &Folder) {
    for pid in folder.read("pids").lines() {
        let is_gone = || {
            std::fs::read_to_string(format!("/proc/{pid}/stat"))
                .map_or(true, |stat| stat.contains(") Z "))
        };
        wait_until("the child has ended", is_gone);
    }
}

#[test]
fn missing_tools_are_named_with_their_packages() {
    let folder = Folder::with_spec(SPEC);
    let without_tools =
        |arguments| Run::of(folder.eccrtl(arguments).env("PATH", folder.path("nowhere")));
    without_tools("generate t.yaml").exits(0);
    without_tools("verify t.yaml")
        .exits(3)
        .says("apt-get install verilator")
        .says("apt-get install ghdl");
    without_tools("doctor").exits(3).says("MISSING");
    folder.run("doctor").exits(0).says("Verilator");
}

#[test]
fn a_simulator_that_does_not_answer_properly_gets_no_verdict() {
    let folder = Folder::with_spec(SPEC);
    for (simulation, cause) in [
        ("true", "answered only 0 of 16"),
        ("echo =", "fits no vector"),
        ("exit 7", "exit status: 7"),
    ] {
        Run::of(&mut with_fake_ghdl(&folder, simulation, "")).exits(3).says(cause);
    }
}

#[test]
fn a_hung_simulator_is_stopped_with_its_children() {
    let folder = Folder::with_spec(SPEC);
    Run::of(&mut with_fake_ghdl(&folder, HANG, "--timeout 1"))
        .exits(3)
        .says("made no progress in 1 s");
    assert_children_end(&folder);
}

#[test]
fn an_interrupted_run_cleans_up() {
    let folder = Folder::with_spec(SPEC);
    std::fs::create_dir(folder.path("tmp")).unwrap();
    let mut run = with_fake_ghdl(&folder, HANG, "")
        .env("TMPDIR", folder.path("tmp"))
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    wait_until("the simulator has started", || folder.path("pids").exists());
    // Twice, as `timeout` does it.
    let signals = format!("kill -TERM {0}; sleep 0.001; kill -TERM {0}", run.id());
    Run::of(folder.command("sh").args(["-c", &signals])).exits(0);
    assert_eq!(run.wait().unwrap().code(), Some(3));
    assert_children_end(&folder);
    assert_eq!(folder.list("tmp"), [""; 0]);
}

#[test]
fn parallel_runs_share_a_cold_cache_in_awkward_paths() {
    let folder = Folder::with_spec(SPEC);
    let verify = || {
        Run::of(
            folder
                .eccrtl("verify t.yaml")
                .env("ECCRTL_CACHE_DIR", folder.path("my cache"))
                .env("TMPDIR", folder.path("")),
        )
    };
    std::thread::scope(|scope| {
        [scope.spawn(verify), scope.spawn(verify)].map(|run| run.join().unwrap().exits(0))
    });
    assert_eq!(folder.list("my cache").len(), 2, "one runtime and its lock");
}

#[test]
fn nothing_to_check_is_an_error() {
    assert!(eccrtl::verify(&[], &eccrtl::CheckOptions::default()).is_err());
    Folder::with_spec(SPEC).run("verify t.yaml --dir .").exits(2).says("t_encoder.v is missing");
}
