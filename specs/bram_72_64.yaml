# Systematic Hamming (72,64), with the codewords of Xilinx block RAM.
code: hamming
protection: secded
layout: systematic
data_width: 64
