//! Reads and checks a board file.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use miette::NamedSource;

use super::{Board, Pin, Toolchain, Uart};
use crate::error::{Error, Result};
use crate::hdl::names;
use crate::output::origin;
use crate::spec::entries::{Entries, pairs};
use crate::spec::value::Field;
use crate::spec::{files, yaml};
use crate::text::shortened;

const KEYS: &str = "title toolchain part family package io_standard properties clock switches \
                    buttons lamps segments digit_enables uart";
const ICE40_PARTS: &str = "lp384 lp1k lp4k lp8k hx1k hx4k hx8k up3k up5k u1k u2k u4k";
/// What the name of an I/O standard may hold, besides letters and digits.
const VIVADO_MARKS: &str = "_";
const QUARTUS_MARKS: &str = " ._-";
const MOST_PINS: usize = 64;
/// With a design's name, this stays under the length at which Verilator renames a module.
const LONGEST_NAME: usize = 30;

pub fn board(file: &Path, text: &str) -> Result<Board> {
    let source = Arc::new(NamedSource::new(file.display().to_string(), files::plain_text(text)));
    let documents = yaml::documents(&source)?;
    let [node] = &documents[..] else {
        return Err(Error::input(format!("{} must describe one board", file.display()))
            .fix("docs/boards.md has an example"));
    };
    let whole = Field { key: "board", node };
    let entries = Entries::new(whole, &KEYS.split_whitespace().collect::<Vec<_>>())?;
    let mut name = names::module_stem(&file.file_stem().unwrap_or_default().to_string_lossy());
    name.truncate(LONGEST_NAME);
    let name = name.trim_end_matches('_').to_owned();

    let (toolchain, part) = toolchain(&entries)?;
    let sites = &mut Sites { toolchain: &toolchain, lines: HashMap::new() };
    let clock = entries.require("clock", "{pin: W5, hz: 100_000_000}")?;
    let clock = Entries::new(clock, &["pin", "hz", "io_standard"])?;
    let hz = clock.require("hz", "100_000_000")?.count(100..=1_000_000_000)?;
    let board = Board {
        title: entries.get("title").map_or(Ok(name.clone()), |title| word(title, " ._-+"))?,
        name,
        argument: origin::shown_name(file),
        part,
        clock: sites.pin(clock.require("pin", "W5")?, clock.get("io_standard"))?,
        hz,
        switches: sites.group(entries.get("switches"), "SW")?,
        buttons: sites.group(entries.get("buttons"), "BTN")?,
        lamps: sites.group(entries.get("lamps"), "LED")?,
        segments: entries.get("segments").map_or(Ok(Vec::new()), |map| sites.segments(map))?,
        digit_enables: sites.group(entries.get("digit_enables"), "AN")?,
        uart: entries.get("uart").map(|map| sites.uart(map, hz)).transpose()?,
        toolchain,
    };
    if let Some(enables) = entries.get("digit_enables").filter(|_| board.segments.len() != 1) {
        return Err(enables
            .error("`digit_enables` is for digits that share their segments")
            .fix("give `segments` one list of pins, or remove `digit_enables`"));
    }
    if board.uart.is_none() && (board.switches.is_empty() || board.lamps.is_empty()) {
        return Err(whole
            .error("this board has no way to work a bench")
            .fix("give it `switches` and `lamps`, or a `uart`"));
    }
    Ok(board)
}

/// With the part.
fn toolchain(entries: &Entries) -> Result<(Toolchain, String)> {
    let names = ["vivado", "quartus", "icestorm"].map(|name| (name, name));
    let name = entries.require("toolchain", "vivado")?.choice(&names)?;
    let text = |key, example| word(entries.require(key, example)?, QUARTUS_MARKS);
    let part = entries.require("part", "xc7a35tcpg236-1")?;
    let (toolchain, foreign) = match name {
        "vivado" => {
            let properties = entries.get("properties").map_or(Ok(Vec::new()), pairs)?;
            let property = |(name, value)| Ok((word(name, "._")?, word(value, "._")?));
            let toolchain = Toolchain::Vivado {
                io_standard: word(entries.require("io_standard", "LVCMOS33")?, VIVADO_MARKS)?,
                properties: properties.into_iter().map(property).collect::<Result<_>>()?,
            };
            (toolchain, &["family", "package"][..])
        }
        "quartus" => {
            let io_standard = text("io_standard", "3.3-V LVTTL")?;
            let family = text("family", "MAX 10")?;
            (Toolchain::Quartus { io_standard, family }, &["package", "properties"][..])
        }
        _ => {
            let package = word(entries.require("package", "sg48")?, ":")?;
            (Toolchain::Icestorm { package }, &["family", "io_standard", "properties"][..])
        }
    };
    if let Some(field) = foreign.iter().find_map(|key| entries.get(key)) {
        let cause = format!("`{}` does not apply to `toolchain: {name}`", field.key);
        return Err(field.error(cause).fix("remove it"));
    }
    if name == "icestorm" {
        let parts: Vec<_> = ICE40_PARTS.split(' ').map(|part| (part, part)).collect();
        return Ok((toolchain, part.choice(&parts)?.to_owned()));
    }
    Ok((toolchain, word(part, "-_")?))
}

struct Sites<'a> {
    toolchain: &'a Toolchain,
    /// The pins read so far, each with its line.
    lines: HashMap<String, usize>,
}

