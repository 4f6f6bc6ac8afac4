//! Memory images as codewords.
