# Hamming (38,32): a 32-bit word, any single error corrected.
code: hamming
protection: sec
data_width: 32
optimize: none
