//! How good a code is.
