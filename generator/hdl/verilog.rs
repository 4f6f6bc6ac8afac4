//! Prints a module as Verilog-2001.

use askama::Template;
use itertools::Itertools;

use super::layout::{self, BREAK, INDENT, hanging, widest};
use super::{Header, Language};
use crate::bits::Bits;
use crate::error::Result;
use crate::ir::{
    Comparison, Direction, Expr, Gate, Module, Radix, Register, Signal, Statement, Type,
};

const LANGUAGE: Language = Language::Verilog;

#[derive(Template)]
#[template(path = "module.v", escape = "none")]
struct File<'a> {
    header: Vec<String>,
    summary: Vec<String>,
    name: &'a str,
    keep_hierarchy: bool,
    ports: Vec<String>,
    paragraphs: Vec<Vec<String>>,
}

pub fn print(module: &Module, header: &Header) -> Result<String> {
    let mut paragraphs = vec![constants(module), declarations(module)];
    paragraphs.retain(|lines| !lines.is_empty());
    paragraphs.extend(layout::sections(LANGUAGE, module, expression, statement));
    let file = File {
        header: layout::header(LANGUAGE, header),
        summary: layout::comment(LANGUAGE, "", &module.summary),
        name: &module.name,
        keep_hierarchy: module.keep_hierarchy,
        ports: ports(module),
        paragraphs,
    };
    Ok(file.render()?)
}

/// The range of a declaration, with the space after it.
fn range(ty: Type) -> String {
    match ty {
        Type::Bit => String::new(),
        Type::Vector(width) => format!("[{}:0] ", width - 1),
    }
}

fn ports(module: &Module) -> Vec<String> {
    let keyword = keywords(module);
    let width = widest(module.ports.iter().map(|port| range(port.signal.ty)));
    let declarations = module.ports.iter().map(|port| {
        let direction = if port.direction == Direction::Input { "input " } else { "output" };
        format!(
            "{direction} {} {:width$}{}",
            keyword(&port.signal),
            range(port.signal.ty),
            port.signal.name
        )
    });
    layout::ports(LANGUAGE, module, INDENT, declarations.collect(), ',')
}

/// Gives the keyword that declares a signal of `module`.
fn keywords(module: &Module) -> impl Fn(&Signal) -> &'static str {
    let registers = module.statements().filter_map(|statement| match statement {
        Statement::Register(register) => Some(&register.target),
        _ => None,
    });
    let registers = registers.collect_vec();
    move |signal| if registers.contains(&signal) { "reg " } else { "wire" }
}

fn constants(module: &Module) -> Vec<String> {
    let width = widest(module.constants.iter().map(|(signal, _)| &signal.name));
    let declare = |(signal, value): &(Signal, Bits)| {
        let head = format!("{INDENT}localparam {}{:width$} = ", range(signal.ty), signal.name);
        hanging(&head, &format!("{};", constant(value, Radix::Hex)))
    };
    module.constants.iter().flat_map(declare).collect()
}

fn declarations(module: &Module) -> Vec<String> {
    let keyword = keywords(module);
    let width = widest(module.signals.iter().map(|signal| range(signal.ty)));
    let declare = |group: &[Signal]| {
        let head = format!("{INDENT}{} {:width$}", keyword(&group[0]), range(group[0].ty));
        hanging(&head, &format!("{};", layout::name_list(group)))
    };
    layout::declaration_groups(&module.signals, &keyword).into_iter().flat_map(declare).collect()
}

fn statement(statement: &Statement, target_width: usize) -> Vec<String> {
    match statement {
        Statement::Assign { target, value } => {
            let head = format!("{INDENT}assign {:target_width$} = ", expression(target));
            hanging(&head, &format!("{};", expression(value)))
        }
        Statement::Register(register) => always(register),
        Statement::Instance { module, label, connections } => {
            let width = widest(connections.iter().map(|(port, _)| &port.signal.name));
            let tie = |(port, tied): &(crate::ir::Port, Expr)| {
                format!("{INDENT}{INDENT}.{:width$} ({})", port.signal.name, expression(tied))
            };
            let ties = layout::separated(connections.iter().map(tie).collect(), ',');
            [vec![format!("{INDENT}{module} {label} (")], ties, vec![format!("{INDENT});")]]
                .concat()
        }
        Statement::Unused { name, bits } => hanging(
            &format!("{INDENT}wire {}{name} = ", range(bits.ty())),
            &format!("{};", expression(bits)),
        ),
    }
}

