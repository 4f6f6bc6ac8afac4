# The serial link on two rails, one for ones and one for zeros, with Hamming (7,4).
code: hamming
protection: sec
data_width: 4
optimize: none
extras: [link]
signalling: quasi-ternary
