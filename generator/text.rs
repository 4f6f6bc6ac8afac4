//! Small helpers for text, most of them for messages and comments.

use itertools::Itertools;
use textwrap::core::display_width;

/// "1 check bit", "4,096 data bits".
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A number with commas between its thousands.
pub fn grouped(number: usize) -> String {
    grouped_u64(number as u64)
}

pub fn grouped_u64(number: u64) -> String {
    let digits = number.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// "a, b or c".
pub fn alternatives<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items = items.into_iter().map(|item| item.to_string()).collect_vec();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// Rising numbers as "3, 5-7, 9-12".
pub fn ranges(numbers: impl IntoIterator<Item = usize>) -> String {
    let runs = numbers.into_iter().map(|number| (number, number)).coalesce(|run, next| {
        if run.1 + 1 == next.0 { Ok((run.0, next.1)) } else { Err((run, next)) }
    });
    runs.map(|(first, last)| match last - first {
        0 => first.to_string(),
        1 => format!("{first}, {last}"),
        _ => format!("{first}-{last}"),
    })
    .join(", ")
}

/// The candidate that `typed` is most likely a slip for.
pub fn closest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = shortened(typed).to_lowercase();
    let likeness =
        |name: &str| strsim::normalized_damerau_levenshtein(&typed, &name.to_lowercase());
    let scored = candidates.into_iter().map(|name| (likeness(name), name));
    scored.filter(|(score, _)| *score >= 0.6).min_by(|a, b| b.0.total_cmp(&a.0)).map(|best| best.1)
}

/// A user's text cut to a length that suits a message, with control characters made visible.
pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 60;
    let visible = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    let ellipsis = if text.chars().count() > LONGEST { "..." } else { "" };
    text.chars().take(LONGEST).map(visible).collect::<String>() + ellipsis
}

/// Rows of cells as lines whose columns start below each other, two spaces apart, in any script.
pub fn table(rows: &[Vec<String>]) -> Vec<String> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| display_width(cell)).max()
    };
    let widths = (0..columns).filter_map(widest).collect_vec();
    let line = |row: &Vec<String>| {
        let padded = |(cell, width): (&String, &usize)| {
            cell.clone() + &" ".repeat(width - display_width(cell))
        };
        row.iter().zip(&widths).map(padded).join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// A regular expression that is written in the source, and so known to be valid.
#[cfg(feature = "checks")]
pub fn pattern(text: &str) -> regex::Regex {
    regex::Regex::new(text).expect("the pattern is valid")
}

/// Prose as lines of comment.
pub fn paragraph(text: &str) -> Vec<String> {
    /// Not counting the indent and the marker.
    const COMMENT_WIDTH: usize = 86;
    let options = textwrap::Options::new(COMMENT_WIDTH)
        .break_words(false)
        .word_separator(textwrap::WordSeparator::AsciiSpace)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit);
    if text.is_empty() {
        Vec::new()
    } else {
        textwrap::wrap(text, options).into_iter().map(String::from).collect()
    }
}

/// Whether `c` is of a script that is written from the right, such as Hebrew or Arabic.
#[cfg(feature = "cli")]
pub fn runs_leftwards(c: char) -> bool {
    matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
        || matches!(c, '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
}
