{% for line in header -%}
{{ line }}
{% endfor -%}
{% for line in package -%}
{{ line }}
{% endfor %}
library ieee;
use ieee.std_logic_1164.all;
{% if uses_numbers -%}
use ieee.numeric_std.all;
{% endif %}
{% for line in summary -%}
{{ line }}
{% endfor -%}
entity {{ name }} is
{%- for line in generics %}
{{ line }}
{%- endfor %}
  port (
{%- for line in ports %}
{{ line }}
{%- endfor %}
  );
end entity {{ name }};

architecture rtl of {{ name }} is
{% if keep_hierarchy -%}
{{ "  " }}attribute keep_hierarchy : string;
  attribute keep_hierarchy of rtl : architecture is "yes";
{% endif -%}
{% for line in declarations -%}
{{ line }}
{% endfor -%}
begin
{% for paragraph in paragraphs %}
{% for line in paragraph -%}
{{ line }}
{% endfor -%}
{% endfor %}
end architecture rtl;
