# A full-length Reed-Solomon code that corrects 16 bytes, with a field and roots of its own.
code: reed-solomon
data_symbols: 223
check_symbols: 32
field_polynomial: 0x187
first_root: 112
root_step: 11
