//! The decoder's third stage: Chien's search for the locator's roots, and Forney's error values.
//!
//! It runs from a block's last word to its first. So it starts at the point 1, however the code is
//! shortened.

use itertools::Itertools;

use super::arithmetic::{inverse, product, scaled, total, weighted, widened, zeros};
use super::control::{Counter, flag};
use super::framing::{Algebra, Shape};
use super::solver::Solution;
use crate::circuit::clocking::Clocking;
use crate::ir::{Comparison, Expr, Module, Signal, Type};

/// The registers between the search and the RAM of errors.
pub const DEPTH: usize = 2;

/// What is known of a block, at the edge at which the output stage takes it.
pub struct Verdict {
    pub is_given: Expr,
    pub fails: Expr,
    /// The number of errors, unless it fails or none can be corrected.
    pub errors: Option<Expr>,
}

/// The error in word number `index`.
pub struct Finding {
    pub is_valid: Expr,
    pub index: Signal,
    pub flips: Signal,
}

/// The whole stage waits with a verdict while `sending` is high.
pub fn build(
    module: &mut Module,
    shape: &Shape,
    clocking: &Clocking,
    multiplier: &Module,
    solution: &Solution,
    sending: &Signal,
) -> (Verdict, Finding) {
    let [searching, valid1, valid2] =
        ["searching", "valid1", "valid2"].map(|name| module.signal(name, Type::Bit));
    module.section(
        "Search: try each word, from the last to the first. Two registers, marked 1 and 2, follow \
         it. All wait if a block is finished before the one ahead has been sent.",
    );
    let [tried, found] =
        ["tried", "found"].map(|name| Counter::declare(module, name, shape.words - 1, 0));
    let complete = module.define("complete", Expr::and([valid2.all(), found.at_end.clone()])).all();
    let moves = module.define("moves", Expr::and([complete.clone(), sending.all()]).inverted());
    let has_room = Expr::or([searching.all().inverted(), tried.at_end.clone()]);
    let starts = solution.is_taken.all();
    module.assign(starts.clone(), Expr::and([solution.is_ready.all(), moves.all(), has_room]));
    let (moving, starting) = (clocking.when(moves.all()), clocking.when(starts.clone()));
    flag(module, &moving, &searching, starts.clone(), tried.at_end.clone());
    moving.cleared(module, &valid1, searching.all());
    moving.cleared(module, &valid2, valid1.all());
    tried.run(module, &moving.when(searching.all()));
    found.run(module, &moving.when(valid2.all()));

    module.section(
        "The polynomials' terms at this word's point. All are divided by the point to the power \
         t/2, which moves no root and keeps the constant factors simple.",
    );
    let middle = (shape.corrects / 2) as isize;
    let (stride, evaluator_power) = match shape.algebra {
        Algebra::Bch(_) => (shape.width, 0),
        Algebra::ReedSolomon(rs) => (rs.root_step, rs.first_root + rs.check_symbols),
    };
    let mut terms = |name: &str, coefficients: &[Expr], lowest: usize| {
        let term = |(power, first): (usize, &Expr)| {
            let term = module.signal(&format!("{name}{power}"), first.ty());
            let exponent = (middle - (lowest + power) as isize) * stride as isize;
            let onward = (moves.all(), scaled(shape.field, &term, exponent));
            let next = Expr::first_of([(starts.clone(), first.clone()), onward], term.all());
            clocking.unreset(module, &term, next);
            term
        };
        coefficients.iter().enumerate().map(term).collect_vec()
    };
    let locator = terms("lambda", &solution.locator, 0);
    let evaluator = terms("omega", &solution.evaluator, evaluator_power);

    let (roots, flips) = match shape.algebra {
        Algebra::Bch(_) => wrong_bits(module, shape, &moving, &locator, &tried.value),
        Algebra::ReedSolomon(_) => {
            wrong_symbol(module, shape, &moving, multiplier, &locator, &evaluator)
        }
    };

    module.section(
        "A block can be corrected only if its locator has as many roots within it as its degree.",
    );
    let mut carried = |name: &str, source: &Signal| {
        let first = starting.copy(module, &format!("{name}0"), source.all());
        (1..=DEPTH).fold(first, |earlier, stage| {
            moving.copy(module, &format!("{name}{stage}"), earlier.all())
        })
    };
    let degree = carried("degree", &solution.degree);
    let parity = solution.parity.as_ref().map(|parity| carried("parity", parity));
    let one_if = |bit: Expr| widened(&[bit], degree.width());
    let tally = module.signal("tally", degree.ty);
    let earlier =
        module.define("earlier", complete.clone().choose(zeros(tally.width()), tally.all()));
    let counted = roots.bits().into_iter().map(one_if).fold(earlier.all(), Expr::plus);
    moving.cleared(module, &tally, valid1.all().choose(counted, zeros(tally.width())));
    let errors = match parity {
        None => degree.clone(),
        Some(parity) => {
            let is_wrong =
                module.define("parity_bit_wrong", Expr::xor([parity.all(), degree.bit(0)]));
            module.define("errors_seen", degree.all().plus(one_if(is_wrong.all())))
        }
    };
    let fails = Expr::or([
        tally.all().compare(Comparison::Unequal, degree.all()),
        errors.all().compare_to_number(Comparison::Above, shape.corrects),
    ]);
    let verdict = Verdict {
        fails: module.define("fails", fails).all(),
        is_given: module.define("judged", Expr::and([complete, sending.all().inverted()])).all(),
        errors: Some(errors.gather(0..Type::up_to(shape.corrects).width())),
    };
    (verdict, Finding { is_valid: valid2.all(), index: found.value, flips })
}

