//! `eccrtl generate`.

use std::path::PathBuf;

use serde_json::json;

use super::inputs::Languages;
use super::{Context, Exit};
use crate::design;
use crate::error::Result;
use crate::output::{self, FileState};
use crate::text::count;

/// Write the RTL of each spec, one module a file
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eccrtl generate specs/ -o rtl\n  eccrtl generate mem.yaml --lang vhdl --set data_width=64"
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
}

impl Arguments {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let designs = context.load(&self.specs)?;
        let files = design::files_of(&designs, &self.languages.chosen())?;
        let found = output::write_files(&self.output, &files)?;
        let console = &context.console;
        for (path, state) in &found {
            let status = if *state == FileState::Current { "unchanged" } else { "written" };
            console.record(json!({"file": path.to_string_lossy(), "status": status}));
            if *state != FileState::Current {
                console.say(format!("wrote {}", path.display()));
            }
        }
        let unchanged = found.iter().filter(|(_, state)| *state == FileState::Current).count();
        let (designs, written) =
            (count(designs.len(), "design"), count(found.len() - unchanged, "file"));
        console.say(format!("{designs}: {written} written, {unchanged} unchanged"));
        Ok(Exit::Success)
    }
}
