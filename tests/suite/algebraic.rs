//! The models of the BCH, Golay, Reed-Solomon and weighted-sum codes.
