//! The bit-serial blocks.
