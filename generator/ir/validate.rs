//! Checks that a module is a sound circuit that every printer can express: types agree, each bit
//! has one driver, nothing is unread, and no output is read back (VHDL-93 forbids that).

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::expr::{Expr, Signal, Type};
use super::module::Module;
use super::port::Direction;
use super::statement::{Memory, Pad, Register, Statement, Table};
use crate::bits::Bits;
use crate::error::{Error, Result};

type Check = std::result::Result<(), String>;

pub fn validate(module: &Module) -> Result<()> {
    check_module(module).map_err(|fault| {
        Error::internal(format!("the circuit {} is unsound: {fault}", module.name))
    })
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Check {
    if holds { Ok(()) } else { Err(fault()) }
}

struct Usage<'a> {
    signal: &'a Signal,
    is_output: bool,
    driven: Bits,
    read: Bits,
}

fn check_module(module: &Module) -> Check {
    let ports = module.ports.iter().map(|port| (&port.signal, Some(port.direction)));
    let constants = module.constants.iter().map(|(signal, _)| (signal, Some(Direction::Input)));
    let mut usages = FxHashMap::default();
    let mut names = FxHashSet::default();
    for (signal, direction) in
        ports.chain(constants).chain(module.signals.iter().map(|signal| (signal, None)))
    {
        require(names.insert(signal.name.to_lowercase()), || {
            format!("{} is declared twice", signal.name)
        })?;
        require(signal.width() > 0, || format!("{} has no bits", signal.name))?;
        let none = Bits::zeros(signal.width());
        let driven = if direction == Some(Direction::Input) {
            Bits::ones(signal.width())
        } else {
            none.clone()
        };
        let is_output = matches!(direction, Some(Direction::Output | Direction::Inout));
        usages.insert(&*signal.name, Usage { signal, is_output, driven, read: none });
    }
    check_pads(module)?;
    for statement in module.statements() {
        check_types(statement)?;
        for target in statement.targets() {
            let (usage, bits) = usage_of(&mut usages, &target)?;
            for bit in bits {
                require(!usage.driven.get(bit), || {
                    format!("{}[{bit}] has two drivers", usage.signal.name)
                })?;
                usage.driven.flip(bit);
            }
        }
        for source in statement.sources() {
            let mut named = Vec::new();
            source.walk(&mut |expr| named.extend(expr.named_bits().map(|_| expr)));
            for expr in named {
                let (usage, bits) = usage_of(&mut usages, expr)?;
                require(!usage.is_output, || format!("the output {} is read", usage.signal.name))?;
                bits.for_each(|bit| usage.read.set(bit, true));
            }
        }
    }
    usages.values().try_for_each(|Usage { signal, is_output, driven, read }| {
        require(driven.weight() == signal.width(), || {
            format!("{} is not fully driven", signal.name)
        })?;
        require(*is_output || read.weight() == signal.width(), || {
            format!("{} is not fully read", signal.name)
        })
    })
}

/// With one driver for each bit, this leaves an inout port to its pad alone.
fn check_pads(module: &Module) -> Check {
    let inouts = module.ports.iter().filter(|port| port.direction == Direction::Inout);
    let padded = module.statements().filter_map(|statement| match statement {
        Statement::Pad(pad) => Some(&pad.pins.name),
        _ => None,
    });
    require(inouts.map(|port| &port.signal.name).sorted().eq(padded.sorted()), || {
        "the pads are not those of the inout ports".to_owned()
    })
}

fn usage_of<'m, 'a>(
    usages: &'m mut FxHashMap<&'a str, Usage<'a>>,
    expr: &Expr,
) -> std::result::Result<(&'m mut Usage<'a>, std::ops::Range<usize>), String> {
    let (signal, bits) = expr.named_bits().ok_or("only a signal can be driven")?;
    let usage = usages.get_mut(&*signal.name).filter(|usage| usage.signal == signal);
    let usage = usage.ok_or_else(|| format!("{} is not declared", signal.name))?;
    let indexable = signal.ty != Type::Bit || matches!(expr, Expr::Whole(_));
    require(indexable && !bits.is_empty() && bits.end <= signal.width(), || {
        format!("{} has no bits {bits:?}", signal.name)
    })?;
    Ok((usage, bits))
}

fn check_types(statement: &Statement) -> Check {
    match statement {
        Statement::Assign { target, value: value @ Expr::Choice(_) } => {
            check_choices(value, target.ty(), false)
        }
        Statement::Assign { target, value } => check_expr(value, target.ty(), true),
        Statement::Table(Table { target, selector, rows, otherwise }) => {
            let keys = || rows.iter().map(|row| &row.0);
            let fit = keys().all(|key| selector.ty == Type::Vector(key.width()));
            require(fit && keys().all_unique(), || format!("{} has bad rows", target.name))?;
            let mut values = rows.iter().map(|row| &row.1).chain([otherwise]);
            values.try_for_each(|value| check_expr(value, target.ty, false))
        }
        Statement::Register(Register { target, clock, reset, next }) => {
            check_expr(&clock.all(), Type::Bit, false)?;
            if let Some((line, value)) = reset {
                check_expr(&line.signal.all(), Type::Bit, false)?;
                check_expr(value, target.ty, false)?;
            }
            check_choices(next, target.ty, true)
        }
        Statement::Memory(Memory { depth, clock, fill, write, read, .. }) => {
            check_expr(&clock.all(), Type::Bit, false)?;
            fill.iter().try_for_each(|fill| check_expr(fill, read.word.ty, false))?;
            [write, read].into_iter().try_for_each(|port| {
                check_expr(&port.enable, Type::Bit, true)?;
                check_expr(&port.address.all(), Type::up_to(depth - 1), false)?;
                check_expr(&port.word.all(), Type::Vector(read.word.width()), false)
            })
        }
        Statement::Pad(Pad { pins, enable, outgoing, incoming }) => {
            check_expr(&enable.all(), Type::Bit, false)?;
            [pins, outgoing, incoming]
                .into_iter()
                .try_for_each(|word| check_expr(&word.all(), Type::Vector(pins.width()), false))
        }
        Statement::Instance { connections, .. } => {
            connections.iter().try_for_each(|(port, tied)| {
                require(port.direction != Direction::Inout, || {
                    format!("the inout {} is not at the top", port.signal.name)
                })?;
                require(tied.named_bits().is_some(), || {
                    format!("{} is tied to an expression", port.signal.name)
                })?;
                check_expr(tied, port.signal.ty, false)
            })
        }
        Statement::Unused { bits, .. } => check_expr(bits, bits.ty(), false),
    }
}

