//! The keys that the block codes share.

use super::choices::Decoding;
pub use super::choices::{End, Structure};
use super::codes::FamilyName;
use super::extras::Extra;
pub use super::family::Family;
use super::fields::Fields;
use super::keys::{self, Key};
use super::lanes::{self, Lanes};
use super::limits::{
    MAX_ADDED_CHECK_BITS, MAX_BLOCK_DATA_WIDTH, MAX_CHECK_BITS, MAX_ROM_WIDTH,
    MAX_STREAMED_SYMBOL_WIDTH,
};
use super::value::Field;
use super::{address, family};
use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::text::count;

#[derive(Clone, Debug)]
pub enum Invert {
    Mask(Bits),
    Auto,
    /// The mask that makes the all-ones word a codeword.
    Erased,
}

impl Invert {
    /// Whether the spec asks for any inversion.
    pub fn is_used(&self) -> bool {
        !matches!(self, Self::Mask(mask) if mask.is_zero())
    }
}

#[derive(Clone, Debug)]
pub struct BlockSpec {
    pub family: Family,
    pub lanes: Lanes,
    /// Before any reflection.
    pub check_bits: End,
    pub reflect: bool,
    pub correct: usize,
    /// 0 without an address.
    pub address_width: usize,
    /// This mask and the next have room for any check bits that the address may add.
    pub invert: Invert,
    pub xor_mask: Bits,
    pub corrected_code: bool,
    pub decoding: Decoding,
    /// `encoder: rom`.
    pub rom: bool,
    pub forms: Forms,
}

/// Which blocks a code gets.
#[derive(Clone, Copy, Debug)]
pub struct Forms {
    /// The encoder, syndrome block, corrector and decoder on whole words.
    pub parallel: bool,
    /// The bits a clock of a streamed encoder and decoder.
    pub stream_width: Option<usize>,
}

pub fn read(
    name: FamilyName,
    data_width: usize,
    extras: &[Extra],
    fields: &Fields,
) -> Result<BlockSpec> {
    let lanes = lanes::read(fields, data_width)?;
    let data_width = data_width / lanes.count();
    let family = family::read(name, data_width, fields)?;
    let address_width = address::read(fields, extras)?;
    let (added, at_most) = match address_width > 0 && family.grows_for_address() {
        true => (MAX_ADDED_CHECK_BITS, " at most"),
        false => (0, ""),
    };
    let check_width = family.check_width(data_width) + added;
    let mask = |field: Option<Field>, width, counted| {
        let counted = format!("{counted}{at_most}");
        field.map_or(Ok(Bits::zeros(width)), |field| field.mask(width, &counted))
    };
    let says = |field: Field, word| field.text().is_ok_and(|it| it.eq_ignore_ascii_case(word));
    let invert = match fields.get(keys::INVERT) {
        Some(field) if says(field, "auto") => Invert::Auto,
        Some(field) if says(field, "erased") => Invert::Erased,
        Some(field) if field.text().is_ok_and(|it| it.starts_with(char::is_alphabetic)) => {
            Invert::Mask(mask(Some(field), check_width, "check bits").map_err(|error| {
                error.fix("write `auto`, `erased`, or a mask as 0x2a, 0b101010 or [1, 3, 5]")
            })?)
        }
        field => Invert::Mask(mask(field, check_width, "check bits")?),
    };
    let spoilt = match invert {
        Invert::Mask(_) => None,
        Invert::Auto => Some(("auto", "all zeros or all ones may pass at some addresses")),
        Invert::Erased => Some(("erased", "all ones would fail at most addresses")),
    };
    if let Some((choice, outcome)) = spoilt.filter(|_| address_width > 0) {
        return Err(Error::input(format!(
            "`invert: {choice}` cannot go with `address_width`: an address inverts check bits too, \
             so a word of {outcome}"
        ))
        .fix("give `invert` a mask, or remove it")
        .at(fields.place(keys::INVERT)));
    }
    let usual_end = if family.is_polynomial() { End::Lsb } else { End::Msb };
    let correct = correct(&family, fields)?;
    let rom = fields.value(keys::ENCODER)?;
    if rom && data_width > MAX_ROM_WIDTH {
        return Err(Error::input(format!(
            "a ROM encoder for {data_width} data bits would have 2^{data_width} rows"
        ))
        .fix(format!("use it with at most {MAX_ROM_WIDTH} data bits"))
        .at(fields.place(keys::ENCODER)));
    }
    let mut block = BlockSpec {
        check_bits: fields.optional_value(keys::CHECK_BITS)?.unwrap_or(usual_end),
        reflect: fields.value(keys::REFLECT)?,
        correct,
        address_width,
        invert,
        xor_mask: mask(
            fields.get(keys::XOR_MASK),
            data_width + check_width,
            "bits in the codeword",
        )?,
        corrected_code: fields.value(keys::CORRECTED_CODE)?,
        decoding: fields.value(keys::DECODE)?,
        rom,
        forms: Forms { parallel: true, stream_width: None },
        family,
        lanes,
    };
    block.forms = forms(&block, data_width, extras, fields)?;
    check_stream_latency(&block, data_width, fields)?;
    Ok(block)
}

