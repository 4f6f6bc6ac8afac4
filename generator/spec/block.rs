//! The keys of the block codes.

use super::fields::Fields;
use super::lanes::{self, Lanes};
use super::limits::MAX_CHECK_BITS;
use super::polynomial;
use super::value::Field;
use crate::bits::Bits;
use crate::error::Result;

/// An end of the codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Msb,
    Lsb,
}

const ENDS: [(&str, End); 2] = [("msb", End::Msb), ("lsb", End::Lsb)];

/// How a parity's XOR gates are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    Tree,
    Chain,
}

#[derive(Clone, Debug)]
pub enum Family {
    Parity {
        odd: bool,
        group: usize,
        structure: Structure,
    },
    /// `overall` is where SEC-DED has its overall parity bit.
    Hamming {
        classic: bool,
        overall: Option<End>,
    },
    Hsiao,
    Matrix {
        masks: Vec<Bits>,
        check_positions: Option<Vec<usize>>,
    },
    /// `generator` has its top term.
    Cyclic {
        generator: Bits,
    },
}

impl Family {
    /// The number of check bits for `data_width` data bits.
    pub fn check_width(&self, data_width: usize) -> usize {
        let hamming = || (2..).find(|&r| (1_usize << r) > data_width + r).unwrap_or_default();
        match self {
            Self::Parity { group, .. } => data_width.div_ceil(*group),
            Self::Hamming { overall: None, .. } => hamming(),
            Self::Hamming { .. } | Self::Hsiao => hamming() + 1,
            Self::Matrix { masks, .. } => masks.len(),
            Self::Cyclic { generator } => generator.width() - 1,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Invert {
    Mask(Bits),
    Auto,
}

#[derive(Clone, Debug)]
pub struct BlockSpec {
    pub family: Family,
    pub lanes: Lanes,
    pub check_bits: End,
    pub correct: usize,
    pub invert: Invert,
    pub xor_mask: Bits,
    pub corrected_code: bool,
    /// `decode: minimal`.
    pub minimal: bool,
}

pub fn read(code: &str, data_width: usize, fields: &Fields) -> Result<BlockSpec> {
    let lanes = lanes::read(fields, data_width)?;
    let data_width = data_width / lanes.count();
    let family = match code {
        "parity" => parity(data_width, fields)?,
        "hamming" => hamming(fields)?,
        "sec" => Family::Hamming { classic: false, overall: None },
        "matrix" => matrix(data_width, fields)?,
        "cyclic" => Family::Cyclic { generator: polynomial::read(fields, false)? },
        _ => Family::Hsiao,
    };
    let check_width = family.check_width(data_width);
    let mask = |field: Option<Field>, width, counted| {
        field.map_or(Ok(Bits::zeros(width)), |field| field.mask(width, counted))
    };
    let invert = match fields.get("invert") {
        Some(field) if field.text().is_ok_and(|text| text.eq_ignore_ascii_case("auto")) => {
            Invert::Auto
        }
        field => Invert::Mask(mask(field, check_width, "check bits")?),
    };
    let usual_end = if code == "cyclic" { End::Lsb } else { End::Msb };
    Ok(BlockSpec {
        check_bits: fields.get("check_bits").map_or(Ok(usual_end), |field| field.choice(&ENDS))?,
        correct: correct(&family, fields)?,
        invert,
        xor_mask: mask(fields.get("xor_mask"), data_width + check_width, "bits in the codeword")?,
        corrected_code: fields.flag("corrected_code")?,
        minimal: fields.choice("decode", &[("strict", false), ("minimal", true)])?,
        family,
        lanes,
    })
}

fn correct(family: &Family, fields: &Fields) -> Result<usize> {
    let (usual, most, reason) = match family {
        Family::Parity { .. } => (0, 0, "parity cannot tell which bit is wrong"),
        Family::Hamming { .. } | Family::Hsiao => (1, 1, "this code corrects at most one error"),
        Family::Matrix { .. } => (1, 1, "eccrtl corrects at most one error with a matrix"),
        Family::Cyclic { .. } => (0, 1, "eccrtl corrects at most one error with a cyclic code"),
    };
    let Some(field) = fields.get("correct") else { return Ok(usual) };
    match field.count(0..=MAX_CHECK_BITS)? {
        wanted if wanted <= most => Ok(wanted),
        wanted => {
            Err(field.error(format!("`correct` cannot be {wanted}: {reason}")).fix(match most {
                0 => "remove `correct`, or use `code: hamming`",
                _ => "use `correct: 1`, or `correct: 0` to detect only",
            }))
        }
    }
}

fn parity(data_width: usize, fields: &Fields) -> Result<Family> {
    let group =
        fields.get("group").map(|field| field.count(1..=super::limits::MAX_BLOCK_DATA_WIDTH));
    Ok(Family::Parity {
        odd: fields.choice("parity", &[("even", false), ("odd", true)])?,
        group: group.transpose()?.map_or(data_width, |group| group.min(data_width)),
        structure: fields
            .choice("structure", &[("tree", Structure::Tree), ("chain", Structure::Chain)])?,
    })
}

fn hamming(fields: &Fields) -> Result<Family> {
    let protection = fields.require("protection", "sec` or `protection: secded")?;
    let secded = protection.choice(&[("sec", false), ("secded", true)])?;
    let classic = fields.choice("layout", &[("classic", true), ("systematic", false)])?;
    if classic {
        let fix =
            "add `layout: systematic`; the classic layout puts check bits at the powers of two";
        fields.forbid("check_bits", "the classic layout", fix)?;
    }
    if !secded {
        fields.forbid(
            "overall_parity",
            "`protection: sec`",
            "use `protection: secded`, which has that bit",
        )?;
    }
    Ok(Family::Hamming {
        classic,
        overall: secded.then_some(fields.choice("overall_parity", &ENDS)?),
    })
}

fn matrix(data_width: usize, fields: &Fields) -> Result<Family> {
    const EXAMPLE: &str = "[0xb, 0xd, 0xe]";
    let field = fields.require("masks", EXAMPLE)?;
    let items = field.list(EXAMPLE)?;
    let rows = items.len();
    if rows > MAX_CHECK_BITS {
        return Err(field
            .error(format!("there are {rows} masks"))
            .fix(format!("use at most {MAX_CHECK_BITS}")));
    }
    let masks =
        items.iter().map(|item| item.mask(data_width, "data bits")).collect::<Result<_>>()?;
    let Some(field) = fields.get("check_positions") else {
        return Ok(Family::Matrix { masks, check_positions: None });
    };
    fields.forbid("check_bits", "`check_positions`", "remove one of them")?;
    let positions = field.distinct_indices(data_width + rows)?;
    if positions.len() != rows {
        return Err(field
            .error(format!(
                "`check_positions` has {} items, but `masks` has {rows}",
                positions.len()
            ))
            .fix("give one position for each mask"));
    }
    Ok(Family::Matrix { masks, check_positions: Some(positions) })
}
