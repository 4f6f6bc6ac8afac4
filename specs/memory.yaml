# SEC-DED at two widths, with a stuck bus flagged and the mended word for write-back.
code: secded
data_width: [16, 32]
invert: auto
corrected_code: true
