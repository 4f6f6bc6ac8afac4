//! The model's own arithmetic in GF(2^m), and its decoder for BCH and Reed-Solomon codes: Euclid's
//! algorithm, a search for the locator's roots and Forney's formula.
//!
//! A polynomial is its coefficients, lowest first.

use std::iter::successors;
use std::sync::Arc;

use itertools::Itertools;

use crate::bits::Bits;
use crate::spec::algebraic::SymbolBasis;

#[derive(Clone, Debug)]
pub struct Galois {
    pub width: usize,
    /// alpha^0 and up, twice over.
    powers: Arc<[usize]>,
    logarithms: Arc<[usize]>,
}

impl Galois {
    /// `polynomial` has its top term.
    pub fn new(polynomial: &Bits) -> Self {
        let (width, polynomial) = (polynomial.width() - 1, polynomial.low_u128() as usize);
        let (mut powers, mut logarithms) = (vec![1], vec![0; 1 << width]);
        for exponent in 1..(1 << width) - 1 {
            let doubled = powers[exponent - 1] * 2;
            powers.push(doubled.min(doubled ^ polynomial));
            logarithms[powers[exponent]] = exponent;
        }
        Self { width, powers: powers.repeat(2).into(), logarithms: logarithms.into() }
    }

    fn order(&self) -> usize {
        self.powers.len() / 2
    }

    pub fn alpha_to(&self, exponent: usize) -> usize {
        self.powers[exponent % self.order()]
    }

    pub fn times(&self, a: usize, b: usize) -> usize {
        if a == 0 || b == 0 { 0 } else { self.powers[self.logarithms[a] + self.logarithms[b]] }
    }

    pub fn logarithm(&self, element: usize) -> Option<usize> {
        (element != 0).then(|| self.logarithms[element])
    }

    pub fn over(&self, a: usize, b: usize) -> usize {
        self.times(a, self.alpha_to(self.order() - self.logarithms[b]))
    }

    pub fn value_at(&self, polynomial: &[usize], point: usize) -> usize {
        polynomial.iter().rfold(0, |value, term| self.times(value, point) ^ term)
    }

    /// Whether `polynomial` has as many different roots as its degree. It then divides x^(2^m) + x,
    /// of which every element is a root once.
    fn splits(&self, polynomial: &[usize]) -> bool {
        let x = self.remainder(vec![0, 1], polynomial);
        let squared = |terms: Vec<usize>, _| {
            let squares = terms.iter().map(|&term| self.times(term, term));
            self.remainder(Itertools::intersperse(squares, 0).collect(), polynomial)
        };
        (0..self.width).fold(x.clone(), squared) == x
    }

    /// It may be shorter than the divisor's degree.
    fn remainder(&self, mut rest: Vec<usize>, divisor: &[usize]) -> Vec<usize> {
        while let Some(shift) = rest.len().checked_sub(divisor.len()) {
            let factor = self.over(rest[rest.len() - 1], divisor[divisor.len() - 1]);
            self.add_multiple(&mut rest, divisor, factor, shift);
        }
        rest
    }

    /// `sum` plus `factor` times x^`shift` times `polynomial`.
    fn add_multiple(
        &self,
        sum: &mut Vec<usize>,
        polynomial: &[usize],
        factor: usize,
        shift: usize,
    ) {
        sum.resize(sum.len().max(polynomial.len() + shift), 0);
        sum[shift..]
            .iter_mut()
            .zip(polynomial)
            .for_each(|(sum, &term)| *sum ^= self.times(term, factor));
        while sum.pop_if(|top| *top == 0).is_some() {}
    }
}

/// The roots of a generator: alpha^(step * (first + i)) for each i below `count`.
#[derive(Clone, Debug)]
pub struct Roots {
    pub field: Galois,
    pub first: usize,
    pub step: usize,
    pub count: usize,
    pub basis: SymbolBasis,
}

/// How a word was decoded.
pub struct Solution {
    /// Its constant term is 1, or 0 if it is no locator.
    pub locator: Vec<usize>,
    pub evaluator: Vec<usize>,
    /// Each wrong power of x with its error, unless the word cannot be corrected.
    pub errors: Option<Vec<(usize, usize)>>,
}

impl Roots {
    /// The syndromes of `word`: its value at each root.
    pub fn values(&self, word: &[usize]) -> Vec<usize> {
        (0..self.count).map(|index| self.field.value_at(word, self.root(index))).collect()
    }

    pub fn root(&self, index: usize) -> usize {
        self.field.alpha_to(self.step * (self.first + index))
    }

