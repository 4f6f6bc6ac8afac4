//! The encoder of a block code.

use super::linear::{self, Rows};
use super::lookup;
use super::terms::Built;
use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::{Expr, Module, Type};
use crate::spec::block::Family;
use crate::spec::style::Style;
use crate::text::count;

pub fn build(name: &str, code: &BlockCode, style: Style) -> Result<Built> {
    let (k, r, n) = (code.data_width(), code.check_width(), code.code_width());
    let summary =
        format!("Adds {} to {}. Combinational.", count(r, "check bit"), count(k, "data bit"));
    let mut module = Module::new(format!("{name}_encoder"), &summary);
    let data_i = module.input("data_i", Type::Vector(k), "word to protect");
    let address = linear::address_input(&mut module, code, "where it will be stored");
    let code_o = module.output("code_o", Type::Vector(n), "codeword to store or send");

    if code.rom {
        module.section("The codeword of each data word.");
        let words = (0..1 << k).map(|data| Bits::from_u128(k, data));
        let rows: Vec<_> = words.map(|data| (data.clone(), code.codeword(&data))).collect();
        let codeword = lookup::define(&mut module, "codeword", data_i, n, &rows);
        module.section("");
        module.assign(code_o, codeword);
        return Ok(module.into());
    }
    let offset = code.offset();
    let inverted = offset.gather(&code.check_positions);
    let comment = check_comment(code, inverted.weight());
    let mut built = Built::from(module);
    let matrix = code.encoder.beside(&code.address.encoder);
    let rows = Rows {
        inverted,
        structure: linear::structure_of(code),
        ..Rows::new([data_i.bits(), address].concat(), &matrix)
    };
    let equations = rows.equations(&mut built, style)?;
    let module = &mut built.module;
    module.section(&comment);
    let checks = if matches!(code.family, Family::Hamming { .. }) {
        let named = code.check_names().into_iter().zip(equations);
        named.map(|(name, equation)| module.define(&name, equation).into()).collect()
    } else {
        module.define_bits("check", equations).bits()
    };

    let data_mask = offset.gather(&code.data_positions);
    module.section("The mask inverts some data bits too.");
    let data = module.define_if_new("masked", linear::masked(data_i, &data_mask));

    let mut placed: Vec<(&usize, Expr)> = code.data_positions.iter().zip(data.bits()).collect();
    placed.extend(code.check_positions.iter().zip(checks));
    placed.sort_by_key(|(position, _)| *position);
    module.section(&format!("Bit {} is on the left, bit 0 on the right.", n - 1));
    module.assign(code_o, Expr::vector(placed.into_iter().map(|(_, bit)| bit)));
    Ok(built)
}

fn check_comment(code: &BlockCode, inverted: usize) -> String {
    let row = linear::row_noun(code);
    let mut comment = match inverted {
        0 => format!("Each check bit makes the number of ones in its {row} even."),
        all if all == code.check_width() && row == "group" => {
            format!("Each check bit makes the number of ones in its {row} odd.")
        }
        _ => format!(
            "Each check bit makes the number of ones in its {row} even, before any inversion."
        ),
    };
    if matches!(code.family, Family::Hamming { overall: Some(_), .. }) {
        comment += " For p0 that row is the whole word: a data bit cancels out of it when an odd \
                    number of the other check bits cover that bit.";
    }
    if code.reduced_rows().is_some() {
        comment += " That row is the sum of those rows above in which the other check bits cancel.";
    }
    comment
}
