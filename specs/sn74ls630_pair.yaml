# The 32-bit stand: two SN74LS630 chips side by side, with their flags ORed.
code: matrix
data_width: 32
lanes: 2
masks: [0x271b, 0x496d, 0x92b6, 0x1cc7, 0xe0f8, 0xff00]
invert: 0x03
extras: [edac]
