//! From YAML to checked plain data.

pub mod algebraic;
pub mod benches;
pub mod block;
pub mod board;
pub mod catalogue;
pub mod checksum;
pub mod crc;
mod extras;
mod family;
mod fields;
pub mod files;
pub mod keys;
pub mod lanes;
pub mod limits;
mod name;
mod polynomial;
pub mod ram;
pub mod schema;
pub mod style;
mod value;
pub mod weighted_sum;
mod yaml;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use miette::NamedSource;

use self::block::BlockSpec;
use self::crc::CrcSpec;
pub use self::extras::{Extra, Timing};
use self::fields::Fields;
pub use self::fields::Override;
use self::limits::{MAX_BLOCK_DATA_WIDTH, MAX_CRC_DATA_WIDTH, MAX_DESIGNS};
pub use self::name::check_distinct_names;
pub use self::value::number;
use crate::error::{Error, Result};

/// How people write a code's words as strings of 0 and 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitOrder {
    MsbFirst,
    LsbFirst,
}

/// How registers are reset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ResetStyle {
    pub asynchronous: bool,
    pub active_low: bool,
}

impl ResetStyle {
    pub fn port(self) -> &'static str {
        if self.active_low { "rst_ni" } else { "rst_i" }
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    Block(BlockSpec),
    Crc(CrcSpec),
    Checksum(checksum::Checksum),
    WeightedSum(weighted_sum::WeightedSum),
}

/// One design: a spec document at one of its widths.
#[derive(Clone)]
pub struct Spec {
    pub name: String,
    pub data_width: usize,
    pub kind: Kind,
    pub bit_order: BitOrder,
    pub reset: ResetStyle,
    pub style: style::Style,
    pub timing: Timing,
    pub extras: Vec<Extra>,
    pub signalling: benches::Signalling,
    pub ram: Option<ram::RamSpec>,
    pub file: PathBuf,
    /// The overrides that changed it.
    pub overrides: Vec<Override>,
    /// Things that the user should know but that are no errors.
    pub notes: Vec<String>,
    fields: Arc<Fields>,
}

impl Spec {
    /// An error that points at the value of `key`.
    pub fn error(&self, key: &'static str, message: impl Into<String>) -> Error {
        Error::input(message).at(self.fields.place(key))
    }

    /// What this would be had it listed `extra`, with all the checks that go with that.
    pub fn with_extra(&self, extra: Extra) -> Result<Self> {
        let extras: Vec<_> = self.extras.iter().chain([&extra]).map(|it| it.key()).collect();
        let mut fields = Fields::clone(&self.fields);
        let mut setting = Override::parse(&format!("extras=[{}]", extras.join(", ")))?;
        // Nobody typed this, so a refusal of it points at the code.
        setting.value.place = self.fields.place("code").clone();
        fields.set(&setting);
        let same =
            read_document(&self.file, fields, &[])?.into_iter().find(|it| it.name == self.name);
        let same = same.ok_or_else(|| Error::internal("an extra renamed a design"))?;
        Ok(Self { overrides: self.overrides.clone(), ..same })
    }
}

/// Reads the designs in `text`, the content of `file`.
pub fn parse(file: &Path, text: &str, overrides: &[Override]) -> Result<Vec<Spec>> {
    let source = Arc::new(NamedSource::new(file.display().to_string(), files::plain_text(text)));
    let mut specs = Vec::new();
    for document in yaml::documents(&source)? {
        specs.extend(read_document(file, Fields::new(&document)?, overrides)?);
        check_design_count(specs.len())?;
    }
    if specs.is_empty() {
        return Err(Error::input(format!("{} holds no spec", file.display()))
            .fix("`eccrtl init` shows an example"));
    }
    Ok(specs)
}

pub fn check_design_count(count: usize) -> Result<()> {
    if count > MAX_DESIGNS {
        return Err(Error::input(format!("there are over {MAX_DESIGNS} designs"))
            .fix("split them over several runs"));
    }
    Ok(())
}

/// Refuses an override that changed none of `specs`, since it must be a mistake.
pub fn check_overrides_used(specs: &[Spec], overrides: &[Override]) -> Result<()> {
    let used = |name: &str| {
        specs.iter().flat_map(|spec| &spec.overrides).any(|used| used.key.name == name)
    };
    overrides.iter().find(|setting| !used(setting.key.name)).map_or(Ok(()), |unused| {
        Err(Error::input(format!("`--set {}` applies to none of these specs", unused.key.name))
            .fix(format!("it is for {}", crate::text::alternatives(unused.key.codes))))
    })
}

