//! The reference stream blocks. They move words when the circuits do, but take every byte and every
//! verdict from the CRC of a whole frame.

use std::collections::VecDeque;

use super::CrcModel;
use crate::bits::Bits;
use crate::sim::model::{Levels, Machine};

pub fn word_of(bytes: &[u8]) -> Bits {
    bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1)).collect()
}

/// A word on a stream.
#[derive(Clone)]
pub struct Beat {
    pub data: Bits,
    pub bytes: usize,
    pub is_last: bool,
}

impl Beat {
    /// `bytes`, which end a frame, as words that are padded with zeros.
    pub fn all_of(bytes: &[u8], data_width: usize) -> Vec<Self> {
        let words = bytes.chunks(data_width / 8);
        let count = words.len();
        let beat = |(word, number): (&[u8], usize)| Self {
            data: word_of(word).resized(data_width),
            bytes: word.len(),
            is_last: number == count,
        };
        words.zip(1..).map(beat).collect()
    }

    /// Its levels on the stream `side`, which is "s" or "m".
    pub fn levels(&self, side: &str) -> Levels {
        let keep = Bits::from_indices(self.data.width() / 8, 0..self.bytes);
        Levels::new()
            .with(&format!("{side}_axis_tdata"), self.data.clone())
            .with(&format!("{side}_axis_tkeep"), keep)
            .with(&format!("{side}_axis_tvalid"), true)
            .with(&format!("{side}_axis_tlast"), self.is_last)
    }
}

/// A word that has entered.
#[derive(Clone)]
struct Word {
    data: Bits,
    /// The bytes of its frame before it.
    offset: usize,
    /// All of its frame, once that is known.
    frame: Option<Vec<u8>>,
}

/// The delay with which both blocks begin.
struct Intake {
    /// The newest first.
    line: VecDeque<Option<Word>>,
    frame: Vec<u8>,
}

impl Intake {
    fn new(latency: usize) -> Self {
        Self { line: vec![None; latency + 1].into(), frame: Vec::new() }
    }

    fn head(&self) -> Option<&Word> {
        self.line.back()?.as_ref()
    }

    fn is_ready(&self, head_may_go: bool) -> bool {
        head_may_go || self.head().is_none()
    }

    /// Returns the word that leaves.
    fn clock(&mut self, inputs: &Levels, head_may_go: bool) -> Option<Word> {
        if !self.is_ready(head_may_go) {
            return None;
        }
        let word = inputs.is_high("s_axis_tvalid").then(|| {
            let (data, offset) = (inputs.word("s_axis_tdata").clone(), self.frame.len());
            let byte = |lane: usize| data.slice(8 * lane..8 * lane + 8).low_u128() as u8;
            self.frame.extend(inputs.word("s_axis_tkeep").indices().map(byte));
            let frame = inputs.is_high("s_axis_tlast").then(|| std::mem::take(&mut self.frame));
            Word { data, offset, frame }
        });
        self.line.push_front(word);
        self.line.pop_back()?
    }

    fn reset(&mut self) {
        *self = Self::new(self.line.len() - 1);
    }
}

fn no_output() -> Levels {
    Levels::new().with("m_axis_tvalid", false)
}

pub struct AppendModel<'a> {
    crc: &'a CrcModel,
    intake: Intake,
    /// The words of CRC bytes that are still to be sent.
    owed: VecDeque<Beat>,
}

impl<'a> AppendModel<'a> {
    pub fn new(crc: &'a CrcModel, latency: usize) -> Self {
        Self { crc, intake: Intake::new(latency), owed: VecDeque::new() }
    }

    fn beats(&self, word: &Word) -> Vec<Beat> {
        let width = self.crc.data_width();
        match &word.frame {
            Some(frame) => Beat::all_of(&self.crc.with_trailer(frame)[word.offset..], width),
            None => vec![Beat { data: word.data.clone(), bytes: width / 8, is_last: false }],
        }
    }

