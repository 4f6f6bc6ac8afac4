//! Prints a module as Verilog-2001.

use askama::Template;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::clocked::{Process, Step};
use super::layout::{self, BREAK, INDENT, Printer, hanging, indented, widest};
use super::{Header, Language, memory};
use crate::bits::Bits;
use crate::error::Result;
use crate::ir::{
    Comparison, Direction, Expr, Gate, Module, Pad, Radix, Sign, Signal, Statement, Table, Type,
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
    let printer = Printer { target: expression, statement, process: always };
    paragraphs.extend(layout::sections(LANGUAGE, module, &printer));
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
        let direction = match port.direction {
            Direction::Input => "input ",
            Direction::Output => "output",
            Direction::Inout => "inout ",
        };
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
        Statement::Table(table) => Some(&table.target),
        Statement::Memory(memory) => Some(&memory.read.word),
        _ => None,
    });
    let registers: FxHashSet<&str> = registers.map(|signal| &*signal.name).collect();
    move |signal| if registers.contains(&*signal.name) { "reg " } else { "wire" }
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
        let start = module.power_up_value(&group[0]).map(|it| format!(" = {}", expression(&it)));
        hanging(&head, &format!("{}{};", layout::name_list(group), start.unwrap_or_default()))
    };
    layout::declaration_groups(module, &keyword).into_iter().flat_map(declare).collect()
}

fn statement(statement: &Statement, target_width: usize) -> Vec<String> {
    match statement {
        Statement::Assign { target, value } => {
            let head = format!("{INDENT}assign {:target_width$} = ", expression(target));
            hanging(&head, &format!("{};", expression(value)))
        }
        Statement::Table(table) => case(table),
        Statement::Register(register) => always(Process::of(&[register])),
        Statement::Memory(memory) => memory::verilog(memory),
        Statement::Pad(pad) => buffers(pad),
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

/// Gates, since Yosys warns of every `z` in an expression, and takes no array of gates.
fn buffers(Pad { pins, enable, outgoing, incoming }: &Pad) -> Vec<String> {
    let [pin, enable, outgoing, incoming] = [pins, enable, outgoing, incoming].map(|s| &s.name);
    (0..pins.width())
        .map(|bit| format!("{INDENT}bufif1 ({pin}[{bit}], {outgoing}[{bit}], {enable});"))
        .chain([format!("{INDENT}assign {incoming} = {pin};")])
        .collect()
}

fn case(Table { target, selector, rows, otherwise }: &Table) -> Vec<String> {
    let rows = rows.iter().map(|(key, value)| (constant(key, Radix::Binary) + ":", value));
    let rows = rows.chain([("default:".to_owned(), otherwise)]).collect_vec();
    let width = widest(rows.iter().map(|row| &row.0));
    let row = |(key, value): &(String, &Expr)| {
        let head = format!("{}{key:width$} {} = ", INDENT.repeat(3), target.name);
        hanging(&head, &format!("{};", expression(value)))
    };
    [
        indented(1, "always @* begin"),
        indented(2, &format!("case ({})", selector.name)),
        rows.iter().flat_map(row).collect(),
        indented(2, "endcase"),
        indented(1, "end"),
    ]
    .concat()
}

fn always(process: Process) -> Vec<String> {
    let wake = match &process.reset {
        Some((line, _)) if line.asynchronous => {
            let edge = if line.active_low { "negedge" } else { "posedge" };
            format!(" or {edge} {}", line.signal.name)
        }
        _ => String::new(),
    };
    let opening = format!("always @(posedge {}{wake}) begin", process.clock.name);
    [indented(1, &opening), steps(2, &process.with_reset()), indented(1, "end")].concat()
}

fn steps(depth: usize, all: &[Step]) -> Vec<String> {
    let targets = all.iter().filter_map(|step| match step {
        Step::Load(target, _) => Some(&target.name),
        Step::Branch(..) => None,
    });
    let width = widest(targets);
    let print = |step: &Step| match step {
        Step::Load(target, value) => load(depth, &format!("{:width$}", target.name), value),
        Step::Branch(arms, otherwise) => branch(depth, arms, otherwise),
    };
    all.iter().flat_map(print).collect()
}

fn load(depth: usize, target: &str, value: &Expr) -> Vec<String> {
    hanging(&format!("{}{target} <= ", INDENT.repeat(depth)), &format!("{};", expression(value)))
}

fn branch(depth: usize, arms: &[(Expr, Vec<Step>)], otherwise: &[Step]) -> Vec<String> {
    /// Arms of one load each stand on one line each, if their tests are no longer than this.
    const LONGEST_INLINE_TEST: usize = 44;
    let test = |(index, when): (usize, &Expr)| {
        format!("{}if {}", if index == 0 { "" } else { "else " }, condition(when))
    };
    let mut tests = arms.iter().map(|arm| &arm.0).enumerate().map(test).collect_vec();
    let mut bodies = arms.iter().map(|arm| &arm.1[..]).collect_vec();
    if !otherwise.is_empty() {
        tests.push("else".to_owned());
        bodies.push(otherwise);
    }
    let width = widest(&tests);
    let inline = |(test, body): (&String, &&[Step])| match body {
        [Step::Load(target, value)] if width <= LONGEST_INLINE_TEST => {
            Some(load(depth, &format!("{test:width$} {}", target.name), value))
        }
        _ => None,
    };
    if let Some(lines) = tests.iter().zip(&bodies).map(inline).collect::<Option<Vec<_>>>() {
        return lines.concat();
    }
    let block = |(index, (test, body)): (usize, (&String, &&[Step]))| {
        let opening = format!("{}{test} begin", if index == 0 { "" } else { "end " });
        [indented(depth, &opening), steps(depth + 1, body)].concat()
    };
    tests.iter().zip(&bodies).enumerate().flat_map(block).chain(indented(depth, "end")).collect()
}

/// A bit as the test of an `if`, in its brackets.
pub(super) fn condition(expr: &Expr) -> String {
    match expr {
        Expr::Compare(..) => expression(expr),
        Expr::Not(inner) if inner.named_bits().is_some() => format!("(!{})", expression(inner)),
        _ => layout::bracketed(&expression(expr)),
    }
}

pub(super) fn expression(expr: &Expr) -> String {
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
        Expr::Sum(sign, left, right) => {
            let left =
                if matches!(**left, Expr::Sum(..)) { expression(left) } else { operand(left) };
            format!(
                "{left} {}{BREAK}{}",
                if *sign == Sign::Plus { '+' } else { '-' },
                operand(right)
            )
        }
        Expr::Choice(operands) => {
            let [condition, chosen, other] = &**operands;
            let rest =
                if matches!(other, Expr::Choice(_)) { expression(other) } else { operand(other) };
            format!("{} ? {} :{BREAK}{rest}", operand(condition), operand(chosen))
        }
    }
}

fn operand(expr: &Expr) -> String {
    match expr {
        Expr::Gate(..) | Expr::Sum(..) | Expr::Choice(_) => layout::bracketed(&expression(expr)),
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
