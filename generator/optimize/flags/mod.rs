//! The two flags of a corrector, straight from the syndrome and in as few levels as can be found.

mod classes;
mod products;
mod two_levels;

use itertools::Itertools;

use self::classes::by_classes;
use self::products::{by_products, by_rows};
use super::luts::{Lut, Luts};

/// Up to this many signals, every group of them is tried and not only neighbours.
const ALL_GROUPS_WIDTH: usize = 9;

/// A network, and the last LUT of `corrected_o` and of `uncorrectable_o`.
pub struct Flags {
    pub luts: Luts,
    pub roots: [Lut; 2],
}

impl Flags {
    fn cost(&self) -> (usize, usize) {
        (
            self.roots.iter().map(|root| self.luts.level_of(root)).fold(0, usize::max),
            self.luts.tables.len(),
        )
    }
}

/// What the flags must say.
pub struct FlagRules<'a> {
    /// The syndromes that are corrected.
    pub columns: &'a [u128],
    /// Which other syndromes may count as corrected too.
    pub also_corrected: AlsoCorrected,
    /// Those that must not, whatever that allows.
    pub flagged: Vec<u128>,
}

#[derive(Clone, Copy)]
pub enum AlsoCorrected {
    None,
    /// Those with an odd number of ones among these bits.
    OddIn(u128),
    All,
}

impl AlsoCorrected {
    pub fn includes(self, syndrome: u128) -> bool {
        match self {
            Self::None => false,
            Self::OddIn(mask) => (syndrome & mask).count_ones() % 2 == 1,
            Self::All => true,
        }
    }
}

/// Adds the flags to `luts`.
pub fn build(luts: &Luts, rules: &FlagRules) -> Flags {
    let by_parity = by_parity(luts.clone(), rules);
    let mut luts = luts.clone();
    if luts.fan_in == 2 {
        if let Some(flags) = by_parity {
            return flags;
        }
        // Two bits have no class smaller than themselves, so these are small tables, which `gates`
        // or synthesis breaks up.
        luts.fan_in = 4;
    }
    let candidates = [by_parity, by_classes(&luts, rules), Some(by_products(luts, rules.columns))];
    candidates.into_iter().flatten().min_by_key(Flags::cost).expect("products always work")
}

/// [`build`] for a set of syndromes that follows no rule, where one more form is worth trying.
pub fn build_for_scattered(luts: &Luts, rules: &FlagRules) -> Flags {
    let flags = build(luts, rules);
    by_rows(luts, rules.columns).filter(|rows| rows.cost() < flags.cost()).unwrap_or(flags)
}

/// The flags of a minimal corrector, from the syndrome's parity and whether it is zero.
fn by_parity(mut luts: Luts, rules: &FlagRules) -> Option<Flags> {
    let bits_in =
        |mask: u128| (0..luts.syndrome_width).filter(|bit| mask >> bit & 1 == 1).collect_vec();
    let any = |point: usize| point != 0;
    let roots = match rules.also_corrected {
        AlsoCorrected::All if rules.flagged.is_empty() => {
            let bits = bits_in(u128::MAX);
            [tree(&mut luts, bits, any), Lut::new(&[], |_| false)]
        }
        AlsoCorrected::OddIn(mask) if rules.flagged.is_empty() => {
            // An even syndrome that is not zero has a one outside any single bit of the mask.
            let (counted, others) = (bits_in(mask), bits_in(!(1 << mask.trailing_zeros())));
            let (odd, nonzero) = (
                tree(&mut luts, counted, |point| point.count_ones() % 2 == 1),
                tree(&mut luts, others, any),
            );
            let both = [luts.add(odd.clone()), luts.add(nonzero)];
            [odd, Luts::over(&both, |point| point == 0b10)]
        }
        _ => return None,
    };
    Some(Flags { luts, roots })
}

/// The last LUT of a tree of an associative `gate` over `signals`.
fn tree(luts: &mut Luts, mut signals: Vec<usize>, gate: fn(usize) -> bool) -> Lut {
    while signals.len() > luts.fan_in {
        let joined = signals.drain(..(signals.len() - 2) % (luts.fan_in - 1) + 2).collect_vec();
        signals.push(luts.add(Lut::new(&joined, gate)).signal);
    }
    Lut::new(&signals, gate)
}