fn always(Register { target, clock, reset, next }: &Register) -> Vec<String> {
    let (edge, negation) = if reset.active_low { ("negedge", "!") } else { ("posedge", "") };
    let wake = if reset.asynchronous {
        format!(" or {edge} {}", reset.signal.name)
    } else {
        String::new()
    };
    let test = format!("if ({negation}{})", reset.signal.name);
    let load = |branch: &str, value: &Expr| {
        let head =
            format!("{INDENT}{INDENT}{branch:width$} {} <= ", target.name, width = test.len());
        hanging(&head, &format!("{};", expression(value)))
    };
    let opening = format!("{INDENT}always @(posedge {}{wake}) begin", clock.name);
    [vec![opening], load(&test, &reset.value), load("else", next), vec![format!("{INDENT}end")]]
        .concat()
}

fn expression(expr: &Expr) -> String {
    match expr {
        Expr::Level(level) => format!("1'b{}", u8::from(*level)),
        Expr::Constant(value, radix) => constant(value, *radix),
        Expr::Whole(signal) => signal.name.to_string(),
        Expr::Index(signal, index) => format!("{}[{index}]", signal.name),
        Expr::Slice(signal, high, low) if high == low => format!("{}[{low}]", signal.name),
        Expr::Slice(signal, high, low) => format!("{}[{high}:{low}]", signal.name),
        Expr::Concat(parts) if parts.len() == 1 => operand(&parts[0]),
        Expr::Concat(parts) => {
            format!("{{{}}}", parts.iter().map(expression).join(&format!(",{BREAK}")))
        }
        Expr::Not(inner) if matches!(**inner, Expr::Not(_)) => format!("~({})", expression(inner)),
        Expr::Not(inner) => format!("~{}", operand(inner)),
        Expr::Gate(gate, operands) => {
            let symbol = match gate {
                Gate::And => '&',
                Gate::Or => '|',
                Gate::Xor => '^',
            };
            operands.iter().map(operand).join(&format!(" {symbol}{BREAK}"))
        }
        Expr::Compare(comparison, left, right) => {
            let symbol = match comparison {
                Comparison::Equal => "==",
                Comparison::Unequal => "!=",
                Comparison::AtMost => "<=",
                Comparison::Above => ">",
            };
            format!("({} {symbol} {})", operand(left), operand(right))
        }
        Expr::Choice(operands) => {
            let [condition, when_true, when_false] = operands.each_ref().map(operand);
            format!("{condition} ? {when_true} :{BREAK}{when_false}")
        }
    }
}

fn operand(expr: &Expr) -> String {
    match expr {
        Expr::Gate(..) | Expr::Choice(_) => layout::bracketed(&expression(expr)),
        _ => expression(expr),
    }
}

fn constant(value: &Bits, radix: Radix) -> String {
    /// Wider constants are joined from parts, so that they can be wrapped.
    const PART: usize = 256;
    let width = value.width();
    match radix {
        Radix::Decimal if value.significant_width() < 32 => {
            format!("{width}'d{}", value.low_u128())
        }
        Radix::Binary if width <= 32 => format!("{width}'b{value}"),
        _ if width <= PART => format!("{width}'h{}", value.hex_digits().to_uppercase()),
        _ => {
            let part =
                |low: usize| Expr::Constant(value.slice(low..width.min(low + PART)), Radix::Hex);
            expression(&Expr::Concat((0..width).step_by(PART).rev().map(part).collect()))
        }
    }
}
