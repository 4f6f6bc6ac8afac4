# A CRC-16 whose data network is outside the feedback loop, with a short last word and a stall.
code: crc
preset: CRC-16/XMODEM
data_width: 32
keep: true
latency: 2
clock_enable: true
