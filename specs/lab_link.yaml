# The serial link with Hamming (16,11), whose overall parity is at position 0.
code: hamming
protection: secded
overall_parity: lsb
data_width: 11
optimize: none
extras: [link]
