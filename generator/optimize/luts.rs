//! A network of small truth tables over a syndrome.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::bits::Bits;

/// A signal, or its inverse. Signals are numbered: the syndrome's bits, then the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal {
    pub signal: usize,
    pub inverted: bool,
}

impl Literal {
    pub fn of(signal: usize) -> Self {
        Self { signal, inverted: false }
    }

    pub fn inverted(self) -> Self {
        self.inverted_if(true)
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        Self { inverted: self.inverted != invert, ..self }
    }
}

/// A function of at most six signals. Bit i of `table` is its value when input j is bit j of i.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lut {
    pub inputs: Vec<usize>,
    pub table: u64,
}

impl Lut {
    /// `function` of `inputs`, without those that it ignores.
    pub fn new(inputs: &[usize], function: impl Fn(usize) -> bool) -> Self {
        let matters = |place: &usize| {
            (0..1 << inputs.len()).any(|point| function(point) != function(point ^ 1 << place))
        };
        let places =
            (0..inputs.len()).filter(matters).sorted_by_key(|&place| inputs[place]).collect_vec();
        let table = (0..1 << places.len())
            .map(|point| u64::from(function(scatter(point, &places))) << point)
            .sum();
        Self { inputs: places.iter().map(|&place| inputs[place]).collect(), table }
    }

    pub fn value(&self, point: usize) -> bool {
        self.table >> point & 1 == 1
    }
}

/// The number whose bit i is bit `places[i]` of `point`.
pub fn gather(point: usize, places: &[usize]) -> usize {
    places.iter().enumerate().map(|(bit, place)| (point >> place & 1) << bit).sum()
}

/// The number that has bit i of `point` at `places[i]`.
pub fn scatter(point: usize, places: &[usize]) -> usize {
    places.iter().enumerate().map(|(bit, place)| (point >> bit & 1) << place).sum()
}

#[derive(Clone)]
pub struct Luts {
    pub syndrome_width: usize,
    pub fan_in: usize,
    /// Each comes after its inputs, and none is there twice.
    pub tables: Vec<Lut>,
    levels: Vec<usize>,
    known: FxHashMap<Lut, usize>,
}

impl Luts {
    pub fn new(syndrome_width: usize, fan_in: usize) -> Self {
        Self {
            syndrome_width,
            fan_in,
            tables: Vec::new(),
            levels: vec![0; syndrome_width],
            known: FxHashMap::default(),
        }
    }

    pub fn level(&self, signal: usize) -> usize {
        self.levels[signal]
    }

    /// The level that `lut` would have.
    pub fn level_of(&self, lut: &Lut) -> usize {
        lut.inputs.iter().map(|&input| self.level(input) + 1).max().unwrap_or(0)
    }

    /// The signal of `lut`. A mere copy or inverse of an input takes no table.
    pub fn add(&mut self, lut: Lut) -> Literal {
        if let [signal] = lut.inputs[..] {
            return Literal { signal, inverted: lut.value(0) };
        }
        let level = self.level_of(&lut);
        let signal = *self.known.entry(lut).or_insert_with_key(|lut| {
            self.tables.push(lut.clone());
            self.levels.push(level);
            self.levels.len() - 1
        });
        Literal::of(signal)
    }

    /// `function` of the values of `literals`, of which a signal may be several.
    pub fn over(literals: &[Literal], function: impl Fn(usize) -> bool) -> Lut {
        let inputs = literals.iter().map(|literal| literal.signal).unique().collect_vec();
        let places = literals
            .iter()
            .filter_map(|literal| inputs.iter().position(|&input| input == literal.signal))
            .collect_vec();
        let flips: usize = literals
            .iter()
            .enumerate()
            .map(|(bit, literal)| usize::from(literal.inverted) << bit)
            .sum();
        Lut::new(&inputs, |point| function(gather(point, &places) ^ flips))
    }

    /// True when the syndrome bits `bits` are those of `pattern`, as a tree of ANDs.
    pub fn matches(&mut self, bits: &[usize], pattern: u128) -> Literal {
        if let [signal] = *bits {
            return Literal { signal, inverted: pattern >> signal & 1 == 0 };
        }
        let part_size = std::iter::successors(Some(1), |size| Some(size * self.fan_in))
            .find(|size| size * self.fan_in >= bits.len());
        let parts = bits
            .chunks(part_size.unwrap_or(1))
            .map(|part| self.matches(part, pattern))
            .collect_vec();
        self.add(Self::over(&parts, |point| point + 1 == 1 << parts.len()))
    }

    /// The value of every signal under `syndrome`.
    pub fn evaluate(&self, syndrome: &Bits) -> Vec<bool> {
        let mut values = syndrome.iter().collect_vec();
        for lut in &self.tables {
            values.push(Self::value_under(lut, &values));
        }
        values
    }

    pub fn value_under(lut: &Lut, values: &[bool]) -> bool {
        lut.value(
            lut.inputs
                .iter()
                .enumerate()
                .map(|(bit, &input)| usize::from(values[input]) << bit)
                .sum(),
        )
    }
}
