# A SEC-DED RAM with byte writes, which mends the errors that it finds.
code: secded
data_width: 32
extras: [ram]
depth: 200
byte_writes: true
write_back: true
scrub_interval: 8
