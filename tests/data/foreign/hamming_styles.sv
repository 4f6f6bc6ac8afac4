// Extended Hamming codes with the overall parity at position 0.
`include "sizes.svh"

module loop_encoder #(
  parameter int K = `DATA_BITS,
  parameter int R = $clog2(K + $clog2(K + 1) + 1)
) (
  input  logic [K-1:0] payload,
  output logic [K+R:0] stored
);
  integer position, next, j;
  always @* begin
    stored = '0;
    next   = 0;
    for (position = 1; position <= K + R; position = position + 1)
      if ((position & (position - 1)) != 0) begin
        stored[position] = payload[position - 1 - $clog2(position)];
        for (j = 0; j < R; j = j + 1)
          if ((position >> j) % 2 == 1) stored[1 << j] = stored[1 << j] ^ stored[position];
      end
    stored[0] = ^stored;
  end
endmodule

// It flips by a variable index, and calls every odd syndrome a single error.
module index_decoder (
  input  logic [12:0] stored,
  output logic [7:0]  payload,
  output logic [1:0]  status  // 1: one error, 2: two
);
  logic [3:0]  position;
  logic [15:0] mended;
  integer      i;
  always @* begin
    position = 0;
    for (i = 1; i < 13; i = i + 1) if (stored[i]) position = position ^ i[3:0];
    mended           = {3'b0, stored};
    mended[position] = ~mended[position];
    payload          = {mended[12:9], mended[7:5], mended[3]};
    status           = ^stored ? 2'd1 : position != 0 ? 2'd2 : 2'd0;
  end
endmodule

// It gives only the check bits, of a code with no name, one of them inverted.
module checks_only (input logic [0:5] word, output logic [3:0] ecc);
  assign ecc = {^(word & 6'h3c), ^(word & 6'h1b), ~^(word & 6'h2e), ^(word & 6'h35)};
endmodule

// One process both feeds an instance and reads it, which is no loop.
module around_an_instance (input logic [3:0] payload, output logic [7:0] stored);
  logic [3:0] given;
  logic [7:0] taken;
  loop_encoder #(.K(4)) inner (.payload(given), .stored(taken));
  always @* begin
    given  = payload;
    stored = taken;
  end
endmodule
