// CRC steps, each written in another way.

// Ethernet's, bit by bit, with an `if` in the loop.
module serial_loop #(parameter BITS = 8) (
  input      [31:0]     state_in,
  input      [BITS-1:0] din,
  output reg [31:0]     state_out
);
  integer i;
  always @* begin
    state_out = state_in;
    for (i = 0; i < BITS; i = i + 1)
      if (state_out[0] != din[i]) state_out = (state_out >> 1) ^ 32'hEDB88320;
      else                        state_out = state_out >> 1;
  end
endmodule

// XMODEM's, through a function.
module by_function (input [15:0] c, input [15:0] d, output [15:0] next_crc);
  function [15:0] shift_in(input [15:0] old, input incoming);
    shift_in = {old[14:0], 1'b0} ^ (16'h1021 & {16{old[15] ^ incoming}});
  endfunction

  function [15:0] add_byte(input [15:0] old, input [7:0] value);
    integer i;
    begin
      add_byte = old;
      for (i = 7; i >= 0; i = i - 1) add_byte = shift_in(add_byte, value[i]);
    end
  endfunction

  assign next_crc = add_byte(add_byte(c, d[15:8]), d[7:0]);
endmodule

// XMODEM's, with no XOR operator.
module nand_only (input [15:0] crcIn, input [31:0] data, output reg [15:0] crcOut);
  function differ(input a, input b);
    differ = ~(~(a & ~(a & b)) & ~(b & ~(a & b)));
  endfunction

  integer i;
  reg     feedback;
  always @* begin
    crcOut = crcIn;
    for (i = 31; i >= 0; i = i - 1) begin
      feedback   = (crcOut[15] | data[i]) & ~(crcOut[15] & data[i]);
      crcOut     = {crcOut[14:0], feedback};
      crcOut[5]  = differ(crcOut[5], feedback);
      crcOut[12] = crcOut[12] & ~feedback | ~crcOut[12] & feedback;
    end
  end
endmodule

// x^8 + x^2 + x + 1, a nibble at a time from a case table.
module case_table (input [7:0] crc, input [15:0] word, output reg [7:0] result);
  integer   i;
  reg [7:0] entry;
  always @* begin
    result = crc;
    for (i = 12; i >= 0; i = i - 4) begin
      case (result[7:4] ^ word[i +: 4])
         0: entry = 8'h00;   1: entry = 8'h07;   2: entry = 8'h0e;   3: entry = 8'h09;
         4: entry = 8'h1c;   5: entry = 8'h1b;   6: entry = 8'h12;   7: entry = 8'h15;
         8: entry = 8'h38;   9: entry = 8'h3f;  10: entry = 8'h36;  11: entry = 8'h31;
        12: entry = 8'h24;  13: entry = 8'h23;  14: entry = 8'h2a;  15: entry = 8'h2d;
        default: entry = 8'hxx;
      endcase
      result = {result[3:0], 4'h0} ^ entry;
    end
  end
endmodule

// Ethernet's as software has it: a 256-entry table, and the state inverted on both sides.
module byte_table (input [31:0] crc_in, input [7:0] data_in, output [31:0] crc_out);
  function [31:0] entry(input [7:0] index);
    integer i;
    begin
      entry = {24'b0, index};
      for (i = 0; i < 8; i = i + 1) entry = entry[0] ? entry >> 1 ^ 32'hEDB88320 : entry >> 1;
    end
  endfunction

  reg [31:0] table_rom [0:255];
  integer    i;
  initial for (i = 0; i < 256; i = i + 1) table_rom[i] = entry(i[7:0]);

  wire [31:0] state = ~crc_in;
  assign crc_out = ~(table_rom[state[7:0] ^ data_in] ^ state >> 8);
endmodule

// Ethernet's whole engine, with a clock enable that `equiv` must be told about.
module mac_fcs (
  input         clock, reset_n, sop, en, ce,
  input  [7:0]  rx,
  output [31:0] fcs
);
  reg  [31:0] inverted;
  wire [31:0] stepped;
  serial_loop core (.state_in(sop ? 32'hffffffff : ~inverted), .din(rx), .state_out(stepped));
  always @(posedge clock or negedge reset_n)
    if (!reset_n)       inverted <= 0;
    else if (ce && en)  inverted <= ~stepped;
    else if (ce && sop) inverted <= 0;
  assign fcs = inverted;
endmodule

// An engine that only its reset restarts.
module no_start (input clk, rst, crc_en, input [15:0] data_in, output reg [15:0] crc_out);
  wire [15:0] stepped;
  by_function core (crc_out, data_in, stepped);
  always @(posedge clk, posedge rst)
    if (rst)         crc_out <= #1 16'hffff;
    else if (crc_en) crc_out <= #1 stepped;
endmodule
