//! CRCs on a bus: `keep`, `latency` and AXI4-Stream.
