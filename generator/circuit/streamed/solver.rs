//! The decoder's second stage: the reformulated inversionless Berlekamp-Massey algorithm.
//!
//! After step i, `delta` holds the locator times the syndromes, from coefficient i up, and `theta`
//! the same for the polynomial that mends the locator. A 1 placed far enough above the syndromes
//! makes the locator itself appear above that product.
//!
//! Until the first discrepancy, any locator of the new degree will do. So `theta` may start as zero,
//! and needs no path from the syndromes, unless the code is binary or has erasures.
//!
//! In a binary code every other discrepancy is zero, so only the even coefficients are kept, and a
//! step does the work of two. The locator's even and odd terms then need a 1 each.
//!
//! An erasure at X multiplies the locator by 1 + X x. While both rows are the same, that is a step
//! whose discrepancy is X. So erasures take the first steps, on the same multipliers.
//!
//! A block of several symbols a clock may have too few words for all the steps. Then several
//! solvers stand in a row, and each hands its registers on when it has done its share.

use std::ops::Range;

use itertools::{Itertools, chain};

use super::arithmetic::{product, side_by_side, widened};
use super::control::{Counter, set_or_clear};
use super::erasures::{Erasures, Pace, Recall};
use super::framing::{Algebra, Shape};
use super::stages::Stages;
use super::syndromes::Syndromes;
use crate::ir::{Domain, Expr, HIGH, LOW, Module, Signal, Type, Update, when};
use crate::text::count;

/// As few multipliers as finish within a block's time.
pub struct Folding {
    steps: usize,
    /// The clocks of a step.
    phases: usize,
    /// The cells that are updated in a clock.
    lanes: usize,
    /// How many share the steps. If several do, a step is one clock.
    pub solvers: usize,
}

impl Folding {
    pub fn of(shape: &Shape) -> Self {
        let t = shape.mends;
        let steps = match shape.algebra {
            Algebra::Bch(_) => t,
            Algebra::ReedSolomon(rs) => rs.check_symbols,
        };
        let cells = steps + t + 1;
        let lanes = cells.div_ceil(((shape.words - 1) / steps).max(1));
        let solvers = shape.wide().map_or(1, |_| steps.div_ceil(shape.words - 1));
        Self { steps, phases: cells.div_ceil(lanes), lanes, solvers }
    }

    /// From the first step to the last, with a clock for each handing on.
    pub fn clocks(&self) -> usize {
        self.steps * self.phases + self.solvers - 1
    }

    /// The least clocks from one block to the next.
    pub fn period(&self) -> usize {
        self.steps.div_ceil(self.solvers) * self.phases + 1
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
    /// With erasures: whether they and the errors are too many.
    pub is_beyond: Option<Signal>,
}

pub struct Solver<'a> {
    /// They are taken at `start`.
    pub syndromes: Syndromes,
    pub erasures: Option<Erasures>,
    pub start: Signal,
    /// The solver drives it. There must be no `start` without it.
    pub is_free: Signal,
    pub multiplier: &'a Module,
}

impl Solver<'_> {
    /// Also returns the name of each solver in the row, and when it takes a block.
    pub fn build(
        self,
        m: &mut Module,
        shape: &Shape,
        stages: Stages,
        sync: &Domain,
    ) -> (Solution, Vec<(String, Expr)>) {
        let Self { syndromes, mut erasures, mut start, mut is_free, multiplier } = self;
        let Folding { steps, phases, lanes, solvers } = Folding::of(shape);
        let mut first = State::first(shape, &syndromes.values, phases * lanes);
        let mut starts = Vec::new();
        loop {
            let number = starts.len();
            let name = if solvers > 1 { format!("solver{number}") } else { "solver".to_owned() };
            let share = Share {
                prefix: if solvers > 1 { format!("{name}_") } else { String::new() },
                steps: number * steps / solvers..(number + 1) * steps / solvers,
                first,
                parity: syndromes.parity,
                erasures: erasures.take(),
                start,
                is_free,
                multiplier,
            };
            starts.push((name, start.into()));
            let (solution, state) = share.build(m, shape, stages, sync);
            if starts.len() == solvers {
                return (solution, starts);
            }
            m.section("The next solver takes over as soon as it is free.");
            is_free = m.bit(&format!("solver{}_is_free", number + 1));
            m.assign(solution.is_taken, solution.is_ready & is_free);
            (first, start) = (state, solution.is_taken);
        }
    }
}

/// One solver of the row.
struct Share<'a> {
    /// Of the names of its signals.
    prefix: String,
    steps: Range<usize>,
    /// It takes these three at `start`.
    first: State,
    parity: Option<Signal>,
    erasures: Option<Erasures>,
    start: Signal,
    is_free: Signal,
    multiplier: &'a Module,
}

