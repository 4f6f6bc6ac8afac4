//! The working of an encoding or a decoding, as a textbook gives it.
