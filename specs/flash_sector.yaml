# A BCH code that corrects 8 bits in 512 bytes, streamed at a byte a clock.
code: bch
data_width: 4096
correct: 8
