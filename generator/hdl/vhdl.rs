//! Prints a module as VHDL that is valid as 93 and as 2008.

use askama::Template;
use itertools::Itertools;

use super::layout::{self, BREAK, INDENT, hanging, widest};
use super::{Header, Language};
use crate::bits::Bits;
use crate::error::Result;
use crate::ir::{
    Comparison, Direction, Expr, Gate, Module, Port, Radix, Register, Signal, Statement, Type,
};

const LANGUAGE: Language = Language::Vhdl;

#[derive(Template)]
#[template(path = "entity.vhd", escape = "none")]
struct File<'a> {
    header: Vec<String>,
    summary: Vec<String>,
    name: &'a str,
    keep_hierarchy: bool,
    uses_numbers: bool,
    ports: Vec<String>,
    declarations: Vec<String>,
    paragraphs: Vec<Vec<String>>,
}

pub fn print(module: &Module, header: &Header) -> Result<String> {
    let orders =
        |expr: &Expr| matches!(expr, Expr::Compare(Comparison::AtMost | Comparison::Above, ..));
    let file = File {
        header: layout::header(LANGUAGE, header),
        summary: layout::comment(LANGUAGE, "", &module.summary),
        name: &module.name,
        keep_hierarchy: module.keep_hierarchy,
        uses_numbers: module
            .statements()
            .flat_map(Statement::sources)
            .any(|source| source.contains(orders)),
        ports: ports(module),
        declarations: declarations(module),
        paragraphs: layout::sections(LANGUAGE, module, expression, statement),
    };
    Ok(file.render()?)
}

fn type_name(ty: Type) -> String {
    match ty {
        Type::Bit => "std_logic".to_owned(),
        Type::Vector(width) => format!("std_logic_vector({} downto 0)", width - 1),
    }
}

fn ports(module: &Module) -> Vec<String> {
    let width = widest(module.ports.iter().map(|port| &port.signal.name));
    let declarations = module.ports.iter().map(|port| {
        let direction = if port.direction == Direction::Input { "in " } else { "out" };
        format!("{:width$} : {direction} {}", port.signal.name, type_name(port.signal.ty))
    });
    layout::ports(LANGUAGE, module, &INDENT.repeat(2), declarations.collect(), ';')
}

fn declarations(module: &Module) -> Vec<String> {
    let width = widest(module.constants.iter().map(|(signal, _)| &signal.name));
    let constants = module.constants.iter().flat_map(|(signal, value)| {
        let text = format!(
            "{:width$} : {} :={BREAK}{};",
            signal.name,
            type_name(signal.ty),
            constant(value, Radix::Hex)
        );
        hanging(&format!("{INDENT}constant "), &text)
    });
    let groups = layout::declaration_groups(&module.signals, |_| ());
    let width = widest(groups.iter().filter(|group| group.len() == 1).map(|group| &group[0].name));
    let signals = groups.into_iter().flat_map(|group| {
        let text = format!("{:width$} : {};", layout::name_list(group), type_name(group[0].ty));
        hanging(&format!("{INDENT}signal "), &text)
    });
    constants.chain(signals).collect()
}

fn statement(statement: &Statement, target_width: usize) -> Vec<String> {
    match statement {
        Statement::Assign { target, value } => {
            let head = format!("{INDENT}{:target_width$} <= ", expression(target));
            match value {
                Expr::Choice(operands) => {
                    let [when, chosen, other] = &**operands;
                    hanging(
                        &head,
                        &format!(
                            "{} when {} else{BREAK}{};",
                            assigned(chosen),
                            condition(when),
                            assigned(other)
                        ),
                    )
                }
                _ if value.contains(|expr| matches!(expr, Expr::Compare(..))) => {
                    hanging(&head, &format!("'1' when {}{BREAK}else '0';", condition(value)))
                }
                _ => hanging(&head, &format!("{};", assigned(value))),
            }
        }
        Statement::Register(register) => process(register),
        Statement::Instance { module, label, connections } => {
            let width = widest(connections.iter().map(|(port, _)| &port.signal.name));
            let tie = |(port, tied): &(Port, Expr)| {
                format!("{}{:width$} => {}", INDENT.repeat(3), port.signal.name, expression(tied))
            };
            let opening = vec![
                format!("{INDENT}{label} : entity work.{module}"),
                format!("{INDENT}{INDENT}port map ("),
            ];
            let ties = layout::separated(connections.iter().map(tie).collect(), ',');
            [opening, ties, vec![format!("{INDENT}{INDENT});")]].concat()
        }
        Statement::Unused { .. } => Vec::new(),
    }
}

