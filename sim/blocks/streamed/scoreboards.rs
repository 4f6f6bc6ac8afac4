//! What each block must make of the words that it takes.

use std::sync::Arc;

use super::framing::{ERASED, Framing};
use super::schedule::Schedule;
use crate::bits::Bits;
use crate::sim::contract::sidebands::Tags;
use crate::sim::contract::stream_monitor::{Consequence, Scoreboard};
use crate::sim::contract::{Sample, Values};
use crate::sim::model::Status;

/// The width of `errors_o`.
pub fn count_width(most: usize) -> usize {
    most.max(1).ilog2() as usize + 1
}

/// The frame that is coming in, which must become a block of `length` words.
#[derive(Clone)]
struct Frame<'a> {
    framing: Framing<'a>,
    length: usize,
    /// Its words so far, any surplus included.
    words: Vec<Bits>,
    has_ended: bool,
    is_marked: bool,
    /// Of its first word.
    tags: Tags,
}

impl<'a> Frame<'a> {
    fn new(framing: Framing<'a>, length: usize) -> Self {
        let (words, tags) = Default::default();
        Self { framing, length, words, has_ended: true, is_marked: false, tags }
    }

    /// Takes the word on the input. Returns whether it belongs to the block.
    fn take(&mut self, sample: &Sample) -> bool {
        let Framing { width, stream, .. } = self.framing;
        let tags = Tags::of(stream.sidebands, sample);
        if self.has_ended {
            *self = Self { tags: tags.clone(), ..Self::new(self.framing, self.length) };
        }
        self.words.push(self.framing.turned(&sample.input("s_axis_tdata").resized(width)));
        self.is_marked |= tags.is_marked();
        self.has_ended = match stream.obeys_last {
            true => sample.is_high("s_axis_tlast"),
            false => self.words.len() == self.length,
        };
        self.words.len() <= self.length
    }

    /// The whole block with its first word on top, once no further word can belong to it.
    fn block(&self) -> Option<Bits> {
        (self.has_ended || self.words.len() == self.length).then(|| {
            let given = self.words.iter().rev().flat_map(Bits::iter).collect();
            Bits::zeros(self.missing() * self.framing.width).joined(&given)
        })
    }

    /// The words that its block still lacks.
    fn missing(&self) -> usize {
        self.length - self.words.len()
    }

    /// Whether what has come so far shows that it is bad.
    fn is_bad(&self) -> bool {
        let (is_short, is_long) =
            (self.has_ended && self.missing() > 0, !self.has_ended && self.missing() == 0);
        self.is_marked || is_short || is_long
    }

    /// Words on the output, each with the same `sidebands`. If it `ends`, the last ends a block.
    fn outputs(&self, bits: &Bits, ends: bool, sidebands: &Values) -> Vec<Values> {
        let words = self.framing.cut(bits);
        let count = words.len();
        let word = |(data, number): (Bits, usize)| {
            let data =
                ("m_axis_tdata", self.framing.turned(&data).resized(self.framing.port_width()));
            [&[data, ("m_axis_tlast", (ends && number == count).into())], &sidebands[..]].concat()
        };
        words.zip(1..).map(word).collect()
    }
}

#[derive(Clone)]
pub struct Encoder<'a> {
    frame: Frame<'a>,
    masks: Arc<[Bits]>,
}

impl<'a> Encoder<'a> {
    pub fn new(framing: Framing<'a>) -> Self {
        Self { frame: Frame::new(framing, framing.data_words()), masks: framing.masks().collect() }
    }
}

impl Scoreboard for Encoder<'_> {
    fn take(&mut self, sample: &Sample) -> Consequence {
        let frame = &mut self.frame;
        if !frame.take(sample) {
            return Consequence::default();
        }
        let framing @ Framing { model, width, stream, .. } = frame.framing;
        let sidebands = frame.tags.outputs(frame.is_bad(), stream.flags_blocks());
        let index = frame.words.len() - 1;
        let data_bits = match index {
            0 => (model.data_width() - 1) % width + 1,
            _ => width,
        };
        let word = (&frame.words[index] ^ &self.masks[index]).resized(data_bits);
        let mut words = frame.outputs(&word, false, &sidebands);
        if let Some(block) = frame.block() {
            let code = framing.encode(&block.resized(model.data_width()));
            let unsent = code.resized(model.check_width() + frame.missing() * width);
            let rest = Bits::zeros(framing.trail()).joined(&unsent);
            words.extend(frame.outputs(&rest, true, &sidebands));
        }
        Consequence { waits: words.len() - 1, words, delay: 1 }
    }

    fn latency(&self) -> usize {
        1
    }

    fn passes_ready(&self) -> bool {
        true
    }
}

#[derive(Clone)]
pub struct Decoder<'a> {
    frame: Frame<'a>,
    /// Those of the frame's words that are erased.
    erased: Vec<usize>,
    latency: usize,
}

impl<'a> Decoder<'a> {
    pub fn new(framing: Framing<'a>) -> Self {
        let latency = Schedule::new(framing).latency();
        Self { frame: Frame::new(framing, framing.words()), erased: Vec::new(), latency }
    }
}

impl Scoreboard for Decoder<'_> {
    fn take(&mut self, sample: &Sample) -> Consequence {
        let frame = &mut self.frame;
        let (framing, model) = (frame.framing, frame.framing.model);
        if !frame.take(sample) {
            return Consequence::default();
        }
        if model.has_erasures() && sample.is_high(ERASED) {
            self.erased.push(frame.words.len() - 1);
        }
        let Some(block) = frame.block() else { return Consequence::default() };
        let erased = std::mem::take(&mut self.erased);
        let received = block.slice(framing.trail()..framing.trail() + model.code_width());
        let (data, fails, errors) = if frame.is_bad() {
            let plain = &received ^ &framing.offset();
            (plain.slice(model.check_width()..model.code_width()), true, 0)
        } else {
            let received = framing.turned(&received);
            let decoded = match erased.is_empty() {
                true => model.decode(&received),
                false => model.decode_erased(&received, &erased),
            };
            let fails = decoded.status == Status::Uncorrectable;
            let errors =
                if fails { 0 } else { model.codeword().damage(&(&decoded.code ^ &received)) };
            (framing.turned(&decoded.data), fails, errors as u128)
        };
        let mut report = frame.tags.outputs(fails, true);
        let width = count_width(framing.turns() * framing.mends());
        report.push(("errors_o", Bits::from_u128(width, errors)));
        // A binary code's block of t words or fewer takes t + 1 clocks.
        let period = if model.codeword().symbol_width() == 1 { model.corrects() + 1 } else { 0 };
        let waits = period.saturating_sub(framing.words()) + frame.missing();
        let words = frame.outputs(&data, true, &report);
        Consequence { words, delay: self.latency + frame.missing(), waits }
    }

    fn latency(&self) -> usize {
        self.latency
    }

    fn passes_ready(&self) -> bool {
        false
    }
}
