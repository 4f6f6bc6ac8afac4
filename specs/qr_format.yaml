# The format information of a QR code: BCH (15,5) under a mask.
name: qr_format
code: bch
data_width: 5
correct: 3
field_polynomial: 0x13
xor_mask: 0x5412
