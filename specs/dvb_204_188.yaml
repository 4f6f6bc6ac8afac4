# The Reed-Solomon code of DVB transport streams, streamed at a byte a clock.
code: reed-solomon
data_symbols: 188
check_symbols: 16
