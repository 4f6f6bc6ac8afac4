# The cyclic (7,4) code a bit at a time: shift-register encoder, divider and error-trapping decoder.
code: cyclic
polynomial: x^3 + x + 1
data_width: 4
correct: 1
extras: [serial]
