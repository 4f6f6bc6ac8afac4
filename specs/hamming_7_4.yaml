# Hamming (7,4), written from position 1 as most textbooks do.
code: hamming
protection: sec
data_width: 4
bit_order: lsb-first
optimize: none