    fn head_may_go(&self, inputs: &Levels) -> bool {
        inputs.is_high("m_axis_tready") && self.owed.is_empty()
    }
}

impl Machine for AppendModel<'_> {
    fn outputs(&self, inputs: &Levels) -> Levels {
        let fresh = || Some(self.beats(self.intake.head()?).swap_remove(0));
        let beat = self.owed.front().cloned().or_else(fresh);
        let levels = beat.map_or_else(no_output, |beat| beat.levels("m"));
        levels.with("s_axis_tready", self.intake.is_ready(self.head_may_go(inputs)))
    }

    fn clock(&mut self, inputs: &Levels) {
        if let Some(word) = self.intake.clock(inputs, self.head_may_go(inputs)) {
            self.owed = self.beats(&word).into();
        }
        if inputs.is_high("m_axis_tready") {
            self.owed.pop_front();
        }
    }

    fn reset(&mut self) {
        self.intake.reset();
        self.owed.clear();
    }
}

pub struct CheckModel<'a> {
    crc: &'a CrcModel,
    intake: Intake,
    /// The words that wait to learn whether they hold CRC bytes, the newest first.
    slots: Vec<Option<Word>>,
}

impl<'a> CheckModel<'a> {
    pub fn new(crc: &'a CrcModel, latency: usize) -> Self {
        let slots = vec![None; crc.width() / crc.data_width() + 1];
        Self { crc, intake: Intake::new(latency), slots }
    }

    fn payload<'f>(&self, frame: &'f [u8]) -> &'f [u8] {
        &frame[..frame.len().saturating_sub(self.crc.width() / 8)]
    }

    fn moves(&self, inputs: &Levels) -> bool {
        inputs.is_high("m_axis_tready") || matches!(self.slots.last(), Some(None))
    }

    fn offer(&self) -> Option<Levels> {
        let Word { data, offset, frame } = self.slots.last()?.as_ref()?;
        let frame = if frame.is_some() { frame } else { &self.intake.head()?.frame };
        let lanes = data.width() / 8;
        let left = frame.as_ref().map_or(usize::MAX, |frame| self.payload(frame).len() - offset);
        let beat = Beat { data: data.clone(), bytes: left.min(lanes), is_last: left <= lanes };
        let is_bad = frame.as_ref().is_some_and(|frame| {
            let payload = self.payload(frame);
            payload.is_empty() || self.crc.with_trailer(payload) != *frame
        });
        Some(beat.levels("m").with("m_axis_tuser", beat.is_last && is_bad))
    }

    /// Tells a waiting word of its frame's end, and drops it if it holds only CRC bytes.
    fn told(&self, word: Word, frame: &Option<Vec<u8>>) -> Option<Word> {
        let frame = word.frame.or_else(|| frame.clone());
        let stays =
            frame.as_ref().is_none_or(|frame| word.offset < self.payload(frame).len().max(1));
        stays.then_some(Word { frame, ..word })
    }
}

impl Machine for CheckModel<'_> {
    fn outputs(&self, inputs: &Levels) -> Levels {
        let levels = self.offer().unwrap_or_else(no_output);
        levels.with("s_axis_tready", self.intake.is_ready(self.moves(inputs)))
    }

    fn clock(&mut self, inputs: &Levels) {
        let moves = self.moves(inputs);
        let entering = self.intake.clock(inputs, moves);
        if !moves {
            return;
        }
        let mut slots = std::mem::take(&mut self.slots);
        if let Some(word) = entering {
            let frame = word.frame.clone();
            slots.insert(0, Some(word));
            slots = slots.into_iter().map(|slot| self.told(slot?, &frame)).collect();
        } else {
            // Only the words of finished frames move on.
            let is_waiting = |slot: &&Option<Word>| matches!(slot, Some(Word { frame: None, .. }));
            slots.insert(slots.iter().take_while(is_waiting).count(), None);
        }
        slots.pop();
        self.slots = slots;
    }

    fn reset(&mut self) {
        self.intake.reset();
        self.slots.fill(None);
    }
}
