//! The vectors for the bit-serial blocks.

use itertools::Itertools;

use super::plan::Plan;
use super::script::Script;
use super::vectors::Target;
use crate::bits::Bits;
use crate::code::{Code, patterns, trapping};
use crate::random::Random;
use crate::sim::interface::Role;
use crate::sim::model::serial::{Accumulator, Codec};
use crate::sim::model::{BlockModel, Levels, Machine};
use crate::spec::block::Family;
use crate::text::count;

/// About the most bits that are fed to a block for one group of vectors.
const BUDGET: usize = 2000;

pub fn write(plan: &mut Plan, model: &BlockModel, target: Target) {
    let Code::Block(code) = &target.design.code else {
        unreachable!("only linear codes are serial")
    };
    let (n, k) = (model.code_width(), model.data_width());
    let mut choices = target.random.fork(0);
    let samples = (BUDGET / n).clamp(3, 40);
    let mut noise = |width| (0..samples).map(|_| choices.bits(width)).collect_vec();
    if matches!(target.block.role, Role::SerialChecker | Role::SerialDivider) {
        let machine = match code.family.generator() {
            Some(generator) => Accumulator::Division {
                lower_terms: generator.resized(n - k),
                remainder: Bits::zeros(n - k),
            },
            None => {
                let odd = matches!(code.family, Family::Parity { odd: true, .. });
                Accumulator::Parity { odd, ones: 0 }
            }
        };
        let groups = vec![("random words".to_owned(), noise(n))];
        play(plan, target.script(machine), &groups, |_| false);
    } else {
        let is_decoder = target.block.role == Role::SerialDecoder;
        let mut groups = vec![("random words".to_owned(), noise(if is_decoder { n } else { k }))];
        if is_decoder {
            let weights = 0..=(model.corrects() + 1).min(n);
            groups.extend(weights.map(|weight| damaged(model, weight, samples, &mut choices)));
        }
        let machine = Codec::new(model, trapping::shifts(code).filter(|_| is_decoder));
        play(plan, target.script(machine), &groups, Codec::is_busy);
    }
}

/// Codewords with `weight` wrong bits: every such error, if they are few.
fn damaged(
    model: &BlockModel,
    weight: usize,
    samples: usize,
    random: &mut Random,
) -> (String, Vec<Bits>) {
    let n = model.code_width();
    let (which, errors) = if patterns::count(n, weight) <= BUDGET / n {
        ("every error", (0..n).combinations(weight).map(|at| Bits::from_indices(n, at)).collect())
    } else {
        ("random errors", (0..samples).map(|_| random.bits_of_weight(n, weight)).collect_vec())
    };
    let received = |error| &model.encode(&random.bits(model.data_width())) ^ error;
    (format!("{which} of {}", count(weight, "bit")), errors.iter().map(received).collect())
}

/// Sends each group of words, with pauses, and then breaks words off in every way.
fn play<M: Machine>(
    plan: &mut Plan,
    mut script: Script<M>,
    groups: &[(String, Vec<Bits>)],
    is_busy: fn(&M) -> bool,
) {
    let calm = || Levels::new().with("start_i", false);
    let send = |script: &mut Script<M>, word: &Bits, start: bool| {
        for (index, bit) in word.iter().rev().enumerate() {
            while script.random.one_in(8) {
                script.cycle(calm().with("valid_i", false));
            }
            let inputs = calm().with("start_i", start && index == 0);
            script.cycle(inputs.with("valid_i", true).with("bit_i", bit));
        }
    };
    let drain = |script: &mut Script<M>| {
        while is_busy(&script.machine) {
            script.cycle(calm());
        }
    };
    script.reset(Levels::new());
    for (description, words) in groups {
        for (index, word) in words.iter().enumerate() {
            send(&mut script, word, index % 2 == 1);
            drain(&mut script);
        }
        script.close(plan, description);
    }
    for (index, word) in groups[0].1.iter().enumerate() {
        send(&mut script, word, true);
        for _ in 0..script.random.below(2 * word.width() + 2) {
            script.cycle(calm());
        }
        match index % 4 {
            0 => script.reset(Levels::new()),
            1 => script.glitch(),
            2 => drop(script.cycle(calm().with("start_i", true).with("valid_i", false))),
            _ => {}
        }
        send(&mut script, word, index % 4 == 3);
        drain(&mut script);
    }
    script.roam(200, |script| calm().with("start_i", script.random.one_in(16)));
    script.close(plan, "words cut short by starts and resets");
}
