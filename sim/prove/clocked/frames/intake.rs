//! What both stream blocks' contracts begin with: any legal source, and the words in flight.

use itertools::Itertools;

use crate::error::Result;
use crate::sim::logic::{Lit, words};
use crate::sim::model::CrcModel;
use crate::sim::prove::clocked::product::Product;
use crate::sim::prove::reference;

/// It says what a block needs of a frame's CRC, which is called its result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The CRC's state after the frame.
    Append,
    /// One bit: whether that state is the residue. Since the polynomial has a constant term, it is
    /// exactly when the frame ends in its own CRC.
    Check,
}

/// The signals of a stream. The others mean nothing unless it is `valid`.
pub struct Word {
    pub valid: Lit,
    pub last: Lit,
    pub keep: Vec<Lit>,
    pub data: Vec<Lit>,
}

impl Word {
    /// Whether it has at least that many `bytes`.
    pub fn has(&self, bytes: usize) -> Lit {
        let kept = |lane| self.keep.get(lane).copied().unwrap_or(Lit::FALSE);
        bytes.checked_sub(1).map_or(Lit::TRUE, kept)
    }

    fn payload(&self) -> Vec<Lit> {
        [&[self.last][..], &self.keep, &self.data].concat()
    }
}

pub struct Intake {
    pub offered: Word,
    /// For each number of bytes from 0 up, whether an offered word has that many.
    lengths: Vec<Lit>,
    /// What was offered at the last `latency + 1` edges at which the block was ready, newest first.
    in_flight: Vec<Word>,
}

impl Intake {
    /// Drives the inputs. The source is freer than AXI allows: it may change a word that waits.
    pub fn new(p: &mut Product, model: &CrcModel, latency: usize) -> Self {
        let lanes = model.data_width() / 8;
        let [valid, last, _] =
            ["s_axis_tvalid", "s_axis_tlast", "m_axis_tready"].map(|port| p.control(port));
        let full = (0..=lanes).map(|bytes| Lit::constant(bytes == lanes)).collect_vec();
        let (any, noise) = (p.choice(lanes + 1), p.inputs(lanes));
        let lengths = p.choose(last, &any, &full);
        let legal = (1..=lanes).map(|bytes| p.any(lengths[bytes..].iter().copied())).collect_vec();
        let keep = p.choose(valid, &legal, &noise);
        p.drive("s_axis_tkeep", &keep);
        let offered = Word { valid, last, keep, data: p.word("s_axis_tdata") };
        let stage = |_| Word {
            valid: p.flag(false),
            last: p.copy(1)[0],
            keep: p.copy(lanes),
            data: p.copy(8 * lanes),
        };
        Self { offered, lengths, in_flight: (0..=latency).map(stage).collect() }
    }

    /// The word whose latency is over. The block is done with it at an edge at which it is ready.
    pub fn due(&self) -> &Word {
        &self.in_flight[self.in_flight.len() - 1]
    }

    pub fn enters(&self, p: &mut Product) -> Result<Lit> {
        let is_ready = p.level("s_axis_tready")?;
        Ok(p.and(self.offered.valid, is_ready))
    }

    /// Lets the words move while the block is ready.
    pub fn advance(&self, p: &mut Product) -> Result<()> {
        let is_ready = p.level("s_axis_tready")?;
        for (from, to) in std::iter::once(&self.offered).chain(&self.in_flight).tuple_windows() {
            p.update_if(is_ready, &[to.valid], &[from.valid]);
            p.update_if(is_ready, &to.payload(), &from.payload());
        }
        Ok(())
    }

    /// The model's result for the frame up to the word that is due.
    pub fn with_true_crc(&self, p: &mut Product, model: &CrcModel, role: Role) -> Result<Vec<Lit>> {
        let (width, initial) = (model.width(), model.initial_state());
        let before = p.register(&initial);
        let states = reference::states_after(model, &before, self.offered.data.chunks(8), p)?;
        let mut state = p.one_of(&self.lengths, &states);
        let next = p.choose(self.offered.last, &words::constant(&initial), &state);
        let (is_ready, enters) = (p.level("s_axis_tready")?, self.enters(p)?);
        p.update_if(enters, &before, &next);
        for _ in &self.in_flight {
            let stage = p.storage(width);
            p.update_if(is_ready, &stage, &state);
            state = stage;
        }
        Ok(match role {
            Role::Append => state,
            Role::Check => vec![p.equals(&state, &model.residue())],
        })
    }
}
