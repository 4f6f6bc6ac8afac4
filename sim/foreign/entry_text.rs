//! How an entry of `implementations` is written: whole for `identify`, and in part for a hint.

use std::path::{MAIN_SEPARATOR, PathBuf};
use std::sync::LazyLock;

use itertools::Itertools;
use regex::{Captures, Regex};

use super::rtl::ForeignRtl;
use crate::spec::keys;
use crate::text::pattern;

/// Each option with the key of an entry that does the same.
const OPTIONS: [(&str, &str); 9] = [
    ("--port", "ports"),
    ("--tie", "tie"),
    ("--param", "params"),
    ("--set", "set"),
    ("--block", "block"),
    ("--top", "top"),
    ("--rtl", "rtl"),
    ("-I", "include"),
    ("-D", "define"),
];

/// The lines of a spec by which `equiv` proves `rtl` equal to `block`.
pub fn entry(block: &str, rtl: &ForeignRtl) -> String {
    let paths = |paths: &[PathBuf]| {
        // With slashes, the spec serves every system.
        let name = |path: &PathBuf| scalar(&path.to_string_lossy().replace(MAIN_SEPARATOR, "/"));
        let names = paths.iter().map(name).join(", ");
        (!paths.is_empty()).then(|| format!("[{names}]"))
    };
    let named = |pairs: &[(String, String)]| (!pairs.is_empty()).then(|| map(pairs));
    let values = [
        (if rtl.is_function { "function" } else { "top" }, Some(scalar(&rtl.top))),
        ("rtl", paths(&rtl.files)),
        ("file_list", paths(&rtl.file_lists)),
        ("include", paths(&rtl.include_dirs)),
        ("define", named(&rtl.defines)),
        ("params", named(&rtl.parameters)),
        ("ports", named(&rtl.ports)),
        ("tie", named(&rtl.ties)),
    ];
    let lines = values.into_iter().filter_map(|(key, it)| Some(format!("    {key}: {}\n", it?)));
    format!("{}:\n  - block: {block}\n{}", keys::IMPLEMENTATIONS, lines.collect::<String>())
}

/// Other readers of YAML refuse a name that a map has twice. A later option refines an earlier one,
/// so the last is kept.
fn map(pairs: &[(String, String)]) -> String {
    let last = pairs.iter().rev().unique_by(|(name, _)| name).collect_vec();
    // In a map, no value would be a macro's default.
    if last.iter().any(|(_, value)| value.is_empty()) {
        let mut texts = last.iter().rev().map(|(name, value)| scalar(&format!("{name}={value}")));
        return format!("[{}]", texts.join(", "));
    }
    let mut items = last.iter().rev().map(|it| format!("{}: {}", scalar(&it.0), scalar(&it.1)));
    format!("{{{}}}", items.join(", "))
}

/// `text` such that YAML reads it back unchanged.
fn scalar(text: &str) -> String {
    static PLAIN: LazyLock<Regex> = LazyLock::new(|| pattern(r"^[A-Za-z0-9_./][A-Za-z0-9_./-]*$"));
    if PLAIN.is_match(text) {
        return text.to_owned();
    }
    // A spec's reader straightens typographic quotes and spaces, so those are escaped too.
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => c.to_string(),
        _ => format!("\\U{:08x}", u32::from(c)),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

/// A hint or a message, with the keys of an entry in place of the options that it names.
pub fn in_entry_terms(text: &str) -> String {
    const SETTING: &str =
        r#"(--(?:port|tie|param|set)) (?:'((?:[^']|'\\'')*)'|"([^"]*)"|(\w+=[\w-]+))"#;
    static ONE: LazyLock<Regex> = LazyLock::new(|| pattern(SETTING));
    static RUN: LazyLock<Regex> = LazyLock::new(|| pattern(&format!("{SETTING}(?: {SETTING})*")));
    static BARE: LazyLock<Regex> = LazyLock::new(|| {
        pattern(&format!(r"(^|[ `])({})\b( ?)", OPTIONS.map(|(option, _)| option).join("|")))
    });
    let as_keys = |run: &Captures| {
        let settings = ONE.captures_iter(&run[0]).map(|found| {
            let [option, setting] = found.extract().1;
            let setting = setting.replace(r"'\''", "'");
            let (name, value) = setting.split_once('=').unwrap_or((&setting, ""));
            (option, (name.to_owned(), value.to_owned()))
        });
        let settings = settings.into_group_map();
        let written = |(option, key)| Some(format!("`{key}: {}`", map(settings.get(option)?)));
        OPTIONS.into_iter().filter_map(written).join(" and ")
    };
    let as_key = |found: &Captures| {
        let [before, option, after] = found.extract().1;
        let key = OPTIONS.iter().find(|row| row.0 == option).map_or(option, |row| row.1);
        // Within quotes, a value follows.
        if before == "`" { format!("`{key}:{after}") } else { format!("{before}`{key}`{after}") }
    };
    BARE.replace_all(&RUN.replace_all(text, as_keys), as_key).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_become_the_keys_of_an_entry() {
        for (options, keys) in [
            (
                "add --port 'a={d,~p}' --port 'b=-' --tie 'x[1]=0x3' --set reset=async",
                "add `ports: {a: \"{d,~p}\", b: \"-\"}` and `tie: {\"x[1]\": 0x3}` and \
                 `set: {reset: async}`",
            ),
            ("--port 'a=b' or --port 'a=c'", "`ports: {a: b}` or `ports: {a: c}`"),
            ("as with --param \"d'length=8\"", "as with `params: {\"d'length\": 8}`"),
            ("--tie holds it, or use `--block step`", "`tie` holds it, or use `block: step`"),
            ("cannot read a--port.v", "cannot read a--port.v"),
        ] {
            assert_eq!(in_entry_terms(options), keys);
        }
    }
}
