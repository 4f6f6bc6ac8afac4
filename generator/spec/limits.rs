//! The largest input that is accepted. `docs/specs.md` states the same figures.

pub const MAX_FILE_BYTES: usize = 1 << 20;
/// YAML values in one file, after aliases are expanded.
pub const MAX_VALUES: usize = 500_000;
pub const MAX_DESIGNS: usize = 4096;
pub const MAX_BLOCK_DATA_WIDTH: usize = 8192;
pub const MAX_CRC_DATA_WIDTH: usize = 2048;
/// A polynomial's degree, and the number of masks of a matrix.
pub const MAX_CHECK_BITS: usize = 128;
pub const MAX_LATENCY: usize = 32;
/// In one word.
pub const MAX_CODEWORDS: usize = 1024;
pub const MAX_CHECKSUM_WIDTH: usize = 128;
