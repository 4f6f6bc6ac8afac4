//! The two flags of a corrector, straight from the syndrome and in as few levels as can be found.
//!
//! A group of syndrome bits usually matters only by its class, such as how many ones it has. So
//! groups are replaced by their classes until one LUT can take what is left.

use std::cell::Cell;

use itertools::Itertools;

use super::luts::{Literal, Lut, Luts, gather, scatter};
use super::two_levels;
use crate::bits::Bits;
use crate::math::basis::Basis;
use crate::random::Random;

/// Up to this many check bits, the flags are worked out from their truth table.
const TABULATED_WIDTH: usize = 16;
/// Up to this many signals, every group is tried and not only neighbours.
const ALL_GROUPS_WIDTH: usize = 9;
/// How many of the best groups are followed up at each step, for so few signals.
const BRANCHES: usize = 5;
/// The widest table that the random search is tried on, and how often.
const SEARCHED_WIDTH: usize = 6;
const SEARCHES: usize = 3;

/// What a syndrome means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Clean,
    Corrected,
    Uncorrectable,
}

const FLAGS: [Meaning; 2] = [Meaning::Corrected, Meaning::Uncorrectable];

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
pub struct Wanted<'a> {
    /// The syndromes that are corrected.
    pub columns: &'a [u128],
    /// Which other syndromes may count as corrected too.
    pub lenience: Lenience,
    /// Those that must not, whatever the lenience.
    pub flagged: Vec<u128>,
}

#[derive(Clone, Copy)]
pub enum Lenience {
    None,
    /// Those with an odd number of ones among these bits.
    OddIn(u128),
    All,
}

/// Adds the flags to `luts`.
pub fn build(luts: &Luts, wanted: &Wanted) -> Flags {
    let by_parity = by_parity(luts.clone(), wanted);
    let mut luts = luts.clone();
    if luts.fan_in == 2 {
        if let Some(flags) = by_parity {
            return flags;
        }
        // Two bits have no class smaller than themselves, so synthesis gets small tables to break up.
        luts.fan_in = 4;
    }
    let by_classes = (luts.syndrome_width <= TABULATED_WIDTH)
        .then(|| Problem::new(&luts, wanted).solve(&Cell::new(SEARCHES)));
    let candidates = [by_parity, by_classes.flatten(), Some(by_products(luts, wanted.columns))];
    candidates.into_iter().flatten().min_by_key(Flags::cost).expect("products always work")
}

