//! The families of linear block codes, and the keys of each. No match here has a catch-all arm,
//! so the compiler asks a new family for each of its properties.

use super::algebraic::{self, Bch, ReedSolomon};
use super::choices::{End, Structure};
use super::codes::FamilyName;
use super::fields::Fields;
use super::limits::{
    MAX_ASKED_PARALLEL_WIDTH, MAX_BLOCK_DATA_WIDTH, MAX_CHECK_BITS, MAX_DAEC_WIDTH,
    MAX_PARALLEL_WIDTH, MAX_STREAMED_SYMBOL_WIDTH,
};
use super::pasted::{self, Pasted};
use super::{keys, polynomial};
use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::math::bch;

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
    /// Which bits are adjacent depends on where the check bits are, and so do the columns.
    Daec {
        check_bits: End,
    },
    Matrix {
        masks: Vec<Bits>,
        /// The part of each mask that lies above the data bits.
        address_masks: Vec<Bits>,
        check_positions: Option<Vec<usize>>,
        /// The G or H that the masks come from, if any. It says nothing of an address.
        pasted: Option<Box<Pasted>>,
    },
    /// `generator` has its top term.
    Cyclic {
        generator: Bits,
    },
    Bch(Bch),
    Golay {
        extended: bool,
    },
    Product {
        rows: usize,
        columns: usize,
    },
    ReedSolomon(ReedSolomon),
}

const GOLAY_DATA_BITS: usize = 12;
const GOLAY_CHECK_BITS: usize = 11;

impl Family {
    /// Its name in a design's title.
    pub fn title(&self) -> &'static str {
        match self {
            Self::Parity { odd: false, .. } => "Even parity",
            Self::Parity { odd: true, .. } => "Odd parity",
            Self::Hamming { .. } => "Hamming",
            Self::Hsiao => "Hsiao",
            Self::Daec { .. } => "SEC-DAEC",
            Self::Matrix { .. } => "Linear code",
            Self::Cyclic { .. } => "Cyclic code",
            Self::Bch(_) => "BCH",
            Self::Golay { .. } => "Golay",
            Self::Product { .. } => "Product code",
            Self::ReedSolomon(_) => "Reed-Solomon",
        }
    }

    /// The number of check bits for `data_width` data bits.
    pub fn check_width(&self, data_width: usize) -> usize {
        let hamming = || (2..).find(|&r| (1_usize << r) > data_width + r).unwrap_or_default();
        match self {
            Self::Parity { group, .. } => data_width.div_ceil(*group),
            Self::Hamming { overall: None, .. } => hamming(),
            Self::Hamming { .. } | Self::Hsiao => hamming() + 1,
            // As for SEC-DED, unless the word would need every odd column. The sums of its adjacent
            // pairs would then be all even ones, which add up to 0, so its two ends would be equal.
            Self::Daec { .. } => Self::Hsiao.check_width(data_width + 1),
            Self::Matrix { masks, .. } => masks.len(),
            Self::Product { rows, columns } => rows + columns + 1,
            Self::ReedSolomon(code) => code.check_symbols * code.field.width(),
            Self::Cyclic { generator } => generator.width() - 1,
            Self::Bch(code) => {
                bch::roots(code.field.width(), code.errors).len() + usize::from(code.extended)
            }
            Self::Golay { extended } => GOLAY_CHECK_BITS + usize::from(*extended),
        }
    }

    /// Whether its codewords are the multiples of a generator polynomial.
    pub fn is_polynomial(&self) -> bool {
        match self {
            Self::Cyclic { .. } | Self::Bch(_) | Self::Golay { .. } | Self::ReedSolomon(_) => true,
            Self::Parity { .. }
            | Self::Hamming { .. }
            | Self::Hsiao
            | Self::Daec { .. }
            | Self::Matrix { .. }
            | Self::Product { .. } => false,
        }
    }

    /// The errors that it corrects by default, and the most that `correct` may ask for.
    pub fn usual_and_most_errors(&self) -> (usize, usize) {
        match self {
            Self::Parity { .. } => (0, 0),
            Self::Hamming { .. } | Self::Hsiao | Self::Daec { .. } | Self::Product { .. } => (1, 1),
            // Their distance settles how many they can correct.
            Self::Matrix { .. } => (1, MAX_CHECK_BITS),
            Self::Cyclic { .. } => (0, MAX_CHECK_BITS),
            Self::Bch(code) => (code.errors, code.errors),
            Self::Golay { .. } => (3, 3),
            Self::ReedSolomon(code) => (code.check_symbols / 2, code.check_symbols / 2),
        }
    }

    /// Whether its last check bit, and the top bit of its syndrome, cover the whole word.
    pub fn has_overall_parity(&self) -> bool {
        matches!(
            self,
            Self::Hamming { overall: Some(_), .. }
                | Self::Bch(Bch { extended: true, .. })
                | Self::Golay { extended: true }
        )
    }

    /// Whether it gains check bits where an address needs them. The others' names or keys fix
    /// theirs.
    pub fn grows_for_address(&self) -> bool {
        matches!(self, Self::Hsiao | Self::Daec { .. })
    }

    /// Whether its spec has `erasures: true`.
    pub fn has_erasures(&self) -> bool {
        matches!(self, Self::ReedSolomon(code) if code.erasures)
    }

    pub fn pasted(&self) -> Option<&Pasted> {
        if let Self::Matrix { pasted, .. } = self { pasted.as_deref() } else { None }
    }

    /// The position of `code[0]` in a classic Hamming code.
    pub fn first_position(&self) -> Option<usize> {
        let Self::Hamming { classic: true, overall } = self else { return None };
        Some(usize::from(*overall != Some(End::Lsb)))
    }

    /// The neighbouring bits that count as one error.
    pub fn symbol_width(&self) -> usize {
        if let Self::ReedSolomon(code) = self { code.field.width() } else { 1 }
    }

    /// What one error hits: "bit" or "symbol".
    pub fn unit(&self) -> &'static str {
        if self.symbol_width() == 1 { "bit" } else { "symbol" }
    }
}

