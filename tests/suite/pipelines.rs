//! `latency`, `lanes`, `interleave` and the checksum engine.
