//! `--explain`, `--flip` and `exercises`.
