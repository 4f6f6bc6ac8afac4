//! Words of any width.

use std::fmt;
use std::ops::{BitAnd, BitXor, BitXorAssign, Range};

const LIMB: usize = u64::BITS as usize;

/// A word of a fixed number of bits. Bit 0 is the least significant.
///
/// `Display` writes the bits from the top one down. Operators panic on unequal widths, and
/// accessors on an index outside the word.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bits {
    width: usize,
    /// Bits above `width` are always zero, so the derived comparisons are right.
    limbs: Vec<u64>,
}

impl Bits {
    /// A word of zeros.
    pub fn zeros(width: usize) -> Self {
        Self { width, limbs: vec![0; width.div_ceil(LIMB)] }
    }

    /// A word of ones.
    pub fn ones(width: usize) -> Self {
        Self::from_limbs(width, std::iter::repeat(u64::MAX))
    }

    /// A word with only bit `index` set.
    pub fn unit(width: usize, index: usize) -> Self {
        Self::from_indices(width, [index])
    }

    /// A word with the given bits set.
    pub fn from_indices(width: usize, indices: impl IntoIterator<Item = usize>) -> Self {
        let mut word = Self::zeros(width);
        indices.into_iter().for_each(|index| word.set(index, true));
        word
    }

    /// The low `width` bits of `value`.
    pub fn from_u128(width: usize, value: u128) -> Self {
        Self::from_limbs(width, [value as u64, (value >> LIMB) as u64])
    }

    /// The low `width` bits of 64-bit limbs, least significant first.
    pub(crate) fn from_limbs(width: usize, limbs: impl IntoIterator<Item = u64>) -> Self {
        let padded = limbs.into_iter().chain(std::iter::repeat(0));
        let mut limbs: Vec<u64> = padded.take(width.div_ceil(LIMB)).collect();
        if let Some(top) = limbs.last_mut() {
            *top &= u64::MAX >> (width.next_multiple_of(LIMB) - width);
        }
        Self { width, limbs }
    }

    /// Reads binary digits, top bit first. Each digit is one bit of the width.
    pub fn from_binary(digits: &str) -> Option<Self> {
        Self::from_digits(digits, 1)
    }

    /// Reads hex digits, without a prefix. Each digit is four bits of the width.
    pub fn from_hex(digits: &str) -> Option<Self> {
        Self::from_digits(digits, 4)
    }

    fn from_digits(digits: &str, digit_width: usize) -> Option<Self> {
        let mut word = Self::zeros(digits.len() * digit_width);
        for (place, digit) in digits.chars().rev().enumerate() {
            let at = place * digit_width;
            word.limbs[at / LIMB] |= u64::from(digit.to_digit(1 << digit_width)?) << (at % LIMB);
        }
        (!digits.is_empty()).then_some(word)
    }

    /// The number of bits.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The width without leading zeros.
    pub fn significant_width(&self) -> usize {
        let top = self.limbs.iter().rposition(|&limb| limb != 0);
        top.map_or(0, |at| (at + 1) * LIMB - self.limbs[at].leading_zeros() as usize)
    }

    /// Bit `index`.
    pub fn get(&self, index: usize) -> bool {
        assert!(index < self.width, "bit {index} of a {}-bit word", self.width);
        self.limbs[index / LIMB] >> (index % LIMB) & 1 == 1
    }

    /// Sets bit `index` to `value`.
    pub fn set(&mut self, index: usize, value: bool) {
        if self.get(index) != value {
            self.flip(index);
        }
    }

    /// Inverts bit `index`.
    pub fn flip(&mut self, index: usize) {
        assert!(index < self.width, "bit {index} of a {}-bit word", self.width);
        self.limbs[index / LIMB] ^= 1 << (index % LIMB);
    }

    /// Moves every bit up one place, with `bit` as the new bit 0. Returns the bit that falls out.
    pub(crate) fn shift_in(&mut self, bit: bool) -> bool {
        let top = self.get(self.width - 1);
        self.set(self.width - 1, false);
        let mut carry = u64::from(bit);
        for limb in &mut self.limbs {
            (*limb, carry) = (*limb << 1 | carry, *limb >> (LIMB - 1));
        }
        top
    }

    /// The word cut into numbers of `width` bits, from bit 0.
    pub(crate) fn symbols(&self, width: usize) -> Vec<usize> {
        let mut symbols = vec![0; self.width.div_ceil(width)];
        self.indices().for_each(|bit| symbols[bit / width] |= 1 << (bit % width));
        symbols
    }

    /// Numbers of `width` bits side by side, the first from bit 0.
    pub(crate) fn from_symbols(width: usize, symbols: impl IntoIterator<Item = usize>) -> Self {
        let bits = |symbol: usize| (0..width).map(move |bit| symbol >> bit & 1 == 1);
        symbols.into_iter().flat_map(bits).collect()
    }

    /// Whether no bit is set.
    pub fn is_zero(&self) -> bool {
        self.limbs.iter().all(|&limb| limb == 0)
    }

    /// The number of ones.
    pub fn weight(&self) -> usize {
        self.limbs.iter().map(|limb| limb.count_ones() as usize).sum()
    }

    /// Whether an odd number of the bits that `mask` selects is set.
    pub fn parity_under(&self, mask: &Self) -> bool {
        self.paired_limbs(mask).fold(0, |sum, (a, b)| sum ^ (a & b)).count_ones() % 2 == 1
    }

