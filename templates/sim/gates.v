// Yosys's gates, as `write_verilog -noexpr` instantiates them.
module \$_BUF_ (input A, output Y); assign Y = A; endmodule
module \$_NOT_ (input A, output Y); assign Y = ~A; endmodule
module \$_AND_ (input A, B, output Y); assign Y = A & B; endmodule
module \$_NAND_ (input A, B, output Y); assign Y = ~(A & B); endmodule
module \$_OR_ (input A, B, output Y); assign Y = A | B; endmodule
module \$_NOR_ (input A, B, output Y); assign Y = ~(A | B); endmodule
module \$_XOR_ (input A, B, output Y); assign Y = A ^ B; endmodule
module \$_XNOR_ (input A, B, output Y); assign Y = ~(A ^ B); endmodule
module \$_ANDNOT_ (input A, B, output Y); assign Y = A & ~B; endmodule
module \$_ORNOT_ (input A, B, output Y); assign Y = A | ~B; endmodule
module \$_MUX_ (input A, B, S, output Y); assign Y = S ? B : A; endmodule
module \$_NMUX_ (input A, B, S, output Y); assign Y = S ? ~B : ~A; endmodule
