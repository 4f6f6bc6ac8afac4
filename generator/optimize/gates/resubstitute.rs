//! Finds, at random, another way to make a signal from those that are there already.

use super::graph::{Gate, Graph, Table};
use crate::optimize::luts::Literal;
use crate::random::Random;

/// How many first operands are drawn before a gate of three or four signals is given up.
const DRAWS: usize = 6;

/// The syndromes under which a signal must be 1, and those under which it must be 0.
#[derive(Clone, Copy)]
struct Wanted {
    ones: Table,
    zeros: Table,
}

impl Wanted {
    fn inverted_if(self, invert: bool) -> Self {
        if invert { Self { ones: self.zeros, zeros: self.ones } } else { self }
    }

    /// Whether `table` can be an input of an AND that gives this.
    fn has_factor(self, table: Table) -> bool {
        (self.ones & !table).is_zero()
    }
}

/// What can stand in for the gate `signal`: another signal, one new gate or, if it `may_grow`, two
/// or three. Gates that were only tried are left in `graph` too.
pub fn resubstitute(
    graph: &mut Graph,
    signal: usize,
    may_grow: bool,
    random: &mut Random,
) -> Option<Literal> {
    let (shown, usable) = graph.observe(signal);
    let own = graph.tables[signal];
    let wanted = Wanted { ones: own & shown, zeros: !own & shown };
    let mut search = Search { graph, usable, random };
    if let Some(same) = search.existing(wanted) {
        return Some(same);
    }
    if may_grow {
        return (0..DRAWS).find_map(|_| search.more_gates(signal, wanted));
    }
    let new = search.one_gate(wanted)?;
    let read = |signal| {
        let [a, b] = graph.gate(signal)?.inputs.map(|input| input.signal);
        Some((a.min(b), a.max(b)))
    };
    (read(new.signal) != read(signal)).then_some(new)
}

struct Search<'a> {
    graph: &'a mut Graph,
    usable: Vec<usize>,
    random: &'a mut Random,
}

impl Search<'_> {
    fn choose<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.random.below(choices.len())).copied()
    }

    /// The usable signals and their inverses that are 1 wherever `wanted` is.
    fn factors(&self, wanted: Wanted) -> Vec<Literal> {
        let mut factors = Vec::with_capacity(self.usable.len());
        for &signal in &self.usable {
            let shared = self.graph.tables[signal] & wanted.ones;
            if shared.is_zero() || (shared ^ wanted.ones).is_zero() {
                factors.push(Literal { signal, inverted: shared.is_zero() });
            }
        }
        factors
    }

    fn existing(&mut self, wanted: Wanted) -> Option<Literal> {
        let mut factors = self.factors(wanted);
        factors.retain(|&it| (self.graph.table(it) & wanted.zeros).is_zero());
        self.choose(&factors)
    }

    fn one_gate(&mut self, wanted: Wanted) -> Option<Literal> {
        let mut found = self.xors(wanted);
        for invert in [false, true] {
            let wanted = wanted.inverted_if(invert);
            let factors = self.factors(wanted);
            for (index, &a) in factors.iter().enumerate() {
                let left = self.graph.table(a) & wanted.zeros;
                let partners =
                    factors[..index].iter().filter(|&&b| (self.graph.table(b) & left).is_zero());
                found.extend(partners.map(|&b| (Gate::and(a, b), invert)));
            }
        }
        let (gate, invert) = self.choose(&found)?;
        Some(self.graph.add(gate).inverted_if(invert))
    }

    /// Pairs whose XOR, or its inverse, is `wanted`. They meet in a hash table, where 0 is empty
    /// and a collision only loses a choice.
    fn xors(&self, wanted: Wanted) -> Vec<(Gate, bool)> {
        let cared = wanted.ones | wanted.zeros;
        let (whole, sum) = (cared.digest(), wanted.ones.digest());
        let slot = |digest: u64| {
            (digest.min(digest ^ whole).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 55) as usize
        };
        let (mut seen, mut found) = ([0_u16; 1 << 9], Vec::new());
        for &a in &self.usable {
            let table = self.graph.tables[a] & cared;
            if let Some(b) = usize::from(seen[slot(table.digest() ^ sum)]).checked_sub(1) {
                let both = table ^ self.graph.tables[b] & cared;
                if both == wanted.ones || both == wanted.zeros {
                    found.push((Gate::xor(Literal::of(a), Literal::of(b)), both == wanted.zeros));
                }
            }
            seen[slot(table.digest())] = a as u16 + 1;
        }
        found
    }

    /// A gate whose first operand is drawn, and whose second is one gate that makes up the rest.
    fn more_gates(&mut self, signal: usize, wanted: Wanted) -> Option<Literal> {
        let invert = self.random.one_in(2);
        let wanted = wanted.inverted_if(invert);
        let first = match self.random.below(3) {
            0 => self.choose(&self.factors(wanted))?,
            1 => self.below(signal),
            _ => {
                let inputs = [self.below(signal), self.below(signal)];
                self.graph.add(Gate { is_xor: self.random.one_in(4), inputs })
            }
        };
        let factor = [first, first.inverted()]
            .into_iter()
            .find(|&it| wanted.has_factor(self.graph.table(it)));
        let gate = match factor {
            Some(first) => {
                let zeros = wanted.zeros & self.graph.table(first);
                Gate::and(first, self.one_gate(Wanted { zeros, ..wanted })?)
            }
            None => {
                let flips = self.graph.table(first) & (wanted.ones | wanted.zeros);
                let rest = Wanted { ones: wanted.ones ^ flips, zeros: wanted.zeros ^ flips };
                Gate::xor(first, self.one_gate(rest)?)
            }
        };
        Some(self.graph.add(gate).inverted_if(invert))
    }

    /// A signal one to three levels before `signal`, or its inverse.
    fn below(&mut self, mut signal: usize) -> Literal {
        for _ in 0..1 + self.random.below(3) {
            if let Some(gate) = self.graph.gate(signal) {
                signal = gate.inputs[self.random.below(2)].signal;
            }
        }
        Literal { signal, inverted: self.random.one_in(2) }
    }
}
