//! `eccrtl doctor`.

use serde_json::json;

use super::{Context, Exit};
use crate::error::Result;
use crate::sim::cosim::cache_dir;
use crate::sim::netlist::has_slang;
use crate::sim::tools::Tool;
use crate::text::table;

/// Show which external tools were found, and how to get the others
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl doctor\n\n\
    The exit status is 3 if a tool other than nextpnr or icepack is missing or broken. \
    `generate` needs none of them.")]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let console = &context.console;
        let (mut rows, mut advice) = (Vec::new(), Vec::new());
        for tool in Tool::ALL {
            let facts = tool.facts();
            let (state, name, path) = match tool.find() {
                Ok(found) => {
                    console.record(json!({
                        "tool": facts.name,
                        "found": true,
                        "slang": is_slang(tool),
                        "version": found.version,
                        "path": found.path.to_string_lossy(),
                    }));
                    let front_end = match (tool, is_slang(tool)) {
                        (Tool::Yosys, true) => " with slang",
                        (Tool::Yosys, false) => " without slang",
                        _ => "",
                    };
                    ("ok", found.label() + front_end, found.path.display().to_string())
                }
                Err(error) => {
                    console.record(
                        json!({"tool": facts.name, "found": false, "reason": format!("{error:?}")}),
                    );
                    advice.push(format!("\n{error:?}"));
                    ("MISSING", facts.name.to_owned(), String::new())
                }
            };
            rows.push(vec![state.to_owned(), name, path, format!("for {}", facts.purpose)]);
        }
        console.say_all(table(&rows));
        console.say(
            cache_dir()
                .map_or("\nThere is no cache folder; set ECCRTL_CACHE_DIR.".to_owned(), |dir| {
                    format!("\ncache: {}", dir.display())
                }),
        );
        if Tool::Yosys.find().is_ok() && !has_slang() {
            console.say(
                "Without slang, equiv reads only some SystemVerilog. conda-forge's Yosys has it.",
            );
        }
        let is_ready = Tool::ALL
            .into_iter()
            .all(|tool| matches!(tool, Tool::Nextpnr | Tool::Icepack) || tool.find().is_ok());
        let exit = if is_ready { Exit::Success } else { Exit::NoVerdict };
        console.say_all(advice);
        Ok(exit)
    }
}

fn is_slang(tool: Tool) -> bool {
    tool == Tool::Yosys && has_slang()
}
