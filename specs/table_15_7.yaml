# Corrects two wrong bits by a syndrome table, and encodes by a ROM.
name: table_15_7
code: cyclic
data_width: 7
polynomial: 0x1d1
correct: 2
encoder: rom
