// Answers each line of input bits with "=" and the output bits of the block that a plusarg names.
module eccrtl_driver;
  localparam STDIN = 32'h8000_0000;
  reg [8*64-1:0] waves;
{%- for block in blocks %}
  reg  [{{ block.stimulus_top }}:0] {{ block.role }}_stimulus;
  wire [{{ block.response_top }}:0] {{ block.role }}_response;
{%- endfor %}

  eccrtl_bench bench (.*);

  initial begin
    if ($value$plusargs("waves=%s", waves)) begin
      $dumpfile(waves);
      $dumpvars(0, bench);
    end
{%- for block in blocks %}
    if ($test$plusargs("{{ block.role }}"))
      while ($fscanf(STDIN, "%b", {{ block.role }}_stimulus) == 1)
        #1000 $display("=%b", {{ block.role }}_response);
{%- endfor %}
    $finish;
  end
endmodule

