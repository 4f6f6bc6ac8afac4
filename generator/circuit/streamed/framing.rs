//! How a codeword is cut into words, and the ports that carry them.

use std::ops::Range;

use itertools::Itertools;

use super::arithmetic::side_by_side;
use crate::bits::Bits;
use crate::circuit::axis::{Payload, Stream};
use crate::circuit::{clocking, lookup};
use crate::code::block::BlockCode;
use crate::ir::{Domain, Expr, LOW, Module, Signal, Type};
use crate::math::field::Field;
use crate::spec::Spec;
use crate::spec::algebraic::{Bch, ReedSolomon};
use crate::spec::block::Family;
use crate::spec::lanes::Lanes;
use crate::spec::stream::StreamSpec;
use crate::text::count;

#[derive(Clone, Copy)]
pub enum Algebra<'a> {
    Bch(&'a Bch),
    ReedSolomon(&'a ReedSolomon),
}

pub struct Shape<'a> {
    pub algebra: Algebra<'a>,
    pub field: &'a Field,
    pub corrects: usize,
    /// The most symbols or bits that are changed in a codeword. With erasures that is more.
    pub mends: usize,
    /// The codewords of a block, whose words take turns.
    pub turns: usize,
    /// The bits of a word.
    pub width: usize,
    pub data_words: usize,
    /// Of a whole block.
    pub words: usize,
    /// Whether the ports have a word's first bit at the bottom. Inside, it is always on top.
    pub reflect: bool,
    /// The bits that are sent inverted, from the last word's padding up.
    offset: Bits,
    /// The padding at the top of the first word.
    pub lead: usize,
    /// The padding at the bottom of the last word.
    pub trail: usize,
    /// Whether an overall parity bit comes just above that.
    pub extended: bool,
}

impl<'a> Shape<'a> {
    /// Of a block that is `lanes` of codewords.
    pub fn of(code: &'a BlockCode, lanes: Lanes) -> Option<Self> {
        let width = code.forms.stream_width?;
        let (algebra, field) = match &code.family {
            Family::Bch(bch) => (Algebra::Bch(bch), &bch.field),
            Family::ReedSolomon(rs) => (Algebra::ReedSolomon(rs), &rs.field),
            _ => return None,
        };
        let (turns, mask) = (lanes.count(), code.offset());
        let (k, r) = (turns * code.data_width(), turns * code.check_width());
        let inverted =
            (0..turns).flat_map(|turn| lanes.positions(turn, mask.width()).zip(mask.iter()));
        let offset = Bits::from_indices(k + r, inverted.filter(|bit| bit.1).map(|bit| bit.0));
        let trail = r.next_multiple_of(width) - r;
        Some(Self {
            algebra,
            field,
            corrects: code.corrects,
            mends: match algebra {
                Algebra::ReedSolomon(rs) if rs.erasures => rs.check_symbols,
                _ => code.corrects,
            },
            turns,
            width,
            data_words: k.div_ceil(width),
            words: k.div_ceil(width) + r.div_ceil(width),
            reflect: code.reflect,
            offset: Bits::zeros(trail).joined(&code.first_on_top(&offset)),
            lead: k.next_multiple_of(width) - k,
            trail,
            extended: code.family.has_overall_parity(),
        })
    }

    /// The code and the symbols in a word, if that has several.
    pub fn wide(&self) -> Option<(&'a ReedSolomon, usize)> {
        let Algebra::ReedSolomon(rs) = self.algebra else { return None };
        Some((rs, self.width / self.field.width())).filter(|(_, symbols)| *symbols > 1)
    }

