//! What befalls the codewords that a decoder is sent.

use std::iter::successors;

use itertools::{Itertools, iproduct};

use super::framing::{ERASED, Framing};
use crate::bits::Bits;
use crate::math::basis::Basis;
use crate::random::Random;
use crate::sim::contract::Values;

/// To a codeword, or to a whole block.
#[derive(Clone)]
pub struct Damage {
    error: Bits,
    /// It has ones in the symbols that are erased.
    erased: Bits,
    /// The level of all their bits, where a receiver fills lost symbols in.
    fill: Option<bool>,
}

impl From<Bits> for Damage {
    fn from(error: Bits) -> Self {
        Self { erased: Bits::zeros(error.width()), error, fill: None }
    }
}

impl Framing<'_> {
    /// The symbols of a codeword, and the bits of each.
    fn symbols(self) -> (usize, usize) {
        let (codeword, width) = (self.model.codeword(), self.model.codeword().symbol_width());
        (codeword.code_width() / width, width)
    }

    /// A codeword's errors, anywhere.
    pub(super) fn errors(self, weight: usize, random: &mut Random) -> Damage {
        let (length, width) = self.symbols();
        random.symbols_of_weight(length, width, weight).into()
    }

    /// The same with erasures elsewhere, as far as there is room.
    pub(super) fn errata(self, errors: usize, erasures: usize, random: &mut Random) -> Damage {
        let (length, _) = self.symbols();
        let mut places =
            random.bits_of_weight(length, length.min(errors + erasures)).indices().collect_vec();
        let erased =
            (0..erasures.min(length)).map(|_| places.swap_remove(random.below(places.len())));
        self.errata_at(&erased.collect_vec(), &places, random)
    }

    /// Some of the `erased` symbols are right.
    fn errata_at(self, erased: &[usize], wrong: &[usize], random: &mut Random) -> Damage {
        let (length, width) = self.symbols();
        let ones = (1 << width) - 1;
        let error = |place: usize| match wrong.contains(&place)
            || erased.contains(&place) && !random.one_in(4)
        {
            true => 1 + random.below(ones),
            false => 0,
        };
        let error = Bits::from_symbols(width, (0..length).map(error).collect_vec());
        let marks = (0..length).map(|place| if erased.contains(&place) { ones } else { 0 });
        Damage { error, erased: Bits::from_symbols(width, marks), fill: None }
    }

    /// A codeword with up to two errors more than it can take.
    pub(super) fn any_damage(self, random: &mut Random) -> Damage {
        if !self.model.has_erasures() || random.one_in(4) {
            return self.errors(random.below(self.model.corrects() + 3), random);
        }
        let erasures = random.below(self.mends() + 2);
        self.errata(random.below(self.errors_beside(erasures) + 3), erasures, random)
    }

    /// The errors that are corrected in a codeword with that many `erasures`.
    fn errors_beside(self, erasures: usize) -> usize {
        self.model.corrects().min(self.mends().saturating_sub(erasures) / 2)
    }

    /// Codewords with each number of erasures and as many errors as still fit, and others with one
    /// error more. Then erasures where the decoder has the least time for them, and too many.
    pub(super) fn erasures(self, random: &mut Random) -> [Vec<Damage>; 2] {
        let ((length, width), most) = (self.symbols(), self.mends());
        let [mut within, mut beyond] = [0, 1].map(|more| {
            let damage =
                |erasures| self.errata(self.errors_beside(erasures) + more, erasures, random);
            (1..=most).map(damage).collect_vec()
        });
        let at_ends = [0..1, 1..2, 0..most.min(2), 1..most + 1, 0..most, length - most..length];
        within.extend(at_ends.map(|places| self.errata_at(&places.collect_vec(), &[], random)));
        for count in [most + 1, length] {
            let erased = Bits::ones(count * width).resized(length * width);
            beyond.push(Damage { error: Bits::zeros(length * width), erased, fill: None });
        }
        [within, beyond]
    }

    /// Blocks that lose as many symbols as every codeword can bear, from either end. What comes in
    /// their place is all wrong, all zeros or all ones.
    pub(super) fn lost_packets(self, random: &mut Random) -> Vec<Damage> {
        let ((length, _), most) = (self.symbols(), self.mends());
        let ends = [0..most, length - most..length].map(Vec::from_iter);
        let block = |(places, fill): (&Vec<usize>, Option<bool>)| {
            let all = (0..self.turns()).map(|_| self.errata_at(places, places, random));
            Damage { fill, ..self.block_of(&all.collect_vec(), 0, random) }
        };
        iproduct!(&ends, [None, Some(false), Some(true)]).map(block).collect()
    }

    /// Bursts that can just be corrected. They cover a word's worth of symbols at both ends of the
    /// checks and of the data.
    pub(super) fn in_each_lane(self, random: &mut Random) -> Vec<Damage> {
        let (length, width) = self.symbols();
        let (lanes, checks) = (self.width / width, self.model.check_width() / width);
        let starts = [0, checks.saturating_sub(lanes), checks, length.saturating_sub(lanes)];
        let places = starts.into_iter().flat_map(|low| low..length.min(low + lanes));
        let places = places.unique().collect_vec();
        let bursts = places.chunks(self.model.corrects().max(1));
        bursts.map(|burst| self.errata_at(&[], burst, random)).collect()
    }

    /// Each has as many pairs as can be corrected, in words of their own. A count of roots that
    /// takes two lanes for one is then short.
    pub(super) fn pairs_in_a_word(self, random: &mut Random) -> Vec<Damage> {
        let (length, width) = self.symbols();
        let (lanes, trail) = (self.width / width, self.trail() / width);
        // The whole words, by their lowest symbol. The checks end a word, and the data begins one.
        let lowest = (0..length).filter(|place| (place + trail) % lanes == 0);
        let words = lowest.filter(|place| place + lanes <= length).collect_vec();
        let words = &words[..words.len().min(self.model.corrects() / 2)];
        if words.is_empty() {
            return Vec::new();
        }
        let pairs = (0..lanes).tuple_combinations().collect_vec();
        let block = |pairs: &[(usize, usize)]| {
            let places =
                pairs.iter().zip(words).flat_map(|(pair, low)| [low + pair.0, low + pair.1]);
            self.errata_at(&[], &places.collect_vec(), random)
        };
        pairs.chunks(words.len()).map(block).collect()
    }

    /// Errors that have the syndromes of a single one outside the codeword: in each symbol of the
    /// padding, and in the next. Each is the one before, moved by a symbol and plus a codeword.
    pub(super) fn as_if_in_padding(self) -> Vec<Damage> {
        let (_, width) = self.symbols();
        let (n, k, r) =
            (self.model.code_width(), self.model.data_width(), self.model.check_width());
        let offset = self.offset();
        let codeword = |data: &Bits| &self.encode(data) ^ &offset;
        let up = |error: &Bits| {
            let in_checks = error ^ &codeword(&error.slice(r..n));
            Bits::zeros(width).joined(&in_checks).resized(n)
        };
        let mut by_last_symbol = Basis::default();
        for multiple in (0..width).map(|bit| codeword(&Bits::unit(k, bit))) {
            by_last_symbol.insert(multiple.resized(width), multiple);
        }
        let mut down = |error: &Bits| {
            let cleared = by_last_symbol.insert(error.resized(width), error.clone());
            cleared.expect("the generator has a constant term").slice(width..n).resized(n)
        };
        let lead = self.data_words() * self.width - k;
        let above = successors(Some(Bits::unit(n, n - 1)), |error| Some(up(error)));
        let below = successors(Some(Bits::unit(n, 0)), |error| Some(down(error)));
        let (above, below) = (above.take(lead / width + 2), below.take(self.trail() / width + 2));
        above.skip(1).chain(below.skip(1)).map(Damage::from).collect()
    }

    /// A block with `codeword` in any turn.
    pub(super) fn block_around(self, codeword: Damage, random: &mut Random) -> Damage {
        let turn = if self.turns() > 1 { random.below(self.turns()) } else { 0 };
        self.block_of(&[codeword], turn, random)
    }

    /// A block with the codewords `given` from turn `first` on. Any others can be corrected.
    pub(super) fn block_of(self, given: &[Damage], first: usize, random: &mut Random) -> Damage {
        let mut all = given.to_vec();
        all.resize_with(self.turns(), || {
            self.errors(random.below(self.model.corrects() + 1), random)
        });
        all.rotate_right(first);
        let (errors, erased) = all.into_iter().map(|it| (it.error, it.erased)).unzip();
        Damage { error: self.model.collect(errors), erased: self.model.collect(erased), fill: None }
    }

    /// The words of a random block with that `damage`.
    pub(super) fn damaged(self, damage: &Damage, random: &mut Random) -> Vec<Values> {
        let sent = self.encode(&random.bits(self.model.data_width()));
        let bits = (&sent ^ &damage.error).iter().zip(damage.erased.iter()).collect_vec();
        let filled = |(bit, is_erased)| damage.fill.filter(|_| is_erased).unwrap_or(bit);
        let received: Bits = bits.into_iter().map(filled).collect();
        let mut words = self.inputs(&random.bits(self.trail()).joined(&received), random);
        if self.model.has_erasures() {
            for (word, marks) in words.iter_mut().zip(self.cut(&damage.erased)) {
                word.push((ERASED, marks.get(0).into()));
            }
        }
        words
    }
}
