# The clock of the {{ project.board.title }}.
{{ project.origin }}

create_clock -name clk -period {{ project.board.nanoseconds() }} [get_ports clk_i]
derive_clock_uncertainty
# The inputs are synchronised, and nothing outside samples the outputs on this clock.
set_false_path -from [get_ports {{ project.untimed(true) }}]
set_false_path -to [get_ports {{ project.untimed(false) }}]