fn read_document(file: &Path, mut fields: Fields, overrides: &[Override]) -> Result<Vec<Spec>> {
    overrides
        .iter()
        .filter(|setting| setting.key.name == "code")
        .for_each(|setting| fields.set(setting));
    let codes: Vec<(&str, &str)> = keys::CODES.iter().map(|&(name, _)| (name, name)).collect();
    let code = fields.require("code", "secded")?.choice(&codes)?;
    let overrides: Vec<Override> =
        overrides.iter().filter(|setting| setting.key.codes.contains(&code)).cloned().collect();
    overrides.iter().for_each(|setting| fields.set(setting));
    fields.check_keys_suit(code)?;

    let fields = Arc::new(fields);
    let name = name::read(file, &fields)?;
    let bit_order = fields.choice(
        "bit_order",
        &[("msb-first", BitOrder::MsbFirst), ("lsb-first", BitOrder::LsbFirst)],
    )?;
    let reset = ResetStyle {
        asynchronous: fields.choice("reset", &[("sync", false), ("async", true)])?,
        active_low: fields.choice("reset_active", &[("high", false), ("low", true)])?,
    };
    let extras = extras::read(code, &fields)?;
    let timing = extras::timing(&fields, ["crc", "checksum"].contains(&code))?;
    let design = |(data_width, suffix): (usize, String)| {
        let mut notes = Vec::new();
        let kind = match code {
            "crc" => Kind::Crc(crc::read(&fields, data_width, &extras, &mut notes)?),
            "checksum" => Kind::Checksum(checksum::read(&fields, data_width)?),
            "weighted-sum" => Kind::WeightedSum(weighted_sum::read(&fields)?),
            _ => Kind::Block(block::read(code, data_width, &extras, &fields)?),
        };
        Ok(Spec {
            name: format!("{name}{suffix}"),
            data_width,
            kind,
            bit_order,
            reset,
            style: style::read(&fields)?,
            timing,
            signalling: benches::read(&fields, &extras, timing)?,
            ram: ram::read(&fields, extras.contains(&Extra::Ram), data_width)?,
            extras: extras.clone(),
            file: file.to_owned(),
            overrides: overrides.clone(),
            notes,
            fields: fields.clone(),
        })
    };
    widths(code, &fields)?.into_iter().map(design).collect()
}

/// Each data width, with what it adds to the design's name.
fn widths(code: &str, fields: &Fields) -> Result<Vec<(usize, String)>> {
    if let Some(own) = family::own_width(code, fields)? {
        return settled(own * lanes::count(fields)?, fields);
    }
    match (code, fields.get("data_width")) {
        ("weighted-sum", _) => return settled(weighted_sum::read(fields)?.data_width(), fields),
        ("crc", None) => return Ok(vec![(8, String::new())]),
        ("checksum", None) => return Ok(vec![(checksum::width(fields)?, String::new())]),
        _ => {}
    }
    let range = 1..=if code == "crc" { MAX_CRC_DATA_WIDTH } else { MAX_BLOCK_DATA_WIDTH };
    let field = fields.require("data_width", "32")?;
    if field.items().is_none() {
        return Ok(vec![(field.count(range)?, String::new())]);
    }
    let items = field.list("[16, 32]")?;
    check_design_count(items.len()).map_err(|error| error.at(&field.node.place))?;
    items
        .iter()
        .map(|item| item.count(range.clone()).map(|width| (width, format!("_{width}"))))
        .collect()
}

/// The one width that a family's own keys give. `data_width` may repeat it.
fn settled(width: usize, fields: &Fields) -> Result<Vec<(usize, String)>> {
    if width > MAX_BLOCK_DATA_WIDTH && lanes::count(fields)? > 1 {
        return Err(Error::input(format!("these codewords hold {width} data bits in all"))
            .fix(format!("use fewer `lanes`, for at most {MAX_BLOCK_DATA_WIDTH}"))
            .at(fields.place("lanes")));
    }
    match fields.get("data_width") {
        Some(field) if field.count(1..=1 << 20)? != width => Err(field
            .error(format!("the other keys give {width} data bits, not {}", field.text()?))
            .fix("remove `data_width`")),
        _ => Ok(vec![(width, String::new())]),
    }
}
