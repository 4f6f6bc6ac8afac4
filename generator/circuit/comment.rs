//! Pieces of the comments above modules and files.

use itertools::Itertools;

use crate::text;

/// What `start_i` and `valid_i` do to a CRC's or a checksum's engine.
pub const ENGINE_CONTROLS: [[&str; 3]; 5] = [
    ["start_i", "valid_i", "at the rising edge"],
    ["0", "0", "nothing changes"],
    ["0", "1", "data_i is added to the message"],
    ["1", "0", "an empty message begins, as after a reset"],
    ["1", "1", "a message begins with data_i"],
];

/// Paragraphs with an empty line between them.
pub fn spaced(mut paragraphs: Vec<Vec<String>>) -> Vec<String> {
    paragraphs.retain(|lines| !lines.is_empty());
    paragraphs.join(&String::new())
}

/// Rows as an indented table.
pub fn table<const N: usize>(rows: &[[&str; N]]) -> Vec<String> {
    let rows = rows.iter().map(|row| row.map(str::to_owned).to_vec()).collect_vec();
    text::table(&rows).into_iter().map(|line| format!("  {line}")).collect()
}
