# The CRC-16 of XMODEM from its polynomial, two bytes a clock.
code: crc
polynomial: x^16 + x^12 + x^5 + 1
data_width: 16