impl Share<'_> {
    /// Only the last solver's solution has the whole locator. Another hands on its state.
    fn build(
        self,
        m: &mut Module,
        shape: &Shape,
        stages: Stages,
        sync: &Domain,
    ) -> (Solution, State) {
        let Self { prefix, steps: own, first, parity, erasures, start, is_free, multiplier } = self;
        let named = |name: &str| format!("{prefix}{name}");
        let Folding { steps, phases, lanes, solvers } = Folding::of(shape);
        let (width, t, cells) = (shape.field.width(), shape.mends, phases * lanes);
        let is_binary = matches!(shape.algebra, Algebra::Bch(_));
        let solving = m.bit(&named("solving"));
        let solved = m.bit(&named("solved"));
        let taken = m.bit(&named("solution_taken"));

        let work = match solvers {
            1 => format!("in {} of {}", count(steps, "step"), count(phases, "clock")),
            _ => format!("{} of {steps}, from step {}", count(own.len(), "step"), own.start),
        };
        m.section(&format!("Solver: Berlekamp-Massey without inversion, {work}."));
        let step = Counter::over(m, &named("step"), [own.start, own.end - 1], stages.any());
        let phase =
            (phases > 1).then(|| Counter::over(m, &named("phase"), [0, phases - 1], stages.any()));
        let in_last_phase = phase.map_or(HIGH, |phase| phase.at_end);
        let steps_on = m.define(&named("steps_on"), phase.map_or(solving, |phase| phase.at_end));
        let finishes = m.define(&named("finishes"), steps_on & step.at_end);
        // With a clock to spare, the input need not wait for the search's answer.
        let can_wait = stages.any() && own.len() * phases + 1 < shape.words;
        let is_open =
            m.define(&named("solver_moves"), if can_wait { !solved } else { !solved | taken });
        m.assign(is_free, !solving & is_open);
        m.update(sync, set_or_clear(solving, start, finishes));
        m.update(sync, set_or_clear(solved, finishes, taken));
        m.update(sync, when(steps_on, step.counts()));
        if let Some(phase) = phase {
            m.update(sync, when(solving, phase.counts()));
        }

        let recall =
            erasures.as_ref().map(|it| it.recall(m, sync, Pace { start, solving, steps_on }));

        let discrepancy = m.signal(&named("discrepancy"), Type::Vector(width));
        let gamma = m.signal(&named("gamma"), Type::Vector(width));
        let delta = m.signal(&named("delta"), Type::Vector((cells - 1) * width));
        let theta = m.signal(&named("theta"), Type::Vector(cells * width));
        let degree = m.signal(&named("degree"), Type::up_to(if is_binary { 2 * t } else { steps }));
        let part =
            |row: Signal, cells: Range<usize>| row.gather(cells.start * width..cells.end * width);
        let any_part = |row, cells: Range<usize>| (!cells.is_empty()).then(|| part(row, cells));
        m.section(&format!(
            "A step sets each cell of delta to gamma times the cell above, plus the discrepancy \
             times that cell of theta. The cell below delta is the discrepancy. Both rows turn by \
             {} a clock. When the locator's degree grows, theta takes the cells above.",
            count(lanes, "cell")
        ));
        let rule = match recall {
            Some(recall) => DegreeRule::with_erasures(m, degree, recall),
            None => DegreeRule::at(step.value, degree, is_binary),
        };
        let grows = m.define(&named("grows"), discrepancy.is_nonzero() & rule.may_grow());
        let topmost = side_by_side(chain!(any_part(delta, 0..lanes - 1), [Expr::zeros(width)]));
        let above = m.define(&named("above"), in_last_phase.choose(topmost, part(delta, 0..lanes)));
        let mut rows = Rows { loads: Vec::new(), turns: Vec::new() };
        let [scaled, mend] = [("scaled", gamma, above), ("mend", discrepancy, theta)].map(|it| {
            let (name, factor, row) = it;
            let lane = |lane: usize| {
                product(
                    m,
                    multiplier,
                    &format!("{prefix}{name}{lane}"),
                    factor,
                    part(row, lane..lane + 1),
                )
            };
            (0..lanes).map(lane).map(Expr::from).collect_vec()
        });
        let is_erasing = recall.map_or(LOW, |recall| recall.is_erasing);
        let lowest = part(theta, 0..lanes);
        // Unless a step is one clock, a new cell is not needed in the next.
        let is_late = stages.any() && phases > 1;
        let (updated, grows, kept, is_erasing) = if is_late {
            m.section(
                "The top cells of each row are finished a clock late, from the registers marked 1.",
            );
            let top = |row: &[Expr]| row_of(&row[cells - lanes..]);
            let none = Expr::zeros(lanes * width);
            let scaled =
                rows.register(m, &named("scaled_cells1"), top(&first.delta), row_of(&scaled));
            let mend = rows.register(m, &named("mend_cells1"), none, row_of(&mend));
            let lowest = rows.register(m, &named("theta1"), top(&first.theta), lowest);
            let grows = rows.register(m, &named("grows1"), LOW.into(), grows.into());
            let above = m.register(&sync.unreset(), &named("above1"), above);
            let is_erasing = m.register(&sync.unreset(), &named("erasing1"), solving & is_erasing);
            (scaled ^ mend, grows, grows.choose(above, lowest), is_erasing)
        } else {
            let updated = side_by_side(scaled.iter().zip(&mend).map(|(one, other)| one ^ other));
            (updated, grows, grows.choose(above, lowest), is_erasing)
        };
        let updated = m.define(&named("updated"), updated);
        m.section_if(
            recall.is_some(),
            "An erasure's discrepancy is its locator, and both rows take the result.",
        );
        let kept = m.define(&named("kept"), is_erasing.choose(updated, kept));
        let first_delta = &first.delta[1..];
        for (name, row, first, top) in
            [("delta_q", delta, first_delta, updated), ("theta_q", theta, &first.theta, kept)]
        {
            let (length, below) = (first.len(), first.len().saturating_sub(lanes));
            if is_late {
                let turned = part(row, lanes..length);
                let rest = rows.register(m, &named(name), row_of(&first[..below]), turned);
                m.assign(row, rest.joined(top));
            } else {
                let entering = part(top, lanes - (length - below)..lanes);
                let turned = side_by_side(chain!(any_part(row, lanes..length), [entering]));
                rows.add(row, row_of(first), turned);
            }
        }

        let mut opening = first.delta[0].clone();
        let mut following =
            any_part(delta, lanes - 1..lanes.min(cells - 1)).unwrap_or_else(|| part(updated, 0..1));
        if let Some((erasures, recall)) = erasures.zip(recall) {
            opening = erasures.count.is_nonzero().choose(erasures.newest, opening);
            following = recall.has_next.choose(recall.next, following);
        }
        let Rows { loads: mut begin, turns: mut go_on } = rows;
        begin.push(discrepancy.takes(opening));
        begin.extend(match first.gamma_and_degree {
            Some([so_far, its_degree]) => [gamma.takes(so_far), degree.takes(its_degree)],
            None => [gamma.takes(1), degree.takes(0)],
        });
        go_on.push(when(in_last_phase, discrepancy.takes(following)));
        let growth = gamma.takes(discrepancy);
        match &rule {
            DegreeRule::ByStep { sum, .. } => {
                go_on.push(when(in_last_phase & grows, [growth, degree.takes(sum - degree)]));
            }
            DegreeRule::BySlack(slack) => {
                begin.push(slack.value.takes(0));
                go_on.push(when(in_last_phase & grows, growth));
                go_on.extend(slack.steps(degree, in_last_phase, grows));
            }
        }
        m.section(
            "While it is idle it loads in every clock, which keeps the input off its enables.",
        );
        m.update(
            &sync.unreset().when(is_open),
            when(solving, Update::from_iter(go_on)).otherwise(Update::from_iter(begin)),
        );
        let starting = sync.unreset().when(start);
        let parity = parity.map(|parity| m.register(&starting, "solver_parity", parity));

        let is_beyond = match rule {
            DegreeRule::ByStep { .. } => None,
            DegreeRule::BySlack(slack) => Some(slack.is_beyond(m, degree, shape.corrects, steps)),
        };

        let cell = |at: usize| if at == 0 { discrepancy.into() } else { part(delta, at - 1..at) };
        let (locator, evaluator) = if is_binary {
            let place = |term: usize| [t.div_ceil(2), t + 1][term % 2] + term / 2;
            ((0..=t).map(place).map(cell).collect(), Vec::new())
        } else {
            ((t..=2 * t).map(cell).collect(), (0..t).map(cell).collect())
        };
        let state = State {
            delta: (0..cells).map(cell).collect(),
            theta: (0..cells).map(|at| part(theta, at..at + 1)).collect(),
            gamma_and_degree: Some([gamma, degree]),
        };
        let solution = Solution {
            is_ready: solved,
            is_taken: taken,
            locator,
            evaluator,
            degree,
            parity,
            is_beyond,
        };
        (solution, state)
    }
}

