//! Arithmetic in a field, as circuits.

use itertools::Itertools;

use super::networks::Term;
use crate::bits::Bits;
use crate::ir::{Expr, Module, Signal, Type, tie};
use crate::math::field::Field;
use crate::math::polynomial::written_out;

/// A bit, and what it adds to a sum when it is 1.
pub type Share = (Expr, Bits);

/// Vectors side by side, the first from bit 0.
pub fn side_by_side(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut parts = parts.into_iter().collect_vec();
    parts.reverse();
    if parts.len() == 1 { parts.remove(0) } else { Expr::Concat(parts) }
}

/// The number with these bits, from bit 0, as a vector of `width`.
pub fn widened(bits: &[Expr], width: usize) -> Expr {
    if bits.is_empty() { Expr::zeros(width) } else { Expr::vector(bits).zero_extended(width) }
}

/// The sum of `terms` as a balanced tree. Synthesis would leave a chain of XORs as deep as it is.
pub fn tree(terms: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    let sum = terms.into_iter().map(Into::into).tree_reduce(|a, b| Expr::xor([a, b]));
    sum.expect("a sum has a term")
}

/// The vector that the shares add up to.
pub fn total(shares: impl IntoIterator<Item = Share>) -> Expr {
    let shares = shares.into_iter().collect_vec();
    let row = |bit| Expr::xor(shares.iter().filter(|share| share.1.get(bit)).map(|share| &share.0));
    Expr::vector((0..shares[0].1.width()).map(row))
}

/// The shares of `bits` if bit i weighs alpha^(`first` + i `stride`).
pub fn weighted(field: &Field, bits: Signal, first: isize, stride: usize) -> Vec<Share> {
    let first = first.rem_euclid(field.order() as isize) as usize;
    let weight = |bit: usize| field.word([field.alpha_to(first + bit * stride)]);
    (0..bits.width()).map(|bit| (bits.bit(bit), weight(bit))).collect()
}

/// `element` times alpha^`exponent`, for a network.
pub fn scaled_term(field: &Field, element: Signal, exponent: isize) -> Term {
    (element, weighted(field, element, exponent, 1).into_iter().map(|share| share.1).collect())
}

/// `element` times alpha^`exponent`.
pub fn scaled(field: &Field, element: Signal, exponent: isize) -> Expr {
    total(weighted(field, element, exponent, 1))
}

/// The modules that a decoder needs many times, unless it only detects.
pub struct Operators {
    pub multiplier: Module,
    /// With one symbol in a word, the only table of inverses is in the decoder itself.
    inverter: Option<Module>,
}

impl Operators {
    pub fn new(name: &str, field: &Field, is_wide: bool) -> Self {
        let inverter = is_wide.then(|| inverter(name, field));
        Self { multiplier: multiplier(name, field), inverter }
    }

    /// A new wire with the inverse of `element`, or 0 for 0.
    pub fn inverse(&self, m: &mut Module, field: &Field, name: &str, element: Signal) -> Signal {
        let inverse = m.signal(name, element.ty);
        match &self.inverter {
            Some(it) => drop(m.instance(it, name, tie("a_i", element).tie("inverse_o", inverse))),
            None => look_up_inverse(m, field, inverse, element),
        }
        inverse
    }

    pub fn into_modules(self) -> impl Iterator<Item = Module> {
        [self.multiplier].into_iter().chain(self.inverter)
    }
}

fn inverter(name: &str, field: &Field) -> Module {
    let mut module = Module::new(
        format!("{name}_stream_inverter"),
        &format!("The inverses in the field of {}.", written_out(&field.polynomial())),
    );
    let a = module.input("a_i", Type::Vector(field.width()), "an element");
    let inverse = module.output("inverse_o", a.ty, "its inverse, or 0 for 0");
    look_up_inverse(&mut module, field, inverse, a);
    module
}

fn look_up_inverse(module: &mut Module, field: &Field, target: Signal, element: Signal) {
    let row = |exponent: usize| {
        let inverse = Expr::number(element.ty, field.alpha_to(field.order() - exponent));
        (field.alpha_to(exponent), inverse)
    };
    let rows = (0..field.order()).map(row).sorted_by_key(|row| row.0);
    module.table(target, element, rows.map(|(key, inverse)| (field.word([key]), inverse)), 0);
}

fn multiplier(name: &str, field: &Field) -> Module {
    let mut module = Module::new(
        format!("{name}_stream_multiplier"),
        &format!("Multiplies in the field of {}.", written_out(&field.polynomial())),
    );
    let (width, ty) = (field.width(), Type::Vector(field.width()));
    let a = module.input("a_i", ty, "a factor");
    let b = module.input("b_i", ty, "the other factor");
    let product = module.output("product_o", ty, "their product");
    module.section("aN is a_i times alpha^N.");
    let mut multiples = vec![a];
    for power in 1..width {
        multiples.push(module.define(&format!("a{power}"), scaled(field, multiples[power - 1], 1)));
    }
    module.section("The bits of b_i choose which of them are added.");
    let part = |(power, multiple): (usize, &Signal)| {
        let part = b.bit(power).choose(multiple, 0);
        module.define(&format!("part{power}"), part)
    };
    let sum = tree(multiples.iter().enumerate().map(part));
    module.assign(product, sum);
    module
}

/// A new wire that an instance of `multiplier` drives.
pub fn product(
    m: &mut Module,
    multiplier: &Module,
    name: &str,
    a: Signal,
    b: impl Into<Expr>,
) -> Signal {
    let product = m.signal(name, a.ty);
    m.instance(multiplier, name, tie("a_i", a).tie("b_i", b).tie("product_o", product));
    product
}