impl Sites<'_> {
    fn io_standard(&self, field: Field) -> Result<String> {
        match self.toolchain {
            Toolchain::Vivado { .. } => word(field, VIVADO_MARKS),
            Toolchain::Quartus { .. } => word(field, QUARTUS_MARKS),
            Toolchain::Icestorm { .. } => Err(field
                .error("`io_standard` does not apply to `toolchain: icestorm`")
                .fix("remove it")),
        }
    }

    fn pin(&mut self, field: Field, io_standard: Option<Field>) -> Result<Pin> {
        let site = word(field, "")?.to_uppercase();
        if let Some(line) = self.lines.insert(site.clone(), field.node.place.line()) {
            return Err(field
                .error(format!("the pin {site} is already used on line {line}"))
                .fix("give each pin one job"));
        }
        let io_standard = io_standard.map(|field| self.io_standard(field)).transpose()?;
        Ok(Pin { label: site.clone(), site, active_low: false, io_standard })
    }

    /// The pins of `list`, with what their `group` says of them.
    fn pins(&mut self, list: Field, group: &Entries) -> Result<Vec<Pin>> {
        let items = list.list("[A1, A2]")?;
        if items.len() > MOST_PINS {
            return Err(list.error(format!("there are over {MOST_PINS} pins")).fix("list fewer"));
        }
        let for_each_pin = |key| match group.get(key) {
            Some(field) => Ok(one_each(field, items.len())?.unwrap_or(vec![field; items.len()])),
            None => Ok::<_, Error>(Vec::new()),
        };
        let (levels, standards) = (for_each_pin("active")?, for_each_pin("io_standard")?);
        let pin = |(index, &item): (usize, &Field)| {
            let mut pin = self.pin(item, standards.get(index).copied())?;
            if let Some(level) = levels.get(index) {
                pin.active_low = level.choice(&[("high", false), ("low", true)])?;
            }
            Ok(pin)
        };
        items.iter().enumerate().map(pin).collect()
    }

    fn group(&mut self, map: Option<Field>, usual_label: &str) -> Result<Vec<Pin>> {
        let Some(map) = map else { return Ok(Vec::new()) };
        let entries = Entries::new(map, &["pins", "labels", "active", "io_standard"])?;
        let mut pins = self.pins(entries.require("pins", "[A1, A2]")?, &entries)?;
        let labels = entries.get("labels");
        let listed = labels.map_or(Ok(None), |labels| one_each(labels, pins.len()))?;
        for (index, pin) in pins.iter_mut().enumerate() {
            pin.label = match (&listed, labels) {
                (Some(listed), _) => word(listed[index], "_")?,
                (None, Some(stem)) => format!("{}{index}", word(stem, "_")?),
                (None, None) => format!("{usual_label}{index}"),
            };
        }
        Ok(pins)
    }

    fn segments(&mut self, map: Field) -> Result<Vec<Vec<Pin>>> {
        let entries = Entries::new(map, &["pins", "active", "io_standard"])?;
        let list = entries.require("pins", "[A1, A2, A3, A4, A5, A6, A7]")?;
        let items = list.list("[A1, A2, A3, A4, A5, A6, A7]")?;
        let digits = if items[0].items().is_some() { items } else { vec![list] };
        let digit = |digit: Field| {
            let pins = self.pins(digit, &entries)?;
            if !(7..=8).contains(&pins.len()) {
                return Err(digit
                    .error(format!("a digit has 7 or 8 segments, not {}", pins.len()))
                    .fix("list a to g, then the point if there is one"));
            }
            Ok(pins)
        };
        let digits = digits.into_iter().map(digit).collect::<Result<Vec<_>>>()?;
        if digits.len() > MOST_PINS {
            return Err(list.error(format!("there are over {MOST_PINS} digits")).fix("list fewer"));
        }
        Ok(digits)
    }

    fn uart(&mut self, map: Field, hz: usize) -> Result<Uart> {
        let entries = Entries::new(map, &["rx", "tx", "baud", "io_standard"])?;
        let rate = entries.require("baud", "115_200")?;
        let baud = rate.count(1..=10_000_000)?;
        let clocks_per_bit = (hz + baud / 2) / baud;
        if clocks_per_bit < 8 || (clocks_per_bit * baud).abs_diff(hz) > hz / 50 {
            return Err(rate
                .error(format!("a clock of {hz} Hz cannot make {baud} baud"))
                .fix("lower `baud`: a bit must be 8 or more whole clocks, to within 2%"));
        }
        let mut pin =
            |key, example| self.pin(entries.require(key, example)?, entries.get("io_standard"));
        Ok(Uart { rx: pin("rx", "6")?, tx: pin("tx", "9")?, baud, clocks_per_bit })
    }
}

/// The items of `field` if it is a list, which must then have one for each pin.
fn one_each(field: Field<'_>, pins: usize) -> Result<Option<Vec<Field<'_>>>> {
    match field.items() {
        Some(items) if items.len() != pins => Err(field
            .error(format!("`{}` lists {}, but `pins` lists {pins}", field.key, items.len()))
            .fix("give one for each pin, or one word for all")),
        items => Ok(items),
    }
}

/// Text that is safe in constraints, scripts and comments: letters, digits and `marks`. It cannot
/// start with a mark, and so is never taken for an option.
pub fn word(field: Field, marks: &str) -> Result<String> {
    const LONGEST: usize = 32;
    let text = field.text()?;
    let is_plain = |c: char| c.is_ascii_alphanumeric();
    if text.len() <= LONGEST
        && text.starts_with(is_plain)
        && text.chars().all(|c| is_plain(c) || marks.contains(c))
    {
        return Ok(text.to_owned());
    }
    let others = match marks {
        "" => String::new(),
        _ => format!(", with any of `{marks}` after the first"),
    };
    Err(field
        .error(format!("`{}` cannot hold `{}`", field.key, shortened(text)))
        .fix(format!("use up to {LONGEST} Latin letters and digits{others}")))
}
