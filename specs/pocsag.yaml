# The codeword of POCSAG pagers: BCH (31,21) and a parity bit.
name: pocsag
code: bch
data_width: 21
correct: 2
field_polynomial: 0x25
extended: true