    /// The code, if its decoder takes erasures.
    pub fn with_erasures(&self) -> Option<&'a ReedSolomon> {
        let Algebra::ReedSolomon(rs) = self.algebra else { return None };
        rs.erasures.then_some(rs)
    }

    /// The code, if its symbols are not written as the arithmetic needs them.
    pub fn with_dual_basis(&self) -> Option<&'a ReedSolomon> {
        let Algebra::ReedSolomon(rs) = self.algebra else { return None };
        rs.has_dual_basis().then_some(rs)
    }

    /// The bits at the bottom of the last word that are no coefficients of the polynomial.
    pub fn beyond_polynomial(&self) -> usize {
        self.trail + usize::from(self.extended)
    }

    /// `word`, which is number `index` of its block, without the lead and without the lowest
    /// `trail` bits of the block. It may also have just one bit for each symbol.
    pub fn trimmed(&self, word: Signal, index: Signal, trail: usize) -> Expr {
        let width = word.width();
        let [lead, trail] = [self.lead, trail].map(|bits| bits * width / self.width);
        let only = |kept: Range<usize>| {
            let below = (kept.start > 0).then(|| Expr::zeros(kept.start));
            let above = (kept.end < width).then(|| Expr::zeros(width - kept.end));
            let middle = (!kept.is_empty()).then(|| word.gather(kept));
            side_by_side([below, middle, above].into_iter().flatten())
        };
        let first = (lead > 0).then(|| (index.is(0), only(0..width - lead)));
        let last = (trail > 0).then(|| (index.is(self.words - 1), only(trail..width)));
        Expr::first_of(first.into_iter().chain(last), word)
    }

    /// `word` as a port has it, or a port's word as it is inside.
    pub fn mirrored(&self, m: &mut Module, name: &str, word: impl Into<Expr>) -> Expr {
        if !self.reflect || self.width == 1 {
            return word.into();
        }
        m.define_if_new(name, word.into()).gather((0..self.width).rev())
    }

    /// A port's word with its first bit on top.
    pub fn taken_in(&self, m: &mut Module, word: Signal) -> Signal {
        m.section_if(
            self.reflect,
            "Bit 0 is sent first, so each word is mirrored on its way through.",
        );
        let mirrored = self.mirrored(m, "word_in", word);
        m.define_if_new("mirrored_in", mirrored)
    }

    /// `word`, which is number `index` of its block, with the inverted bits flipped.
    pub fn masked(&self, m: &mut Module, word: Expr, index: Signal) -> Expr {
        if self.offset.is_zero() {
            return word;
        }
        let offset = self.offset.resized(self.words * self.width);
        let row = |number: usize| {
            let low = (self.words - 1 - number) * self.width;
            (Bits::from_u128(index.width(), number as u128), offset.slice(low..low + self.width))
        };
        let rows = (0..self.words).map(row).filter(|(_, mask)| !mask.is_zero()).collect_vec();
        m.section("The bits of each word that are sent inverted, with the first on top.");
        let mask = lookup::define(m, "mask", index, self.width, &rows);
        m.section("");
        m.define_if_new("before_mask", word) ^ mask
    }

    /// Whether word number `index` of a block holds data.
    pub fn is_data(&self, index: Signal) -> Expr {
        index.is_at_most(self.data_words - 1)
    }

    fn layout(&self, stream: StreamSpec) -> String {
        let mut text = format!(
            "Both sides are AXI4-Stream. A block is {} and then {}, highest power first{}. {}",
            count(self.data_words, "data word"),
            count(self.words - self.data_words, "check word"),
            if self.reflect { ", from bit 0 of each word" } else { "" },
            match stream.obeys_last {
                true => "Each frame, up to s_axis_tlast, gives one block.",
                false => "Blocks are counted from the reset: s_axis_tlast is ignored.",
            }
        );
        if self.turns > 1 {
            text += &format!(" A block's {} codewords take turns, a word each.", self.turns);
        }
        let (mut unit, mut unit_width) = ("bit", 1);
        if let Some((_, symbols)) = self.wide() {
            (unit, unit_width) = ("symbol", self.field.width());
            text += &format!(" A word is {symbols} symbols, the first at its top.");
        }
        let [early, late] = if self.reflect { ["bottom", "top"] } else { ["top", "bottom"] };
        for (bits, end, word) in [(self.lead, early, "first"), (self.trail, late, "last")] {
            if bits > 0 {
                text += &format!(
                    " The {word} word has {} of padding at its {end}, ignored coming in and zero \
                     going out.",
                    count(bits / unit_width, unit)
                );
            }
        }
        text
    }
}

pub struct Ports {
    pub sync: Domain,
    pub input: Stream,
    pub output: Stream,
}

impl Ports {
    /// `user` is the comment on the output's `tuser`, if it has one.
    pub fn declare(m: &mut Module, spec: &Spec, shape: &Shape, user: Option<&str>) -> Self {
        let StreamSpec { sidebands, obeys_last, .. } = spec.stream;
        m.explain(&shape.layout(spec.stream));
        explain_labels(m, spec.stream);
        let sync = clocking::declare(m, spec.reset);
        let (width, data) = (shape.width, "a word of a block");
        let last = if obeys_last { "the word ends its frame" } else { "ignored" };
        let words = Payload { width, data, has_keep: false, last, user: None, sidebands };
        let input = Stream::input(m, words);
        let output = Stream::output(m, Payload { last: "the word ends its block", user, ..words });
        if !obeys_last {
            m.leave_unread(input.last, "tlast", "A counter finds the ends of blocks.");
        }
        Self { sync, input, output }
    }
}

/// A decoder's further ports.
pub struct DecoderPorts {
    pub ports: Ports,
    /// [`LOW`] without erasures.
    pub erased_i: Signal,
    pub errors_o: Signal,
}

impl DecoderPorts {
    pub fn declare(m: &mut Module, spec: &Spec, shape: &Shape) -> Self {
        let user = Some(match spec.stream.flags_blocks() {
            true => "the block is bad, or could not be corrected",
            false => "the block could not be corrected",
        });
        let ports = Ports::declare(m, spec, shape, user);
        let erased_i = shape.with_erasures().map_or(LOW, |rs| {
            let at_most = match shape.corrects < rs.check_symbols / 2 {
                true => format!(", and it has at most {}", count(shape.corrects, "error")),
                false => String::new(),
            };
            m.explain(&format!(
                "A word that comes with erased_i high is an erasure, and any other wrong word an \
                 error. A codeword is corrected if its erasures and twice its errors add up to {} \
                 or less{at_most}. errors_o counts the words that are changed.",
                rs.check_symbols
            ));
            m.input("erased_i", Type::Bit, "the word that is offered may be wrong")
        });
        let count = Type::up_to(shape.turns * shape.mends);
        let errors_o = m.output("errors_o", count, "the errors corrected in the block");
        Self { ports, erased_i, errors_o }
    }
}

fn explain_labels(m: &mut Module, stream: StreamSpec) {
    let sentences = [
        (
            stream.obeys_last,
            "A frame of the wrong length gives a bad block: zeros fill a short one, and a long one \
             loses its surplus.",
        ),
        (stream.sidebands.user > 0, "A word with s_axis_tuser[0] high makes its block bad."),
        (
            stream.sidebands.tag_width() > 0,
            "Every word of a block leaves with the other sidebands of its first.",
        ),
    ];
    let text = sentences.iter().filter(|(applies, _)| *applies).map(|(_, it)| it).join(" ");
    if !text.is_empty() {
        m.explain(&text);
    }
}
