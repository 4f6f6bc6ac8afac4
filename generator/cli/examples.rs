//! The example specs, built into the binary.

use include_dir::{Dir, include_dir};

static SPECS: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/specs");

pub struct Example {
    pub name: &'static str,
    pub text: &'static str,
}

impl Example {
    /// Its opening comment line.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }
}

pub fn all() -> Vec<Example> {
    let example = |file: &'static include_dir::File| {
        Some(Example {
            name: file.path().to_str()?.strip_suffix(".yaml")?,
            text: file.contents_utf8()?,
        })
    };
    let mut examples: Vec<Example> = SPECS.files().filter_map(example).collect();
    examples.sort_by_key(|example| example.name);
    examples
}
