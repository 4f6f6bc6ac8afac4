//! The EDAC chip.
