# Ethernet's CRC-32, one byte a clock.
code: crc
preset: CRC-32/ISO-HDLC
data_width: 8
