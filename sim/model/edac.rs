//! The reference EDAC chip, edge by edge: its mode table, row by row.

use super::block::BlockModel;
use super::codeword::{Decoded, Status};
use super::machine::{Levels, Machine};
use crate::bits::Bits;

/// S1 S0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Write = 0b00,
    Sample = 0b01,
    Correct = 0b10,
    Hold = 0b11,
}

impl Mode {
    /// In the order of their numbers.
    pub const ALL: [Self; 4] = [Self::Write, Self::Sample, Self::Correct, Self::Hold];

    fn of(inputs: &Levels) -> Self {
        Self::ALL[inputs.word("mode_i").low_u128() as usize]
    }
}

/// What the chip does to a bus.
enum Drive {
    Off,
    Word(Bits),
    /// Driven, but from a sample that was never taken.
    Undefined,
}

pub struct Edac<'a> {
    model: &'a BlockModel,
    /// Whether it is the wrapper, whose buses follow their resistors while they are off.
    is_tri_state: bool,
    /// The positions of one codeword's data bits and check bits.
    positions: [Vec<usize>; 2],
    sample: Option<Decoded>,
}

impl<'a> Edac<'a> {
    pub fn new(model: &'a BlockModel, is_tri_state: bool) -> Self {
        let codeword = model.codeword();
        let checks = codeword.as_linear().expect("a SEC-DED code is linear").check_positions();
        let data = (0..codeword.code_width()).filter(|bit| !checks.contains(bit)).collect();
        Self { model, is_tri_state, positions: [data, checks.to_vec()], sample: None }
    }

    /// The inputs that offer the stored `word` to the chip.
    pub fn offer(&self, word: &Bits) -> Levels {
        let ([data_port, check_port], [data, check]) = (self.ports(), self.buses(word));
        Levels::new().with(data_port, data).with(check_port, check)
    }

    /// The inputs by which the data bus and the check bus are offered.
    pub fn ports(&self) -> [&'static str; 2] {
        if self.is_tri_state { ["data_io_pull", "check_io_pull"] } else { ["data_i", "check_i"] }
    }

    /// A stored word as it lies on the data bus and the check bus.
    fn buses(&self, word: &Bits) -> [Bits; 2] {
        let codewords = self.model.deal(word);
        self.positions.each_ref().map(|positions| {
            self.model.collect(codewords.iter().map(|word| word.gather(positions)).collect())
        })
    }

    /// The stored word that lies on these buses.
    pub fn word(&self, buses: [&Bits; 2]) -> Bits {
        let n = self.model.codeword().code_width();
        let [data, check] = [0, 1].map(|bus| {
            let parts = self.model.deal(buses[bus]);
            let placed = parts.iter().map(|part| part.scatter(&self.positions[bus], n));
            self.model.collect(placed.collect())
        });
        &data ^ &check
    }

    /// What a write of `data` puts on the check bus.
    pub fn check_word(&self, data: &Bits) -> Bits {
        let [_, check] = self.buses(&self.model.encode(data));
        check
    }

    /// Each codeword's syndrome on the pins of its check bits, active low.
    pub fn shown_syndrome(&self, syndrome: &Bits) -> Bits {
        let inverted = syndrome.iter().map(|bit| !bit).collect();
        self.model.collect(self.model.cut(&inverted))
    }
}

impl Machine for Edac<'_> {
    fn outputs(&self, inputs: &Levels) -> Levels {
        let (mode, offered) = (Mode::of(inputs), self.ports().map(|port| inputs.word(port)));
        let drives = match (mode, &self.sample) {
            (Mode::Write, _) => [Drive::Off, Drive::Word(self.check_word(offered[0]))],
            (Mode::Sample | Mode::Hold, _) => [Drive::Off, Drive::Off],
            (Mode::Correct, None) => [Drive::Undefined, Drive::Undefined],
            (Mode::Correct, Some(sample)) => {
                [sample.data.clone(), self.shown_syndrome(&sample.syndrome)].map(Drive::Word)
            }
        };
        let status = match mode {
            Mode::Write | Mode::Sample => Some(Status::Ok),
            Mode::Hold | Mode::Correct => self.sample.as_ref().map(|sample| sample.status),
        };
        let mut outputs = status.map_or_else(Levels::new, |status| {
            Levels::new()
                .with("sef_o", status != Status::Ok)
                .with("def_o", status == Status::Uncorrectable)
        });
        for (bus, drive, offered) in itertools::izip!(["data", "check"], drives, offered) {
            if !self.is_tri_state {
                outputs = outputs.with(&format!("{bus}_oe_o"), !matches!(drive, Drive::Off));
            }
            let port = format!("{bus}_{}", if self.is_tri_state { "io" } else { "o" });
            outputs = match drive {
                Drive::Word(word) => outputs.with(&port, word),
                Drive::Off if self.is_tri_state => outputs.with(&port, offered.clone()),
                Drive::Off | Drive::Undefined => outputs,
            };
        }
        outputs
    }

    fn clock(&mut self, inputs: &Levels) {
        if Mode::of(inputs) == Mode::Sample {
            let word = self.word(self.ports().map(|port| inputs.word(port)));
            self.sample = Some(self.model.decode(&word));
        }
    }

    /// It has none.
    fn reset(&mut self) {}
}
