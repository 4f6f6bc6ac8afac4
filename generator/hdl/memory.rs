//! A RAM, in the form from which synthesis infers block RAM.

use super::layout::{BREAK, indented};
use super::{verilog, vhdl};
use crate::ir::{Access, Memory};

fn lines(texts: impl IntoIterator<Item = (usize, String)>) -> Vec<String> {
    texts.into_iter().flat_map(|(depth, text)| indented(depth, &text)).collect()
}

pub fn verilog(Memory { name, depth, clock, fill, write, read }: &Memory) -> Vec<String> {
    let (top, last) = (read.word.width() - 1, depth - 1);
    let mut texts = vec![(1, format!("(* no_rw_check *) reg [{top}:0] {name} [0:{last}];"))];
    if let Some(fill) = fill {
        let (index, fill) = (format!("{name}_index"), verilog::expression(fill));
        texts.extend([
            (1, format!("integer {index};")),
            (1, "initial begin".to_owned()),
            (2, format!("for ({index} = 0; {index} < {depth}; {index} = {index} + 1)")),
            (3, format!("{name}[{index}] = {fill};")),
            (1, "end".to_owned()),
        ]);
    }
    let when = |port: &Access| format!("if {}{BREAK}", verilog::condition(&port.enable));
    let word = |port: &Access| format!("{name}[{}]", port.address.name);
    texts.extend([
        (1, format!("always @(posedge {}) begin", clock.name)),
        (2, format!("{}{} <= {};", when(write), word(write), write.word.name)),
        (2, format!("{}{} <= {};", when(read), read.word.name, word(read))),
        (1, "end".to_owned()),
    ]);
    lines(texts)
}

pub fn vhdl_declarations(Memory { name, depth, fill, read, .. }: &Memory) -> Vec<String> {
    let start = fill.as_ref().map(|fill| format!(" := (others => {})", vhdl::expression(fill)));
    let word = vhdl::type_name(read.word.ty);
    lines([
        (1, format!("type {name}_type is array (0 to {}) of {word};", depth - 1)),
        (1, format!("signal {name} : {name}_type{};", start.unwrap_or_default())),
    ])
}

pub fn vhdl(Memory { name, clock, write, read, .. }: &Memory) -> Vec<String> {
    let when = |port: &Access| format!("if {} then", vhdl::condition(&port.enable));
    let word = |port: &Access| format!("{name}(to_integer(unsigned({})))", port.address.name);
    lines([
        (1, format!("process ({})", clock.name)),
        (1, "begin".to_owned()),
        (2, format!("if rising_edge({}) then", clock.name)),
        (3, when(write)),
        (4, format!("{} <= {};", word(write), write.word.name)),
        (3, "end if;".to_owned()),
        (3, when(read)),
        (4, format!("{} <= {};", read.word.name, word(read))),
        (3, "end if;".to_owned()),
        (2, "end if;".to_owned()),
        (1, "end process;".to_owned()),
    ])
}
