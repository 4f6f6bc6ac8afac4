//! What the benchmarks share.

#![allow(dead_code, reason = "each benchmark uses a part of it")]

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Instant;

/// How long a peer may take.
pub const LIMIT_SECONDS: u32 = 30;

/// A scratch folder in which shell lines run, with `eccrtl` on the path.
pub struct Workspace(tempfile::TempDir);

impl Workspace {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn attempt(&self, line: &str) -> Output {
        let binary = Path::new(env!("CARGO_BIN_EXE_eccrtl"));
        let path =
            format!("{}:{}", binary.parent().unwrap().display(), std::env::var("PATH").unwrap());
        Command::new("sh")
            .args(["-c", line])
            .env("PATH", path)
            .current_dir(self.0.path())
            .output()
            .unwrap()
    }

    /// The output of a line that must succeed.
    pub fn run(&self, line: &str) -> String {
        let output = self.attempt(line);
        let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(
            output.status.success(),
            "{line}\n{stdout}{}",
            String::from_utf8_lossy(&output.stderr)
        );
        stdout
    }

    /// The figures of the first block that `eccrtl synth` measures.
    pub fn synth(&self, arguments: &str) -> serde_json::Value {
        let output = self.run(&format!("eccrtl synth --json --timeout 1800 {arguments}"));
        serde_json::from_str(output.lines().next().unwrap()).unwrap()
    }

    /// How long a line takes to print `success`, for a table.
    pub fn timed(&self, line: &str, success: &str) -> String {
        self.write("run.sh", line);
        let start = Instant::now();
        let output = self.attempt(&format!("timeout {LIMIT_SECONDS} sh run.sh"));
        let (seconds, text) =
            (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stdout));
        match output.status.code() {
            Some(0) if text.contains(success) => format!("{seconds:.1} s"),
            Some(0) if text.to_lowercase().contains("undecided") => {
                format!("gave up after {seconds:.0} s")
            }
            Some(124) => format!("over {LIMIT_SECONDS} s"),
            _ => panic!("{line}\n{text}{}", String::from_utf8_lossy(&output.stderr)),
        }
    }
}

pub fn median_seconds(runs: usize, mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    let mut times: Vec<f64> = (0..runs).map(time).collect();
    times.sort_by(f64::total_cmp);
    times[runs / 2]
}

pub fn print_table(header: &str, rows: impl IntoIterator<Item = Vec<String>>) {
    println!("\n| {header} |\n|{}", "---|".repeat(header.split('|').count()));
    rows.into_iter().for_each(|row| println!("| {} |", row.join(" | ")));
}

/// Whether the command line names this section of a benchmark, or names none.
pub fn chosen(section: &str) -> bool {
    let mut names = std::env::args().skip(1).filter(|word| !word.starts_with('-')).peekable();
    names.peek().is_none() || names.any(|name| name == section)
}
