//! The decoder's first stage: the received word's value at each root, by Horner's rule.

use super::arithmetic::{scaled, total, weighted};
use super::control::Counter;
use super::framing::{Algebra, Shape};
use crate::circuit::clocking::Clocking;
use crate::ir::{Expr, Module, Signal, Type};

/// They are complete while a block's last word is at the input.
pub struct Syndromes {
    /// The block's data or check word, without padding.
    pub word: Signal,
    /// At each root in turn. A BCH code lacks the last, which the solver does not need.
    pub values: Vec<Signal>,
    /// Of all bits, in an extended code.
    pub parity: Option<Signal>,
}

/// `taking` is enabled when `input`, word number `index` of its block, is taken.
pub fn build(
    module: &mut Module,
    shape: &Shape,
    taking: &Clocking,
    input: &Signal,
    index: &Counter,
) -> Syndromes {
    let field = shape.field;
    module.section(
        "Syndromes: each sN is the block's value at one root, up to and including this word. The \
         last word clears the registers.",
    );
    let word = match shape.lead + shape.trail {
        0 => input.clone(),
        _ => module.define("unpadded", shape.trimmed(input, &index.value, shape.trail)),
    };
    let coefficients = match shape.extended {
        true => module
            .define("coefficients", shape.trimmed(input, &index.value, shape.beyond_polynomial())),
        false => word.clone(),
    };
    let mut updates = Vec::new();
    let mut running = |module: &mut Module, name: &str, ty, next: &dyn Fn(&Signal) -> Expr| {
        let register = module.signal(&format!("{name}_q"), ty);
        let sum = module.define(name, next(&register));
        updates.push((register, sum.all()));
        sum
    };
    let ty = Type::Vector(field.width());
    let mut values: Vec<Signal> = Vec::new();
    match shape.algebra {
        Algebra::ReedSolomon(rs) => {
            for root in 0..rs.check_symbols {
                let exponent = rs.root_exponent(root) as isize;
                let next = |sum: &Signal| Expr::xor([scaled(field, sum, exponent), word.all()]);
                values.push(running(module, &format!("s{root}"), ty, &next));
            }
        }
        Algebra::Bch(_) => {
            for root in 1..2 * shape.corrects {
                let (name, doublings) = (format!("s{root}"), root.trailing_zeros());
                let next = |sum: &Signal| {
                    let earlier = weighted(field, sum, (root * shape.width) as isize, 1);
                    total(earlier.into_iter().chain(weighted(field, &coefficients, 0, root)))
                };
                // A binary word's value at a root's square is the square of its value there.
                values.push(if doublings == 0 {
                    running(module, &name, ty, &next)
                } else {
                    let odd = &values[(root >> doublings) - 1];
                    module.define(&name, total(weighted(field, odd, 0, 1 << doublings)))
                });
            }
        }
    }
    let with_word = |sum: &Signal| Expr::xor(std::iter::once(sum.all()).chain(word.bits()));
    let parity = shape.extended.then(|| running(module, "parity", Type::Bit, &with_word));
    for (register, sum) in updates {
        let next = index.at_end.clone().choose(Expr::number(register.ty, 0), sum);
        taking.cleared(module, &register, next);
    }
    Syndromes { word, values, parity }
}
