//! Prints a design's modules as one file of RustHDL.

mod body;
mod expression;
mod order;

use askama::Template;
use itertools::Itertools;

use self::expression::{Scope, field};
use super::{Header, Language, layout};
use crate::error::Result;
use crate::ir::{Direction, Module, Signal, Statement, Type};
use crate::text::{paragraph, table};

const LANGUAGE: Language = Language::RustHdl;
const INDENT: &str = "    ";
/// RustHDL gives clocks a type of their own.
const CLOCK: &str = "clk_i";

#[derive(Template)]
#[template(path = "blocks.rs.txt", escape = "none")]
struct File {
    header: Vec<String>,
    blocks: Vec<Block>,
}

struct Block {
    summary: Vec<String>,
    name: String,
    fields: Vec<String>,
    body: Vec<String>,
}

/// RustHDL cannot express such a module.
pub fn has_asynchronous_reset(module: &Module) -> bool {
    module.statements().any(|statement| {
        matches!(statement, Statement::Register(register)
            if register.reset.as_ref().is_some_and(|(line, _)| line.asynchronous))
    })
}

/// The text of the file. Modules that hold a memory are left out, and the header names them.
pub fn print(modules: &[Module], header: &Header) -> Result<String> {
    let mut left_out: Vec<&str> = Vec::new();
    let mut blocks = Vec::new();
    for module in modules {
        let holds_memory = module.statements().any(|statement| match statement {
            Statement::Memory(_) => true,
            Statement::Instance { module, .. } => left_out.contains(&module.as_str()),
            _ => false,
        });
        if holds_memory { left_out.push(&module.name) } else { blocks.push(block(module)) }
    }
    let mut header = header.lines(LANGUAGE);
    if !left_out.is_empty() {
        let note = format!(
            "Left out, because memories are only written in Verilog and VHDL: {}.",
            left_out.join(", ")
        );
        header.extend(layout::comment(
            LANGUAGE,
            "",
            &[vec![String::new()], paragraph(&note)].concat(),
        ));
    }
    Ok(File { header, blocks }.render()? + "\n")
}

fn block(module: &Module) -> Block {
    let scope = Scope::of(module);
    Block {
        summary: layout::comment(LANGUAGE, "", &module.summary),
        name: type_name(&module.name),
        fields: fields(module, &scope),
        body: body::lines(module, &scope),
    }
}

/// `mem_32_encoder` as `Mem32Encoder`.
fn type_name(module: &str) -> String {
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    module.split('_').filter(|word| !word.is_empty()).map(capitalised).collect()
}

fn value_type(signal: &Signal) -> String {
    match signal.ty {
        Type::Bit if &*signal.name == CLOCK => "Clock".to_owned(),
        Type::Bit => "Bit".to_owned(),
        Type::Vector(width) => format!("Bits<{width}>"),
    }
}

fn fields(module: &Module, scope: &Scope) -> Vec<String> {
    let ports = module.ports.iter().map(|port| {
        let direction = if port.direction == Direction::Input { "In" } else { "Out" };
        let (name, ty) = (field(&port.signal.name), value_type(&port.signal));
        vec![
            format!("{INDENT}pub {name}: Signal<{direction}, {ty}>,"),
            format!("// {}", port.comment),
        ]
    });
    let constants = module.constants.iter().map(|(signal, _)| signal);
    let wires = constants.chain(&module.signals).filter(|signal| !scope.is_register(signal));
    let wires =
        wires.map(|wire| (field(&wire.name), format!("Signal<Local, {}>", value_type(wire))));
    let parts = module.statements().filter_map(|statement| match statement {
        Statement::Register(register) => {
            let ty = format!("DFF<{}>", value_type(&register.target));
            Some((scope.flip_flop(&register.target), ty))
        }
        Statement::Instance { module, label, .. } => Some((field(label), type_name(module))),
        _ => None,
    });
    let private = wires.chain(parts).map(|(name, ty)| format!("{INDENT}{name}: {ty},"));
    table(&ports.collect_vec()).into_iter().chain(private).collect()
}
