# Corrects one failed 4-bit chip of a 32-bit memory, and detects two.
name: nibble_memory
code: reed-solomon
symbol_width: 4
data_symbols: 8
check_symbols: 3
correct: 1
