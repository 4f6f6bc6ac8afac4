# Corrects any two wrong bits in a 64-bit memory word.
name: bch_78_64
code: bch
data_width: 64
correct: 2
