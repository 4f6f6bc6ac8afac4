//! A RAM in Verilog, in the form from which synthesis infers block RAM.
//!
//! One that starts filled also has a parameter `IMAGE`, by which it starts with other words.

use super::expression::{condition, expression};
use crate::hdl::layout::{BREAK, nested};
use crate::ir::{Access, Memory};

pub fn statements(Memory { name, depth, clock, fill, write, read }: &Memory) -> Vec<String> {
    let (top, last) = (read.word.width() - 1, depth - 1);
    let mut texts = vec![(1, format!("(* no_rw_check *) reg [{top}:0] {name} [0:{last}];"))];
    let when = |port: &Access| format!("if {}{BREAK}", condition(&port.enable));
    let word = |port: &Access| format!("{name}[{}]", port.address.name);
    texts.extend([
        (1, format!("always @(posedge {}) begin", clock.name)),
        (2, format!("{}{} <= {};", when(write), word(write), write.word.name)),
        (2, format!("{}{} <= {};", when(read), read.word.name, word(read))),
        (1, "end".to_owned()),
    ]);
    let Some(fill) = fill else { return nested(texts) };
    let start = [
        (1, "// The file of codewords to start with, if any.".to_owned()),
        (1, "parameter IMAGE = \"\";".to_owned()),
        (1, "generate".to_owned()),
        (2, "if (IMAGE == \"\") begin : g_empty".to_owned()),
        (3, "integer i;".to_owned()),
        (3, format!("initial for (i = 0; i < {depth}; i = i + 1)")),
        (4, format!("{name}[i] = {};", expression(fill))),
        (2, "end else begin : g_image".to_owned()),
        (3, format!("initial $readmemh(IMAGE, {name});")),
        (2, "end".to_owned()),
        (1, "endgenerate".to_owned()),
    ];
    [nested(texts), vec![String::new()], nested(start)].concat()
}
