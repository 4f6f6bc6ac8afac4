//! A RAM, in the form from which synthesis infers block RAM.
//!
//! One that starts filled also has a parameter `IMAGE`, by which it starts with other words.

use super::layout::{BREAK, indented};
use super::{verilog, vhdl};
use crate::ir::{Access, Expr, Memory, Module, Statement};

fn lines(texts: impl IntoIterator<Item = (usize, String)>) -> Vec<String> {
    texts.into_iter().flat_map(|(depth, text)| indented(depth, &text)).collect()
}

pub fn verilog(Memory { name, depth, clock, fill, write, read }: &Memory) -> Vec<String> {
    let (top, last) = (read.word.width() - 1, depth - 1);
    let mut texts = vec![(1, format!("(* no_rw_check *) reg [{top}:0] {name} [0:{last}];"))];
    let when = |port: &Access| format!("if {}{BREAK}", verilog::condition(&port.enable));
    let word = |port: &Access| format!("{name}[{}]", port.address.name);
    texts.extend([
        (1, format!("always @(posedge {}) begin", clock.name)),
        (2, format!("{}{} <= {};", when(write), word(write), write.word.name)),
        (2, format!("{}{} <= {};", when(read), read.word.name, word(read))),
        (1, "end".to_owned()),
    ]);
    let Some(fill) = fill else { return lines(texts) };
    let start = [
        (1, "// The file of codewords to start with, if any.".to_owned()),
        (1, "parameter IMAGE = \"\";".to_owned()),
        (1, "generate".to_owned()),
        (2, "if (IMAGE == \"\") begin : g_empty".to_owned()),
        (3, "integer i;".to_owned()),
        (3, format!("initial for (i = 0; i < {depth}; i = i + 1)")),
        (4, format!("{name}[i] = {};", verilog::expression(fill))),
        (2, "end else begin : g_image".to_owned()),
        (3, format!("initial $readmemh(IMAGE, {name});")),
        (2, "end".to_owned()),
        (1, "endgenerate".to_owned()),
    ];
    [lines(texts), vec![String::new()], lines(start)].concat()
}

fn filled(module: &Module) -> Option<(&Memory, &Expr)> {
    module.statements().find_map(|statement| match statement {
        Statement::Memory(memory) => Some((memory, memory.fill.as_ref()?)),
        _ => None,
    })
}

fn vhdl_type(Memory { name, depth, read, .. }: &Memory) -> (usize, String) {
    let word = vhdl::type_name(read.word.ty);
    (1, format!("type {name}_type is array (0 to {}) of {word};", depth - 1))
}

/// What goes before the entity: VHDL-93 wants the type of a generic in a package.
pub fn vhdl_package(module: &Module) -> Vec<String> {
    let Some((memory, _)) = filled(module) else { return Vec::new() };
    let package = format!("{}_types", module.name);
    let libraries = ["", "library ieee;", "use ieee.std_logic_1164.all;", ""].map(str::to_owned);
    let declaration = [
        (0, format!("package {package} is")),
        vhdl_type(memory),
        (0, format!("end package {package};")),
    ];
    [
        libraries.to_vec(),
        lines(declaration),
        vec![String::new(), format!("use work.{package}.all;")],
    ]
    .concat()
}

pub fn vhdl_generics(module: &Module) -> Vec<String> {
    let Some((Memory { name, .. }, fill)) = filled(module) else { return Vec::new() };
    lines([
        (1, "generic (".to_owned()),
        (2, "-- The codewords to start with.".to_owned()),
        (2, format!("IMAGE : {name}_type := (others => {})", vhdl::expression(fill))),
        (1, ");".to_owned()),
    ])
}

pub fn vhdl_declarations(memory: &Memory) -> Vec<String> {
    lines(memory.fill.is_none().then(|| vhdl_type(memory)))
}

/// The words are a variable, since a simulator spends over a hundred bytes on each bit of a signal.
pub fn vhdl(Memory { name, clock, fill, write, read, .. }: &Memory) -> Vec<String> {
    let when = |port: &Access| format!("if {} then", vhdl::condition(&port.enable));
    let word = |port: &Access| format!("{name}(to_integer(unsigned({})))", port.address.name);
    let start = if fill.is_some() { " := IMAGE" } else { "" };
    lines([
        (1, format!("process ({})", clock.name)),
        (2, format!("variable {name} : {name}_type{start};")),
        (1, "begin".to_owned()),
        (2, format!("if rising_edge({}) then", clock.name)),
        (3, when(read)),
        (4, format!("{} <= {};", read.word.name, word(read))),
        (3, "end if;".to_owned()),
        (3, when(write)),
        (4, format!("{} := {};", word(write), write.word.name)),
        (3, "end if;".to_owned()),
        (2, "end if;".to_owned()),
        (1, "end process;".to_owned()),
    ])
}