    /// What an error of 1 in the coefficient of x^`power` adds to syndrome `index`.
    pub fn part_of(&self, power: usize, index: usize) -> usize {
        self.field.alpha_to(self.step * (self.first + index) * power)
    }

    /// The product of (x + root).
    pub fn generator(&self) -> Vec<usize> {
        self.with_roots((0..self.count).map(|index| self.root(index)))
    }

    /// A word that is zero at every root but root `index`. If it `is_binary`, the squares of a root
    /// go with it.
    pub fn seen_only_by(&self, index: usize, is_binary: bool) -> Vec<usize> {
        let conjugates = |index: usize| {
            let squares = successors(Some(self.root(index)), |&it| Some(self.field.times(it, it)));
            squares.take(if is_binary { self.field.width } else { 1 })
        };
        let others = (0..self.count).flat_map(conjugates).unique();
        self.with_roots(others.filter(|root| !conjugates(index).contains(root)))
    }

    fn with_roots(&self, roots: impl Iterator<Item = usize>) -> Vec<usize> {
        roots.fold(vec![1], |factor, root| {
            let mut product = [&[0], &factor[..]].concat();
            self.field.add_multiple(&mut product, &factor, root, 0);
            product
        })
    }

    /// The remainder of `data` times x^count by the generator.
    pub fn check_symbols(&self, data: &[usize]) -> Vec<usize> {
        let shifted = [&vec![0; self.count], data].concat();
        let mut rest = self.field.remainder(shifted, &self.generator());
        rest.resize(self.count, 0);
        rest
    }

    /// Up to `most` errors among `length` symbols that give the syndromes `values`.
    pub fn solve(&self, values: &[usize], most: usize, length: usize) -> Solution {
        let field = &self.field;
        // Each row is a remainder, and the multiple of the syndrome polynomial that it is.
        let mut older = ([vec![0; 2 * most], vec![1]].concat(), Vec::new());
        let mut newer = (Vec::new(), vec![1]);
        field.add_multiple(&mut newer.0, &values[..2 * most], 1, 0);
        while newer.0.len() > most {
            while let Some(shift) = older.0.len().checked_sub(newer.0.len()) {
                let factor = field.over(older.0[older.0.len() - 1], newer.0[newer.0.len() - 1]);
                field.add_multiple(&mut older.0, &newer.0, factor, shift);
                field.add_multiple(&mut older.1, &newer.1, factor, shift);
            }
            std::mem::swap(&mut older, &mut newer);
        }
        let (evaluator, locator) = newer;
        let slope = locator
            .iter()
            .enumerate()
            .skip(1)
            .map(|(power, term)| term * (power % 2))
            .collect_vec();
        let error_at = |power: usize| {
            let place = field.alpha_to(self.step * power);
            let point = field.over(1, place);
            (field.value_at(&locator, point) == 0).then(|| {
                let ratio =
                    field.over(field.value_at(&evaluator, point), field.value_at(&slope, point));
                (
                    power,
                    field.over(
                        field.times(ratio, place),
                        field.alpha_to(self.step * self.first * power),
                    ),
                )
            })
        };
        // Most locators of too many errors lack roots, which is quicker to see than to search for.
        let is_hopeless = length > 2 * most * field.width && !field.splits(&locator);
        let searched = if is_hopeless { 0 } else { length };
        let errors = (0..searched).filter_map(error_at).take(locator.len() - 1).collect_vec();
        // Only errors that account for every syndrome leave a codeword.
        let caused = |index: usize| {
            let part =
                |&(power, error): &(usize, usize)| field.times(error, self.part_of(power, index));
            errors.iter().map(part).fold(0, |sum, part| sum ^ part)
        };
        let is_sound =
            errors.len() <= most && (0..self.count).map(caused).eq(values.iter().copied());
        let scaled =
            |terms: &[usize]| terms.iter().map(|&term| field.over(term, locator[0])).collect();
        Solution {
            locator: scaled(&locator),
            evaluator: scaled(&evaluator),
            errors: is_sound.then_some(errors),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// BCH (15,7) has all the roots of BCH (15,5) but alpha^5 and its square.
    #[test]
    fn only_the_last_root_of_a_bch_code_sees_the_generator_of_the_next_weaker() {
        let field = Galois::new(&Bits::from_u128(5, 0x13));
        let roots = Roots { field, first: 1, step: 1, count: 6, basis: SymbolBasis::Polynomial };
        assert_eq!(roots.seen_only_by(4, true), [1, 0, 0, 0, 1, 0, 1, 1, 1]);
        let values = roots.values(&roots.seen_only_by(2, false));
        assert_eq!(values.into_iter().positions(|value| value != 0).collect_vec(), [2]);
    }
}