/// The flags of a lenient corrector, from the syndrome's parity and whether it is zero.
fn by_parity(mut luts: Luts, wanted: &Wanted) -> Option<Flags> {
    let bits_in =
        |mask: u128| (0..luts.syndrome_width).filter(|bit| mask >> bit & 1 == 1).collect_vec();
    let any = |point: usize| point != 0;
    let roots = match wanted.lenience {
        Lenience::All if wanted.flagged.is_empty() => {
            let bits = bits_in(u128::MAX);
            [tree(&mut luts, bits, any), Lut::new(&[], |_| false)]
        }
        Lenience::OddIn(mask) if wanted.flagged.is_empty() => {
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

/// What is left to do: the meaning of each value of `signals`, or `None` if it cannot occur.
struct Problem {
    luts: Luts,
    signals: Vec<Literal>,
    table: Vec<Option<Meaning>>,
}

/// Some places among the signals, and the class of each of their values.
struct Grouping {
    places: Vec<usize>,
    classes: Vec<usize>,
    /// For each class, the meanings over the other signals.
    rows: Vec<Vec<Option<Meaning>>>,
}

impl Grouping {
    fn class_width(&self) -> usize {
        self.rows.len().next_power_of_two().ilog2() as usize
    }
}

impl Problem {
    fn new(luts: &Luts, wanted: &Wanted) -> Self {
        let looks_single = |syndrome: u128| match wanted.lenience {
            Lenience::None => false,
            Lenience::OddIn(mask) => (syndrome & mask).count_ones() % 2 == 1,
            Lenience::All => true,
        };
        let meaning = |syndrome| {
            Some(if looks_single(syndrome) { Meaning::Corrected } else { Meaning::Uncorrectable })
        };
        let mut table = (0..1 << luts.syndrome_width).map(meaning).collect_vec();
        wanted
            .flagged
            .iter()
            .for_each(|&syndrome| table[syndrome as usize] = Some(Meaning::Uncorrectable));
        wanted.columns.iter().for_each(|&column| table[column as usize] = Some(Meaning::Corrected));
        table[0] = Some(Meaning::Clean);
        let signals =
            (0..luts.syndrome_width).map(|signal| Literal { signal, inverted: false }).collect();
        Self { luts: luts.clone(), signals, table }
    }

    fn solve(&self, searches: &Cell<usize>) -> Option<Flags> {
        let (width, fan_in) = (self.signals.len(), self.luts.fan_in);
        if width <= fan_in {
            let roots = FLAGS
                .map(|flag| Luts::over(&self.signals, |point| self.table[point] == Some(flag)));
            return Some(Flags { luts: self.luts.clone(), roots });
        }
        let is_narrow = width <= ALL_GROUPS_WIDTH;
        let groups = (2..=fan_in).flat_map(|size| match is_narrow {
            true => (0..width).combinations(size).collect_vec(),
            false => (0..=width - size).map(|first| (first..first + size).collect()).collect(),
        });
        let useful = groups
            .map(|places| self.grouping(places))
            .filter(|grouping| grouping.class_width() < grouping.places.len());
        let ranked = useful.sorted_by_key(|grouping| {
            let level = grouping
                .places
                .iter()
                .map(|&place| self.luts.level(self.signals[place].signal))
                .max();
            // Saving more than is needed only costs LUTs.
            let saved = (grouping.places.len() - grouping.class_width()).min(width - fan_in);
            (level, std::cmp::Reverse(saved), grouping.class_width(), grouping.rows.len())
        });
        let solutions = ranked
            .take(if is_narrow { BRANCHES } else { 1 })
            .filter_map(|grouping| self.regrouped(&grouping).solve(searches));
        let best = solutions.min_by_key(Flags::cost);

        let level =
            self.signals.iter().map(|literal| self.luts.level(literal.signal)).max().unwrap_or(0);
        let could_be_shallower = best.as_ref().is_none_or(|best| best.cost().0 > level + 2);
        let may_search =
            width <= SEARCHED_WIDTH && could_be_shallower && (level == 0 || searches.get() > 0);
        searches.set(searches.get().saturating_sub(usize::from(may_search)));
        best.into_iter()
            .chain(may_search.then(|| self.searched()).flatten())
            .min_by_key(Flags::cost)
    }

    fn grouping(&self, places: Vec<usize>) -> Grouping {
        let others = (0..self.signals.len()).filter(|place| !places.contains(place)).collect_vec();
        let offsets = (0..1 << others.len()).map(|rest| scatter(rest, &others)).collect_vec();
        let mut rows: Vec<Vec<Option<Meaning>>> = Vec::new();
        let class_of = |value: usize| {
            let base = scatter(value, &places);
            let own = offsets.iter().map(|offset| self.table[base | offset]).collect_vec();
            let agrees = |row: &Vec<Option<Meaning>>| {
                row.iter().zip(&own).all(|(a, b)| a.is_none() || b.is_none() || a == b)
            };
            let class = rows.iter().position(agrees).unwrap_or(rows.len());
            rows.resize(rows.len().max(class + 1), own.clone());
            rows[class].iter_mut().zip(own).for_each(|(known, own)| *known = known.or(own));
            class
        };
        let classes = (0..1 << places.len()).map(class_of).collect();
        Grouping { places, classes, rows }
    }

    /// The problem with the group's signals replaced by the bits of its class, which go last.
    fn regrouped(&self, grouping: &Grouping) -> Self {
        let Grouping { places, classes, rows } = grouping;
        let mut luts = self.luts.clone();
        let members = places.iter().map(|&place| self.signals[place]).collect_vec();
        let others = self
            .signals
            .iter()
            .enumerate()
            .filter(|(place, _)| !places.contains(place))
            .map(|(_, literal)| *literal);
        let class_bits = (0..grouping.class_width())
            .map(|bit| luts.add(Luts::over(&members, |value| classes[value] >> bit & 1 == 1)));
        let signals = others.chain(class_bits).collect_vec();
        let mut table = rows.concat();
        table.resize(1 << signals.len(), None);
        Self { luts, signals, table }
    }

    /// Both flags in two more levels, from the same LUTs if possible.
    fn searched(&self) -> Option<Flags> {
        let (mut luts, mut random) = (self.luts.clone(), Random::new(0));
        let mut decide = |entry: &dyn Fn(Meaning) -> u8| {
            let table = self.table.iter().map(|meaning| meaning.map(entry)).collect_vec();
            (0..luts.fan_in - 1)
                .rev()
                .find_map(|direct| two_levels::search(&table, luts.fan_in, direct, &mut random))
        };
        let probes = match decide(&|meaning| meaning as u8) {
            Some(joint) => [joint.clone(), joint],
            None => [
                decide(&|meaning| u8::from(meaning == FLAGS[0]))?,
                decide(&|meaning| u8::from(meaning == FLAGS[1]))?,
            ],
        };
        let roots = [0, 1].map(|flag| {
            let value = |(reads, table): &two_levels::Probe, point: usize| {
                table >> gather(point, reads) & 1 == 1
            };
            let probe = |(reads, table): &two_levels::Probe| {
                luts.add(Luts::over(
                    &reads.iter().map(|&place| self.signals[place]).collect_vec(),
                    |point| table >> point & 1 == 1,
                ))
            };
            let literals = probes[flag].iter().map(probe).collect_vec();
            let raising =
                (0..self.table.len()).filter(|&point| self.table[point] == Some(FLAGS[flag]));
            let signatures = raising
                .map(|point| {
                    probes[flag]
                        .iter()
                        .rev()
                        .fold(0, |high, probe| high << 1 | usize::from(value(probe, point)))
                })
                .collect_vec();
            Luts::over(&literals, |signature| signatures.contains(&signature))
        });
        Some(Flags { luts, roots })
    }
}

fn by_products(mut luts: Luts, columns: &[u128]) -> Flags {
    let bits = (0..luts.syndrome_width).collect_vec();
    let corrected = is_one_of(&mut luts, &bits, columns);
    let is_nonzero = luts.matches(&bits, 0).inverted();
    let mut inputs =
        corrected.inputs.iter().map(|&signal| Literal { signal, inverted: false }).collect_vec();
    let uncorrectable = if inputs.len() < luts.fan_in {
        let top = inputs.len();
        inputs.push(is_nonzero);
        Luts::over(&inputs, |point| point >> top == 1 && !corrected.value(point ^ 1 << top))
    } else {
        Luts::over(&[luts.add(corrected.clone()), is_nonzero], |point| point == 0b10)
    };
    Flags { luts, roots: [corrected, uncorrectable] }
}

/// True when the syndrome bits `bits` are those of one of `values`: as an XOR of products, each of a
/// function of one half of the bits and a function of the other.
fn is_one_of(luts: &mut Luts, bits: &[usize], values: &[u128]) -> Lut {
    let fan_in = luts.fan_in;
    if bits.len() <= fan_in {
        let points = values
            .iter()
            .map(|value| {
                bits.iter().rev().fold(0, |high, bit| high << 1 | (value >> bit & 1) as usize)
            })
            .collect_vec();
        return Lut::new(bits, |point| points.contains(&point));
    }
    let half = bits.len().div_ceil(2).next_multiple_of(fan_in).min(bits.len() - 1);
    let splits = if bits.len() <= ALL_GROUPS_WIDTH {
        bits.iter().copied().combinations(half.min(fan_in)).collect()
    } else {
        vec![bits[..half].to_vec()]
    };
    let factored = splits.into_iter().map(|low| {
        let high = bits.iter().copied().filter(|bit| !low.contains(bit)).collect_vec();
        (factors(values, &low, &high), low, high)
    });
    let (factors, low, high) =
        factored.min_by_key(|split| split.0.len()).expect("there is a split");
    let mut factor = |bits: &[usize], values: &[u128]| match values {
        [only] => luts.matches(bits, *only),
        _ => {
            let lut = is_one_of(luts, bits, values);
            luts.add(lut)
        }
    };
    let mut products = factors
        .iter()
        .map(|(lows, highs)| vec![factor(&low, lows), factor(&high, highs)])
        .collect_vec();
    loop {
        // Products are packed into LUTs in turn, and those LUTs join the queue.
        let fitting = products.iter().scan(0, |used, product| {
            Some(std::mem::replace(used, *used + product.len()) + product.len())
        });
        let count = fitting.take_while(|&used| used <= fan_in).count();
        let packed = products.drain(..count).collect_vec();
        let is_odd = |point: usize| {
            packed
                .iter()
                .fold((point, false), |(rest, odd), product| {
                    (rest >> product.len(), odd ^ (rest.trailing_ones() as usize >= product.len()))
                })
                .1
        };
        let lut = Luts::over(&packed.concat(), is_odd);
        if products.is_empty() {
            return lut;
        }
        products.push(vec![luts.add(lut)]);
    }
}

/// The fewest pairs of a set of `low` parts and a set of `high` parts whose products XOR to `values`.
fn factors(values: &[u128], low: &[usize], high: &[usize]) -> Vec<(Vec<u128>, Vec<u128>)> {
    let [low, high] = [low, high].map(|bits| bits.iter().map(|bit| 1_u128 << bit).sum::<u128>());
    let highs = values.iter().map(|value| value & high).sorted().dedup().collect_vec();
    let rows = values
        .iter()
        .map(|value| (value & low, value & high))
        .into_group_map()
        .into_iter()
        .sorted()
        .collect_vec();
    let mut factors = vec![(Vec::new(), Vec::new()); rows.len()];
    let mut basis = Basis::default();
    for (index, (part, partners)) in rows.iter().enumerate() {
        let row = Bits::from_indices(
            highs.len(),
            partners.iter().filter_map(|partner| highs.binary_search(partner).ok()),
        );
        match basis.insert(row, Bits::unit(rows.len(), index)) {
            None => factors[index] = (vec![*part], partners.iter().copied().unique().collect()),
            Some(sum) => sum
                .indices()
                .filter(|&other| other != index)
                .for_each(|other| factors[other].0.push(*part)),
        }
    }
    factors.retain(|(lows, _)| !lows.is_empty());
    factors
}
