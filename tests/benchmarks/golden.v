// Behavioural descriptions that general equivalence checkers can take in place of the model.

module golden_step #(parameter K = 512) (
  input      [31:0]  crc_i,
  input      [K-1:0] data_i,
  output reg [31:0]  crc_o
);
  integer i;
  always @* begin
    crc_o = crc_i;
    for (i = 0; i < K; i = i + 1) crc_o = crc_o >> 1 ^ 32'hEDB88320 & {32{crc_o[0] ^ data_i[i]}};
  end
endmodule

// Extended Hamming, with position p in bit p.
module golden_decoder #(parameter K = 64, R = $clog2(K + $clog2(K + 1) + 1)) (
  input  [K+R:0] code_i,
  output [K-1:0] data_o,
  output [R:0]   syndrome_o,
  output         corrected_o,
  output         uncorrectable_o
);
  reg [R-1:0] position;
  integer     i;
  always @* begin
    position = 0;
    for (i = 1; i <= K + R; i = i + 1) position = position ^ i[R-1:0] & {R{code_i[i]}};
  end

  wire odd = ^code_i;
  genvar p;
  for (p = 3; p <= K + R; p = p + 1)
    if ((p & (p - 1)) != 0) assign data_o[p - 1 - $clog2(p)] = code_i[p] ^ (odd && position == p);
  assign syndrome_o      = {odd, position};
  assign corrected_o     = odd && position <= K + R;
  assign uncorrectable_o = syndrome_o != 0 && !corrected_o;
endmodule
