# Hamming (12,8): one byte, any single error corrected.
code: hamming
protection: sec
data_width: 8
optimize: none
