//! The keys of the BCH and Reed-Solomon codes. `code/` builds their generators.

use itertools::Itertools;

pub use super::choices::SymbolBasis;
use super::fields::Fields;
use super::keys;
use super::limits::{MAX_BCH_ERRORS, MAX_FIELD_WIDTH, MAX_SYMBOL_WIDTH};
use super::polynomial;
use super::value;
use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::math::bch;
use crate::math::field::Field;
use crate::math::polynomial::written_out;
use crate::text::{count, grouped};

/// A narrow-sense binary BCH code: alpha^1 to alpha^(2 errors) are among the generator's roots.
#[derive(Clone, Debug)]
pub struct Bch {
    pub field: Field,
    pub errors: usize,
    /// Whether an overall parity bit is added.
    pub extended: bool,
}

#[derive(Clone, Debug)]
pub struct ReedSolomon {
    pub field: Field,
    pub check_symbols: usize,
    pub first_root: usize,
    pub root_step: usize,
    pub basis: SymbolBasis,
    /// Whether the stream decoder is told which symbols may be wrong.
    pub erasures: bool,
}

pub fn bch(data_width: usize, fields: &Fields) -> Result<Bch> {
    let errors = fields.require(keys::CORRECT, "2")?.count(1..=MAX_BCH_ERRORS)?;
    let least = bch::smallest_field_width(errors, data_width);
    if least > MAX_FIELD_WIDTH {
        let order = (1 << MAX_FIELD_WIDTH) - 1;
        let room = order - bch::roots(MAX_FIELD_WIDTH, errors).len();
        return Err(Error::input(format!(
            "the largest field gives codes of {} bits, too few to correct {errors} errors in {} \
             data bits",
            grouped(order),
            grouped(data_width)
        ))
        .fix(format!("use at most {} data bits, or correct fewer errors", grouped(room)))
        .at(fields.place(keys::DATA_WIDTH)));
    }
    let field = given_field(fields)?.unwrap_or_else(|| Field::smallest(least));
    if !bch::fits(field.width(), errors, data_width) {
        let (order, data) = (field.order(), count(data_width, "data bit"));
        return Err(Error::input(format!(
            "this field gives codes of {order} bits, too few to correct {} in {data}",
            count(errors, "error")
        ))
        .fix(format!("use a polynomial of degree {least}, or remove `field_polynomial`"))
        .at(fields.place(keys::FIELD_POLYNOMIAL)));
    }
    Ok(Bch { field, errors, extended: fields.value(keys::EXTENDED)? })
}

/// The code, and its number of data symbols.
pub fn reed_solomon(fields: &Fields) -> Result<(ReedSolomon, usize)> {
    let given = given_field(fields)?;
    let width = fields.value(keys::SYMBOL_WIDTH)?;
    let field = given.unwrap_or_else(|| Field::smallest(width));
    if field.width() != width {
        let degree = field.width();
        return Err(Error::input(format!(
            "`field_polynomial` has degree {degree}, but a symbol has {width} bits"
        ))
        .fix(format!("set `symbol_width` to the degree, from 3 to {MAX_SYMBOL_WIDTH}"))
        .at(fields.place(keys::FIELD_POLYNOMIAL)));
    }
    let order = field.order();
    let check_symbols = fields.required_value(keys::CHECK_SYMBOLS, "16")?;
    let data = fields.require(keys::DATA_SYMBOLS, "188")?;
    let data_symbols = data.count(1..=1 << MAX_SYMBOL_WIDTH)?;
    if data_symbols + check_symbols > order {
        return Err(data
            .error(format!(
                "{data_symbols} data and {check_symbols} check symbols are more than the {order} \
                 that symbols of {width} bits allow"
            ))
            .fix("use fewer symbols, or a larger `symbol_width`"));
    }
    let root_step = fields.get(keys::ROOT_STEP).map_or(Ok(1), |it| it.count(1..=order - 1))?;
    if let Some(factor) =
        (2..=root_step).find(|&n| root_step.is_multiple_of(n) && order.is_multiple_of(n))
    {
        return Err(Error::input(format!(
            "`root_step` and {order} share the factor {factor}, so positions would repeat"
        ))
        .fix("use a step that shares none, such as 1")
        .at(fields.place(keys::ROOT_STEP)));
    }
    let first_root = fields.get(keys::FIRST_ROOT).map_or(Ok(0), |it| it.count(0..=order - 1))?;
    let (basis, erasures) = (basis(&field, check_symbols, fields)?, fields.value(keys::ERASURES)?);
    Ok((ReedSolomon { field, check_symbols, first_root, root_step, basis, erasures }, data_symbols))
}