/// A family's streamed encoder and decoder.
pub struct StreamedCodec {
    /// The bits that it takes in a clock.
    pub width: usize,
    /// Whether a spec gets it without asking.
    pub is_default: bool,
    /// Whether the code is small enough to have the parallel blocks too.
    pub has_parallel: bool,
    /// What keeps it from having them even when asked, to follow the words "parallel blocks".
    pub parallel_limit: Option<String>,
}

/// `None` if `family` is never streamed. `errors` is the number that it is to correct.
pub fn streamed_codec(
    family: &Family,
    errors: usize,
    data_width: usize,
    fields: &Fields,
) -> Result<Option<StreamedCodec>> {
    let is_short = data_width <= MAX_PARALLEL_WIDTH;
    let parallel_limit = parallel_limit(family, errors, data_width);
    Ok(match family {
        Family::Bch(code) => Some(StreamedCodec {
            width: fields.value(keys::STREAM_WIDTH)?,
            is_default: false,
            has_parallel: parallel_limit.is_none() && (code.errors == 1 || is_short),
            parallel_limit,
        }),
        Family::ReedSolomon(code) => Some(StreamedCodec {
            width: code.field.width() * algebraic::symbols_per_clock(code, fields)?,
            is_default: true,
            has_parallel: errors <= 1 && is_short && parallel_limit.is_none(),
            parallel_limit,
        }),
        Family::Parity { .. }
        | Family::Hamming { .. }
        | Family::Hsiao
        | Family::Daec { .. }
        | Family::Matrix { .. }
        | Family::Cyclic { .. }
        | Family::Golay { .. }
        | Family::Product { .. } => None,
    })
}

/// The first limit of `extras: [parallel]` that a BCH or Reed-Solomon code is beyond.
fn parallel_limit(family: &Family, errors: usize, data_width: usize) -> Option<String> {
    let (unit, symbol_width) = (family.unit(), family.symbol_width());
    let longest = match (errors, symbol_width) {
        (1, 1) => MAX_BLOCK_DATA_WIDTH,
        (3, _) => MAX_PARALLEL_WIDTH,
        _ => MAX_ASKED_PARALLEL_WIDTH,
    };
    let widest = if errors == 2 { MAX_STREAMED_SYMBOL_WIDTH } else { symbol_width };
    let for_these = format!("for `correct: {errors}` take");
    [
        ("correct".to_owned(), if symbol_width == 1 { 3 } else { 2 }, format!("{unit}s"), errors),
        (for_these.clone(), longest, "data bits".to_owned(), data_width),
        (for_these, widest, "bits in a symbol".to_owned(), symbol_width),
        (
            "take".to_owned(),
            MAX_CHECK_BITS,
            "check bits".to_owned(),
            family.check_width(data_width),
        ),
    ]
    .into_iter()
    .find(|(_, most, _, wanted)| wanted > most)
    .map(|(verb, most, things, wanted)| format!("{verb} at most {most} {things}, not {wanted}"))
}

/// The data bits of one codeword, for a family whose own keys settle them.
pub fn own_width(name: FamilyName, fields: &Fields) -> Result<Option<usize>> {
    use FamilyName::*;
    Ok(match name {
        Golay => fields.get(keys::DATA_WIDTH).is_none().then_some(GOLAY_DATA_BITS),
        Product => Some(product(fields).map(|(rows, columns)| rows * columns)?),
        ReedSolomon => Some(
            algebraic::reed_solomon(fields).map(|(code, symbols)| symbols * code.field.width())?,
        ),
        Matrix => pasted::read(fields)?.map(|pasted| pasted.data_positions.len()),
        Parity | Hamming | Hsiao | Sec | Secded | Daec | Cyclic | Bch => None,
    })
}

