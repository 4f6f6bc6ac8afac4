//! The reference streamed encoder and decoder, edge by edge. They keep the circuits' time, but take
//! every value from the model of whole blocks.

use std::collections::VecDeque;

use super::{BlockModel, Levels, Machine, Status};
use crate::bits::Bits;

/// The width of `errors_o`.
pub fn count_width(corrects: usize) -> usize {
    corrects.max(1).ilog2() as usize + 1
}

/// A code cut into words, with zeros before the data and after the check bits to fill them.
#[derive(Clone, Copy)]
pub struct Framing<'a> {
    pub model: &'a BlockModel,
    pub width: usize,
}

impl Framing<'_> {
    pub fn data_words(self) -> usize {
        self.model.data_width().div_ceil(self.width)
    }

    pub fn words(self) -> usize {
        self.data_words() + self.model.check_width().div_ceil(self.width)
    }

    /// The padding after the check bits.
    pub fn trail(self) -> usize {
        self.model.check_width().next_multiple_of(self.width) - self.model.check_width()
    }

    /// The words of `bits`, from the top.
    pub fn cut(self, bits: &Bits) -> VecDeque<Bits> {
        let whole = bits.resized(bits.width().next_multiple_of(self.width));
        let lows = (0..whole.width()).step_by(self.width).rev();
        lows.map(|low| whole.slice(low..low + self.width)).collect()
    }
}

fn joined(words: &[Bits]) -> Bits {
    words.iter().rev().flat_map(Bits::iter).collect()
}

fn beat(data: Bits, is_last: bool) -> Levels {
    Levels::new().with("m_axis_tdata", data).with("m_axis_tlast", is_last)
}

fn shown(output: &Option<Levels>, is_ready: bool) -> Levels {
    let levels = output.clone().unwrap_or_default();
    levels.with("m_axis_tvalid", output.is_some()).with("s_axis_tready", is_ready)
}

fn has_room(output: &Option<Levels>, inputs: &Levels) -> bool {
    output.is_none() || inputs.is_high("m_axis_tready")
}

pub struct EncoderModel<'a> {
    framing: Framing<'a>,
    taken: Vec<Bits>,
    checks: VecDeque<Bits>,
    output: Option<Levels>,
}

impl<'a> EncoderModel<'a> {
    pub fn new(framing: Framing<'a>) -> Self {
        Self { framing, taken: Vec::new(), checks: VecDeque::new(), output: None }
    }

    fn take(&mut self, word: &Bits) -> Levels {
        let Framing { model, width } = self.framing;
        let data_bits =
            if self.taken.is_empty() { (model.data_width() - 1) % width + 1 } else { width };
        let word = word.resized(data_bits).resized(width);
        self.taken.push(word.clone());
        if self.taken.len() == self.framing.data_words() {
            let data = joined(&std::mem::take(&mut self.taken)).resized(model.data_width());
            let checks = model.encode(&data).resized(model.check_width());
            self.checks = self.framing.cut(&Bits::zeros(self.framing.trail()).joined(&checks));
        }
        beat(word, false)
    }
}

impl Machine for EncoderModel<'_> {
    fn outputs(&self, inputs: &Levels) -> Levels {
        shown(&self.output, self.checks.is_empty() && has_room(&self.output, inputs))
    }

    fn clock(&mut self, inputs: &Levels) {
        if has_room(&self.output, inputs) {
            self.output = match self.checks.pop_front() {
                Some(word) => Some(beat(word, self.checks.is_empty())),
                None => {
                    inputs.is_high("s_axis_tvalid").then(|| self.take(inputs.word("s_axis_tdata")))
                }
            };
        }
    }

    fn reset(&mut self) {
        *self = Self::new(self.framing);
    }
}

/// The outputs for each word of a block.
type Answer = VecDeque<Levels>;

pub struct DecoderModel<'a> {
    framing: Framing<'a>,
    taken: Vec<Bits>,
    /// The data words that have been taken and have not reached the output.
    waiting: usize,
    /// These two have a block, and the clocks that it still needs there.
    solver: Option<(Answer, usize)>,
    search: Option<(Answer, usize)>,
    /// Blocks whose search has ended, one and two clocks ago.
    searched: [Option<Answer>; 2],
    sending: Answer,
    output: Option<Levels>,
}

