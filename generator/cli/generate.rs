//! `eccrtl generate`.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::json;

use super::console::Console;
use super::inputs::Languages;
use super::{Context, Exit};
use crate::design::{self, Design};
use crate::error::Result;
use crate::output::{self, FileState, GeneratedFile, left_over};
use crate::text::count;

/// Write the RTL of each spec, one module a file
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eccrtl generate specs/ -o rtl\n  eccrtl generate mem.yaml --lang vhdl --set data_width=64\n  \
    eccrtl generate specs/ -o rtl --check"
)]
pub struct Arguments {
    /// Spec files, or folders of them
    #[arg(required = true, value_name = "SPEC")]
    specs: Vec<PathBuf>,
    /// The folder to write into
    #[arg(short, long, value_name = "DIR", default_value = "rtl")]
    output: PathBuf,
    #[command(flatten)]
    languages: Languages,
    /// Write nothing, and fail if a file is stale, missing or left over
    #[arg(long)]
    check: bool,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let (designs, languages, console) =
            (context.load(&self.specs)?, self.languages.chosen(), &context.console);
        let files = design::files_of(&designs, &languages)?;
        let left_over = left_over::find(
            &self.output,
            &files,
            &languages,
            &designs.iter().map(Design::spec_file).collect_vec(),
        )?;
        if self.check {
            return check(console, &self.output, &files, &left_over);
        }
        let found = output::write_files(&self.output, &files)?;
        for (path, state) in &found {
            record(
                console,
                path,
                if *state == FileState::Current { "unchanged" } else { "written" },
            );
            if *state != FileState::Current {
                console.say(format!("wrote {}", path.display()));
            }
        }
        let unchanged = found.iter().filter(|(_, state)| *state == FileState::Current).count();
        let (designs, written) =
            (count(designs.len(), "design"), count(found.len() - unchanged, "file"));
        console.say(format!("{designs}: {written} written, {unchanged} unchanged"));
        if !left_over.is_empty() {
            let (files, dir) =
                (count(left_over.len(), "older generated file"), self.output.display());
            console.note(format!(
                "{dir} also holds {files} that these specs do not give; --check lists them"
            ));
        }
        Ok(Exit::Success)
    }
}

fn record(console: &Console, path: &Path, status: &str) {
    console.record(json!({"file": path.to_string_lossy(), "status": status}));
}

fn check(
    console: &Console,
    dir: &Path,
    files: &[GeneratedFile],
    left_over: &[PathBuf],
) -> Result<Exit> {
    let status = |file: &GeneratedFile| {
        let status = match output::state(dir, file)? {
            FileState::Current => "unchanged",
            FileState::Stale => "stale",
            FileState::Missing => "missing",
        };
        Ok((dir.join(file.file_name()), status))
    };
    let mut found = files.iter().map(status).collect::<Result<Vec<_>>>()?;
    found.extend(left_over.iter().map(|path| (path.clone(), "left-over")));
    found.iter().for_each(|(path, status)| record(console, path, status));
    found.retain(|(_, status)| *status != "unchanged");
    console.say_all(found.iter().map(|(path, status)| format!("{status:9}  {}", path.display())));
    if found.is_empty() {
        console.say(format!("{} is up to date: {}", dir.display(), count(files.len(), "file")));
        return Ok(Exit::Success);
    }
    let deleting = if left_over.is_empty() { "" } else { ", and delete what is left over" };
    console.say(format!("{} is out of date: run this without --check{deleting}", dir.display()));
    Ok(Exit::CheckFailed)
}
