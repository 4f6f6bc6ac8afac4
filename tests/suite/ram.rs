//! The ECC RAM and memory images.
