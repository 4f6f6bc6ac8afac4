# `eccrtl list` shows the other codes, keys and examples.
# The modules are named after this file, unless you add `name:`.
code: secded      # corrects one wrong bit and detects two
data_width: 32    # or a list, such as [16, 32]
