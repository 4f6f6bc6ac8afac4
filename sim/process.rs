//! The one place that runs external programs: with a time limit, and leaving no child behind.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::family::Family;
use crate::error::{Error, Result};
use crate::text::pattern;

/// How often a wait looks at the clock and at [`INTERRUPTED`].
const POLL: Duration = Duration::from_millis(50);
const PIPE_BATCH: usize = 1 << 16;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static SHARES_GROUP: AtomicBool = AtomicBool::new(false);

/// Keeps later tools in this process's own group, so that whoever ends the group ends them too.
pub fn share_group() {
    SHARES_GROUP.store(true, Ordering::Relaxed);
}

/// Makes every running and later tool stop with an error. Scratch folders are then removed as the
/// callers return.
pub fn interrupt() {
    INTERRUPTED.store(true, Ordering::Relaxed);
}

pub fn check_not_interrupted() -> Result<()> {
    if INTERRUPTED.load(Ordering::Relaxed) { Err(Error::tool("interrupted")) } else { Ok(()) }
}

/// Lets later tools have a stack that holds the largest RAM, as far as the system allows. GHDL
/// keeps there the array that a function builds.
pub fn allow_large_stacks() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        const WANTED: u64 = 1 << 29;
        let Rlimit { current, maximum } = getrlimit(Resource::Stack);
        let current = current.map(|current| current.max(WANTED.min(maximum.unwrap_or(WANTED))));
        // Most designs do without.
        let _ = setrlimit(Resource::Stack, Rlimit { current, maximum });
    }
}

/// What a line of a tool's output is to its reader.
pub enum LineKind {
    /// The tool is making headway, so its time limit starts again.
    Progress,
    /// Taken by the reader, but no sign that the end is near.
    Data,
    /// Kept in the log.
    Log,
    /// Nothing more is needed from the tool.
    Last,
}

/// Runs `command` to its end within `limit`, and returns what it printed.
pub fn run(command: &mut Command, limit: Duration) -> Result<String> {
    converse(command, limit, |_| Ok(()), |_| LineKind::Log)
}

/// Runs `command` while `speak` writes its input and `listen` reads its output. It fails if the
/// tool does, or makes no progress for `limit`. Returns the log: its lines and the error output.
pub fn converse(
    command: &mut Command,
    limit: Duration,
    speak: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send,
    listen: impl FnMut(&str) -> LineKind,
) -> Result<String> {
    converse_watched(command, limit, speak, listen, |_| Ok(()))
}

/// The same, while `watch` is given the process's id several times a second. Its error ends the run.
pub fn converse_watched(
    command: &mut Command,
    limit: Duration,
    speak: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send,
    mut listen: impl FnMut(&str) -> LineKind,
    mut watch: impl FnMut(u32) -> Result<()>,
) -> Result<String> {
    check_not_interrupted()?;
    let file = Path::new(command.get_program()).file_name().unwrap_or_default().to_string_lossy();
    let program = file.trim_end_matches(".exe").to_owned();
    let cannot_run = |cause: io::Error| Error::tool(format!("cannot run {program}: {cause}"));
    let mut errors = tempfile::tempfile().map_err(scratch_error)?;
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(errors.try_clone().map_err(scratch_error)?);
    let mut family =
        Family::spawn(command, SHARES_GROUP.load(Ordering::Relaxed)).map_err(cannot_run)?;
    let (stdin, stdout) = family.take_pipes().expect("both were piped");

    let mut log = String::new();
    let status = thread::scope(|scope| {
        // Dropped before the scope joins its threads, which closes the pipes that they wait on.
        let mut family = family;
        let (sender, batches) = mpsc::sync_channel(16);
        // A tool that stops reading shows as too few answers or a bad exit, so this error is moot.
        scope.spawn(move || speak(&mut BufWriter::with_capacity(PIPE_BATCH, stdin)).ok());
        scope.spawn(move || send_lines(stdout, &sender));
        let mut last_progress = Instant::now();
        loop {
            match batches.recv_timeout(POLL) {
                Ok(batch) => {
                    for line in batch.lines() {
                        match listen(line) {
                            LineKind::Progress => last_progress = Instant::now(),
                            LineKind::Log if log.len() < PIPE_BATCH * 16 => {
                                log.extend([line, "\n"])
                            }
                            LineKind::Log | LineKind::Data => {}
                            LineKind::Last => return Ok(None),
                        }
                    }
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    match family.try_wait().map_err(cannot_run)? {
                        Some(status) => return Ok(Some(status)),
                        None => thread::sleep(Duration::from_millis(1)),
                    }
                }
            }
            check_not_interrupted()?;
            watch(family.id())?;
            if last_progress.elapsed() > limit {
                return Err(Error::tool(format!(
                    "{program} made no progress in {} s and was stopped",
                    limit.as_secs()
                ))
                .fix("if the design is large or the machine slow, raise --timeout"));
            }
        }
    })?;
    log += &head_of(&mut errors);
    match status.filter(|status| !status.success()) {
        Some(status) => Err(failure(&program, status, &log)),
        None => Ok(log),
    }
}

/// A failure to use a scratch file or folder.
pub fn scratch_error(cause: io::Error) -> Error {
    let variable = if cfg!(windows) { "TMP" } else { "TMPDIR" };
    Error::tool(format!("cannot use a scratch file: {cause}"))
        .fix(format!("set {variable} to a folder that is writable and has room"))
}

fn send_lines(output: impl Read, sender: &mpsc::SyncSender<String>) {
    let mut reader = BufReader::with_capacity(PIPE_BATCH, output);
    let mut batch = Vec::new();
    while reader.by_ref().take(1 << 20).read_until(b'\n', &mut batch).is_ok_and(|read| read > 0) {
        if !reader.buffer().contains(&b'\n') {
            if sender.send(String::from_utf8_lossy(&batch).into_owned()).is_err() {
                return;
            }
            batch.clear();
        }
    }
}

fn head_of(file: &mut File) -> String {
    let mut bytes = Vec::new();
    // The log only explains a result; losing it changes none.
    file.rewind().and_then(|()| file.take(1 << 24).read_to_end(&mut bytes)).ok();
    String::from_utf8_lossy(&bytes).replace("\r\n", "\n")
}

fn failure(program: &str, status: ExitStatus, log: &str) -> Error {
    Error::tool(format!("{program} failed ({status}){}", excerpt(log)))
}

/// The part of a log that best explains a failure, ready to follow a sentence.
pub fn excerpt(log: &str) -> String {
    const LINES: usize = 12;
    let lines = log.lines().filter(|line| !line.trim().is_empty()).collect_vec();
    // GHDL has that word only in its closing line, and tells an error by the space after its place.
    let by_ghdl = pattern(r"\.vhd:\d+:\d+: ");
    let is_error = |line: &&str| line.to_lowercase().contains("error") || by_ghdl.is_match(line);
    let first_error = lines.iter().position(is_error);
    let shown = lines.iter().skip(first_error.unwrap_or(0)).take(LINES);
    let text =
        shown.map(|line| format!("\n{}", line.chars().take(300).collect::<String>())).join("");
    if text.is_empty() { text } else { format!(":{text}") }
}