fn check_choices(expr: &Expr, wanted: Type, in_register: bool) -> Check {
    let Expr::Choice(operands) = expr else { return check_expr(expr, wanted, false) };
    let [condition, chosen, other] = &**operands;
    check_expr(condition, Type::Bit, true)?;
    if in_register {
        check_choices(chosen, wanted, true)
    } else {
        check_expr(chosen, wanted, false)
    }?;
    check_choices(other, wanted, in_register)
}

fn check_expr(expr: &Expr, wanted: Type, may_compare: bool) -> Check {
    require(expr.ty() == wanted && wanted.width() > 0, || format!("{expr:?} is not a {wanted:?}"))?;
    match expr {
        Expr::Concat(parts) => parts.iter().try_for_each(|part| check_expr(part, part.ty(), false)),
        Expr::Not(operand) => check_expr(operand, wanted, may_compare),
        Expr::Gate(_, operands) => {
            require(operands.len() >= 2, || "a gate has under two operands".to_owned())?;
            operands.iter().try_for_each(|operand| check_expr(operand, wanted, may_compare))
        }
        Expr::Compare(_, left, right) => {
            require(may_compare && left.named_bits().is_some(), || {
                "a comparison is misplaced".to_owned()
            })?;
            let vector = Type::Vector(left.ty().width());
            check_expr(left, vector, false).and(check_expr(right, vector, false))
        }
        Expr::Sum(_, left, right) => {
            let vector = Type::Vector(wanted.width());
            require(!matches!(**left, Expr::Constant(..)), || {
                "a sum starts with a constant".into()
            })?;
            check_expr(left, vector, false).and(check_expr(right, vector, false))
        }
        Expr::Choice(_) => Err("a choice is nested".to_owned()),
        Expr::Level(_)
        | Expr::Constant(..)
        | Expr::Whole(_)
        | Expr::Index(..)
        | Expr::Slice(..) => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(build: fn(&mut Module, &Signal, &Signal)) -> String {
        let mut module = Module::new("m".to_owned(), "");
        let input = module.input("a", Type::Vector(2), "");
        let output = module.output("y", Type::Vector(2), "");
        build(&mut module, &input, &output);
        check_module(&module).err().unwrap_or_default()
    }

    #[test]
    fn a_sound_module_passes() {
        assert_eq!(fault(|m, a, y| m.assign(y.all(), a.all())), "");
    }

    #[test]
    fn an_inout_port_belongs_to_its_pad() {
        fn pad(m: &mut Module, pins: &Signal, a: &Signal, y: &Signal) {
            let enable = m.input("enable", Type::Bit, "");
            let [pins, outgoing, incoming] = [pins, a, y].map(Signal::clone);
            m.push(Statement::Pad(Pad { pins, enable, outgoing, incoming }));
        }
        fn padded(m: &mut Module, a: &Signal, y: &Signal) -> Signal {
            let pins = m.inout("p", a.ty, "");
            pad(m, &pins, a, y);
            pins
        }
        assert_eq!(fault(|m, a, y| drop(padded(m, a, y))), "");
        let read = fault(|m, a, y| {
            let pins = padded(m, a, y);
            m.define("copy", pins.all());
        });
        assert_eq!(read, "the output p is read");
        let assigned = fault(|m, a, _| {
            let pins = m.inout("p", a.ty, "");
            m.assign(pins.all(), a.all());
        });
        let misplaced = fault(|m, a, y| {
            let pins = m.output("p", a.ty, "");
            pad(m, &pins, a, y);
        });
        assert_eq!([assigned, misplaced], ["the pads are not those of the inout ports"; 2]);
    }

    #[test]
    fn each_kind_of_fault_is_found() {
        assert!(fault(|m, a, y| m.assign(y.all(), a.bit(0))).contains("is not a Vector(2)"));
        assert_eq!(
            fault(|m, a, y| m.assign(y.bit(0), a.all().is_nonzero())),
            "y is not fully driven"
        );
        assert_eq!(fault(|m, a, y| m.assign(y.all(), a.gather([0, 0]))), "a is not fully read");
        assert_eq!(fault(|m, a, y| m.assign(y.all(), a.gather([1, 2]))), "a has no bits 1..3");
        assert_eq!(fault(|m, a, y| m.assign_bits(y, [a.bit(0), y.bit(0)])), "the output y is read");
        assert_eq!(fault(|m, a, _| m.assign(a.bit(0), a.bit(1))), "a[0] has two drivers");
        assert_eq!(fault(|m, a, _| drop(m.define("A", a.all()))), "A is declared twice");
        assert_eq!(
            fault(|m, a, y| m.assign(y.all(), Expr::vector([a.all().is_nonzero(), a.bit(0)]))),
            "a comparison is misplaced"
        );
    }
}
