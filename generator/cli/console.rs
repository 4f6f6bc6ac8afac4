//! Output for people or, with `--json`, for programs.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::OnceLock;

use miette::{GraphicalReportHandler, GraphicalTheme};

use crate::error::{Error, Result};

pub struct Console {
    json: bool,
    /// The first failure to write. Work goes on, so that the exit status still gives its verdict.
    failure: OnceLock<io::Error>,
}

impl Console {
    pub fn new(json: bool) -> Self {
        Self { json, failure: OnceLock::new() }
    }

    /// A line for people.
    pub fn say(&self, line: impl Display) {
        if !self.json {
            self.print(line);
        }
    }

    pub fn say_all(&self, lines: impl IntoIterator<Item = String>) {
        lines.into_iter().for_each(|line| self.say(line));
    }

    /// A line for programs.
    pub fn record(&self, object: serde_json::Value) {
        if self.json {
            self.print(object);
        }
    }

    /// A remark on the error stream.
    pub fn note(&self, note: impl Display) {
        writeln!(io::stderr(), "note: {note}").ok();
    }

    /// Fails if output was lost, unless its reader had merely seen enough.
    pub fn finish(&self) -> Result<()> {
        let lost = self.failure.get().filter(|cause| cause.kind() != io::ErrorKind::BrokenPipe);
        lost.map_or(Ok(()), |cause| Err(Error::file("write", Path::new("the output"), cause)))
    }

    fn print(&self, line: impl Display) {
        if let Err(cause) = writeln!(io::stdout(), "{line}") {
            self.failure.get_or_init(|| cause);
        }
    }
}

/// Shows an error with the line of the spec that it points at.
pub fn report(error: &Error) {
    let in_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let mut theme = if in_colour { GraphicalTheme::unicode() } else { GraphicalTheme::none() };
    theme.characters.error = "error:".to_owned();
    let mut text = String::new();
    let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
    if !error.has_short_excerpt() || handler.render_report(&mut text, error).is_err() {
        text = format!("error: {error:?}\n");
    }
    // An older console of Windows must be told to obey the colours' codes.
    anstream::AutoStream::always(io::stderr()).write_all(text.trim_start().as_bytes()).ok();
}
