//! Small pieces that the correctors share.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::circuit::terms::Built;
use crate::ir::{Expr, Module, Statement};
use crate::spec::style::{Goal, Style, Target};

/// The style of a linear map deep inside a corrector. There a network of LUT4s measures larger or
/// deeper than plain sums, and kept levels stop synthesis from merging it with the logic around it.
pub fn inner_style(style: Style) -> Style {
    let goal = if style.target == Target::Lut4 { Goal::None } else { style.goal };
    Style { goal, preserve: false, ..style }
}

/// Whether at least 1, 2 and so on up to `N` of `bits` are high. Vectors count place by place.
pub fn at_least<const N: usize>(
    module: &mut Module,
    name: &str,
    bits: impl IntoIterator<Item = impl Into<Expr>>,
) -> [Expr; N] {
    let mut counts = bits.into_iter().map(|bit| vec![bit.into()]).collect_vec();
    let (mut group, mut number) = (4, 0);
    while counts.len() > 1 {
        let is_last = counts.len() <= group;
        let add = |parts: &[Vec<Expr>]| {
            if let [only] = parts {
                return only.clone();
            }
            let stem = if is_last { name.to_owned() } else { format!("{name}_part{number}") };
            number += 1;
            let most = parts.iter().map(Vec::len).sum::<usize>().min(N);
            let wire =
                |least| module.define(&format!("{stem}_ge{least}"), reaches(parts, least)).into();
            (1..=most).map(wire).collect()
        };
        counts = counts.chunks(group).map(add).collect();
        group = 3;
    }
    let total = counts.pop().unwrap_or_default();
    std::array::from_fn(|index| total.get(index).cloned().unwrap_or(Expr::Level(false)))
}

/// Whether the counts in `parts` add up to `least` or more.
fn reaches(parts: &[Vec<Expr>], least: usize) -> Expr {
    let shares = parts.iter().map(|part| (0..=part.len()).rev()).multi_cartesian_product();
    let product = |shares: Vec<usize>| {
        let needed = parts.iter().zip(shares).filter(|(_, share)| *share > 0);
        Expr::and(needed.map(|(part, share)| &part[share - 1]))
    };
    Expr::or(shares.filter(|shares| shares.iter().sum::<usize>() == least).map(product))
}

/// `bits`, after a module of plain wires that synthesis keeps, as it keeps the corrector itself.
///
/// Yosys has a SAT solver look for an input that sets each gate which random inputs leave low.
/// Through products of field elements, or a syndrome's XORs, that takes it many minutes.
pub fn set_apart(built: &mut Built, name: &str, bits: Vec<Expr>) -> Vec<Expr> {
    built.module.keep_hierarchy = true;
    if bits.is_empty() {
        return bits;
    }
    let bits = built.module.define_bits(name, bits).bits();
    built.add_level("Wires alone. Yosys is far quicker if it takes each side on its own.", bits)
}

/// Removes the wires that no output depends on, and marks the unread bits of the others.
pub fn prune(module: &mut Module) {
    let mut read = FxHashSet::from_iter(module.ports.iter().map(|port| port.signal.name));
    for section in module.sections.iter_mut().rev() {
        section.statements.reverse();
        section.statements.retain(|statement| {
            if let Statement::Assign { target, .. } = statement
                && target.named_bits().is_some_and(|(wire, _)| !read.contains(wire.name))
            {
                return false;
            }
            for source in statement.sources() {
                source.visit_signals(&mut |wire, _| _ = read.insert(wire.name));
            }
            true
        });
        section.statements.reverse();
    }
    module.signals.retain(|wire| read.contains(wire.name));
    for wire in module.signals.clone().into_iter().filter(|wire| wire.width() > 1) {
        module.leave_unread(wire, wire.name, "No output depends on these.");
    }
}
