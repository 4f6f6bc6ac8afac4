# Hsiao (72,64) in three register stages that can be stalled.
code: hsiao
data_width: 64
latency: 3
clock_enable: true
