//! The reference encoder and decoder of one codeword of a linear code.

use std::any::Any;

use itertools::Itertools;

use super::address::AddressModel;
use super::checks::Checks;
use super::codeword::{Codeword, Decoded, Status};
use super::galois::Galois;
use super::locator::Locator;
use super::promise::{OpenOutputs, Promise};
use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::random::Random;

#[derive(Clone, Debug)]
pub struct LinearModel {
    checks: Checks,
    data_positions: Vec<usize>,
    check_positions: Vec<usize>,
    /// `invert` and `xor_mask` together, over the codeword.
    mask: Bits,
    address: Option<AddressModel>,
    locator: Locator,
    symbol_width: usize,
    corrects: usize,
    corrects_adjacent: bool,
    has_erasures: bool,
    detects: usize,
    open_outputs: OpenOutputs,
}

impl LinearModel {
    pub fn new(code: &BlockCode) -> Self {
        let n = code.code_width();
        let mut model = Self {
            checks: Checks::new(code),
            data_positions: code.data_positions.clone(),
            check_positions: code.check_positions.clone(),
            mask: &code.invert.scatter(&code.check_positions, n) ^ &code.xor_mask,
            address: AddressModel::new(code),
            locator: Locator::Search { columns: Vec::new(), bit_of: Default::default() },
            symbol_width: code.family.symbol_width(),
            corrects: code.corrects,
            corrects_adjacent: code.corrects_adjacent(),
            has_erasures: code.family.has_erasures(),
            detects: code.detects(),
            open_outputs: OpenOutputs::None,
        };
        model.locator = Locator::new(code, model.column_finder());
        if code.minimal {
            let stuck = [Bits::zeros(n), Bits::ones(n)].map(|word| model.syndrome(&word));
            let stuck = if code.flags_stuck_words { &stuck[..] } else { &[] };
            let stuck = &[stuck, &model.syndromes_of_wrong_addresses()].concat();
            let flags_more = model.detects > model.corrects;
            let flags_only_odd = code.lenient && code.family.has_overall_parity();
            model.open_outputs = match (code.corrects, model.symbol_width) {
                _ if model.corrects_adjacent => OpenOutputs::Data,
                (1, 1) => OpenOutputs::minimal(model.columns().iter(), flags_more, stuck),
                (2, 1) if flags_only_odd && stuck.is_empty() => OpenOutputs::AllButOdd,
                _ if flags_more => OpenOutputs::Data,
                _ => OpenOutputs::minimal([].iter(), false, stuck),
            };
        }
        model
    }

    pub fn check_positions(&self) -> &[usize] {
        &self.check_positions
    }

    pub fn address(&self) -> Option<&AddressModel> {
        self.address.as_ref()
    }

    /// The syndromes that the address's promise flags.
    pub fn syndromes_of_wrong_addresses(&self) -> Vec<Bits> {
        let Some(address) = &self.address else { return Vec::new() };
        let codeword = self.encode(&Bits::zeros(self.data_width()));
        let stored = if address.flags_mixed_pairs { self.columns() } else { Vec::new() };
        let mut syndromes = Vec::new();
        for slip in address.slips() {
            let syndrome = self.syndrome(&(&codeword ^ &address.inversion(&slip)));
            if slip.weight() == 1 {
                syndromes.extend(stored.iter().map(|column| column ^ &syndrome));
            }
            syndromes.push(syndrome);
        }
        syndromes.sort_by_key(Bits::low_u128);
        syndromes.dedup();
        syndromes
    }

    pub fn corrects_adjacent(&self) -> bool {
        self.corrects_adjacent
    }

    pub fn has_erasures(&self) -> bool {
        self.has_erasures
    }

    pub fn open_outputs(&self) -> &OpenOutputs {
        &self.open_outputs
    }

    /// Whether its errors are solved for in a field, and not looked up.
    pub fn is_algebraic(&self) -> bool {
        matches!(self.locator, Locator::Algebra { .. })
    }

    /// The field, if its symbols are elements of one.
    pub fn field_of_symbols(&self) -> Option<&Galois> {
        match &self.locator {
            Locator::Algebra { roots, symbol_width: 2.., .. } => Some(&roots.field),
            _ => None,
        }
    }

    /// The syndrome of each single wrong bit.
    pub fn columns(&self) -> Vec<Bits> {
        match &self.locator {
            Locator::Search { columns, .. } if !columns.is_empty() => columns.clone(),
            _ => (0..self.code_width()).map(self.column_finder()).collect(),
        }
    }

    fn column_finder(&self) -> impl Fn(usize) -> Bits {
        let codeword = self.encode(&Bits::zeros(self.data_width()));
        move |bit| self.syndrome(&(&codeword ^ &Bits::unit(self.code_width(), bit)))
    }

