# Four interleaved Hamming (12,8) codewords: any burst of 4 wrong bits is corrected.
code: sec
data_width: 32
interleave: 4
