# Even parity on a byte, as a chain of XOR gates.
code: parity
data_width: 8
structure: chain
check_bits: lsb
optimize: none
