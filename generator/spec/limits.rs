//! The largest input that is accepted. `docs/specs.md` states the same figures.

use crate::error::{Error, Result};

pub const MAX_FILE_BYTES: usize = 1 << 20;
/// YAML values in one file, after aliases are expanded.
pub const MAX_VALUES: usize = 500_000;
pub const MAX_HEADER_BYTES: usize = 1 << 16;
pub const MAX_HEADER_LINES: usize = 1000;
pub const MAX_DESIGNS: usize = 4096;
/// A single BCH or Reed-Solomon codeword is bounded by its field instead.
pub const MAX_BLOCK_DATA_WIDTH: usize = 8192;
/// The data bits of one SEC-DAEC codeword, whose columns may take a search.
pub const MAX_DAEC_WIDTH: usize = 256;
pub const MAX_CRC_DATA_WIDTH: usize = 2048;
/// A polynomial's degree, and the check bits of a matrix or a product code.
pub const MAX_CHECK_BITS: usize = 128;
pub const MAX_ADDRESS_WIDTH: usize = 64;
/// The check bits that a code may gain to make room for an address.
pub const MAX_ADDED_CHECK_BITS: usize = 8;
/// The levels of an XOR network. In gates, they are enough for the longest word.
pub const MAX_LEVELS: usize = 16;
pub const MAX_LATENCY: usize = 32;
/// In one word.
pub const MAX_CODEWORDS: usize = 1024;
pub const MAX_CHECKSUM_WIDTH: usize = 128;
pub const MAX_BCH_ERRORS: usize = 64;
pub const MAX_FIELD_WIDTH: usize = 16;
/// What the largest field leaves beside the check bits for one error.
pub const MAX_BCH_DATA_WIDTH: usize = (1 << MAX_FIELD_WIDTH) - 1 - MAX_FIELD_WIDTH;
pub const MAX_SYMBOL_WIDTH: usize = 16;
/// For a streamed codec, and for two wrong symbols: both divide with the help of a table.
pub const MAX_STREAMED_SYMBOL_WIDTH: usize = 12;
pub const MAX_CHECK_SYMBOLS: usize = 64;
pub const MAX_SYMBOL_INTERLEAVE: usize = 32;
/// The data bits of all the codewords of `symbol_interleave`.
pub const MAX_INTERLEAVED_DATA_WIDTH: usize = 1 << 16;
/// The correctable errors that a syndrome table may list.
pub const MAX_TABLE_ROWS: usize = 10_000;
/// The data bits that address a ROM encoder.
pub const MAX_ROM_WIDTH: usize = 12;
pub const MAX_STREAM_WIDTH: usize = 64;
pub const MAX_SYMBOLS_PER_CLOCK: usize = 32;
/// The places in a streamed decoder at which a further register helps.
pub const MAX_STREAM_LATENCY: usize = 4;
/// Each of `tuser`, `tid` and `tdest`.
pub const MAX_SIDEBAND_WIDTH: usize = 256;
/// The data bits of a word in which parallel blocks correct several bits, or a symbol.
pub const MAX_PARALLEL_WIDTH: usize = 256;
/// The same with `extras: [parallel]`.
pub const MAX_ASKED_PARALLEL_WIDTH: usize = 1024;
/// Beyond these, a RAM is larger than the block RAM of nearly any FPGA.
pub const MAX_DEPTH: usize = 1 << 20;
pub const MAX_DATA_BITS: usize = 1 << 26;
/// Four seconds at 1 GHz, in a timer of 32 bits.
pub const MAX_SCRUB_INTERVAL: usize = 4_000_000_000;
/// A bus register's worth.
pub const MAX_COUNTER_WIDTH: usize = 32;
/// The columns of a convolutional code's `puncture`.
pub const MAX_PUNCTURE_PERIOD: usize = 32;
pub const MAX_TRACEBACK: usize = 512;
/// Several times the ports and blocks of any design.
pub const MAX_RENAMES: usize = 256;
/// A label stands over a column of single digits.
pub const MAX_LABEL_CHARACTERS: usize = 16;

pub fn check_design_count(count: usize) -> Result<()> {
    if count > MAX_DESIGNS {
        return Err(Error::input(format!("there are over {MAX_DESIGNS} designs"))
            .fix("split them over several runs"));
    }
    Ok(())
}
