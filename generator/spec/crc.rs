//! The keys of a CRC.

use super::catalogue::{self, PRESETS, Preset};
use super::fields::Fields;
use super::keys::same_word;
use super::polynomial;
use super::value::Field;
use crate::bits::Bits;
use crate::error::Result;
use crate::text::{closest, shortened};

/// A CRC as the catalogue defines one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CrcParameters {
    /// With its top term.
    pub polynomial: Bits,
    /// Unreflected, whatever `reflect_in` says.
    pub init: Bits,
    pub reflect_in: bool,
    pub reflect_out: bool,
    pub xor_out: Bits,
}

impl CrcParameters {
    pub fn width(&self) -> usize {
        self.polynomial.width() - 1
    }

    /// The keys and values of a spec that gives this CRC.
    pub fn settings(&self) -> [(&'static str, String); 6] {
        [
            ("width", self.width().to_string()),
            ("polynomial", self.polynomial.resized(self.width()).to_hex()),
            ("init", self.init.to_hex()),
            ("reflect_in", self.reflect_in.to_string()),
            ("reflect_out", self.reflect_out.to_string()),
            ("xor_out", self.xor_out.to_hex()),
        ]
    }

    /// The settings on one line.
    pub fn summary(&self) -> String {
        self.settings().map(|(key, value)| format!("{key}: {value}")).join(", ")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

#[derive(Clone, Debug)]
pub struct CrcSpec {
    /// The catalogue's main name, if the spec named a preset.
    pub preset: Option<&'static str>,
    pub parameters: CrcParameters,
    pub byte_order: ByteOrder,
}

/// Names that people use for several CRCs, and the presets that they often mean.
const AMBIGUOUS: &[(&str, &str)] = &[
    ("CRC-CCITT", "CRC-16/IBM-3740 (CCITT-FALSE) or CRC-16/XMODEM"),
    ("CRC-16/CCITT", "CRC-16/IBM-3740 (CCITT-FALSE) or CRC-16/XMODEM"),
    ("CRC-IBM", "CRC-16/MODBUS or CRC-16/UMTS"),
    ("CRC-64", "CRC-64/XZ or CRC-64/GO-ISO"),
];

pub fn read(
    fields: &Fields,
    _data_width: usize,
    _extras: &[super::Extra],
    notes: &mut Vec<String>,
) -> Result<CrcSpec> {
    let preset = fields.get("preset").map(|field| read_preset(field, notes)).transpose()?;
    let parameters = match preset {
        Some(preset) => {
            let parameters = preset.parameters();
            let fix = format!(
                "remove it, or replace `preset` by its parameters: {}",
                parameters.summary()
            );
            for (key, _) in parameters.settings() {
                fields.forbid(key, "`preset`", &fix)?;
            }
            parameters
        }
        None => read_parameters(fields)?,
    };
    let mut orders = [("big", ByteOrder::Big), ("little", ByteOrder::Little)];
    if parameters.reflect_in {
        orders.reverse();
    }
    let byte_order = fields.choice("byte_order", &orders)?;
    Ok(CrcSpec { preset: preset.map(|preset| preset.name), parameters, byte_order })
}

fn read_preset(field: Field, notes: &mut Vec<String>) -> Result<&'static Preset> {
    let typed = field.text()?;
    let preset = catalogue::find(typed).ok_or_else(|| {
        let family = format!("{}/", typed.to_uppercase());
        let members = PRESETS.iter().filter(|preset| preset.name.starts_with(&family)).count();
        if members > 0 {
            return field.error(format!("{members} CRCs of the catalogue are a {typed}")).fix(
                format!("name one, such as those that `eccrtl list presets` shows as {family}..."),
            );
        }
        let guess = closest(typed, PRESETS.iter().flat_map(Preset::names));
        let guess = guess.map(|name| format!("did you mean `{name}`? ")).unwrap_or_default();
        field
            .error(format!("no CRC in the catalogue is called `{}`", shortened(typed)))
            .fix(format!("{guess}`eccrtl list presets` shows them all"))
    })?;
    let is_typed = |name: &str| same_word(&name.replace('/', ""), &typed.replace('/', ""));
    if let Some((name, others)) = AMBIGUOUS.iter().find(|entry| is_typed(entry.0)) {
        let (place, taken) = (&field.node.place, preset.name);
        notes.push(format!("{place}: {name} is taken as {taken}; some people mean {others} by it"));
    }
    Ok(preset)
}

fn read_parameters(fields: &Fields) -> Result<CrcParameters> {
    if fields.get("polynomial").is_none() {
        fields.require("preset", "CRC-32/ISO-HDLC`, or give a `polynomial")?;
    }
    let polynomial = polynomial::read(fields, true)?;
    let width = polynomial.width() - 1;
    let word = |key| {
        fields
            .get(key)
            .map_or(Ok(Bits::zeros(width)), |field| field.mask(width, "bits in this CRC"))
    };
    Ok(CrcParameters {
        init: word("init")?,
        reflect_in: fields.flag("reflect_in")?,
        reflect_out: fields.flag("reflect_out")?,
        xor_out: word("xor_out")?,
        polynomial,
    })
}
