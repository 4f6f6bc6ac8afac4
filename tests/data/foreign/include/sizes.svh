`ifndef DATA_BITS
`define DATA_BITS 8
`endif
