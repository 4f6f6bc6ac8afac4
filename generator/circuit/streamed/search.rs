//! The decoder's third stage: Chien's search for the locator's roots, and Forney's error values.
//!
//! It runs from a block's last word to its first. So it starts at the point 1, however the code is
//! shortened. Padding after the checks has points too: the syndromes are those of a block that it
//! has moved up.

use itertools::{Itertools, chain, izip};

use super::arithmetic::{
    Operators, product, scaled, scaled_term, side_by_side, total, tree, weighted, widened,
};
use super::control::Counter;
use super::framing::{Algebra, Shape};
use super::networks::Networks;
use super::solver::Solution;
use super::stages::{Cut, Pipe, Stages};
use crate::ir::{Domain, Expr, Module, Signal, Type, when};

/// What is known of a block, at the edge at which the output stage takes it.
pub struct Verdict {
    pub is_given: Signal,
    pub fails: Signal,
    /// A code that only detects has none.
    pub correction: Option<Correction>,
    /// The registers that a value must pass to get here with its block: a name for each, and when
    /// it loads.
    pub stages: Vec<(String, Expr)>,
}

pub struct Correction {
    /// While this is high, `flips` is the error in word number `index`.
    pub is_valid: Signal,
    pub index: Signal,
    pub flips: Signal,
    /// The number of errors, when the verdict is given and does not fail.
    pub errors: Expr,
}

pub struct Search<'a> {
    pub solution: Solution,
    /// While this is high, the whole stage waits with its verdict.
    pub output_is_busy: Signal,
    pub operators: &'a Operators,
    pub networks: &'a mut Networks,
}

/// A polynomial's term, and the power of alpha that takes it on to the next symbol, or to the next
/// word of a binary code.
type Term = (Signal, isize);

/// What is found of one word.
struct Roots {
    /// Numbers that add up to the roots in the word.
    counts: Vec<Expr>,
    /// With erasures: whether its error is not zero.
    changes: Option<Signal>,
    /// The word's error, a stage later than those.
    flips: Signal,
}

