//! The decoder's first stage: the received word's value at each root, by Horner's rule.

use itertools::{Itertools, chain, iproduct};

use super::arithmetic::{scaled, scaled_term, total, weighted};
use super::framing::{Algebra, Shape};
use super::networks::Networks;
use crate::ir::{Domain, Expr, Module, Signal, Type, when};
use crate::spec::algebraic::ReedSolomon;

/// They are complete while a block's last word is at the input.
pub struct Syndromes {
    /// The block's data or check word, without padding.
    pub word: Signal,
    /// At each root in turn. A BCH code lacks the last, which the solver does not need.
    pub values: Vec<Signal>,
    /// Of all bits, in an extended code.
    pub parity: Option<Signal>,
}

impl Syndromes {
    /// At `takes`, `input` is word number `index` of its block, and at `arrived` the last.
    pub fn build(
        m: &mut Module,
        shape: &Shape,
        networks: &mut Networks,
        sync: &Domain,
        [takes, arrived]: [Signal; 2],
        input: Signal,
        index: Signal,
    ) -> Self {
        let (field, element) = (shape.field, Type::Vector(shape.field.width()));
        m.section(
            "Syndromes: each sN is the block's value at one root, up to and including this word. \
             The last word clears the registers.",
        );
        let word = m.define_if_new("unpadded", shape.trimmed(input, index, shape.trail));
        let coefficients = match shape.extended {
            true => {
                m.define("coefficients", shape.trimmed(input, index, shape.beyond_polynomial()))
            }
            false => word,
        };

        // Outside the enable, the clearing can join the reset, and costs no LUT for each bit.
        let keeps = |so_far: Signal, sum: Signal| {
            when(arrived, so_far.takes(0)).else_when(takes, so_far.takes(sum))
        };
        if let Some(code) = shape.wide() {
            let (earlier, values) = through_networks(m, networks, code, word);
            earlier.iter().zip(&values).for_each(|(&it, &sum)| m.update(sync, keeps(it, sum)));
            return Self { word, values, parity: None };
        }

        // A running sum is a wire, made from its own value at the word before.
        let mut updates = Vec::new();
        let mut running_sum = |m: &mut Module, name: &str, ty, next: &dyn Fn(Signal) -> Expr| {
            let so_far = m.signal(&format!("{name}_q"), ty);
            let sum = m.define(name, next(so_far));
            updates.push(keeps(so_far, sum));
            sum
        };
        let mut values = Vec::new();
        match shape.algebra {
            Algebra::ReedSolomon(rs) => {
                let word = shape.with_dual_basis().map_or(word, |rs| {
                    let elements = rs.basis_elements().into_iter().map(|it| field.word([it]));
                    m.define("element", total(word.bits().into_iter().zip(elements)))
                });
                for root in 0..rs.check_symbols {
                    let exponent = rs.root_exponent(root) as isize;
                    let next = |so_far| scaled(field, so_far, exponent) ^ word;
                    values.push(running_sum(m, &format!("s{root}"), element, &next));
                }
            }
            Algebra::Bch(_) => {
                for root in 1..2 * shape.corrects {
                    let (name, doublings) = (format!("s{root}"), root.trailing_zeros());
                    let next = |so_far| {
                        let earlier = weighted(field, so_far, (root * shape.width) as isize, 1);
                        total(chain!(earlier, weighted(field, coefficients, 0, root)))
                    };
                    // A binary word's value at a root's square is the square of its value there.
                    values.push(if doublings == 0 {
                        running_sum(m, &name, element, &next)
                    } else {
                        let odd = values[(root >> doublings) - 1];
                        m.define(&name, total(weighted(field, odd, 0, 1 << doublings)))
                    });
                }
            }
        }
        let with_word = |so_far: Signal| Expr::xor(chain!(so_far.bits(), word.bits()));
        let parity = shape.extended.then(|| running_sum(m, "parity", Type::Bit, &with_word));
        updates.into_iter().for_each(|update| m.update(sync, update));
        Self { word, values, parity }
    }

    pub fn any_is_nonzero(&self) -> Expr {
        Expr::or(self.values.iter().map(Signal::is_nonzero))
    }
}

/// A register for each root, and its value with a further `word` of several `symbols`.
fn through_networks(
    m: &mut Module,
    networks: &mut Networks,
    (code, symbols): (&ReedSolomon, usize),
    word: Signal,
) -> (Vec<Signal>, Vec<Signal>) {
    let (field, basis) = (&code.field, code.basis_elements());
    let register = |root: usize| m.signal(&format!("s{root}_q"), Type::Vector(field.width()));
    let earlier = (0..code.check_symbols).map(register).collect_vec();
    let word = m.define("symbols", word);
    let sum = |(root, &so_far): (usize, &Signal)| {
        let exponent = code.root_exponent(root);
        let weight = |(lane, &element): (usize, &usize)| {
            field.word([field.product(element, field.alpha_to(lane * exponent))])
        };
        let of_word = (word, iproduct!(0..symbols, &basis).map(weight).collect());
        (
            format!("s{root}"),
            vec![of_word, scaled_term(field, so_far, (symbols * exponent) as isize)],
        )
    };
    let sums = earlier.iter().enumerate().map(sum).collect_vec();
    let summary = "Horner's rule, a word at a time: syndromes so far, and with these symbols.";
    (earlier, networks.add(m, "syndromes", summary, &sums))
}
