# Corrects two wrong bits by a syndrome table, and encodes by a ROM.
name: table_15_7
code: cyclic
data_width: 7
polynomial: x^8 + x^7 + x^6 + x^4 + 1
correct: 2
encoder: rom
