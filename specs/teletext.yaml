# Teletext's Hamming 8/4: interleaved check bits, three of them inverted.
code: matrix
data_width: 4
masks: [0xd, 0xb, 0x7, 0xe]
invert: 0x7
check_positions: [0, 2, 4, 6]
