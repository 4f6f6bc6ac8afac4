//! The marks of a class as a table and as CSV. Students choose the names in them, which stay text.

use std::collections::HashSet;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use textwrap::core::display_width;

use crate::output::devices::is_device;
use crate::sim::grade::Status;
use crate::text::{count, pattern};

/// What is said of one submission. All of it is [`visible`].
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub submission: String,
    pub status: Status,
    pub reason: String,
    /// The module that was marked.
    pub top: Option<String>,
    /// Our ports, with what stood for them as `--port` takes it.
    pub ports: Map<String, Value>,
    pub note: String,
}

/// `text` with no character that moves a cursor or turns the direction of writing.
pub fn visible(text: &str) -> String {
    let acts =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if acts(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

pub fn lines(rows: &[Row]) -> Vec<String> {
    /// A longer name gets a line of its own, so that it does not push every reason off the screen.
    const WIDEST: usize = 40;
    let cells = rows.iter().map(|row| (&*row.submission, row.status.to_string(), &*row.reason));
    let cells =
        [("submission", "status".to_owned(), "reason")].into_iter().chain(cells).collect_vec();
    let widths = cells.iter().map(|(name, ..)| display_width(name));
    let width = widths.filter(|&width| width <= WIDEST).max().unwrap_or(0);
    let lines = cells.iter().map(|(name, status, reason)| {
        let padding = match width.checked_sub(display_width(name)) {
            Some(rest) => " ".repeat(rest),
            None => format!("\n{}", " ".repeat(width)),
        };
        format!("{name}{padding}  {status:8}  {reason}")
    });
    let tally = [Status::Correct, Status::Wrong, Status::Unjudged]
        .map(|status| format!("{} {status}", rows.iter().filter(|it| it.status == status).count()));
    let tally = format!("{}: {}", count(rows.len(), "submission"), tally.join(", "));
    lines.chain([String::new(), tally]).collect()
}

pub fn csv(rows: &[Row]) -> String {
    // Where the comma is the decimal mark, a spreadsheet starts a cell after each semicolon.
    let formula = pattern(r#"(^|;)([\s"]*[-=+@＝＋－＠])"#);
    let cell = |text: &str| match formula.replace_all(text, "$1'$2") {
        text if text.contains([',', ';', '"']) => format!("\"{}\"", text.replace('"', "\"\"")),
        text => text.into_owned(),
    };
    let line =
        |row: &Row| format!("{},{},{}\r\n", cell(&row.submission), row.status, cell(&row.reason));
    let body: String = rows.iter().map(line).collect();
    // Without the mark, Excel takes the file for a legacy code page.
    let mark = if body.is_ascii() { "" } else { "\u{feff}" };
    format!("{mark}submission,status,reason\r\n{body}")
}

/// A file name for each note, which every system takes and no two share.
pub fn note_names(rows: &[Row]) -> Vec<String> {
    const MOST_BYTES: usize = 200;
    let mut taken = HashSet::new();
    let name = |row: &Row| {
        let plain = row.submission.replace(|c| r#"/\:*?"<>|"#.contains(c), "_");
        let kept = plain.trim_start_matches(['.', '_']).char_indices();
        let stem: String = kept.take_while(|(at, _)| *at < MOST_BYTES).map(|(_, c)| c).collect();
        let stem = if is_device(&stem) { format!("_{stem}") } else { stem };
        let later = (2..).map(|number| format!("{stem}-{number}.txt"));
        let mut names = std::iter::once(format!("{stem}.txt")).chain(later);
        names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    rows.iter().map(name).collect()
}
