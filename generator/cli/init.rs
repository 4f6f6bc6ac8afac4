//! `eccrtl init`.

use std::path::PathBuf;

use serde_json::json;

use super::{Context, Exit, examples};
use crate::error::{Error, Result};
use crate::output;
use crate::spec::{Override, keys};
use crate::text::{closest, shortened};

const STARTER: &str = include_str!("../../templates/starter.yaml");

/// Print a starter spec, or one of the examples
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl init -o mem.yaml --set data_width=64\n  \
    eccrtl init ethernet > fcs.yaml")]
pub struct Arguments {
    /// An example from `eccrtl list examples`, or a family such as crc
    example: Option<String>,
    /// Write it to this new file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let mut text = self.example.as_deref().map_or(Ok(STARTER), example)?.to_owned();
        for setting in &context.settings {
            text = with_setting(&text, &Override::parse(setting)?);
        }
        crate::design::Loader::new().parse("the new spec", &text)?;
        let Some(path) = &self.output else {
            context.console.say(text.trim_end());
            context.console.record(json!({"spec": text}));
            return Ok(Exit::Success);
        };
        output::stage(path, &text)?.persist_noclobber(path).map_err(|failure| {
            match failure.error.kind() {
                std::io::ErrorKind::AlreadyExists => {
                    Error::input(format!("{} exists already", path.display()))
                        .fix("choose another name")
                }
                _ => Error::file("write", path, &failure.error),
            }
        })?;
        context.console.say(format!("wrote {0}; next: eccrtl generate {0}", path.display()));
        context.console.record(json!({"file": path.to_string_lossy(), "status": "written"}));
        Ok(Exit::Success)
    }
}

fn example(typed: &str) -> Result<&'static str> {
    let examples = examples::all();
    let typed = if typed == "sec" { "hamming_12_8" } else { typed };
    let is_of_family = |text: &str| text.lines().any(|line| line == format!("code: {typed}"));
    let found = examples
        .iter()
        .find(|example| example.name == typed)
        .or_else(|| examples.iter().find(|example| is_of_family(example.text)));
    found.map(|example| example.text).ok_or_else(|| {
        let guess = closest(typed, examples.iter().map(|example| example.name))
            .map(|name| format!("did you mean `{name}`? "));
        Error::input(format!("there is no example `{}`", shortened(typed))).fix(format!(
            "{}`eccrtl list examples` shows them, and -o names a file to write",
            guess.unwrap_or_default()
        ))
    })
}

/// `text` with the line of the setting's key replaced, or added at the end.
fn with_setting(text: &str, setting: &Override) -> String {
    let new_line = format!("{}: {}", setting.key.name, setting.text.trim());
    let sets_it = |line: &str| {
        line.split_once(':')
            .and_then(|(key, _)| keys::find(key))
            .is_some_and(|key| key.name == setting.key.name)
    };
    let mut lines: Vec<&str> = text.lines().collect();
    match lines.iter_mut().find(|line| sets_it(line)) {
        Some(line) => *line = &new_line,
        None => lines.push(&new_line),
    }
    lines.join("\n") + "\n"
}
