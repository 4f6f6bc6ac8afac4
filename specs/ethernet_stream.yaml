# Ethernet's CRC-32 on a 32-bit AXI4-Stream: one block appends it, one checks and strips it.
code: crc
preset: CRC-32/ISO-HDLC
data_width: 32
keep: true
extras: [stream]