/// `data_width` is that of one codeword.
pub fn read(name: FamilyName, data_width: usize, fields: &Fields) -> Result<Family> {
    use FamilyName::*;
    Ok(match name {
        Parity => parity(data_width, fields)?,
        Hamming => hamming(fields)?,
        Hsiao | Secded => Family::Hsiao,
        Sec => Family::Hamming { classic: false, overall: None },
        Daec => daec(data_width, fields)?,
        Matrix => matrix(data_width, fields)?,
        Cyclic => Family::Cyclic { generator: polynomial::read(fields, false)? },
        Bch => Family::Bch(algebraic::bch(data_width, fields)?),
        Golay => golay(data_width, fields)?,
        Product => product(fields).map(|(rows, columns)| Family::Product { rows, columns })?,
        ReedSolomon => Family::ReedSolomon(algebraic::reed_solomon(fields)?.0),
    })
}

fn daec(data_width: usize, fields: &Fields) -> Result<Family> {
    if data_width > MAX_DAEC_WIDTH {
        return Err(Error::input(format!(
            "a SEC-DAEC codeword holds at most {MAX_DAEC_WIDTH} data bits, not {data_width}"
        ))
        .fix("use `lanes` or `interleave` for several codewords")
        .at(fields.place(keys::DATA_WIDTH)));
    }
    Ok(Family::Daec { check_bits: fields.optional_value(keys::CHECK_BITS)?.unwrap_or(End::Msb) })
}

fn golay(data_width: usize, fields: &Fields) -> Result<Family> {
    if data_width > GOLAY_DATA_BITS {
        return Err(Error::input(format!(
            "a Golay code holds at most {GOLAY_DATA_BITS} data bits, not {data_width}"
        ))
        .fix("use `lanes` for several codewords, or `code: bch`")
        .at(fields.place(keys::DATA_WIDTH)));
    }
    Ok(Family::Golay { extended: fields.value(keys::EXTENDED)? })
}

fn product(fields: &Fields) -> Result<(usize, usize)> {
    let rows = fields.required_value(keys::ROWS, "4")?;
    let columns = fields.required_value(keys::COLUMNS, "4")?;
    if rows + columns >= MAX_CHECK_BITS {
        return Err(Error::input(format!(
            "{rows} rows and {columns} columns take over {MAX_CHECK_BITS} check bits"
        ))
        .fix("use fewer, or several `lanes`")
        .at(fields.place(keys::ROWS)));
    }
    Ok((rows, columns))
}

fn parity(data_width: usize, fields: &Fields) -> Result<Family> {
    Ok(Family::Parity {
        odd: fields.value(keys::PARITY)?,
        group: fields.optional_value(keys::GROUP)?.map_or(data_width, |it| it.min(data_width)),
        structure: fields.value(keys::STRUCTURE)?,
    })
}

fn hamming(fields: &Fields) -> Result<Family> {
    let secded = fields.required_value(keys::PROTECTION, "sec` or `protection: secded")?;
    let classic = fields.value(keys::LAYOUT)?;
    if classic {
        let fix =
            "add `layout: systematic`; the classic layout puts check bits at the powers of two";
        fields.forbid(keys::CHECK_BITS, "the classic layout", fix)?;
    }
    if !secded {
        fields.forbid(
            keys::OVERALL_PARITY,
            "`protection: sec`",
            "use `protection: secded`, which has that bit",
        )?;
    }
    Ok(Family::Hamming { classic, overall: secded.then_some(fields.value(keys::OVERALL_PARITY)?) })
}

fn matrix(data_width: usize, fields: &Fields) -> Result<Family> {
    const EXAMPLE: &str = "[0xb, 0xd, 0xe]";
    if let Some(pasted) = pasted::read(fields)? {
        return Ok(Family::Matrix {
            masks: pasted.masks.clone(),
            address_masks: Vec::new(),
            check_positions: Some(pasted.check_positions.clone()),
            pasted: Some(Box::new(pasted)),
        });
    }
    let field = fields.require(keys::MASKS, EXAMPLE)?;
    let items = field.list(EXAMPLE)?;
    let rows = items.len();
    if rows > MAX_CHECK_BITS {
        return Err(field
            .error(format!("there are {rows} masks"))
            .fix(format!("use at most {MAX_CHECK_BITS}")));
    }
    let width = data_width + fields.value(keys::ADDRESS_WIDTH)?;
    let counted = if width > data_width { "data and address bits" } else { "data bits" };
    let whole = items.iter().map(|item| item.mask(width, counted)).collect::<Result<Vec<_>>>()?;
    let [masks, address_masks] = [0..data_width, data_width..width]
        .map(|bits| whole.iter().map(|mask| mask.slice(bits.clone())).collect());
    let Some(field) = fields.get(keys::CHECK_POSITIONS) else {
        return Ok(Family::Matrix { masks, address_masks, check_positions: None, pasted: None });
    };
    fields.forbid(keys::CHECK_BITS, "`check_positions`", "remove one of them")?;
    let positions = field.distinct_indices(data_width + rows)?;
    if positions.len() != rows {
        return Err(field
            .error(format!(
                "`check_positions` has {} items, but `masks` has {rows}",
                positions.len()
            ))
            .fix("give one position for each mask"));
    }
    Ok(Family::Matrix { masks, address_masks, check_positions: Some(positions), pasted: None })
}
