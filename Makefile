ECCRTL := cargo run --locked --quiet --
EXAMPLES := specs/hsiao_72_64.yaml specs/ethernet.yaml

.PHONY: demo test sweep bench lint simulators tools python

# Generates a SEC-DED and a CRC example into rtl/, and co-simulates them.
demo: simulators
	cargo build --locked
	$(ECCRTL) generate $(EXAMPLES) -o rtl
	$(ECCRTL) verify $(EXAMPLES) --dir rtl

test: tools python
	cargo test --locked

# The long tests: every width from 1 to 130, and some up to the limits.
sweep: tools
	cargo test --locked --release --test suite -- --ignored

bench: tools
	@sh tests/install-tools.sh python3 yosys-abc=yosys /usr/bin/time=time
	cargo bench --locked

lint: python
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	shellcheck .ci/run tests/*.sh
	target/python/bin/ruff check --no-cache tests/python

simulators:
	@sh tests/install-tools.sh g++ verilator ghdl iverilog

tools:
	@sh tests/install-tools.sh g++ verilator ghdl iverilog yosys nextpnr-ice40 icepack=fpga-icestorm

python:
	@sh tests/install-python.sh
