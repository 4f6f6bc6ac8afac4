//! Someone else's files, and the settings that they are read with.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::hdl::Language;
use crate::sim::netlist::Top;
use crate::sim::sources::Sources;
use crate::text::shortened;

/// A module in Verilog, SystemVerilog or VHDL files. Start from [`ForeignRtl::new`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ForeignRtl {
    /// The module or entity.
    pub top: String,
    /// Files that end in `.vhd` or `.vhdl` are VHDL.
    pub files: Vec<PathBuf>,
    /// Names and values of its parameters or generics.
    pub parameters: Vec<(String, String)>,
    /// Where includes are looked for, besides the files' own folders.
    pub include_dirs: Vec<PathBuf>,
    /// Names and values of Verilog macros.
    pub defines: Vec<(String, String)>,
    /// Ports of ours with what stands for them, as `--port` takes them. The others are guessed.
    pub ports: Vec<(String, String)>,
    /// Further inputs of theirs, with constant values.
    pub ties: Vec<(String, String)>,
}

impl ForeignRtl {
    /// The module `top` in `files`, with no further settings.
    pub fn new<P: Into<PathBuf>>(top: &str, files: impl IntoIterator<Item = P>) -> Self {
        let files = files.into_iter().map(Into::into).collect();
        Self {
            top: top.to_owned(),
            files,
            parameters: vec![],
            include_dirs: vec![],
            defines: vec![],
            ports: vec![],
            ties: vec![],
        }
    }

    fn language(&self) -> Result<Language> {
        let is_vhdl = |file: &Path| {
            file.extension()
                .is_some_and(|end| ["vhd", "vhdl"].iter().any(|own| end.eq_ignore_ascii_case(own)))
        };
        match self.files.iter().filter(|file| is_vhdl(file)).count() {
            _ if self.files.is_empty() => {
                Err(Error::input("there is no RTL file").fix("name the files with --rtl"))
            }
            0 => Ok(Language::Verilog),
            all if all == self.files.len() => Ok(Language::Vhdl),
            _ => {
                Err(Error::input("the files mix VHDL and Verilog")
                    .fix("give files of one language"))
            }
        }
    }

    /// Copies the files to a scratch folder. Names and values go into scripts and benches, so only
    /// plain ones are admitted.
    pub(crate) fn stage(&self) -> Result<(Sources, Top)> {
        let settings = || self.parameters.iter().chain(&self.defines);
        let is_name = |name: &str| {
            name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        if let Some(name) =
            settings().map(|setting| &setting.0).chain([&self.top]).find(|name| !is_name(name))
        {
            return Err(Error::input(format!("`{}` is not a name", shortened(name)))
                .fix("use letters, digits and underscores"));
        }
        let is_literal = |value: &str| {
            let inner =
                value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value);
            let digits = inner
                .strip_prefix('-')
                .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
                .unwrap_or(inner);
            !digits.is_empty()
                && digits.chars().all(|c| c.is_ascii_alphanumeric() || "_'.".contains(c))
        };
        if let Some((name, value)) = self.parameters.iter().find(|(_, value)| !is_literal(value)) {
            return Err(Error::input(format!(
                "`{}` is no plain value for {name}",
                shortened(value)
            ))
            .fix("give a number, a literal such as 8'hff, or one word in double quotes"));
        }
        if let Some((name, _)) = self
            .defines
            .iter()
            .find(|(_, value)| value.contains(['\n', '\r']) || value.ends_with('\\'))
        {
            return Err(Error::input(format!("the macro {name} runs over its line"))
                .fix("put it in a file"));
        }
        let sources =
            Sources::foreign(self.language()?, &self.files, &self.include_dirs, &self.defines)?;
        Ok((sources, Top { module: self.top.clone(), parameters: self.parameters.clone() }))
    }
}
