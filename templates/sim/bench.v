// Every block of a design, each between buses of its own.
module eccrtl_bench (
{%- for block in blocks %}
  input  wire [{{ block.stimulus_top }}:0] {{ block.role }}_stimulus,
  output wire [{{ block.response_top }}:0] {{ block.role }}_response{% if !loop.last %},{% endif %}
{%- endfor %}
);
{%- for block in blocks %}
  {{ block.module }}
  {%- for (name, value) in block.parameters %}
    {% if loop.first %}#({% endif %}.{{ name }}({{ value }}){% if loop.last %}){% else %},{% endif %}
  {%- endfor %} {{ block.role }} (
  {%- for tie in block.ties %}
    .{{ tie.port }}({{ block.role }}_{{ tie.bus }}[{{ tie.high }}:{{ tie.low }}]){% if !loop.last %},{% endif %}
  {%- endfor %}
  );
{%- endfor %}
endmodule

