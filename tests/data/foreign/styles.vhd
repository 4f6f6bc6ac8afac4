-- Designs that GHDL 2 writes wrongly as Verilog, in no particular order.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

-- CRC-64/XZ: a wide constant, an arithmetic shift, a generic and numeric ports.
entity Wide_Crc is
  generic (BITS : positive := 8);
  port (
    State_In  : in  unsigned(63 downto 0);
    Din       : in  std_ulogic_vector(BITS - 1 downto 0);
    State_Out : out unsigned(63 downto 0));
end entity;

architecture behaviour of Wide_Crc is
  constant POLY : unsigned(63 downto 0) := x"C96C5795D7870F42";
begin
  process (State_In, Din)
    variable state : unsigned(63 downto 0);
    variable top   : signed(63 downto 0);
  begin
    state := State_In;
    for i in 0 to BITS - 1 loop
      top     := (others => '1');
      top(63) := state(0) xor Din(i);
      state   := shift_right(state, 1) xor (POLY and unsigned(shift_right(top, 63)));
    end loop;
    State_Out <= state;
  end process;
end architecture;

library ieee;
use ieee.std_logic_1164.all;

-- A Hamming (7,4) decoder whose `when others` carries the data.
entity table_decoder is
  port (
    received : in  std_logic_vector(7 downto 1);
    message  : out std_logic_vector(3 downto 0);
    single   : out bit);
end entity;

architecture behaviour of table_decoder is
  signal position : std_logic_vector(2 downto 0);
  signal plain    : std_logic_vector(3 downto 0);
begin
  position <= (xor received(7 downto 4))
            & (received(7) xor received(6) xor received(3) xor received(2))
            & (received(7) xor received(5) xor received(3) xor received(1));
  plain <= received(7 downto 5) & received(3);
  with position select message <=
    plain xor "0001" when "011",
    plain xor "0010" when "101",
    plain xor "0100" when "110",
    plain xor "1000" when "111",
    plain            when others;
  with position select single <= '0' when "000", '1' when others;
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use IEEE.std_logic_misc.all;

-- Odd parity as it was written before VHDL-2008, with a delay.
entity reduced is
  port (d : in std_logic_vector(7 downto 0); p : out std_logic);
end entity;

architecture behaviour of reduced is
begin
  p <= xnor_reduce(d) after 5 ns;
end architecture;
