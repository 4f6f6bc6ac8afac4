# The cyclic (7,4) code, any single error corrected.
code: cyclic
polynomial: x^3 + x + 1
data_width: 4
correct: 1
optimize: none
