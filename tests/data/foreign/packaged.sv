// Byte parity in SystemVerilog that needs a full front end.
package lanes_pkg;
  typedef struct packed {
    logic [1:0]      parity;
    logic [1:0][7:0] bytes;
  } word_t;

  function automatic word_t protect(input logic [1:0][7:0] bytes);
    word_t word = '{bytes: bytes, default: '0};
    foreach (bytes[lane]) word.parity[lane] = ^bytes[lane];
    return word;
  endfunction
endpackage

module packaged import lanes_pkg::*; (input logic [15:0] plain, output word_t guarded);
  assign guarded = protect(plain);
endmodule