    /// The bits to flip back under `syndrome`, unless it cannot be corrected.
    pub fn wrong_bits(&self, syndrome: &Bits) -> Option<Vec<usize>> {
        if syndrome.is_zero() {
            return Some(Vec::new());
        }
        let pair = || self.corrects_adjacent.then(|| self.locator.find_adjacent(syndrome))?;
        let mut wrong = self.locator.find(syndrome, self.corrects).or_else(pair)?;
        wrong.sort_unstable();
        Some(wrong)
    }

    /// Errors that a decoder notices only in its last steps, the very last one last.
    pub fn errors_seen_late(&self) -> Vec<Bits> {
        let errors = self.locator.seen_by_one_root(self.corrects).into_iter();
        errors.map(|bits| Bits::from_indices(self.code_width(), bits)).collect()
    }

    /// `erased` has ones in the symbols that are erased.
    pub fn decode_erased(&self, received: &Bits, erased: &Bits) -> Decoded {
        let syndrome = self.syndrome(received);
        let wrong = self.locator.find_erased(&syndrome, self.corrects, erased);
        self.mended(received, &syndrome, wrong.map(|bits| bits.into_iter().sorted().collect()))
    }

    /// `wrong` is `None` if `received` cannot be corrected.
    fn mended(&self, received: &Bits, syndrome: &Bits, wrong: Option<Vec<usize>>) -> Decoded {
        let status = match &wrong {
            Some(_) if syndrome.is_zero() => Status::Ok,
            Some(bits) if !bits.is_empty() => Status::Corrected,
            _ => Status::Uncorrectable,
        };
        let flipped = wrong.unwrap_or_default();
        let code = received ^ &Bits::from_indices(self.code_width(), flipped.iter().copied());
        let data = (&code ^ &self.mask).gather(&self.data_positions);
        Decoded { data, code, syndrome: syndrome.clone(), status, flipped }
    }
}

impl Codeword for LinearModel {
    fn data_width(&self) -> usize {
        self.data_positions.len()
    }

    fn check_width(&self) -> usize {
        self.check_positions.len()
    }

    fn code_width(&self) -> usize {
        self.mask.width()
    }

    fn symbol_width(&self) -> usize {
        self.symbol_width
    }

    fn corrects(&self) -> usize {
        self.corrects
    }

    fn detects(&self) -> usize {
        self.detects
    }

    fn encode(&self, data: &Bits) -> Bits {
        assert_eq!(data.width(), self.data_width(), "data of the wrong width");
        let checks = self.checks.encode(data, self.check_width());
        let n = self.code_width();
        &(&data.scatter(&self.data_positions, n) ^ &checks.scatter(&self.check_positions, n))
            ^ &self.mask
    }

    fn syndrome(&self, received: &Bits) -> Bits {
        let plain = received ^ &self.mask;
        self.checks
            .syndrome(&plain.gather(&self.data_positions), &plain.gather(&self.check_positions))
    }

    fn correct(&self, received: &Bits, syndrome: &Bits) -> Decoded {
        assert_eq!(syndrome.width(), self.check_width(), "a syndrome of the wrong width");
        self.mended(received, syndrome, self.wrong_bits(syndrome))
    }

    fn promise(&self, syndrome: &Bits) -> Promise {
        if matches!(self.open_outputs, OpenOutputs::None) || self.wrong_bits(syndrome).is_some() {
            Promise::Everything
        } else {
            self.open_outputs.when_uncorrectable(syndrome)
        }
    }

    fn promised_status(&self, error: &Bits) -> Option<Status> {
        match error.indices().collect_array() {
            Some([low, high]) if self.corrects_adjacent && high == low + 1 => {
                Some(Status::Corrected)
            }
            // The others are flagged unless they have the syndrome of an adjacent pair.
            Some(_) if self.corrects_adjacent => {
                let syndrome = self.syndrome(&(&self.mask ^ error));
                self.locator.find_adjacent(&syndrome).is_none().then_some(Status::Uncorrectable)
            }
            _ => self.status_by_weight(error),
        }
    }

    fn random_error(&self, status: Status, random: &mut Random) -> Option<Bits> {
        let n = self.code_width();
        match status {
            Status::Corrected if self.corrects_adjacent && random.one_in(2) => {
                Some(random.run(n, 2))
            }
            // At least about one double error in n is flagged.
            Status::Uncorrectable if self.corrects_adjacent => (0..100 * n)
                .map(|_| random.bits_of_weight(n, 2))
                .find(|error| self.promised_status(error) == Some(status)),
            _ => self.random_by_weight(status, random),
        }
    }

    /// The error in the check bits alone that gives `syndrome`. For a Reed-Solomon code it gives
    /// some other syndrome, a different one for each.
    fn error_with_syndrome(&self, syndrome: &Bits) -> Bits {
        self.checks.giving(syndrome).scatter(&self.check_positions, self.code_width())
    }
}

impl dyn Codeword {
    pub fn as_linear(&self) -> Option<&LinearModel> {
        (self as &dyn Any).downcast_ref()
    }
}