impl Search<'_> {
    pub fn build(self, m: &mut Module, shape: &Shape, stages: Stages, sync: &Domain) -> Verdict {
        let Self { solution, output_is_busy, operators, networks } = self;
        let searching = m.bit("searching");
        let depth = stages.depth();
        let followers = (1..=depth).map(|stage| m.bit(&format!("valid{stage}")));
        let valid = chain!([searching], followers).collect_vec();
        let starts = solution.is_taken;

        m.section(&format!(
            "Search: try each word, from the last to the first. Registers marked 1 to {depth} \
             follow it. All wait if a block is finished before the one ahead has been sent.",
        ));
        let [tried, found] = ["tried", "found"]
            .map(|name| Counter::over(m, name, [shape.words - 1, 0], stages.any()));
        let complete = m.define("complete", found.at_end);
        let moves = m.define("moves", !(complete & output_is_busy));
        let is_between = m.define("between_blocks", !searching | tried.at_end);
        m.assign(starts, solution.is_ready & moves & is_between);
        let moving = sync.when(moves);
        m.update(&moving.when(is_between), searching.takes(solution.is_ready));
        valid.iter().tuple_windows().for_each(|(it, next)| m.update(&moving, next.takes(it)));
        m.update(&moving.when(searching), tried.counts());
        m.update(&moving.when(valid[depth]), found.counts());

        m.section(
            "The polynomials' terms at this word's point. All are divided by the point to the \
             power t/2, which moves no root and keeps the constant factors simple.",
        );
        let middle = (shape.mends / 2) as isize;
        let (stride, evaluator_power) = match shape.algebra {
            Algebra::Bch(_) => (shape.width, 0),
            Algebra::ReedSolomon(rs) => (rs.root_step, rs.first_root + rs.check_symbols),
        };
        let mut terms = |name: &str, coefficients: &[Expr], lowest: usize| {
            let term = |(power, coefficient): (usize, &Expr)| {
                let exponent = (middle - (lowest + power) as isize) * stride as isize;
                (m.signal(&format!("{name}{power}"), coefficient.ty()), exponent)
            };
            coefficients.iter().enumerate().map(term).collect_vec()
        };
        let locator = terms("lambda", &solution.locator, 0);
        let evaluator = terms("omega", &solution.evaluator, evaluator_power);
        let all = [&locator[..], &evaluator].concat();
        let onward = at_next_word(m, shape, networks, &all);
        let coefficients = chain!(&solution.locator, &solution.evaluator);
        for ((term, _), first, next) in izip!(all, coefficients, onward) {
            m.update(
                &moving.unreset(),
                when(is_between, term.takes(first)).otherwise(term.takes(next)),
            );
        }

        let pipe = &mut Pipe::new(stages, moving.unreset());
        let counting = Counting { shape, index: tried.value, tally: solution.degree.ty };
        let Roots { counts, changes, flips } = match shape.algebra {
            Algebra::Bch(_) => wrong_bits(m, pipe, counting, &locator),
            Algebra::ReedSolomon(_) => {
                let sums = symbol_sums(m, shape, pipe, networks, &locator, &evaluator);
                wrong_symbols(m, pipe, counting, operators, &sums)
            }
        };

        m.section(
            "A block can be corrected only if its locator has as many roots within it as its \
             degree.",
        );
        let mut carried = |name: &str, source: Signal| {
            let first = m.register(&moving.unreset().when(is_between), &format!("{name}0"), source);
            pipe.carry(m, name, first, 0)
        };
        let degree = carried("degree", solution.degree);
        let parity = solution.parity.map(|parity| carried("parity", parity));
        let is_beyond = solution.is_beyond.map(|is_beyond| carried("beyond", is_beyond));
        let ends = match stages.has(Cut::Verdict) {
            true => pipe.carry(m, "ends", tried.at_end, 0),
            false => complete,
        };
        let one_if = |bit: Expr| widened(&[bit], degree.width());
        let count = |m: &mut Module, [name, earlier]: [&str; 2], counts: Vec<Expr>| {
            let tally = m.signal(name, degree.ty);
            let earlier = m.define(earlier, ends.choose(0, tally));
            let counted = counts.into_iter().fold(earlier.into(), |sum: Expr, count| {
                sum + if count.ty() == Type::Bit { one_if(count) } else { count }
            });
            let has_word = valid[pipe.stage - 1];
            m.update(&moving, when(has_word, tally.takes(counted)).otherwise(tally.takes(0)));
            tally
        };
        let tally = count(m, ["tally", "earlier"], counts);
        let changed = changes.map(|it| count(m, ["changed", "changed_earlier"], vec![it.into()]));
        let errors = parity.map_or(changed.unwrap_or(degree), |parity| {
            let is_wrong = m.define("parity_bit_wrong", parity ^ degree.bit(0));
            m.define("errors_seen", degree + one_if(is_wrong.into()))
        });
        let is_beyond = is_beyond.map_or_else(|| errors.is_above(shape.corrects), Expr::from);
        let mut fails = m.define("fails", tally.is_not(degree) | is_beyond);
        let is_given = m.define("judged", complete & !output_is_busy);

        let (mut errors, mut flips) = (errors.gather(0..Type::up_to(shape.mends).width()), flips);
        if pipe.cut(Cut::Verdict) {
            fails = pipe.hold(m, "fails", fails);
            errors = pipe.hold(m, "errors", errors).into();
            flips = pipe.hold(m, "flips", flips);
        }
        let correction = Correction { is_valid: valid[depth], index: found.value, flips, errors };
        // A block has `depth` words or more, so only one has its end between `tried` and `found`.
        let stages = vec![("tried".into(), starts.into()), ("found".into(), moves & tried.at_end)];
        Verdict { is_given, fails, correction: Some(correction), stages }
    }
}

/// A longer locator is added up in parts, because Verilator takes minutes over one long XOR.
const TERMS_IN_A_SUM: usize = 17;

/// Wires for sums, each given as its parts, with any registers within them and after them.
fn add_up(m: &mut Module, pipe: &mut Pipe, sums: Vec<(String, Vec<Expr>)>) -> Vec<Signal> {
    let holds_parts = pipe.cut(Cut::Parts);
    let mut sum = |(name, mut parts): (String, Vec<Expr>)| {
        if holds_parts || parts.len() > 1 {
            for (number, part) in parts.iter_mut().enumerate() {
                let name = format!("{name}_{number}");
                *part = match holds_parts {
                    true => pipe.hold(m, &format!("{name}_at"), part.clone()).into(),
                    false => m.define(&name, part.clone()).into(),
                };
            }
        }
        match tree(parts) {
            Expr::Whole(sum) if sum.name == name => (sum, name),
            sum => (m.define(&name, sum), name),
        }
    };
    let sums = sums.into_iter().map(&mut sum).collect_vec();
    let holds_sums = pipe.cut(Cut::Sums);
    let held = |(sum, name): (Signal, String)| match holds_sums {
        true => pipe.hold(m, &format!("{name}_at"), sum),
        false => sum,
    };
    sums.into_iter().map(held).collect()
}

