//! Finds the files that some modules need, by the rule of one module a file.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex::Regex;

use crate::error::{Error, Result};
use crate::hdl::Language;
use crate::text::pattern;

/// Gives the content of a file by its name, if there is one.
type Reader<'a> = &'a dyn Fn(&str) -> Result<Option<Vec<u8>>>;

/// The names and contents of the files of `modules`, each after those that it instantiates.
pub fn files_of<'a>(
    mut modules: impl Iterator<Item = &'a str>,
    language: Language,
    read: Reader,
) -> Result<Vec<(String, Vec<u8>)>> {
    let mut follower = Follower {
        read,
        language,
        seen: HashSet::new(),
        defined: HashSet::new(),
        files: Vec::new(),
    };
    modules.try_for_each(|module| follower.add(module))?;
    Ok(follower.files)
}

struct Follower<'a> {
    read: Reader<'a>,
    language: Language,
    seen: HashSet<String>,
    defined: HashSet<String>,
    files: Vec<(String, Vec<u8>)>,
}

impl Follower<'_> {
    fn add(&mut self, module: &str) -> Result<()> {
        if !self.seen.insert(module.to_owned()) {
            return Ok(());
        }
        let name = format!("{module}.{}", self.language.extension());
        let Some(content) = (self.read)(&name)? else { return Ok(()) };
        let syntax = Syntax::of(self.language);
        let text = String::from_utf8_lossy(&content);
        let code = syntax.comment.replace_all(&text, " ");
        syntax.instance.captures_iter(&code).try_for_each(|found| self.add(&found[1]))?;
        // GHDL would silently take the later of two.
        if let Some(found) = syntax
            .definition
            .captures_iter(&code)
            .find(|found| !self.defined.insert(found[1].to_lowercase()))
        {
            return Err(Error::tool(format!("{} is defined a second time in {name}", &found[1]))
                .fix("keep one module in each file"));
        }
        self.files.push((name, content));
        Ok(())
    }
}

struct Syntax {
    comment: Regex,
    instance: Regex,
    definition: Regex,
}

impl Syntax {
    fn of(language: Language) -> &'static Self {
        static VERILOG: LazyLock<Syntax> = LazyLock::new(|| Syntax {
            comment: pattern(r"//.*|/\*(?s:.*?)\*/"),
            instance: pattern(r"\b(\w+)(?:\s+\w+\s*|\s*#\s*)\("),
            definition: pattern(r"\bmodule\s+(\w+)"),
        });
        static VHDL: LazyLock<Syntax> = LazyLock::new(|| Syntax {
            comment: pattern(r"--.*|/\*(?s:.*?)\*/"),
            instance: pattern(r"\b(?i-u:work\.|component\s+)(\w+)"),
            definition: pattern(r"\b(?i-u:entity)\s+(\w+)\s+(?i-u:is)\b"),
        });
        if language == Language::Vhdl { &VHDL } else { &VERILOG }
    }
}
