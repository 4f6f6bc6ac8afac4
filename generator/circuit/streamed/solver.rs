//! The decoder's second stage: the reformulated inversionless Berlekamp-Massey algorithm.
//!
//! After step i, `delta` holds the locator times the syndromes, from coefficient i up, and `theta`
//! the same for the polynomial that mends the locator. A 1 placed far enough above the syndromes
//! makes the locator itself appear above that product.
//!
//! In a binary code every other discrepancy is zero, so only the even coefficients are kept, and a
//! step does the work of two. The locator's even and odd terms then need a 1 each.

use std::ops::Range;

use itertools::Itertools;

use super::arithmetic::{product, side_by_side, widened, zeros};
use super::control::{Counter, flag};
use super::framing::{Algebra, Shape};
use super::syndromes::Syndromes;
use crate::circuit::clocking::Clocking;
use crate::ir::{Comparison, Expr, Module, Signal, Type};
use crate::text::count;

/// As few multipliers as finish within a block's time.
pub struct Folding {
    steps: usize,
    /// The clocks of a step.
    phases: usize,
    /// The cells that are updated in a clock.
    lanes: usize,
}

impl Folding {
    pub fn of(shape: &Shape) -> Self {
        let t = shape.corrects;
        let steps = match shape.algebra {
            Algebra::Bch(_) => t,
            Algebra::ReedSolomon(rs) => rs.check_symbols,
        };
        let cells = steps + t + 1;
        let lanes = cells.div_ceil(((shape.words - 1) / steps).max(1));
        Self { steps, phases: cells.div_ceil(lanes), lanes }
    }

    pub fn clocks(&self) -> usize {
        self.steps * self.phases
    }
}

/// It holds from when `is_ready` rises until `is_taken`, which the next stage drives.
pub struct Solution {
    pub is_ready: Signal,
    pub is_taken: Signal,
    /// Lowest term first. Both are right only if `degree` is at most t.
    pub locator: Vec<Expr>,
    pub evaluator: Vec<Expr>,
    pub degree: Signal,
    pub parity: Option<Signal>,
}