/// What the registers of both rows take before the first step, and in each clock of a step.
struct Rows {
    loads: Vec<Update>,
    turns: Vec<Update>,
}

impl Rows {
    fn add(&mut self, register: Signal, first: Expr, next: Expr) {
        self.loads.push(register.takes(first));
        self.turns.push(register.takes(next));
    }

    fn register(&mut self, m: &mut Module, name: &str, first: Expr, next: Expr) -> Signal {
        let register = m.signal(name, next.ty());
        self.add(register, first, next);
        register
    }
}

/// Cells side by side. Nothing but zeros is written as one number, and neighbours as one slice.
fn row_of(cells: &[Expr]) -> Expr {
    if let Some(parts) = cells.iter().map(Expr::named_bits).collect::<Option<Vec<_>>>() {
        let bits = |(signal, bits): (Signal, Range<usize>)| bits.map(move |bit| signal.bit(bit));
        return Expr::vector(parts.into_iter().flat_map(bits));
    }
    let width = cells[0].ty().width();
    match cells.iter().all(|cell| *cell == Expr::number(cells[0].ty(), 0)) {
        true => Expr::zeros(cells.len() * width),
        false => side_by_side(cells.iter().cloned()),
    }
}

/// When the locator's degree grows, and to what.
enum DegreeRule {
    /// With i syndromes done, a degree up to i/2 may grow. The old and the new add up to i + 1.
    ByStep {
        may_grow: Expr,
        sum: Expr,
    },
    BySlack(Slack),
}

