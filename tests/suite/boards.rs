//! `eccrtl board`.
