//! The reference encoder and decoder of one codeword.

use rustc_hash::FxHashMap;

use super::block::{Decoded, Status};
use super::checks::Checks;
use super::leeway::{Leeway, Promise};
use crate::bits::Bits;
use crate::code::block::BlockCode;

#[derive(Clone, Debug)]
pub struct CodewordModel {
    checks: Checks,
    data_positions: Vec<usize>,
    check_positions: Vec<usize>,
    /// `invert` and `xor_mask` together, over the codeword.
    mask: Bits,
    /// The code bit that each correctable syndrome names.
    culprits: FxHashMap<Bits, usize>,
    corrects: usize,
    detects: usize,
    leeway: Leeway,
}

impl CodewordModel {
    pub fn new(code: &BlockCode) -> Self {
        let n = code.code_width();
        let mut model = Self {
            checks: Checks::new(code),
            data_positions: code.data_positions.clone(),
            check_positions: code.check_positions.clone(),
            mask: &code.invert.scatter(&code.check_positions, n) ^ &code.xor_mask,
            culprits: FxHashMap::default(),
            corrects: code.corrects,
            detects: code.detects(),
            leeway: Leeway::None,
        };
        if code.corrects == 1 {
            let codeword = model.encode(&Bits::zeros(code.data_width()));
            model.culprits = (0..n)
                .map(|bit| (model.syndrome(&(&codeword ^ &Bits::unit(n, bit))), bit))
                .collect();
        }
        if code.minimal {
            let stuck = [Bits::zeros(n), Bits::ones(n)].map(|word| model.syndrome(&word));
            let stuck = if code.flags_stuck_words { &stuck[..] } else { &[] };
            model.leeway =
                Leeway::minimal(model.culprits.keys(), model.detects > model.corrects, stuck);
        }
        model
    }

    pub fn check_positions(&self) -> &[usize] {
        &self.check_positions
    }

    pub fn corrects(&self) -> usize {
        self.corrects
    }

    /// Up to this many wrong bits are corrected or flagged.
    pub fn detects(&self) -> usize {
        self.detects
    }

    pub fn leeway(&self) -> &Leeway {
        &self.leeway
    }

    /// Each correctable syndrome, with the code bit that it names.
    pub fn culprits(&self) -> impl Iterator<Item = (&Bits, usize)> {
        self.culprits.iter().map(|(syndrome, &bit)| (syndrome, bit))
    }

    /// Which outputs a corrector must get right under `syndrome`.
    pub fn promise(&self, syndrome: &Bits) -> Promise {
        if syndrome.is_zero() || self.culprits.contains_key(syndrome) {
            Promise::Everything
        } else {
            self.leeway.when_uncorrectable(syndrome)
        }
    }

    /// The width of the data, k.
    pub fn data_width(&self) -> usize {
        self.data_positions.len()
    }

    /// The width of the syndrome, n - k.
    pub fn check_width(&self) -> usize {
        self.check_positions.len()
    }

    /// The width of a codeword, n.
    pub fn code_width(&self) -> usize {
        self.mask.width()
    }

    /// The encoder's `code_o`.
    pub fn encode(&self, data: &Bits) -> Bits {
        assert_eq!(data.width(), self.data_width(), "data of the wrong width");
        let checks = self.checks.encode(data, self.check_width());
        let n = self.code_width();
        &(&data.scatter(&self.data_positions, n) ^ &checks.scatter(&self.check_positions, n))
            ^ &self.mask
    }

    /// The syndrome block's `syndrome_o`.
    pub fn syndrome(&self, received: &Bits) -> Bits {
        let plain = received ^ &self.mask;
        self.checks
            .syndrome(&plain.gather(&self.data_positions), &plain.gather(&self.check_positions))
    }

    /// The corrector's outputs, for any syndrome, be it the word's own or not.
    pub fn correct(&self, received: &Bits, syndrome: &Bits) -> Decoded {
        assert_eq!(syndrome.width(), self.check_width(), "a syndrome of the wrong width");
        let flipped = Vec::from_iter(self.culprits.get(syndrome).copied());
        let status = match (syndrome.is_zero(), flipped.is_empty()) {
            (true, _) => Status::Ok,
            (false, false) => Status::Corrected,
            (false, true) => Status::Uncorrectable,
        };
        let code = received ^ &Bits::from_indices(self.code_width(), flipped.iter().copied());
        let data = (&code ^ &self.mask).gather(&self.data_positions);
        Decoded { data, code, syndrome: syndrome.clone(), status, flipped }
    }

    /// The decoder's outputs. With `decode: minimal` the RTL's may differ beyond the code's promise.
    pub fn decode(&self, received: &Bits) -> Decoded {
        self.correct(received, &self.syndrome(received))
    }

    /// The error in the check bits alone that gives `syndrome`.
    pub fn error_with_syndrome(&self, syndrome: &Bits) -> Bits {
        let mut checks = syndrome.clone();
        if let Checks::Hamming { secded: true, .. } = self.checks {
            checks.set(syndrome.width() - 1, syndrome.weight() % 2 == 1);
        }
        checks.scatter(&self.check_positions, self.code_width())
    }
}
