//! The syndrome block of a block code.

use super::linear::{self, Rows};
use super::terms::Built;
use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::{Module, Type};
use crate::spec::block::Family;
use crate::spec::style::{Goal, Style};
use crate::text::count;

pub fn build(name: &str, code: &BlockCode, style: Style) -> Result<Built> {
    let (r, n) = (code.check_width(), code.code_width());
    let row = linear::row_noun(code);
    let summary = format!("Rechecks the {} of a received word. Combinational.", count(r, row));
    let mut module = Module::new(format!("{name}_syndrome"), &summary);
    let code_i = module.input("code_i", Type::Vector(n), "received word");
    let address = linear::address_input(&mut module, code, "where it was asked for");
    let syndrome_o = module.output("syndrome_o", Type::Vector(r), meaning(code));

    let inverted = code.syndrome(&Bits::zeros(n));
    // The corrector follows, so a level more here would lengthen the longest path of all.
    let is_ours_to_choose = style.goal == Goal::Area && style.max_depth.is_none();
    let style = if is_ours_to_choose { Style { goal: Goal::Speed, ..style } } else { style };
    let mut built = Built::from(module);
    let matrix = code.checker.beside(&code.address_checker());
    let rows = Rows {
        inverted: inverted.clone(),
        structure: linear::structure_of(code),
        ..Rows::new([code_i.bits(), address].concat(), &matrix)
    };
    let equations = rows.equations(&mut built, style)?;
    built.module.section(&if inverted.is_zero() {
        format!("A {row} fails when its number of ones is odd.")
    } else {
        format!("A {row} fails when its number of ones is odd or, where it is inverted, even.")
    });
    built.module.assign_bits(syndrome_o, equations);
    Ok(built)
}

/// The comment on a syndrome output.
fn meaning(code: &BlockCode) -> &'static str {
    match code.family {
        Family::Parity { .. } => "1 for each group that fails",
        Family::Hamming { overall: None, .. } => "0, or one wrong bit's position",
        Family::Hamming { .. } => "overall check, then a position",
        Family::Hsiao | Family::Matrix { .. } => "0, or one wrong bit's column",
        Family::Daec { .. } => "0, or the XOR of the wrong bits' columns",
        Family::Product { .. } => "all data, then columns, then rows that fail",
        Family::ReedSolomon(_) => "the word's value at each root",
        ref family if code.reflect && family.has_overall_parity() => {
            "overall check, then the remainder, mirrored"
        }
        _ if code.reflect => "the word modulo g(x), mirrored",
        ref family if family.has_overall_parity() => "overall check, then the word modulo g(x)",
        Family::Cyclic { .. } | Family::Bch(_) | Family::Golay { .. } => "the word modulo g(x)",
    }
}