/// What each term is a word further on.
fn at_next_word(
    m: &mut Module,
    shape: &Shape,
    networks: &mut Networks,
    terms: &[Term],
) -> Vec<Expr> {
    let Some((_, symbols)) = shape.wide() else {
        return terms.iter().map(|&(term, exponent)| scaled(shape.field, term, exponent)).collect();
    };
    let sum = |&(term, exponent): &Term| {
        let product = scaled_term(shape.field, term, exponent * symbols as isize);
        (format!("next_{}", term.name), vec![product])
    };
    let summary = "Moves terms of the search on by a word: each is multiplied by a constant.";
    let sums = terms.iter().map(sum).collect_vec();
    networks.add(m, "advance", summary, &sums).into_iter().map(Expr::from).collect()
}

/// Counts the roots in words that have room for several.
#[derive(Clone, Copy)]
struct Counting<'a> {
    shape: &'a Shape<'a>,
    /// The number of the word that is tried.
    index: Signal,
    tally: Type,
}

impl Counting<'_> {
    /// Takes the `roots` that are not in the padding to the stage at which they are counted.
    /// Returns them, and numbers that add up to how many they are.
    fn count(self, m: &mut Module, pipe: &mut Pipe, roots: Signal) -> (Signal, Vec<Expr>) {
        let Self { shape, index, tally } = self;
        let is_padded = shape.lead + shape.beyond_polynomial() > 0;
        let index = if is_padded { pipe.carry(m, "tried", index, 0) } else { index };
        pipe.stage += 1;
        let marks = pipe.hold(m, "roots", shape.trimmed(roots, index, shape.beyond_polynomial()));
        if !pipe.cut(Cut::Roots) {
            return (marks, marks.bits());
        }
        let ones = marks.bits().into_iter().map(|bit| widened(&[bit], tally.width()));
        let sum = ones.tree_reduce(|one, other| one + other).expect("a word has a bit");
        let count = pipe.hold(m, "root_count", sum);
        (pipe.hold(m, "roots", marks), vec![count.into()])
    }
}

/// In a binary code, each bit of a word may be a root.
fn wrong_bits(m: &mut Module, pipe: &mut Pipe, counting: Counting, locator: &[Term]) -> Roots {
    m.section("The locator's value for each bit of the word. It is zero at a wrong one.");
    let shape = counting.shape;
    let middle = (shape.corrects / 2) as isize;
    let in_a_part = match pipe.stages.has(Cut::Parts) {
        true => locator.len().isqrt().max(2),
        false => TERMS_IN_A_SUM,
    };
    let value = |bit: usize| {
        let shares = |(power, &(term, _)): (usize, &Term)| {
            weighted(shape.field, term, (middle - power as isize) * bit as isize, 1)
        };
        let terms = locator.iter().enumerate().map(shares).collect_vec();
        (format!("value{bit}"), terms.chunks(in_a_part).map(|it| total(it.concat())).collect())
    };
    let values = add_up(m, pipe, (0..shape.width).map(value).collect());
    let roots = m.define_bits("roots", values.iter().map(|value| value.is(0)));
    let (marks, counts) = counting.count(m, pipe, roots);
    pipe.stage += 1;
    Roots { counts, changes: None, flips: pipe.hold(m, "flips", marks) }
}

/// The start of the names that belong to each symbol of a word, from the lowest.
fn lane_prefixes(shape: &Shape) -> Vec<String> {
    match shape.wide() {
        Some((_, symbols)) => (0..symbols).map(|lane| format!("lane{lane}_")).collect(),
        None => vec![String::new()],
    }
}

