//! `eccrtl schema` and `eccrtl completions`.

use clap::CommandFactory;
use serde_json::json;

use super::{Context, Exit};
use crate::error::Result;
use crate::spec::schema;

/// Print the JSON Schema of a spec, for completion in editors
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl schema > eccrtl.schema.json\n\n\
    Then start a spec with: # yaml-language-server: $schema=eccrtl.schema.json")]
pub struct Schema {}

impl Schema {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let schema = schema::of_spec();
        context.console.say(format!("{schema:#}"));
        context.console.record(schema);
        Ok(Exit::Success)
    }
}

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    source <(eccrtl completions bash)\n  \
    eccrtl completions fish > ~/.config/fish/completions/eccrtl.fish")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut super::Arguments::command(),
            "eccrtl",
            &mut script,
        );
        let script = String::from_utf8_lossy(&script);
        context.console.say(script.trim_end());
        context.console.record(json!({"script": script}));
        Ok(Exit::Success)
    }
}