    /// Every bit, from bit 0.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator + '_ {
        (0..self.width).map(|index| self.get(index))
    }

    /// The indices of the ones, in rising order.
    pub fn indices(&self) -> impl Iterator<Item = usize> + '_ {
        self.limbs.iter().enumerate().flat_map(|(at, &limb)| {
            let without_lowest = |&rest: &u64| Some(rest & rest.wrapping_sub(1));
            std::iter::successors(Some(limb), without_lowest)
                .take_while(|&rest| rest != 0)
                .map(move |rest| at * LIMB + rest.trailing_zeros() as usize)
        })
    }

    /// The same value in another width, cut or padded with zeros at the top.
    pub fn resized(&self, width: usize) -> Self {
        Self::from_limbs(width, self.limbs.iter().copied())
    }

    /// The bits in the opposite order.
    pub fn reversed(&self) -> Self {
        self.iter().rev().collect()
    }

    /// The bits in `range`.
    pub fn slice(&self, range: Range<usize>) -> Self {
        range.map(|index| self.get(index)).collect()
    }

    /// The word whose bit i is bit `positions[i]` of this one.
    pub fn gather(&self, positions: &[usize]) -> Self {
        positions.iter().map(|&position| self.get(position)).collect()
    }

    /// The `width`-bit word that has bit i of this one at `positions[i]`.
    pub fn scatter(&self, positions: &[usize], width: usize) -> Self {
        Self::from_indices(width, self.indices().map(|index| positions[index]))
    }

    /// This word with `upper` joined on above its top bit.
    pub fn joined(&self, upper: &Self) -> Self {
        self.iter().chain(upper.iter()).collect()
    }

    /// Whether GHDL 2's synthesis takes a constant of this value for zero: it overlooks the last of
    /// two or more whole 32-bit words.
    pub(crate) fn is_lost_by_ghdl(&self) -> bool {
        self.width >= 64
            && self.width.is_multiple_of(32)
            && self.indices().next().is_some_and(|lowest| lowest >= self.width - 32)
    }

    /// The low 128 bits as a number.
    pub fn low_u128(&self) -> u128 {
        self.limbs.iter().take(2).rev().fold(0, |high, &limb| high << LIMB | u128::from(limb))
    }

    /// Lower-case hex digits, with leading zeros and no prefix.
    pub fn hex_digits(&self) -> String {
        let nibble = |place: usize| self.limbs[place * 4 / LIMB] >> (place * 4 % LIMB) & 15;
        let digit = |place: usize| char::from(b"0123456789abcdef"[nibble(place) as usize]);
        (0..self.width.div_ceil(4)).rev().map(digit).collect()
    }

    /// The same digits in upper case, as generated code has them.
    pub(crate) fn upper_hex_digits(&self) -> String {
        self.hex_digits().to_uppercase()
    }

    /// The word as `0x…` in upper case, for generated comments and C.
    pub(crate) fn to_upper_hex(&self) -> String {
        format!("0x{}", self.upper_hex_digits())
    }

    /// The word as `0x…`, with leading zeros.
    pub fn to_hex(&self) -> String {
        format!("0x{}", self.hex_digits())
    }

    fn paired_limbs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (u64, u64)> + 'a {
        assert_eq!(self.width, other.width, "words of unequal width");
        self.limbs.iter().copied().zip(other.limbs.iter().copied())
    }
}

/// Collects bits from bit 0 upwards.
impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut word = Self::default();
        for bit in bits {
            if word.width.is_multiple_of(LIMB) {
                word.limbs.push(0);
            }
            word.limbs[word.width / LIMB] |= u64::from(bit) << (word.width % LIMB);
            word.width += 1;
        }
        word
    }
}

impl From<bool> for Bits {
    fn from(bit: bool) -> Self {
        Self::from_iter([bit])
    }
}

impl BitXorAssign<&Bits> for Bits {
    fn bitxor_assign(&mut self, other: &Bits) {
        assert_eq!(self.width, other.width, "words of unequal width");
        self.limbs.iter_mut().zip(&other.limbs).for_each(|(a, b)| *a ^= b);
    }
}

impl BitXor for &Bits {
    type Output = Bits;

    fn bitxor(self, other: &Bits) -> Bits {
        Bits { width: self.width, limbs: self.paired_limbs(other).map(|(a, b)| a ^ b).collect() }
    }
}

impl BitAnd for &Bits {
    type Output = Bits;

    fn bitand(self, other: &Bits) -> Bits {
        Bits { width: self.width, limbs: self.paired_limbs(other).map(|(a, b)| a & b).collect() }
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.iter().rev().map(|bit| if bit { '1' } else { '0' }).collect::<String>())
    }
}

impl fmt::Debug for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}'h{}", self.width, self.hex_digits())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_round_trip_across_limbs() {
        let word = Bits::from_hex("0308c0111011401440411").unwrap().resized(82);
        assert_eq!(word.to_hex(), "0x0308c0111011401440411");
        assert_eq!(word.low_u128(), 0x0308c0111011401440411);
        assert_eq!(word.significant_width(), 78);
        assert_eq!(Bits::from_binary(&word.to_string()), Some(word));
    }

    #[test]
    fn other_characters_are_not_digits() {
        for text in ["", "012", "1 0", "é1"] {
            assert_eq!(Bits::from_binary(text), None, "{text}");
        }
    }

    #[test]
    fn ones_stop_at_the_width() {
        for width in [0, 1, 63, 64, 65, 128] {
            assert_eq!(Bits::ones(width).indices().collect::<Vec<_>>(), Vec::from_iter(0..width));
        }
    }
}
