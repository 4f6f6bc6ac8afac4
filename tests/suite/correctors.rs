//! Parallel blocks that correct several bits or a symbol.
