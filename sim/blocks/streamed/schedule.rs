//! When a decoder's words come.

use super::framing::Framing;
use crate::design::Design;
use crate::sim::model::Model;

/// A decoder's words and clocks, as the manual gives them.
#[derive(Clone, Copy)]
pub struct Schedule {
    /// The most symbols or bits that are changed in a codeword.
    pub mends: usize,
    /// The codewords of a block.
    pub turns: usize,
    /// The bits of a word, and the padding at the top of the first.
    pub width: usize,
    pub lead: usize,
    pub data_words: usize,
    pub words: usize,
    /// The solver's steps, and the clocks of each. A code that only detects has no step.
    pub steps: usize,
    pub phases: usize,
    /// The solvers in a row that share the steps.
    pub solvers: usize,
    /// The registers that follow the search: two, and those of `stream_latency`.
    pub depth: usize,
}

impl Schedule {
    pub fn of(design: &Design, model: &Model) -> Self {
        Self::new(Framing::new(design, model))
    }

    pub(super) fn new(framing @ Framing { model, width, .. }: Framing) -> Self {
        let (data_words, words) = (framing.data_words(), framing.words());
        let (mends, turns) = (framing.mends(), framing.turns());
        let steps = match (mends, model.codeword().symbol_width()) {
            (0, _) => 0,
            (corrects, 1) => corrects,
            (_, width) => model.codeword().check_width() / width,
        };
        let cells = steps + mends + 1;
        let mut choices = (1..=cells).map(|multipliers| cells.div_ceil(multipliers));
        let phases = choices.find(|phases| steps * phases < words / turns).unwrap_or(1);
        let solvers = match model.codeword().symbol_width() {
            1 => 1,
            _ => steps.div_ceil(words / turns - 1).max(1),
        };
        let lead = data_words * width - model.data_width();
        let depth = 2 + framing.stream.latency;
        Self { mends, turns, width, lead, data_words, words, steps, phases, solvers, depth }
    }

    /// That of a decoder of one of its codewords.
    pub fn lane(self) -> Self {
        let [data_words, words] = [self.data_words, self.words].map(|all| all / self.turns);
        Self { turns: 1, data_words, words, ..self }
    }

    /// The clocks of all the solvers, with those between them.
    pub fn solving(self) -> usize {
        self.steps * self.phases + self.solvers - 1
    }

    pub fn latency(self) -> usize {
        if self.turns > 1 {
            return self.words + self.lane().latency() + self.lane().data_words + 2;
        }
        if self.steps == 0 { 2 } else { self.solving() + self.words + self.depth + 3 }
    }
}
