# The extended Golay code: corrects three wrong bits and detects four.
name: golay_24_12
code: golay
data_width: 12
extended: true
