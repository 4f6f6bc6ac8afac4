//! Two or three errors of a BCH code, by trying each bit's locator in the locator polynomial.

use itertools::Itertools;

use super::element::{Element, added};
use super::findings::Roots;
use super::wires;
use crate::circuit::linear::Rows;
use crate::circuit::terms::Built;
use crate::error::Result;
use crate::ir::{Expr, Module, Signal};
use crate::math::field::Field;
use crate::math::matrix::Matrix;
use crate::optimize::{Length, MOST_ROWS_TO_SHARE};
use crate::spec::style::{Goal, Style};

/// Whether to flip each of `length` bits. `accept` says whether to flip any.
pub fn search(
    built: &mut Built,
    field: &Field,
    sums: &mut [Element],
    length: usize,
    style: Style,
    accept: impl FnOnce(&mut Module, Roots) -> Signal,
) -> Result<Vec<Expr>> {
    let module = &mut built.module;
    let [s1, s3, higher @ ..] = sums else { unreachable!("there is a power sum for each error") };
    module.section("d = s1^3 + s3 is 0 with one error, and not with two or three.");
    let square = s1.squared(module);
    let d = added(&[s1.times(module, &square), s3.wire.bits()]);
    let mut d = Element::define(module, field, "d", d);
    let several = module.define("several", d.is_nonzero());

    let (hits, roots) = if let [s5] = higher {
        module.section("e = s1^2 s3 + s5 is 0 with one error too.");
        let e = added(&[s3.times(module, &square), s5.wire.bits()]);
        let e = module.define_bits("e", e);
        module.section(
            "The locators are the roots of d X^3 + c2 X^2 + c1 X + c0, with c2 = s1 d, c1 = e and \
             c0 = d^2 + s1 c1. With one error c1 is made 1, which leaves X + s1.",
        );
        let mut c1 = e.bits();
        c1[0] = e.bit(0) | !several;
        let mut c1 = Element::define(module, field, "c1", c1);
        let c2 = s1.times(module, &d.wire.bits());
        let mut c2 = Element::define(module, field, "c2", c2);
        let c0 = added(&[d.squared(module), s1.times(module, &c1.wire.bits())]);
        let mut c0 = Element::define(module, field, "c0", c0);
        let hits = roots_of(built, field, &mut [&mut c0, &mut c1, &mut c2, &mut d], length, style)?;
        let [one, two, three] = wires::at_least(&mut built.module, "roots", &hits);
        let found = !several & !e.is_nonzero() & one | !c0.is_nonzero() & two | three;
        let is_full = several & c0.is_nonzero();
        (hits, Roots { found, is_odd: c0.is_nonzero(), is_full })
    } else {
        module.section("The locators are the roots of s1 X^2 + c1 X + d, with c1 = s1^2.");
        let mut c1 = Element::define(module, field, "c1", square);
        let hits = roots_of(built, field, &mut [&mut d, &mut c1, s1], length, style)?;
        let [one, two] = wires::at_least(&mut built.module, "roots", &hits);
        let found = s1.is_nonzero() & (!several & one | two);
        (hits, Roots { found, is_odd: !several, is_full: several.into() })
    };
    let accepted = accept(&mut built.module, roots);
    Ok(hits.into_iter().map(|hit| accepted & hit).collect())
}

/// Whether each of the first `length` powers of alpha is a root. The lowest coefficient is first.
fn roots_of(
    built: &mut Built,
    field: &Field,
    coefficients: &mut [&mut Element],
    length: usize,
    style: Style,
) -> Result<Vec<Signal>> {
    let optimised = optimised_values(built, field, coefficients, length, style)?;
    let module = &mut built.module;
    module.section("The polynomial at each bit's locator.");
    let is_root = |power: usize| {
        let value = optimised.as_ref().map(|values| values[power].clone()).unwrap_or_else(|| {
            let terms = coefficients.iter_mut().enumerate();
            let terms = terms.map(|(degree, factor)| factor.times_alpha_to(module, degree * power));
            added(&terms.collect_vec())
        });
        module.define(&format!("root{power}"), !Expr::or(value))
    };
    let hits = (0..length).map(is_root).collect();
    module.section("How many roots the word has: a name that ends in ge2 means 2 or more.");
    Ok(hits)
}

/// The polynomial at each power, if one network holds all these values. Several networks would
/// each build again the XORs that an [`Element`] names once.
fn optimised_values(
    built: &mut Built,
    field: &Field,
    coefficients: &[&mut Element],
    length: usize,
    style: Style,
) -> Result<Option<Vec<Vec<Expr>>>> {
    let (m, style) = (field.width(), wires::inner_style(style));
    if style.goal == Goal::None || length * m > MOST_ROWS_TO_SHARE {
        return Ok(None);
    }
    let column = |(degree, bit): (usize, usize)| {
        field.word((0..length).map(|power| field.product(1 << bit, field.alpha_to(degree * power))))
    };
    let columns = (0..coefficients.len()).cartesian_product(0..m).map(column).collect();
    let matrix = Matrix::from_columns(length * m, columns);
    let inputs = coefficients.iter().flat_map(|factor| factor.wire.bits()).collect();
    let rows = Rows { length: Length::Brief, ..Rows::new(inputs, &matrix) };
    Ok(Some(rows.equations(built, style)?.chunks(m).map(<[Expr]>::to_vec).collect()))
}
