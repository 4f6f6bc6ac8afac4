//! The keys that add registers and further blocks around a code.

use super::fields::Fields;
use super::limits::MAX_LATENCY;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    /// The number of register stages.
    pub latency: usize,
    /// Whether there is an `enable_i` that stalls them.
    pub clock_enable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    Ram,
    Stream,
    Serial,
    Channel,
    Link,
    Edac,
}

pub const EXTRAS: [(&str, Extra); 6] = [
    ("ram", Extra::Ram),
    ("stream", Extra::Stream),
    ("serial", Extra::Serial),
    ("channel", Extra::Channel),
    ("link", Extra::Link),
    ("edac", Extra::Edac),
];

impl Extra {
    pub fn key(self) -> &'static str {
        EXTRAS.iter().find(|extra| extra.1 == self).expect("each has a name").0
    }
}

/// `is_clocked` says whether the code's blocks have registers even without `latency`.
pub fn timing(fields: &Fields, is_clocked: bool) -> Result<Timing> {
    let latency = fields.count_or("latency", 0..=MAX_LATENCY, 0)?;
    let clock_enable = fields.flag("clock_enable")?;
    if clock_enable && latency == 0 && !is_clocked {
        fields.forbid(
            "clock_enable",
            "`latency: 0`",
            "add `latency`: there is no register to stall",
        )?;
    }
    Ok(Timing { latency, clock_enable })
}

pub fn read(code: &str, fields: &Fields) -> Result<Vec<Extra>> {
    let Some(field) = fields.get("extras") else { return Ok(Vec::new()) };
    let mut extras = Vec::new();
    for item in field.items().unwrap_or(vec![field]) {
        let extra = item.choice(&EXTRAS)?;
        let (suits, wanted) = match extra {
            Extra::Ram | Extra::Channel | Extra::Link | Extra::Edac => {
                (super::keys::BLOCK.contains(&code), "a block code, such as `code: secded`")
            }
            Extra::Stream => {
                (["crc", "bch", "reed-solomon"].contains(&code), "crc, bch or reed-solomon")
            }
            Extra::Serial => (
                ["parity", "cyclic", "bch", "golay"].contains(&code),
                "parity, cyclic, bch or golay",
            ),
        };
        if !suits {
            return Err(item
                .error(format!("the extra `{}` does not apply to `code: {code}`", item.text()?))
                .fix(format!("remove it, or use {wanted}")));
        }
        if !extras.contains(&extra) {
            extras.push(extra);
        }
    }
    Ok(extras)
}
