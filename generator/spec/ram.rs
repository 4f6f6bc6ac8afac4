//! The keys of `extras: [ram]`.

use super::fields::Fields;
use super::keys::{BLOCK, Key, key};
use crate::error::Result;
use crate::text::grouped;

pub const KEYS: &[Key] = &[
    key("depth", BLOCK, "words in the RAM; 1024 by default"),
    key("byte_writes", BLOCK, "false|true: the RAM's strobe_i picks the bytes to write"),
    key("write_back", BLOCK, "false|true: a read that corrects a word also mends it in the RAM"),
    key("scrub_interval", BLOCK, "clocks between the RAM's background checks; 0 (none) by default"),
    key("counter_width", BLOCK, "bits in each of the RAM's error counters; 8 by default"),
];

/// Beyond these, a RAM is larger than the block RAM of nearly any FPGA.
pub const MAX_DEPTH: usize = 1 << 20;
pub const MAX_DATA_BITS: usize = 1 << 26;
/// `verify` has to wait for a few scrubs.
const MAX_SCRUB_INTERVAL: usize = 1 << 14;
/// A bus register's worth.
const MAX_COUNTER_WIDTH: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct RamSpec {
    pub depth: usize,
    pub byte_writes: bool,
    pub write_back: bool,
    pub scrub_interval: Option<usize>,
    pub counter_width: usize,
}

/// `None` unless the RAM is `wanted`.
pub fn read(fields: &Fields, wanted: bool, data_width: usize) -> Result<Option<RamSpec>> {
    if !wanted {
        for key in KEYS {
            fields.forbid(key.name, "a spec that has no RAM", "add `extras: [ram]`")?;
        }
        return Ok(None);
    }
    if fields.get("latency").is_some_and(|field| field.count(0..=0).is_err()) {
        let fix = "remove it, or give the pipelined encoder and decoder a spec of their own";
        fields.forbid("latency", "the RAM, which needs combinational blocks", fix)?;
    }
    let depth = fields.count_or("depth", 1..=MAX_DEPTH, 1024)?;
    if let Some(field) = fields.get("depth").filter(|_| depth > MAX_DATA_BITS / data_width) {
        return Err(field
            .error(format!(
                "{} words of {data_width} bits are too many for block RAM",
                grouped(depth)
            ))
            .fix(format!("use a `depth` of at most {}", MAX_DATA_BITS / data_width)));
    }
    let byte_writes = fields.flag("byte_writes")?;
    if byte_writes && (data_width <= 8 || !data_width.is_multiple_of(8)) {
        let fix = "use a `data_width` of two or more whole bytes";
        fields.forbid("byte_writes", &format!("`data_width: {data_width}`"), fix)?;
    }
    let interval = fields.count_or("scrub_interval", 0..=MAX_SCRUB_INTERVAL, 0)?;
    Ok(Some(RamSpec {
        depth,
        byte_writes,
        write_back: fields.flag("write_back")?,
        scrub_interval: (interval > 0).then_some(interval),
        counter_width: fields.count_or("counter_width", 1..=MAX_COUNTER_WIDTH, 8)?,
    }))
}
