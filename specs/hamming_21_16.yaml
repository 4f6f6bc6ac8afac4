# Hamming (21,16), written from position 1.
code: hamming
protection: sec
data_width: 16
bit_order: lsb-first
optimize: none
