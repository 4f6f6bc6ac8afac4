# Makes build/{{ project.top }}.sof. Run: {{ project.command() }}
{{ project.origin }}

cd [file dirname [file normalize [info script]]]
load_package flow
project_open {{ project.top }}
execute_flow -compile
project_close
puts "Quartus only warns if timing is not met: see build/{{ project.top }}.sta.summary"