/// The bits of the word that are roots, after one register and after two.
fn wrong_bits(
    module: &mut Module,
    shape: &Shape,
    moving: &Clocking,
    locator: &[Signal],
    index: &Signal,
) -> (Signal, Signal) {
    module.section("The locator's value for each bit of the word. It is zero at a wrong one.");
    let middle = (shape.corrects / 2) as isize;
    let is_root = |bit: usize| {
        let shares = |(power, term): (usize, &Signal)| {
            weighted(shape.field, term, (middle - power as isize) * bit as isize, 1)
        };
        module
            .define(&format!("value{bit}"), total(locator.iter().enumerate().flat_map(shares)))
            .is(0)
    };
    let tests = (0..shape.width).map(is_root).collect_vec();
    let roots = module.define_bits("roots", tests);
    let within = shape.trimmed(&roots, index, shape.beyond_polynomial());
    let roots = moving.copy(module, "roots1", within);
    let flips = moving.copy(module, "flips2", roots.all());
    (roots, flips)
}

/// Whether the symbol is a root, after one register, and its error, after two.
fn wrong_symbol(
    module: &mut Module,
    shape: &Shape,
    moving: &Clocking,
    multiplier: &Module,
    locator: &[Signal],
    evaluator: &[Signal],
) -> (Signal, Signal) {
    module.section(
        "A symbol is wrong where the locator is zero. Its error is the evaluator over the \
         locator's odd terms.",
    );
    let [even, odd] = [("even_terms", 0), ("odd_terms", 1)].map(|(name, lowest)| {
        module.define(name, Expr::xor(locator[lowest..].iter().step_by(2).map(Signal::all)))
    });
    let is_root = module.define("is_root", even.all().compare(Comparison::Equal, odd.all()));
    let inverse = inverse(module, shape.field, "inverse", &odd);
    let root = moving.copy(module, "root1", is_root.all());
    let factors = [
        moving.copy(module, "inverse1", inverse.all()).all(),
        moving.copy(module, "evaluator1", Expr::xor(evaluator.iter().map(Signal::all))).all(),
    ];
    let quotient = product(module, multiplier, "quotient", factors);
    let flips = moving.copy(module, "flips2", root.all().choose(quotient, zeros(shape.width)));
    (root, flips)
}
