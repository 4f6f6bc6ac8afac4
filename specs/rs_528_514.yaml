# Ethernet's RS (528,514), of IEEE 802.3 clause 91, at two symbols a clock.
code: reed-solomon
symbol_width: 10
field_polynomial: x^10 + x^3 + 1
data_symbols: 514
check_symbols: 14
symbols_per_clock: 2
