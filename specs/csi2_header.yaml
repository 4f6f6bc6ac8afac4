# The code of a MIPI CSI-2 packet header, from its masks.
code: matrix
data_width: 24
masks: [0xf12cb7, 0xf2555b, 0x749a6d, 0xb8e38e, 0xdf03f0, 0xeffc00]
