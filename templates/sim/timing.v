// Registers on every port of a block, filled and emptied serially so that three pins are enough.
module eccrtl_timing (input clock, input serial_in, output serial_out);
  reg  [{{ stimulus_top }}:0] stimulus;
  wire [{{ response_top }}:0] response;
  reg  [{{ response_top }}:0] sampled, signature;

  eccrtl_mapped block (
  {%- for name in clocks %}
    .{{ name }}(clock),
  {%- endfor %}
  {%- for tie in ties %}
    .{{ tie.port }}({{ tie.bus }}[{{ tie.high }}:{{ tie.low }}]){% if !loop.last %},{% endif %}
  {%- endfor %}
  );

  always @(posedge clock) begin
    stimulus  <= {stimulus, serial_in};
    sampled   <= response;
    signature <= sampled ^ signature >> 1;
  end
  assign serial_out = signature[0];
endmodule

