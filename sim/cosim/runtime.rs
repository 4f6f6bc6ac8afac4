//! Verilator's runtime library and header, compiled once and kept in the user's cache.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::error::{Error, Result};
use crate::sim::cache::{cache_dir, lock_file};
use crate::sim::process::{self, scratch_error};
use crate::sim::tools::{Installed, Tool};

const FLAGS: [&str; 6] =
    ["-std=gnu++17", "-w", "-pipe", "-pthread", "-DVM_COVERAGE=0", "-DVM_SC=0"];
const HEADER: &str = "runtime.h";
const HEADER_TEXT: &str = "#include <verilated.h>\n#include <verilated_vcd_c.h>\n";
/// Written last, so that no run takes half a runtime for a whole one.
const FINISHED: &str = "finished";
/// Each object with its sources. Old versions lack `verilated_threads.cpp`.
const OBJECTS: [(&str, &[&str]); 2] = [
    ("core.o", &["verilated.cpp", "verilated_threads.cpp"]),
    ("trace.o", &["verilated_vcd_c.cpp"]),
];

pub struct Runtime {
    compiler: &'static Installed,
    include: PathBuf,
    dir: PathBuf,
}

impl Runtime {
    /// The runtime from the cache, built there if need be. Without a usable cache it is built in
    /// `scratch`.
    pub fn get(scratch: &Path, limit: Duration) -> Result<Self> {
        let (verilator, compiler) = (Tool::Verilator.find()?, Tool::Compiler.find()?);
        let root =
            process::run(verilator.command(scratch).args(["--getenv", "VERILATOR_ROOT"]), limit)?;
        let include = Path::new(root.lines().next().unwrap_or_default()).join("include");
        let header = fs::metadata(include.join("verilated.h")).map_err(|cause| {
            Error::tool(format!("Verilator's runtime is not in {}: {cause}", include.display()))
                .fix("reinstall Verilator, or unset VERILATOR_ROOT")
        })?;

        let mut key = DefaultHasher::new();
        (&verilator.version, &include, header.modified().ok(), &compiler.version, &compiler.path)
            .hash(&mut key);
        (FLAGS, HEADER_TEXT, OBJECTS, FINISHED).hash(&mut key);
        let name = format!("verilator-{:016x}", key.finish());
        let cached = cache_dir().and_then(|cache| Some((lock(&name)?, cache.join(&name))));
        let dir = cached.as_ref().map_or_else(|| scratch.join(&name), |(_, dir)| dir.clone());
        let runtime = Self { compiler, include, dir };
        if !runtime.is_whole() {
            runtime.build(limit)?;
        }
        Ok(runtime)
    }

    /// Compiles `source` in `dir` and links it with the runtime.
    pub fn compile(
        &self,
        dir: &Path,
        source: &str,
        program: &str,
        traces: bool,
        limit: Duration,
    ) -> Result<()> {
        let mut command = self.compiler_in(dir);
        command.arg("-include").arg(self.dir.join(HEADER)).args([source, "-o", program]);
        command.args(
            OBJECTS[..1 + usize::from(traces)].iter().map(|(object, _)| self.dir.join(object)),
        );
        let fix = format!("if the cache is damaged, delete {}", self.dir.display());
        process::run(&mut command, limit)
            .map(drop)
            .map_err(|error| if error.advice().is_none() { error.fix(fix) } else { error })
    }

    fn is_whole(&self) -> bool {
        let is_filled =
            |name: &str| fs::metadata(self.dir.join(name)).is_ok_and(|file| file.len() > 0);
        [FINISHED, HEADER].into_iter().chain(OBJECTS.map(|(object, _)| object)).all(is_filled)
    }

    /// Builds in the final place: Clang, which is the `g++` of macOS, rejects a precompiled header
    /// whose source has moved.
    fn build(&self, limit: Duration) -> Result<()> {
        let dir = &self.dir;
        if dir.exists() {
            fs::remove_dir_all(dir).map_err(scratch_error)?;
        }
        fs::create_dir(dir).map_err(scratch_error)?;
        fs::write(dir.join(HEADER), HEADER_TEXT).map_err(scratch_error)?;
        let mut commands = vec![self.compiler_in(dir)];
        commands[0].args(["-x", "c++-header", HEADER, "-o", &format!("{HEADER}.gch")]);
        for (object, sources) in OBJECTS {
            let present = sources.iter().filter(|source| self.include.join(source).is_file());
            let joined = format!("{object}.cpp");
            fs::write(
                dir.join(&joined),
                present.map(|source| format!("#include <{source}>\n")).collect::<String>(),
            )
            .map_err(scratch_error)?;
            let mut command = self.compiler_in(dir);
            // With Clang its assertions need libatomic, which only some systems have.
            command.args(["-DNDEBUG", "-c", &joined, "-o", object]);
            commands.push(command);
        }
        std::thread::scope(|scope| {
            let jobs: Vec<_> = commands
                .iter_mut()
                .map(|command| scope.spawn(move || process::run(command, limit)))
                .collect();
            jobs.into_iter()
                .try_for_each(|job| job.join().expect("running a tool does not panic").map(drop))
        })?;
        fs::write(dir.join(FINISHED), "\n").map_err(scratch_error)
    }

    fn compiler_in(&self, dir: &Path) -> Command {
        let mut command = self.compiler.command(dir);
        command.args(FLAGS).arg("-I").arg(&self.include).arg("-I").arg(self.include.join("vltstd"));
        command
    }
}

/// Waits until no other thread or process is building the cache's entry `name`.
fn lock(name: &str) -> Option<File> {
    lock_file(name).filter(|file| file.lock().is_ok())
}
