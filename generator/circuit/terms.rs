//! Named intermediate terms: plain wires or, under `preserve`, a kept module for each level.
//!
//! Synthesis keeps a module's boundary where it would ignore a marked wire. Within one level every
//! output is a function of a LUT's worth of inputs, so each becomes exactly one LUT.

use itertools::Itertools;

use crate::ir::{Expr, Module, Signal, Type};

/// A block's module, and the modules of its levels.
pub struct Built {
    pub module: Module,
    pub levels: Vec<Module>,
}

impl From<Module> for Built {
    fn from(module: Module) -> Self {
        Self { module, levels: Vec::new() }
    }
}

impl Built {
    /// The levels, then the block.
    pub fn into_modules(self) -> impl Iterator<Item = Module> {
        self.levels.into_iter().chain([self.module])
    }

    /// Puts `terms` into a kept module of their own, and returns the signal of each.
    pub fn add_level(&mut self, comment: &str, terms: Vec<Expr>) -> Vec<Expr> {
        let (number, parent) = (self.levels.len() + 1, &mut self.module);
        let summary = format!(
            "Level {number} of this block's logic, kept apart so that synthesis keeps its terms."
        );
        let mut level = Module::new(format!("{}_level{number}", parent.name), &summary);
        level.keep_hierarchy = true;

        let mut read: Vec<&Signal> = Vec::new();
        terms.iter().for_each(|term| {
            term.walk(&mut |expr| read.extend(expr.named_bits().map(|(signal, _)| signal)))
        });
        let read = read
            .into_iter()
            .unique_by(|signal| &signal.name)
            .sorted_by_key(|signal| &signal.name)
            .cloned()
            .collect_vec();

        let port_of =
            |signal: &Signal| Signal { name: format!("{}_i", signal.stem()).into(), ty: signal.ty };
        for signal in &read {
            level.input(&port_of(signal).name, signal.ty, &format!("the block's {}", signal.name));
        }
        let ty = Type::Vector(terms.len());
        let output = level.output("terms_o", ty, "this level's terms");
        level.section(comment);
        level.assign_bits(&output, terms.iter().map(|term| term.with_signals(&port_of)));
        read.iter().for_each(|signal| {
            level.leave_unread(&port_of(signal), signal.stem(), "This level does not need these.")
        });

        let wire = parent.signal(&format!("t{number}"), ty);
        parent.section(comment);
        parent.instance(
            &level,
            &format!("u_level{number}"),
            read.iter().chain([&wire]).map(Signal::all),
        );
        self.levels.push(level);
        wire.bits()
    }
}