fn check_stream_latency(block: &BlockSpec, data_width: usize, fields: &Fields) -> Result<()> {
    let (key, stages) = (keys::STREAM_LATENCY, fields.value(keys::STREAM_LATENCY)?);
    if stages == 0 {
        return Ok(());
    }
    let Some(width) = block.forms.stream_width else {
        let fix = "add `extras: [stream]`, or use `latency` for the parallel blocks";
        return fields.forbid(key, "a spec that has no streamed decoder", fix);
    };
    if block.correct == 0 && !block.family.has_erasures() {
        let fix = "remove it: its stages are in the search for errors, which is left out";
        return fields.forbid(key, "a decoder that only detects", fix);
    }
    // The search has two stages of its own, and a codeword must fill them all.
    let words = data_width.div_ceil(width) + block.family.check_width(data_width).div_ceil(width);
    if stages + 2 <= words {
        return Ok(());
    }
    Err(Error::input(format!(
        "`{key}: {stages}` needs codewords of {} words or more, and these have {words}",
        stages + 2
    ))
    .fix(if words > 2 { format!("use `{key}: {}`", words - 2) } else { "remove it".to_owned() })
    .at(fields.place(key)))
}

fn correct(family: &Family, fields: &Fields) -> Result<usize> {
    let (usual, most) = family.usual_and_most_errors();
    let Some(field) = fields.get(keys::CORRECT) else { return Ok(usual) };
    let wanted = field.count(0..=MAX_CHECK_BITS)?;
    if wanted <= most {
        return Ok(wanted);
    }
    let (reason, fix) = if matches!(family, Family::Parity { .. }) {
        (
            "parity cannot tell which bit is wrong".to_owned(),
            "remove `correct`, or use `code: hamming`".to_owned(),
        )
    } else if matches!(family, Family::Daec { .. }) {
        (
            "this code corrects two wrong bits only if they are adjacent".to_owned(),
            "remove `correct`, or use `code: bch` for any two".to_owned(),
        )
    } else if let Family::ReedSolomon(code) = family {
        (
            format!("each error takes two check symbols, and there are {}", code.check_symbols),
            format!("use `check_symbols: {}`", 2 * wanted),
        )
    } else {
        (
            format!("this code corrects at most {}", count(most, "error")),
            "correct fewer, or use `code: bch`".to_owned(),
        )
    };
    Err(field.error(format!("`correct` cannot be {wanted}: {reason}")).fix(fix))
}

