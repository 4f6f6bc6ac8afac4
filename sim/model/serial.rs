//! The reference bit-serial blocks, edge by edge.
