//! The datasheet of a design.
