//! The reference RAM, edge by edge.
