//! `--lang c` and `--lang rust-hdl`.