impl<'a> DecoderModel<'a> {
    pub fn new(framing: Framing<'a>) -> Self {
        Self {
            framing,
            taken: Vec::new(),
            waiting: 0,
            solver: None,
            search: None,
            searched: [None, None],
            sending: Answer::new(),
            output: None,
        }
    }

    /// The solver shares its cells evenly among as few units as finish within a block's time.
    fn solver_clocks(&self) -> usize {
        let model = self.framing.model;
        let steps = match model.codeword().symbol_width() {
            1 => model.corrects(),
            width => model.check_width() / width,
        };
        let cells = steps + model.corrects() + 1;
        let mut clocks = (1..=cells).map(|units| steps * cells.div_ceil(units));
        clocks.find(|&clocks| clocks < self.framing.words()).unwrap_or(steps)
    }

    fn search_moves(&self) -> bool {
        self.searched[1].is_none() || self.sending.is_empty()
    }

    fn search_starts(&self) -> bool {
        matches!(self.solver, Some((_, 0)))
            && matches!(self.search, None | Some((_, 1)))
            && self.search_moves()
    }

    fn is_ready(&self) -> bool {
        let capacity = (3 * self.framing.data_words() + 8).next_power_of_two() - 1;
        let may_end = match self.framing.model.corrects() {
            0 => self.sending.is_empty(),
            _ => self.solver.is_none() || self.search_starts(),
        };
        self.waiting < capacity && (may_end || self.taken.len() + 1 < self.framing.words())
    }

    fn answer(&self, words: &[Bits]) -> Answer {
        let (model, trail) = (self.framing.model, self.framing.trail());
        let received = joined(words).slice(trail..trail + model.code_width());
        let decoded = model.decode(&received);
        let errors = model.damage(&(&decoded.code ^ &received));
        let word = |(index, word): (usize, Bits)| {
            beat(word, index + 1 == self.framing.data_words())
                .with("m_axis_tuser", decoded.status == Status::Uncorrectable)
                .with("errors_o", Bits::from_u128(count_width(model.corrects()), errors as u128))
        };
        self.framing.cut(&decoded.data).into_iter().enumerate().map(word).collect()
    }

    fn take(&mut self, word: &Bits) {
        self.waiting += usize::from(self.taken.len() < self.framing.data_words());
        self.taken.push(word.clone());
        if self.taken.len() == self.framing.words() {
            let answer = self.answer(&self.taken);
            self.taken.clear();
            match self.framing.model.corrects() {
                0 => self.sending = answer,
                _ => self.solver = Some((answer, self.solver_clocks())),
            }
        }
    }
}

impl Machine for DecoderModel<'_> {
    fn outputs(&self, _: &Levels) -> Levels {
        shown(&self.output, self.is_ready())
    }

    fn clock(&mut self, inputs: &Levels) {
        let takes = self.is_ready() && inputs.is_high("s_axis_tvalid");
        let (moves, starts) = (self.search_moves(), self.search_starts());
        if has_room(&self.output, inputs) {
            self.output = self.sending.pop_front();
            self.waiting -= usize::from(self.output.is_some());
        }
        if moves {
            self.search.iter_mut().for_each(|(_, clocks)| *clocks -= 1);
            let ended = self.search.take_if(|(_, clocks)| *clocks == 0).map(|(answer, _)| answer);
            self.searched.rotate_right(1);
            self.sending
                .extend(std::mem::replace(&mut self.searched[0], ended).unwrap_or_default());
        }
        if starts {
            self.search = self.solver.take().map(|(answer, _)| (answer, self.framing.words()));
        }
        self.solver.iter_mut().for_each(|(_, clocks)| *clocks = clocks.saturating_sub(1));
        if takes {
            self.take(inputs.word("s_axis_tdata"));
        }
    }

    fn reset(&mut self) {
        *self = Self::new(self.framing);
    }
}
