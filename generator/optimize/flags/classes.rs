//! Flags by classes. A group of syndrome bits usually matters only by its class, such as how many
//! ones it has. So groups are replaced by their classes until one LUT can take what is left.

use std::cell::Cell;

use itertools::Itertools;

use super::{ALL_GROUPS_WIDTH, FlagRules, Flags, two_levels};
use crate::optimize::luts::{Literal, Luts, scatter};
use crate::random::Random;

/// Up to this many check bits, a truth table is small enough.
const TABULATED_WIDTH: usize = 16;
/// How many of the best groups are followed up at each step, up to [`ALL_GROUPS_WIDTH`] signals.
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

pub fn by_classes(luts: &Luts, rules: &FlagRules) -> Option<Flags> {
    (luts.syndrome_width <= TABULATED_WIDTH)
        .then(|| Problem::new(luts, rules).solve(&Cell::new(SEARCHES)))?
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
    fn new(luts: &Luts, rules: &FlagRules) -> Self {
        let looks_single = |syndrome| rules.also_corrected.includes(syndrome);
        let meaning = |syndrome| {
            Some(if looks_single(syndrome) { Meaning::Corrected } else { Meaning::Uncorrectable })
        };
        let mut table = (0..1 << luts.syndrome_width).map(meaning).collect_vec();
        rules
            .flagged
            .iter()
            .for_each(|&syndrome| table[syndrome as usize] = Some(Meaning::Uncorrectable));
        rules.columns.iter().for_each(|&column| table[column as usize] = Some(Meaning::Corrected));
        table[0] = Some(Meaning::Clean);
        let signals = (0..luts.syndrome_width).map(Literal::of).collect();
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
        let subfunctions = match decide(&|meaning| meaning as u8) {
            Some(joint) => [joint.clone(), joint],
            None => [
                decide(&|meaning| u8::from(meaning == FLAGS[0]))?,
                decide(&|meaning| u8::from(meaning == FLAGS[1]))?,
            ],
        };
        let roots = [0, 1].map(|flag| {
            let subfunction = |(reads, table): &two_levels::Subfunction| {
                luts.add(Luts::over(
                    &reads.iter().map(|&place| self.signals[place]).collect_vec(),
                    |point| table >> point & 1 == 1,
                ))
            };
            let literals = subfunctions[flag].iter().map(subfunction).collect_vec();
            let raising =
                (0..self.table.len()).filter(|&point| self.table[point] == Some(FLAGS[flag]));
            let signatures = raising
                .map(|point| two_levels::signature(&subfunctions[flag], point))
                .collect_vec();
            Luts::over(&literals, |signature| signatures.contains(&signature))
        });
        Some(Flags { luts, roots })
    }
}
