# Extended Hamming (16,11), with the overall parity at position 0.
code: hamming
protection: secded
data_width: 11
overall_parity: lsb
optimize: none
