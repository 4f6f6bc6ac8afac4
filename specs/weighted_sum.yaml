# Three bytes and two integer sums: Reed-Solomon as courses introduce it.
code: weighted-sum
data_symbols: 3
