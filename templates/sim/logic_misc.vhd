-- Stands in for the reductions of ieee.std_logic_misc, some of which GHDL 2 cannot synthesise.
library ieee;
use ieee.std_logic_1164.all;

package eccrtl_logic_misc is
{%- for (name, gate, start, negation) in reductions %}
  function {{ name }}_reduce(arg : std_ulogic_vector) return std_ulogic;
{%- endfor %}
end package;

package body eccrtl_logic_misc is
{%- for (name, gate, start, negation) in reductions %}
  function {{ name }}_reduce(arg : std_ulogic_vector) return std_ulogic is
    variable result : std_ulogic := '{{ start }}';
  begin
    for i in arg'range loop
      result := result {{ gate }} arg(i);
    end loop;
    return {{ negation }}result;
  end function;
{%- endfor %}
end package body;