pub fn symbols_per_clock(code: &ReedSolomon, fields: &Fields) -> Result<usize> {
    let symbols = fields.value(keys::SYMBOLS_PER_CLOCK)?;
    if symbols > 1 && code.erasures {
        let fix = "remove one of them: the decoder notes only one erasure in a clock";
        fields.forbid(keys::SYMBOLS_PER_CLOCK, "`erasures`", fix)?;
    }
    if symbols > 1 && fields.value(keys::SYMBOL_INTERLEAVE)? > 1 {
        let fix = "remove one of them: all symbols of a word must be of one codeword. For \
                   interleaving at this rate, give each codeword a codec of its own";
        fields.forbid(keys::SYMBOLS_PER_CLOCK, "`symbol_interleave`", fix)?;
    }
    Ok(symbols)
}

fn basis(field: &Field, check_symbols: usize, fields: &Fields) -> Result<SymbolBasis> {
    const CCSDS_FIELD: u128 = 0x187;
    let basis = fields.value(keys::SYMBOL_BASIS)?;
    if basis == SymbolBasis::Ccsds && field.polynomial().low_u128() != CCSDS_FIELD {
        return Err(Error::input(format!(
            "CCSDS's dual basis is that of the field {CCSDS_FIELD:#x}, not of {:#x}",
            field.polynomial().low_u128()
        ))
        .fix(format!(
            "use symbols of 8 bits with `field_polynomial: {CCSDS_FIELD:#x}`. CCSDS's roots also \
             need `root_step: 11` and `first_root: {}`",
            128 - check_symbols / 2
        ))
        .at(fields.place(keys::SYMBOL_BASIS)));
    }
    Ok(basis)
}

fn given_field(fields: &Fields) -> Result<Option<Field>> {
    let Some(key) = fields.get(keys::FIELD_POLYNOMIAL) else { return Ok(None) };
    read_field(key).map(Some).map_err(|error| match readings_in_hex(key) {
        Some(fix) => error.fix(fix),
        None => error,
    })
}

/// How to write a field polynomial that was typed as bare digits: MATLAB gives them in decimal, and
/// books in octal. Readings that are not primitive are left out if there is one that is.
fn readings_in_hex(key: value::Field) -> Option<String> {
    let typed = key.text().ok()?;
    let readings = [("decimal", 10), ("octal", 8), ("hex", 16)].into_iter();
    let readings = readings
        .filter_map(|(base, radix)| Some((base, usize::from_str_radix(typed, radix).ok()?)));
    let (primitive, others): (Vec<_>, Vec<_>) = readings
        .filter(|(_, value)| (4..2 << MAX_FIELD_WIDTH).contains(value))
        .partition(|&(_, value)| Field::new(value).is_some());
    // Beyond `11`, which is no field in binary, 0 and 1 are meant as bits.
    let is_in_bits = typed.len() > 2 && Bits::from_binary(typed).is_some();
    let offered = if primitive.is_empty() { others } else { primitive };
    let mut offers = offered
        .iter()
        .map(|(base, value)| format!("if it is {base}, write `field_polynomial: {value:#x}`"));
    (!is_in_bits && !offered.is_empty()).then(|| offers.join("; "))
}

fn read_field(key: value::Field) -> Result<Field> {
    let terms = polynomial::with_top_term(key)?;
    let degree = terms.width() - 1;
    if !(2..=MAX_FIELD_WIDTH).contains(&degree) {
        return Err(key
            .error(format!("this field polynomial has degree {degree}"))
            .fix(format!("use one of degree 2 to {MAX_FIELD_WIDTH}, with its top term")));
    }
    Field::new(terms.low_u128() as usize).ok_or_else(|| {
        key.error(format!(
            "{} is not primitive: the powers of x do not reach every element",
            written_out(&terms)
        ))
        .fix(format!(
            "write it with its top term; {:#x} is a primitive one of degree {degree}",
            Field::smallest(degree).polynomial().low_u128()
        ))
    })
}
