//! The reference streamed encoder and decoder, edge by edge.
