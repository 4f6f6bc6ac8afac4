//! The reference EDAC chip, edge by edge.
