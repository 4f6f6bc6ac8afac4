//! Picks the way in which a code finds its wrong bits.

use super::findings::Located;
use super::{bch, determinants, golay, product, symbol, table};
use crate::circuit::terms::Built;
use crate::code::block::BlockCode;
use crate::code::reflection::mirror_checks;
use crate::error::Result;
use crate::ir::Signal;
use crate::spec::block::Family;
use crate::spec::limits::{MAX_PARALLEL_WIDTH, MAX_STREAMED_SYMBOL_WIDTH};
use crate::spec::style::Style;

/// `None` for a code whose corrector need only compare the syndrome with each column.
pub fn errors(
    built: &mut Built,
    code: &BlockCode,
    syndrome: Signal,
    style: Style,
) -> Result<Option<Located>> {
    let module = &mut built.module;
    Ok(Some(match (&code.family, code.corrects) {
        (_, 0) => return Ok(None),
        (Family::Product { rows, columns }, _) => {
            product::locate(module, *rows, *columns, syndrome)
        }
        (Family::ReedSolomon(family), 1)
            if code.data_width() <= MAX_PARALLEL_WIDTH
                && family.field.width() <= MAX_STREAMED_SYMBOL_WIDTH =>
        {
            symbol::locate(module, family, code.code_width(), syndrome)
        }
        (Family::ReedSolomon(family), errors) => {
            determinants::locate(built, family, errors, code.code_width(), syndrome)
        }
        (_, 1) => return Ok(None),
        (Family::Bch(family), _) => by_powers(built, code, syndrome, |built, remainder| {
            bch::locate(built, family, code, remainder, style)
        })?,
        (Family::Golay { extended }, _) => by_powers(built, code, syndrome, |built, remainder| {
            golay::locate(built, code, *extended, remainder, style)
        })?,
        _ => table::locate(module, code, syndrome),
    }))
}

/// For a `locate` that counts the syndrome, the check bits and the data from their lowest power.
fn by_powers(
    built: &mut Built,
    code: &BlockCode,
    syndrome: Signal,
    locate: impl FnOnce(&mut Built, Signal) -> Result<Located>,
) -> Result<Located> {
    if !code.reflect {
        return locate(built, syndrome);
    }
    let mut bits = syndrome.bits();
    mirror_checks(&code.family, &mut bits);
    built.module.section("The syndrome with its remainder mirrored back, so that bit N is x^N.");
    let remainder = built.module.define_bits("unreflected", bits);
    let mut located = locate(built, remainder)?;
    let (checks, data) = located.wrong.split_at_mut(code.check_width());
    mirror_checks(&code.family, checks);
    data.reverse();
    Ok(located)
}
