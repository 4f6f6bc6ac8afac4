//! Each block family's check bits and syndrome, worked out as a textbook would.

use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::spec::block::Family;

#[derive(Clone, Debug)]
pub enum Checks {
    /// Count the ones in each group.
    Parity { odd: bool, group: usize },
    /// XOR the positions of the ones.
    Hamming { secded: bool, data_positions: Vec<u128> },
    /// Count the ones under each mask.
    Masks(Vec<Bits>),
    /// Divide by the generator, one bit at a time. Its top term is left out.
    Division { lower_terms: u128 },
}

impl Checks {
    pub fn new(code: &BlockCode) -> Self {
        match &code.family {
            Family::Parity { odd, group, .. } => Self::Parity { odd: *odd, group: *group },
            Family::Hamming { overall, .. } => Self::Hamming {
                secded: overall.is_some(),
                data_positions: (1..)
                    .filter(|position: &u128| position.count_ones() > 1)
                    .take(code.data_width())
                    .collect(),
            },
            Family::Hsiao => Self::Masks(code.encoder.rows().to_vec()),
            Family::Matrix { masks, .. } => Self::Masks(masks.clone()),
            Family::Cyclic { generator } => {
                Self::Division { lower_terms: generator.resized(code.check_width()).low_u128() }
            }
        }
    }

    /// The `width` check bits that give `data` a syndrome of zero.
    pub fn encode(&self, data: &Bits, width: usize) -> Bits {
        let mut checks = self.syndrome(data, &Bits::zeros(width));
        if let Self::Hamming { secded: true, .. } = self {
            checks.set(width - 1, false);
            checks.set(width - 1, is_odd(data.weight() + checks.weight()));
        }
        checks
    }

    pub fn syndrome(&self, data: &Bits, checks: &Bits) -> Bits {
        let width = checks.width();
        match self {
            Self::Parity { odd, group } => {
                let mut ones: Vec<usize> = checks.iter().map(usize::from).collect();
                data.indices().for_each(|bit| ones[bit / group] += 1);
                ones.into_iter().map(|count| is_odd(count) != *odd).collect()
            }
            Self::Hamming { secded, data_positions } => {
                // Check bit j has position 2^j, so the check bits' positions XOR to their value.
                let positions =
                    data.indices().fold(checks.low_u128(), |sum, bit| sum ^ data_positions[bit]);
                let mut syndrome = Bits::from_u128(width, positions);
                if *secded {
                    syndrome.set(width - 1, is_odd(data.weight() + checks.weight()));
                }
                syndrome
            }
            Self::Masks(masks) => {
                let ones = masks
                    .iter()
                    .zip(checks.iter())
                    .map(|(mask, check)| (mask & data).weight() + usize::from(check));
                ones.map(is_odd).collect()
            }
            Self::Division { lower_terms } => {
                let bring_down = |remainder: u128, bit: bool| {
                    let goes_in = remainder >> (width - 1) & 1 == 1;
                    (remainder << 1 | u128::from(bit)) ^ if goes_in { *lower_terms } else { 0 }
                };
                Bits::from_u128(
                    width,
                    data.iter().rev().chain(checks.iter().rev()).fold(0, bring_down),
                )
            }
        }
    }
}

fn is_odd(count: usize) -> bool {
    count % 2 == 1
}
