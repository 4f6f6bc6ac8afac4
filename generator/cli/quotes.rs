//! Hints and the manual put values in single quotes. `cmd.exe` passes those on, and splits at the
//! spaces between them.

use std::ffi::OsString;

/// Quotes may be a part of this option's value.
const VERBATIM: &str = "--text";

/// `arguments` as a shell that knows single quotes would have passed them.
pub fn removed(arguments: &[OsString]) -> Vec<OsString> {
    let (mut plain, mut rest) = (Vec::<OsString>::new(), arguments);
    while let Some(first) = rest.first() {
        let is_verbatim = plain.last().is_some_and(|option| option == VERBATIM);
        let (argument, words) = quoted(rest).filter(|_| !is_verbatim).unwrap_or((first.clone(), 1));
        plain.push(argument);
        rest = &rest[words..];
    }
    plain
}

/// The text between the quotes that `words` start with, and how many words it takes.
fn quoted(words: &[OsString]) -> Option<(OsString, usize)> {
    let mut text = words.first()?.to_str()?.strip_prefix('\'')?.to_owned();
    let mut taken = 1;
    while !text.ends_with('\'') {
        text.extend([" ", words.get(taken)?.to_str()?]);
        taken += 1;
    }
    text.pop();
    Some((text.into(), taken))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn single_quotes_work_as_in_other_shells() {
        for (typed, meant) in [
            ("--port 'a={d,p}' --top m", &["--port", "a={d,p}", "--top", "m"][..]),
            ("--port 'd=d(4 downto 1)' x.vhd", &["--port", "d=d(4 downto 1)", "x.vhd"]),
            ("--tie a=1'b0 --tie 'b=1'b1'", &["--tie", "a=1'b0", "--tie", "b=1'b1"]),
            ("--text 'hi' ''", &["--text", "'hi'", ""]),
            ("'tis.yaml -o '", &["tis.yaml -o "]),
            ("'tis.yaml -o rtl", &["'tis.yaml", "-o", "rtl"]),
        ] {
            let arguments: Vec<_> = typed.split(' ').map(OsString::from).collect();
            assert_eq!(removed(&arguments), meant);
        }
    }
}
