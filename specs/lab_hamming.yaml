# The noisy channel with Hamming (7,4), (12,8) and, for the 32-bit stand, (38,32).
code: hamming
protection: sec
data_width: [4, 8, 32]
optimize: none
extras: [channel]