fn forms(block: &BlockSpec, data_width: usize, extras: &[Extra], fields: &Fields) -> Result<Forms> {
    let Some(codec) = family::streamed_codec(&block.family, block.correct, data_width, fields)?
    else {
        return Ok(block.forms);
    };
    let parallel = codec.has_parallel || extras.contains(&Extra::Parallel);
    let limit = codec.parallel_limit.filter(|_| !codec.has_parallel);
    if let Some(limit) = limit.as_ref().filter(|_| parallel) {
        return Err(Error::input(format!("parallel blocks {limit}"))
            .fix("use `lanes` of a smaller code, or take `parallel` out of `extras`")
            .at(fields.place(keys::EXTRAS)));
    }
    if let total = data_width * block.lanes.count()
        && parallel
        && block.lanes.interleaves_symbols()
        && total > MAX_BLOCK_DATA_WIDTH
    {
        return Err(Error::input(format!(
            "parallel blocks take at most {MAX_BLOCK_DATA_WIDTH} data bits in all, not {total}"
        ))
        .fix("use a smaller `symbol_interleave`, or take `parallel` out of `extras`")
        .at(fields.place(keys::SYMBOL_INTERLEAVE)));
    }
    let has_erasures = block.family.has_erasures();
    let width_key: &Key =
        if block.family.symbol_width() > 1 { keys::SYMBOLS_PER_CLOCK } else { keys::STREAM_WIDTH };
    let has_width = fields.get(width_key).is_some();
    let is_asked_for = extras.contains(&Extra::Stream) || has_width || has_erasures;
    if let width = block.family.symbol_width()
        && width > MAX_STREAMED_SYMBOL_WIDTH
    {
        let fix = match limit {
            _ if parallel && !is_asked_for => return Ok(block.forms),
            _ if parallel && has_erasures => {
                "remove `erasures`, which only a streamed decoder takes".to_owned()
            }
            _ if parallel && has_width => format!("remove `{width_key}`, which asks for one"),
            _ if parallel => "take `stream` out of `extras`".to_owned(),
            Some(limit) => format!("use narrower symbols. Parallel blocks {limit}"),
            None => "add `parallel` to `extras`, for blocks that take a whole word".to_owned(),
        };
        return Err(Error::input(format!(
            "a streamed codec takes symbols of at most {MAX_STREAMED_SYMBOL_WIDTH} bits, not \
             {width}"
        ))
        .fix(fix)
        .at(fields.place(keys::SYMBOL_WIDTH)));
    }
    if !parallel && matches!(block.invert, Invert::Auto) {
        return Err(Error::input(
            "`invert: auto` cannot go with a streamed codec alone: its search needs a code that \
             has parallel blocks",
        )
        .fix(match limit {
            Some(_) => "give `invert` a mask",
            None => "give `invert` a mask, or add `parallel` to `extras`",
        })
        .at(fields.place(keys::INVERT)));
    }
    let alters_words: &[(&Key, bool)] = &[
        (keys::CHECK_BITS, block.check_bits == End::Msb),
        (keys::LANES, block.lanes.side_by_side > 1),
        (keys::INTERLEAVE, block.lanes.interleaves_bits()),
        (keys::ADDRESS_WIDTH, block.address_width > 0),
    ];
    let parallel_extra = extras.iter().find(|it| !matches!(it, Extra::Stream | Extra::Generic));
    let needs_parallel: &[(&Key, bool)] = &[
        (keys::CORRECTED_CODE, block.corrected_code),
        (keys::LATENCY, fields.value(keys::LATENCY)? > 0),
        (keys::ENCODER, block.rom),
        (keys::EXTRAS, parallel_extra.is_some()),
    ];
    let first_used = |keys: &[(&'static Key, bool)]| keys.iter().find(|key| key.1).map(|key| key.0);
    let clash = first_used(alters_words).filter(|_| is_asked_for || !parallel);
    if let Some(key) = clash.or(first_used(needs_parallel).filter(|_| !parallel)) {
        let fix = match limit {
            _ if key.name == keys::INTERLEAVE.name && block.family.symbol_width() > 1 => {
                "use `symbol_interleave`, with which whole symbols take turns".to_owned()
            }
            Some(limit) => {
                let extra = parallel_extra.filter(|_| key.name == keys::EXTRAS.name);
                let unwanted = extra.map_or("it".to_owned(), |it| format!("`{}`", it.key()));
                format!("remove {unwanted}. It is for parallel blocks, and those {limit}")
            }
            None if clash.is_some() && has_erasures => {
                "remove it, or remove `erasures`, which only a streamed decoder takes".to_owned()
            }
            None if clash.is_some() && is_asked_for => format!(
                "remove it, or ask for parallel blocks alone: `parallel` in `extras`, and no \
                 `stream` or `{width_key}`"
            ),
            None => "add `parallel` to `extras`: it is for the parallel blocks, which a code of \
                     this size gets only when asked"
                .to_owned(),
        };
        fields.forbid(key, "a streamed codec", &fix)?;
    }
    // Asking for parallel blocks takes no stream away. A masked code that has them anyway must ask.
    let is_masked = block.invert.is_used() || !block.xor_mask.is_zero();
    let is_usual = codec.is_default && !is_masked || !codec.has_parallel;
    let streams = is_asked_for || is_usual && first_used(alters_words).is_none();
    Ok(Forms { parallel, stream_width: streams.then_some(codec.width) })
}
