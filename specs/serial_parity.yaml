# Odd parity over a byte, with the one-flip-flop serial checker.
code: parity
parity: odd
data_width: 8
extras: [serial]
