# The sum of a message's bytes, modulo 256.
code: checksum
width: 8
