//! `eccrtl exercises`.

use std::path::PathBuf;

use serde_json::json;

use super::inputs::OneDesign;
use super::{Context, Exit};
use crate::error::Result;
use crate::exercises;
use crate::output::left_over;
use crate::text::count;

/// Write task sheets, no two alike, and an answer key with the working
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl exercises hamming_12_8.yaml --variants 25\n  \
    eccrtl exercises cyclic_7_4.yaml --variants 12 --seed 2 -o resit")]
pub struct Arguments {
    #[command(flatten)]
    design: OneDesign,
    /// The number of sheets
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    variants: u16,
    /// The same seed gives the same sheets
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Where to write the pages
    #[arg(short, long, value_name = "DIR", default_value = "exercises")]
    output: PathBuf,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let design = self.design.load(context)?;
        let sheets = exercises::sheets(&design, self.variants.into(), self.seed)?;
        let pages = exercises::pages(&design, &sheets, self.seed)?;
        let written = super::interrupts::write_files(&self.output, &pages)?;
        let paths: Vec<String> =
            written.iter().map(|(path, _)| path.display().to_string()).collect();
        for (sheet, file) in sheets.iter().zip(&paths) {
            context
                .console
                .record(json!({"sheet": sheet.number, "file": file, "tasks": sheet.tasks}));
        }
        if let [first, .., all, key] = &paths[..] {
            let sheets = count(sheets.len(), "sheet");
            context.console.say(format!("wrote {sheets}, from {first}"));
            context.console.say(format!("wrote {all}: all of them, to print"));
            context.console.say(format!("wrote {key}: the answers, not for students"));
        }
        let is_sheet = |name: &str| name.starts_with(&format!("{}_sheet_", design.name()));
        let older = left_over::find(&self.output, &pages, is_sheet, &[])?;
        if let Some(first) = older.first() {
            context.console.note(format!(
                "the key does not cover {} of an earlier run, from {}",
                count(older.len(), "sheet"),
                first.display()
            ));
        }
        Ok(Exit::Success)
    }
}
