//! `--testbench`, file lists and FuseSoC cores.
