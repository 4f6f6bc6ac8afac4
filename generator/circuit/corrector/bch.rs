//! The corrector of a BCH code for two or three errors.

use itertools::Itertools;

use super::element::Element;
use super::findings::{Located, Roots};
use super::{quadratic, root_search};

use crate::circuit::linear::Rows;
use crate::circuit::terms::Built;
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::{Expr, LOW, Module, Signal};
use crate::math::matrix::Matrix;
use crate::spec::algebraic::Bch;
use crate::spec::limits::MAX_PARALLEL_WIDTH;
use crate::spec::style::{Goal, Style};

/// Solving grows with the field, and a search with the word. So a long word is solved in a wider
/// field than a short one.
const WIDEST_SOLVED: usize = 12;

/// Whether the corrector is a `LinearSearch`, and none of [`locate`]'s.
pub fn has_linear_search(family: &Bch, code: &BlockCode, style: Style) -> bool {
    let is_too_wide = is_long(code) && family.field.width() > WIDEST_SOLVED;
    family.errors == 2 && (style.goal == Goal::Speed || is_too_wide)
}

fn is_long(code: &BlockCode) -> bool {
    code.data_width() > MAX_PARALLEL_WIDTH
}

pub fn locate(
    built: &mut Built,
    family: &Bch,
    code: &BlockCode,
    syndrome: Signal,
    style: Style,
) -> Result<Located> {
    let (field, degree) = (&family.field, family.generator().width() - 1);
    let length = degree + code.data_width();
    let mut sums = power_sums(built, family, &syndrome.bits()[..degree], style)?;
    let mut verdict = None;
    let accept =
        |module: &mut Module, roots| verdict.insert(judge(module, family, syndrome, roots)).0;
    let is_solved =
        family.errors == 2 && (is_long(code) || field.width() <= quadratic::WIDEST_TABLE);
    let mut wrong = if is_solved {
        quadratic::solve(built, field, &mut sums, length, accept)
    } else {
        root_search::search(built, field, &mut sums, length, style, accept)?
    };
    let (accepted, overall) = verdict.expect("each solver has its roots judged");
    if family.extended {
        wrong.insert(degree, overall.into());
    }
    let module = &mut built.module;
    module.section("");
    let corrected = module.define("found", accepted | overall).into();
    Ok(Located { wrong, corrected })
}

/// The remainder's values at alpha, alpha^3 and perhaps alpha^5.
fn power_sums(
    built: &mut Built,
    family: &Bch,
    remainder: &[Expr],
    style: Style,
) -> Result<Vec<Element>> {
    let (field, m) = (&family.field, family.field.width());
    let powers = || (1..2 * family.errors).step_by(2);
    let column = |bit: usize| field.word(powers().map(|power| field.alpha_to(power * bit)));
    let height = family.errors * m;
    let matrix = Matrix::from_columns(height, (0..remainder.len()).map(column).collect());
    let equations = Rows::new(remainder.to_vec(), &matrix).equations(built, style)?;
    built.module.section(
        "An error in the term x^p has the locator X = alpha^p. The remainder's value at alpha^j \
         is sj, the sum of X^j over all errors. Below, s1_x5 is the XOR of s1 under mask 0x5.",
    );
    let sum = |(power, bits): (usize, &[Expr])| {
        Element::define(&mut built.module, field, &format!("s{power}"), bits.to_vec())
    };
    Ok(powers().zip(equations.chunks(m)).map(sum).collect_vec())
}

/// Whether to flip the bits that the roots name, and whether to flip any overall parity bit.
fn judge(module: &mut Module, family: &Bch, syndrome: Signal, roots: Roots) -> (Signal, Signal) {
    module.section("Nothing is flipped unless every root names a bit of the word.");
    let found = module.define("all_inside", roots.found);
    if !family.extended {
        return (found, LOW);
    }
    module.section("If the roots do not explain the overall check, its own bit is one more error.");
    let top = syndrome.width() - 1;
    let stray = module.define("one_more", syndrome.bit(top) ^ roots.is_odd);
    let accepted = module.define("accepted", found & !(stray & roots.is_full));
    let alone = syndrome.bit(top) & !syndrome.gather(0..top).is_nonzero();
    (accepted, module.define("overall_wrong", accepted & stray | alone))
}