impl DegreeRule {
    fn at(step: Signal, degree: Signal, is_binary: bool) -> Self {
        let (bits, width) = (step.bits(), degree.width());
        let (half, sum) = if is_binary {
            let doubled_plus_one = chain!([HIGH.into()], step.bits()).collect_vec();
            (widened(&bits, width), widened(&doubled_plus_one, width))
        } else {
            (widened(&bits[1..], width), widened(&bits, width) + 1)
        };
        Self::ByStep { may_grow: degree.is_at_most(half), sum }
    }

    fn with_erasures(m: &mut Module, degree: Signal, recall: Recall) -> Self {
        let value = m.signal("slack", Type::Vector(degree.width() + 1));
        Self::BySlack(Slack { value, is_erasing: recall.is_erasing })
    }

    fn may_grow(&self) -> Expr {
        match self {
            Self::ByStep { may_grow, .. } => may_grow.clone(),
            Self::BySlack(slack) => !slack.is_erasing & !slack.is_negative(),
        }
    }
}

/// The steps so far, less one for each erasure and two for each error, in two's complement.
struct Slack {
    value: Signal,
    is_erasing: Signal,
}

impl Slack {
    fn is_negative(&self) -> Expr {
        self.value.bit(self.value.width() - 1)
    }

    fn low_bits(&self) -> Expr {
        self.value.gather(0..self.value.width() - 1)
    }

    /// A degree grows by the slack plus one. During the erasures the slack is 0.
    fn steps(&self, degree: Signal, steps_on: Signal, grows: Signal) -> [Update; 2] {
        let Self { value, is_erasing } = *self;
        [
            when(steps_on & !is_erasing, value.takes(grows.choose(!value, value + 1))),
            when(steps_on & (grows | is_erasing), degree.takes(degree - !self.low_bits())),
        ]
    }

    /// After all `steps`, which are the degree, the slack and the errors together.
    fn is_beyond(&self, m: &mut Module, degree: Signal, corrects: usize, steps: usize) -> Signal {
        m.section(
            "The slack is the steps less the erasures and twice the errors. It must not end below \
             0, nor an erasure be left.",
        );
        let mut is_beyond = self.is_erasing | self.is_negative();
        if corrects < steps / 2 {
            let rest = m.define("steps_less_errors", degree + self.low_bits());
            is_beyond = is_beyond | rest.is_at_most(steps - corrects - 1);
        }
        m.define("beyond", is_beyond)
    }
}

/// What a solver starts with.
struct State {
    /// The cells of the two rows.
    delta: Vec<Expr>,
    theta: Vec<Expr>,
    /// Before the first step they are 1 and 0.
    gamma_and_degree: Option<[Signal; 2]>,
}

impl State {
    fn first(shape: &Shape, syndromes: &[Signal], cells: usize) -> Self {
        let (t, ty) = (shape.mends, syndromes[0].ty);
        let row = |skipped: usize, stride: usize, one_at: usize| {
            let mut row =
                syndromes.iter().skip(skipped).step_by(stride).map(Expr::from).collect_vec();
            row.extend(
                (row.len()..cells).map(|cell| Expr::number(ty, usize::from(cell == one_at))),
            );
            row
        };
        let (delta, theta) = match shape.algebra {
            Algebra::Bch(_) => (row(0, 2, t + t.div_ceil(2)), row(1, 2, 2 * t)),
            Algebra::ReedSolomon(rs) => {
                let delta = row(0, 1, rs.check_symbols + t);
                let theta =
                    if rs.erasures { delta.clone() } else { vec![Expr::number(ty, 0); cells] };
                (delta, theta)
            }
        };
        Self { delta, theta, gamma_and_degree: None }
    }
}
