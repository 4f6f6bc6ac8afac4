//! A teaching bench on an FPGA board.
