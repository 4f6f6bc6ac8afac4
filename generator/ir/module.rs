//! Modules, and the methods that circuits build them with.

use super::expr::{Expr, Signal, Type};
use super::port::{Direction, Port};
use super::statement::Statement;
use crate::bits::Bits;
use crate::text::paragraph;

/// Statements under one comment.
#[derive(Clone, Debug, Default)]
pub struct Section {
    pub comment: Vec<String>,
    pub statements: Vec<Statement>,
}

/// Comments write an index as `code[3]`, and printers respell that for their language.
#[derive(Clone, Debug, Default)]
pub struct Module {
    pub name: String,
    /// The lines of comment above the module.
    pub summary: Vec<String>,
    /// Whether synthesis is told to keep its boundary.
    pub keep_hierarchy: bool,
    /// Whether its registers are declared to start at 0, as an FPGA's can.
    pub powers_up_at_zero: bool,
    pub ports: Vec<Port>,
    pub constants: Vec<(Signal, Bits)>,
    /// Wires and registers.
    pub signals: Vec<Signal>,
    pub sections: Vec<Section>,
}

impl Module {
    pub fn new(name: String, summary: &str) -> Self {
        Self { name, summary: paragraph(summary), ..Self::default() }
    }

    pub fn input(&mut self, name: &str, ty: Type, comment: &str) -> Signal {
        self.port(Direction::Input, name, ty, comment)
    }

    pub fn output(&mut self, name: &str, ty: Type, comment: &str) -> Signal {
        self.port(Direction::Output, name, ty, comment)
    }

    pub fn inout(&mut self, name: &str, ty: Type, comment: &str) -> Signal {
        self.port(Direction::Inout, name, ty, comment)
    }

    fn port(&mut self, direction: Direction, name: &str, ty: Type, comment: &str) -> Signal {
        let signal = Signal { name: name.into(), ty };
        self.ports.push(Port { direction, signal: signal.clone(), comment: comment.to_owned() });
        signal
    }

    pub fn constant(&mut self, name: &str, value: Bits) -> Expr {
        let signal = Signal { name: name.into(), ty: Type::Vector(value.width()) };
        self.constants.push((signal.clone(), value));
        signal.all()
    }

    /// Declares a wire or a register.
    pub fn signal(&mut self, name: &str, ty: Type) -> Signal {
        let signal = Signal { name: name.into(), ty };
        self.signals.push(signal.clone());
        signal
    }

    /// Starts a group of statements. A group that stays empty is not printed.
    pub fn section(&mut self, comment: &str) {
        self.sections.push(Section { comment: paragraph(comment), statements: Vec::new() });
    }

    pub fn push(&mut self, statement: Statement) {
        match self.sections.last_mut() {
            Some(section) => section.statements.push(statement),
            None => {
                self.sections.push(Section { comment: Vec::new(), statements: vec![statement] })
            }
        }
    }

    pub fn assign(&mut self, target: Expr, value: Expr) {
        self.push(Statement::Assign { target, value });
    }

    /// Assigns each bit of `target` on a line of its own.
    pub fn assign_bits(&mut self, target: &Signal, values: impl IntoIterator<Item = Expr>) {
        values
            .into_iter()
            .enumerate()
            .for_each(|(index, value)| self.assign(target.bit(index), value));
    }

    /// Declares a wire and assigns it.
    pub fn define(&mut self, name: &str, value: Expr) -> Signal {
        let wire = self.signal(name, value.ty());
        self.assign(wire.all(), value);
        wire
    }

    /// Declares a vector and assigns each of its bits on a line of its own.
    pub fn define_bits(&mut self, name: &str, bits: impl IntoIterator<Item = Expr>) -> Signal {
        let bits = Vec::from_iter(bits);
        let wire = self.signal(name, Type::Vector(bits.len()));
        self.assign_bits(&wire, bits);
        wire
    }

    /// Declares an output and assigns it.
    pub fn define_output(&mut self, name: &str, value: Expr, comment: &str) {
        let port = self.output(name, value.ty(), comment);
        self.assign(port.all(), value);
    }

    /// Instantiates `child` with its ports tied, in order, to `signals`.
    pub fn instance(
        &mut self,
        child: &Module,
        label: &str,
        signals: impl IntoIterator<Item = Expr>,
    ) {
        let connections = itertools::zip_eq(child.ports.iter().cloned(), signals).collect();
        self.push(Statement::Instance {
            module: child.name.clone(),
            label: label.to_owned(),
            connections,
        });
    }

    /// Instantiates `child` with each input tied to what `input` gives for its name, and each
    /// output to a new wire: `valid_o` of the instance `u_crc` drives `crc_valid`. Returns those
    /// wires.
    pub fn instance_with_wires(
        &mut self,
        child: &Module,
        stem: &str,
        input: impl Fn(&str) -> Expr,
    ) -> Vec<Signal> {
        let mut wires = Vec::new();
        let mut tie = |Port { direction, signal, .. }: &Port| {
            if *direction == Direction::Input {
                return input(&signal.name);
            }
            let name = format!("{stem}_{}", signal.stem());
            wires.push(self.signal(&name, signal.ty));
            wires[wires.len() - 1].all()
        };
        let tied: Vec<Expr> = child.ports.iter().map(&mut tie).collect();
        self.instance(child, &format!("u_{stem}"), tied);
        wires
    }

    /// Marks the bits of `signal` that nothing has read so far as unused, for the reason given.
    pub fn leave_unread(&mut self, signal: &Signal, name: &str, reason: &str) {
        let mut unread = Bits::ones(signal.width());
        for source in self.statements().flat_map(Statement::sources) {
            source.walk(&mut |expr| {
                let own = expr.named_bits().filter(|(named, _)| *named == signal);
                own.into_iter().flat_map(|(_, bits)| bits).for_each(|bit| unread.set(bit, false));
            });
        }
        if !unread.is_zero() {
            self.section(reason);
            self.push(Statement::Unused {
                name: format!("unused_{name}"),
                bits: signal.gather(unread.indices()),
            });
        }
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.sections.iter().flat_map(|section| &section.statements)
    }

    /// The value that `signal` has at power-up, if any.
    pub fn power_up_value(&self, signal: &Signal) -> Option<Expr> {
        let drives = |statement: &Statement| match statement {
            Statement::Register(register) => register.target == *signal,
            _ => false,
        };
        let has_one = self.powers_up_at_zero && self.statements().any(drives);
        has_one.then(|| Expr::number(signal.ty, 0))
    }

    /// Adds a paragraph to the comment above the module.
    pub fn explain(&mut self, text: &str) {
        self.explain_verbatim(paragraph(text));
    }

    /// Adds lines, such as a table, to the comment above the module.
    pub fn explain_verbatim(&mut self, lines: Vec<String>) {
        self.summary.push(String::new());
        self.summary.extend(lines);
    }
}
