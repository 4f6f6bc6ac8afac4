# Two SEC-DED (13,8) codewords side by side, one for each byte.
code: secded
data_width: 16
lanes: 2
