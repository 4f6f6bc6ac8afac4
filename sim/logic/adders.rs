//! Weighted sums of bits, as gates.

use itertools::Itertools;

use super::graph::{Graph, Lit};

#[derive(Clone)]
pub(super) struct Sum {
    /// Inputs, each with what it adds when it is true.
    pub terms: Vec<(i64, Lit)>,
    /// Modulo a power of 2, from bit 0.
    pub bits: Vec<Lit>,
    /// Other gates that should give `bits`.
    pub claimed: Option<Vec<Lit>>,
}

impl Graph {
    /// The low `width` bits of the sum of the weights of the true `terms`.
    pub fn add_up(&mut self, terms: &[(i64, Lit)], width: usize) -> Vec<Lit> {
        // A negative weight is a constant, plus a positive one on the inverse.
        let constant = terms.iter().map(|term| term.0.min(0)).sum::<i64>();
        let terms = terms.iter().map(|&(weight, lit)| (weight.abs(), lit.inverted_if(weight < 0)));
        let terms = terms.chain([(constant, Lit::TRUE)]).collect_vec();
        let column = |place: usize| {
            terms.iter().filter(|term| term.0 >> place & 1 == 1).map(|term| term.1).collect_vec()
        };
        let columns = (0..width).map(column).collect_vec();
        let mut total = vec![Lit::FALSE; width];
        for row in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
            let mut carry = Lit::FALSE;
            for (bit, column) in total.iter_mut().zip(&columns) {
                let added = column.get(row).copied().unwrap_or(Lit::FALSE);
                let (half, both) = (self.xor(*bit, added), self.and(*bit, added));
                let passed = self.and(half, carry);
                (*bit, carry) = (self.xor(half, carry), self.or(both, passed));
            }
        }
        total
    }

    /// [`Self::add_up`] of inputs, noted so that a search for faults reasons about it as a number.
    pub fn noted_sum(&mut self, terms: Vec<(i64, Lit)>, width: usize) -> Vec<Lit> {
        let bits = self.add_up(&terms, width);
        self.sums.push(Sum { terms, bits: bits.clone(), claimed: None });
        bits
    }

    /// Hints that `actual` gives the noted sums that are part of `expected`. It is never trusted.
    pub fn claim_sums(&mut self, expected: &[Lit], actual: impl Iterator<Item = Lit> + Clone) {
        for Sum { bits, claimed, .. } in &mut self.sums {
            if let Some(start) = expected.windows(bits.len()).position(|part| part == bits) {
                *claimed = Some(actual.clone().skip(start).take(bits.len()).collect());
            }
        }
    }
}