/// Takes the syndromes at `start`, and drives `is_free`, without which there must be no start.
pub fn build(
    module: &mut Module,
    shape: &Shape,
    clocking: &Clocking,
    multiplier: &Module,
    syndromes: &Syndromes,
    [start, is_free]: [Expr; 2],
) -> Solution {
    let Folding { steps, phases, lanes } = Folding::of(shape);
    let (m, t, cells) = (shape.field.width(), shape.corrects, phases * lanes);
    let is_binary = matches!(shape.algebra, Algebra::Bch(_));
    let [solving, solved, taken] =
        ["solving", "solved", "solution_taken"].map(|name| module.signal(name, Type::Bit));
    module.section(&format!(
        "Solver: Berlekamp-Massey without inversion, in {} of {}.",
        count(steps, "step"),
        count(phases, "clock")
    ));
    let step = Counter::declare(module, "step", 0, steps - 1);
    let phase = (phases > 1).then(|| Counter::declare(module, "phase", 0, phases - 1));
    let ends = std::iter::once(solving.all()).chain(phase.iter().map(|phase| phase.at_end.clone()));
    let steps_on = module.define("steps_on", Expr::and(ends)).all();
    let finishes = module.define("finishes", Expr::and([steps_on.clone(), step.at_end.clone()]));
    let is_empty = Expr::or([solved.all().inverted(), taken.all()]);
    module.assign(is_free, Expr::and([solving.all().inverted(), is_empty]));
    flag(module, clocking, &solving, start.clone(), finishes.all());
    flag(module, clocking, &solved, finishes.all(), taken.all());
    step.run(module, &clocking.when(steps_on.clone()));
    phase.iter().for_each(|phase| phase.run(module, &clocking.when(solving.all())));

    let element = Type::Vector(m);
    let [discrepancy, gamma] = ["discrepancy", "gamma"].map(|name| module.signal(name, element));
    let delta = module.signal("delta", Type::Vector((cells - 1) * m));
    let theta = module.signal("theta", Type::Vector(cells * m));
    let degree = module.signal("degree", Type::up_to(if is_binary { 2 * t } else { steps }));
    let part = |row: &Signal, cells: Range<usize>| row.gather(cells.start * m..cells.end * m);
    module.section(&format!(
        "A step sets each cell of delta to gamma times the cell above, plus the discrepancy times \
         that cell of theta. The cell below delta is the discrepancy. Both rows turn by {} a \
         clock. When the locator's degree grows, theta takes the cells above.",
        count(lanes, "cell")
    ));
    let (most, mirror) = degree_bounds(&step.value, degree.width(), is_binary);
    let is_short = degree.all().compare(Comparison::AtMost, most);
    let grows = module.define("grows", Expr::and([discrepancy.all().is_nonzero(), is_short])).all();
    let above = match &phase {
        None => side_by_side([delta.all(), zeros(m)]),
        Some(phase) => {
            let lower = (lanes > 1).then(|| part(&delta, 0..lanes - 1));
            let topmost = side_by_side(lower.into_iter().chain([zeros(m)]));
            phase.at_end.clone().choose(topmost, part(&delta, 0..lanes))
        }
    };
    let above = module.define("above", above);
    let update = |lane: usize| {
        let terms = [("scaled", &gamma, &above), ("mend", &discrepancy, &theta)];
        Expr::xor(terms.map(|(name, factor, row)| {
            let factors = [factor.all(), part(row, lane..lane + 1)];
            product(module, multiplier, &format!("{name}{lane}"), factors)
        }))
    };
    let updated = (0..lanes).map(update).collect_vec();
    let unchanged = (phases > 1).then(|| part(&delta, lanes - 1..cells - 1));
    let turned = module.define("turned", side_by_side(unchanged.into_iter().chain(updated)));
    let kept = module.define("kept", grows.clone().choose(above.all(), part(&theta, 0..lanes)));
    let unchanged = (phases > 1).then(|| part(&theta, lanes..cells));
    let next_theta = side_by_side(unchanged.into_iter().chain([kept.all()]));

    let [first_delta, first_theta] = first_rows(shape, &syndromes.values, cells);
    let swaps = Expr::and([steps_on.clone(), grows]);
    for (register, first, when, next) in [
        (&delta, side_by_side(first_delta[1..].to_vec()), solving.all(), part(&turned, 1..cells)),
        (&theta, side_by_side(first_theta), solving.all(), next_theta),
        (&discrepancy, first_delta[0].clone(), steps_on, part(&turned, 0..1)),
        (&gamma, Expr::number(element, 1), swaps.clone(), discrepancy.all()),
        (&degree, zeros(degree.width()), swaps, mirror.minus(degree.all())),
    ] {
        let next = Expr::first_of([(start.clone(), first), (when, next)], register.all());
        clocking.unreset(module, register, next);
    }
    let hold =
        |parity: &Signal| clocking.when(start.clone()).copy(module, "solver_parity", parity.all());
    let parity = syndromes.parity.as_ref().map(hold);

    let cell = |at: usize| if at == 0 { discrepancy.all() } else { part(&delta, at - 1..at) };
    let (locator, evaluator) = if is_binary {
        let place = |term: usize| [t.div_ceil(2), t + 1][term % 2] + term / 2;
        ((0..=t).map(place).map(cell).collect(), Vec::new())
    } else {
        ((t..=2 * t).map(cell).collect(), (0..t).map(cell).collect())
    };
    Solution { is_ready: solved, is_taken: taken, locator, evaluator, degree, parity }
}

/// With i syndromes done: i/2, the highest degree that may grow, and i + 1, which the old and the
/// new degree add up to.
fn degree_bounds(step: &Signal, width: usize, is_binary: bool) -> (Expr, Expr) {
    let bits = step.bits();
    if is_binary {
        (widened(&bits, width), widened(&[vec![Expr::Level(true)], bits].concat(), width))
    } else {
        let one = Expr::number(Type::Vector(width), 1);
        (widened(&bits[1..], width), widened(&bits, width).plus(one))
    }
}

/// The cells with which delta and theta start.
fn first_rows(shape: &Shape, syndromes: &[Signal], cells: usize) -> [Vec<Expr>; 2] {
    let (t, ty) = (shape.corrects, syndromes[0].ty);
    let row = |skipped: usize, stride: usize, one_at: usize| {
        let mut row = syndromes.iter().skip(skipped).step_by(stride).map(Signal::all).collect_vec();
        row.extend((row.len()..cells).map(|cell| Expr::number(ty, usize::from(cell == one_at))));
        row
    };
    match shape.algebra {
        Algebra::Bch(_) => [row(0, 2, t + t.div_ceil(2)), row(1, 2, 2 * t)],
        Algebra::ReedSolomon(rs) => [(); 2].map(|()| row(0, 1, rs.check_symbols + t)),
    }
}
