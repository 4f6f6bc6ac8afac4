# The noisy channel with one parity bit, on 4 and on 8 data bits.
code: parity
data_width: [4, 8]
optimize: none
extras: [channel]
