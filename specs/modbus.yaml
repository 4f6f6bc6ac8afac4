# The CRC-16 of Modbus RTU, with an asynchronous active-low reset.
code: crc
preset: CRC-16/MODBUS
data_width: 8
reset: async
reset_active: low
