//! The streamed BCH and Reed-Solomon codecs.
