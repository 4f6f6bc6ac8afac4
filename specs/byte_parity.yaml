# Odd parity on each byte of a 32-bit bus.
code: parity
parity: odd
data_width: 32
group: 8