fn process(Register { target, clock, reset, next }: &Register) -> Vec<String> {
    let line = |depth: usize, text: &str| hanging(&INDENT.repeat(depth), text);
    let load = |depth: usize, value: &Expr| {
        hanging(
            &format!("{}{} <= ", INDENT.repeat(depth), target.name),
            &format!("{};", assigned(value)),
        )
    };
    let in_reset =
        format!("if {} then", condition(&reset.signal.all().inverted_if(reset.active_low)));
    let on_edge = format!("if rising_edge({}) then", clock.name);
    let (wakers, body) = if reset.asynchronous {
        let body = [
            line(2, &in_reset),
            load(3, &reset.value),
            line(2, &format!("els{on_edge}")),
            load(3, next),
        ];
        (format!("{}, {}", clock.name, reset.signal.name), body.concat())
    } else {
        let body = [
            line(2, &on_edge),
            line(3, &in_reset),
            load(4, &reset.value),
            line(3, "else"),
            load(4, next),
            line(3, "end if;"),
        ];
        (clock.name.to_string(), body.concat())
    };
    [
        line(1, &format!("process ({wakers})")),
        line(1, "begin"),
        body,
        line(2, "end if;"),
        line(1, "end process;"),
    ]
    .concat()
}

/// A bit as a boolean.
fn condition(expr: &Expr) -> String {
    let nested = |inner: &Expr| match inner {
        Expr::Gate(..) => format!("({})", condition(inner)),
        _ => condition(inner),
    };
    match expr {
        Expr::Gate(gate, operands) => joined(*gate, operands.iter().map(nested)),
        Expr::Not(inner) if inner.named_bits().is_some() => format!("{} = '0'", expression(inner)),
        Expr::Not(inner) => format!("not ({})", condition(inner)),
        Expr::Compare(comparison, left, right) => compared(*comparison, left, right),
        Expr::Level(level) => level.to_string(),
        _ => format!("{} = '1'", operand(expr)),
    }
}

fn compared(comparison: Comparison, left: &Expr, right: &Expr) -> String {
    let as_number = |expr: &Expr| match expr {
        Expr::Constant(value, _) if value.significant_width() < 32 => value.low_u128().to_string(),
        _ => format!("unsigned(std_logic_vector'({}))", expression(expr)),
    };
    let left = expression(left);
    match comparison {
        Comparison::Equal => format!("{left} = {}", operand(right)),
        Comparison::Unequal => format!("{left} /= {}", operand(right)),
        Comparison::AtMost => format!("unsigned({left}) <= {}", as_number(right)),
        Comparison::Above => format!("unsigned({left}) > {}", as_number(right)),
    }
}

/// A value whose type its target settles.
fn assigned(expr: &Expr) -> String {
    match expr {
        Expr::Concat(parts) if parts.len() == 1 && parts[0].ty() == Type::Bit => {
            format!("(0 => {})", expression(&parts[0]))
        }
        _ => expression(expr),
    }
}

fn expression(expr: &Expr) -> String {
    match expr {
        Expr::Level(level) => format!("'{}'", u8::from(*level)),
        Expr::Constant(value, radix) => constant(value, *radix),
        Expr::Whole(signal) => signal.name.to_string(),
        Expr::Index(Signal { name, .. }, index) => format!("{name}({index})"),
        Expr::Slice(Signal { name, .. }, high, low) => format!("{name}({high} downto {low})"),
        Expr::Concat(parts) if parts.len() == 1 && parts[0].ty() == Type::Bit => {
            format!("std_logic_vector'{}", assigned(expr))
        }
        Expr::Concat(parts) => parts.iter().map(operand).join(&format!(" &{BREAK}")),
        Expr::Not(inner) if matches!(**inner, Expr::Not(_)) => {
            format!("not ({})", expression(inner))
        }
        Expr::Not(inner) => format!("not {}", operand(inner)),
        Expr::Gate(gate, operands) => joined(*gate, operands.iter().map(operand)),
        Expr::Compare(..) | Expr::Choice(_) => {
            unreachable!("the validator keeps these out of values")
        }
    }
}

fn operand(expr: &Expr) -> String {
    let text = expression(expr);
    match expr {
        Expr::Gate(..) | Expr::Concat(_) | Expr::Constant(..) if text.contains(BREAK) => {
            layout::bracketed(&text)
        }
        _ => text,
    }
}

fn joined(gate: Gate, mut operands: impl Iterator<Item = String>) -> String {
    let word = match gate {
        Gate::And => "and",
        Gate::Or => "or",
        Gate::Xor => "xor",
    };
    operands.join(&format!(" {word}{BREAK}"))
}

/// VHDL-93 has hex literals only for whole digits, so odd top bits are joined on in binary.
fn constant(value: &Bits, radix: Radix) -> String {
    /// Wider constants are joined from parts, so that they can be wrapped.
    const PART: usize = 256;
    let width = value.width();
    let whole_digits = width - width % 4;
    if width <= 32 && (radix != Radix::Hex || whole_digits != width) {
        return format!("\"{value}\"");
    }
    let top = (whole_digits < width).then(|| format!("\"{}\"", value.slice(whole_digits..width)));
    let part = |low: usize| {
        format!(
            "x\"{}\"",
            value.slice(low..whole_digits.min(low + PART)).hex_digits().to_uppercase()
        )
    };
    top.into_iter()
        .chain((0..whole_digits).step_by(PART).rev().map(part))
        .join(&format!(" &{BREAK}"))
}
