# Ethernet's CRC-32, eight bytes a clock.
code: crc
preset: CRC-32/ISO-HDLC
data_width: 64
