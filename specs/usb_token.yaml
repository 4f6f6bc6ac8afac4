# The CRC-5 of a USB token, one bit a clock.
code: crc
preset: CRC-5/USB
data_width: 1