/// For each symbol of a word: the sums of the locator's even and odd terms, and of the evaluator's.
fn symbol_sums(
    m: &mut Module,
    shape: &Shape,
    pipe: &mut Pipe,
    networks: &mut Networks,
    locator: &[Term],
    evaluator: &[Term],
) -> Vec<[Signal; 3]> {
    /// The inputs of the smallest LUT.
    const TERMS_IN_A_PART: usize = 4;
    m.section(
        "A symbol is wrong where the locator is zero. Its error is the evaluator over the \
         locator's odd terms.",
    );
    let in_a_part = if pipe.stages.has(Cut::Parts) { TERMS_IN_A_PART } else { usize::MAX };
    let (prefixes, mut sums) = (lane_prefixes(shape), Vec::new());
    for (name, terms, stride) in
        [("even", locator, 2), ("odd", &locator[1..], 2), ("omega", evaluator, 1)]
    {
        let terms = terms.iter().copied().step_by(stride).collect_vec();
        let mut lanes = vec![Vec::new(); prefixes.len()];
        for (number, part) in terms.chunks(in_a_part).enumerate() {
            let name = match pipe.stages.has(Cut::Parts) {
                true => format!("{name}_part{number}"),
                false => format!("{name}_terms"),
            };
            let values = at_each_symbol(m, shape, networks, &name, part);
            lanes.iter_mut().zip(values).for_each(|(parts, value)| parts.push(value));
        }
        sums.extend(prefixes.iter().map(|prefix| format!("{prefix}{name}_terms")).zip(lanes));
    }
    let (sums, lanes) = (add_up(m, pipe, sums), prefixes.len());
    (0..lanes).map(|lane| [0, 1, 2].map(|kind| sums[kind * lanes + lane])).collect()
}

/// The sum of `terms` at the point of each symbol of the word.
fn at_each_symbol(
    m: &mut Module,
    shape: &Shape,
    networks: &mut Networks,
    name: &str,
    terms: &[Term],
) -> Vec<Expr> {
    let Some((_, symbols)) = shape.wide() else { return vec![tree(terms.iter().map(|it| it.0))] };
    let sum = |lane: usize| {
        let there =
            |&(term, exponent): &Term| scaled_term(shape.field, term, exponent * lane as isize);
        (format!("lane{lane}_{name}"), terms.iter().map(there).collect())
    };
    let summary = "Adds up terms of the search, at the point of each symbol of a word. Lane 0 is \
                   the symbol at the bottom.";
    let sums = (0..symbols).map(sum).collect_vec();
    networks.add(m, name, summary, &sums).into_iter().map(Expr::from).collect()
}

/// In a Reed-Solomon code, each symbol of a word may be a root, and has an error of its own.
fn wrong_symbols(
    m: &mut Module,
    pipe: &mut Pipe,
    counting: Counting,
    operators: &Operators,
    sums: &[[Signal; 3]],
) -> Roots {
    let (shape, from) = (counting.shape, pipe.stage);
    let (prefixes, is_wide) = (lane_prefixes(shape), sums.len() > 1);
    let roots = match sums {
        [[even, odd, _]] => m.define("is_root", even.is(odd)),
        _ => m.define_bits("roots", sums.iter().map(|[even, odd, _]| even.is(odd))),
    };
    let inverse = |(prefix, &[_, odd, _]): (&String, &[Signal; 3])| {
        operators.inverse(m, shape.field, &format!("{prefix}inverse"), odd)
    };
    let inverses = prefixes.iter().zip(sums).map(inverse).collect_vec();
    let (roots, counts) = if is_wide {
        counting.count(m, pipe, roots)
    } else {
        pipe.stage += 1;
        pipe.cut(Cut::Roots);
        let root = pipe.carry(m, "root", roots, from);
        (root, vec![root.into()])
    };
    let (mut errors, mut changes) = (Vec::new(), None);
    for (prefix, &[.., value], inverse, root) in izip!(&prefixes, sums, inverses, roots.bits()) {
        let [inverse, value] = [("inverse", inverse), ("evaluator", value)]
            .map(|(name, signal)| pipe.carry(m, &format!("{prefix}{name}"), signal, from));
        // A table in a block RAM is late, and a multiplier's second factor has the shorter way.
        let name = format!("{prefix}quotient");
        errors.push(root.choose(product(m, &operators.multiplier, &name, value, inverse), 0));
        changes = shape.with_erasures().map(|_| root & value.is_nonzero());
    }
    pipe.stage += 1;
    let held = |(prefix, error)| pipe.hold(m, &format!("{prefix}flips"), error);
    let mut flips = prefixes.iter().zip(errors).map(held).collect_vec();
    let changes = changes.map(|changes| {
        m.section("An erased symbol may have been right.");
        m.define("changes", changes)
    });
    if let Some(rs) = shape.with_dual_basis() {
        m.section("The error is stored in the dual basis, as the data is.");
        for (prefix, flips) in prefixes.iter().zip(&mut flips) {
            let symbols = (0..flips.width()).map(|bit| shape.field.word([rs.symbol(1 << bit)]));
            let dual = total(flips.bits().into_iter().zip(symbols));
            *flips = m.define(&format!("{prefix}dual_flips"), dual);
        }
    }
    let flips = m.define_if_new("word_flips", side_by_side(flips.into_iter().map(Expr::from)));
    Roots { counts, changes, flips }
}
