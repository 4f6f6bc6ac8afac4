//! Other people's RTL: proving it equal to a spec, and finding its spec.

mod guess;
mod identify;
mod identify_crc;
mod identify_encoder;
mod identify_engine;
mod mapping;

use std::path::{Path, PathBuf};

pub use self::identify::{Identified, identify};
use super::interface::{self, Block, Role};
use super::netlist::{self, Netlist, Top};
use super::prove::{self, Subject};
use super::runner::CheckOptions;
use super::sources::Sources;
use super::verdict::{Check, Method, Verdict};
use crate::design::Design;
use crate::error::{Error, Result};
use crate::hdl::Language;
use crate::text::{alternatives, shortened};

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

/// Proves `rtl` equal to the block of `design` that is called `block`, such as "encoder".
///
/// `Ok` only means that the check ran: look at its verdict.
pub fn equiv(
    design: &Design,
    block: &str,
    rtl: &ForeignRtl,
    options: &CheckOptions,
) -> Result<Check> {
    let block = block_named(design, block)?;
    check_mappable(design, &block)?;
    let (sources, top) = rtl.stage()?;
    match netlist::read(&sources, &top, options.timeout) {
        Ok(netlist) => compare(design, &block, rtl, &Loaded { sources, top, netlist }, options),
        Err(reason) => Ok(Check {
            module: top.module,
            verdict: Verdict::Inconclusive(reason),
            ..Check::new(design, &block, sources.language, Method::Proof)
        }),
    }
}

/// Refuses a CRC's blocks whose ports or timing the mapping knows nothing of.
fn check_mappable(design: &Design, block: &Block) -> Result<()> {
    let spec = &design.spec;
    let keys = [
        ("keep", spec.has_keep()),
        ("latency", spec.timing.latency > 0),
        ("clock_enable", spec.timing.clock_enable),
    ];
    match (block.role, keys.into_iter().find(|key| key.1)) {
        (Role::Append | Role::Check, _) => {
            let cause = format!("`equiv` cannot compare the stream block `{}`", block.role.name());
            Err(Error::input(cause).fix("`eccrtl verify --dir` simulates RTL that has its ports"))
        }
        (Role::Engine, Some((key, _))) => Err(spec
            .error(key, format!("`equiv` cannot compare an engine with `{key}`"))
            .fix("remove the key, or use `--block step`")),
        _ => Ok(()),
    }
}

struct Loaded {
    sources: Sources,
    top: Top,
    netlist: Netlist,
}

fn block_named(design: &Design, name: &str) -> Result<Block> {
    let blocks = interface::blocks(design);
    let fix = format!("use {}", alternatives(blocks.iter().map(|block| block.role.name())));
    let found = blocks.into_iter().find(|block| block.role.name().eq_ignore_ascii_case(name));
    found.ok_or_else(|| {
        Error::input(format!("{} has no block `{}`", design.title(), shortened(name))).fix(fix)
    })
}

fn compare(
    design: &Design,
    block: &Block,
    rtl: &ForeignRtl,
    loaded: &Loaded,
    options: &CheckOptions,
) -> Result<Check> {
    let Loaded { sources, top, netlist } = loaded;
    let ports = guess::complete(design, block, netlist, rtl)?;
    let lacks_start = ports.iter().any(|(ours, theirs)| {
        (ours.as_str(), theirs.as_str()) == (interface::START, mapping::ABSENT)
    });
    let block = &Block { lacks_start, ..block.clone() };
    let wiring = mapping::wiring(block, netlist, &ports, &rtl.ties)?;
    let mut check = Check {
        module: top.module.clone(),
        ..Check::new(design, block, sources.language, Method::Proof)
    };
    match prove::judge(
        design,
        &design.model(),
        &Subject { block, sources, top, netlist, wiring: &wiring, options },
        &mut check,
    ) {
        Err(reason) if reason.kind() == crate::ErrorKind::Input => return Err(reason),
        Err(reason) => check.verdict = Verdict::Inconclusive(reason),
        Ok(()) => {}
    }
    check.ports = ports;
    Ok(check)
}
