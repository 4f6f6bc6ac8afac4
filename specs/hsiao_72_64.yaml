# Hsiao (72,64): SEC-DED for a 64-bit memory.
code: hsiao
data_width: 64
