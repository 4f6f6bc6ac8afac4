//! The vectors for the EDAC chip. A bus that a cycle does not need carries noise.

use itertools::{Itertools, iproduct};

use super::plan::Plan;
use super::script::Script;
use super::vectors::Target;
use crate::bits::Bits;
use crate::sim::model::edac::{Edac, Mode};
use crate::sim::model::{BlockModel, Levels};
use crate::text::grouped;

/// Up to this many check bits, every syndrome is read. The decoder's own vectors go further.
const MOST_SYNDROME_BITS: usize = 8;

pub fn write(plan: &mut Plan, model: &BlockModel, target: Target) {
    let (k, r, n) = (model.data_width(), model.check_width(), model.code_width());
    let samples = plan.effort.samples(n);
    let machine = Edac::new(model, target.block.has_bus());
    let script = &mut target.script(machine);
    let damaged =
        |script: &mut Script<Edac>, error: &Bits| &model.encode(&script.random.bits(k)) ^ error;
    let read_with = |script: &mut Script<Edac>, error: Bits| {
        let word = damaged(script, &error);
        read(script, &word);
    };
    let with_errors = |script: &mut Script<Edac>, weight: usize| {
        let error = script.random.bits_of_weight(n, weight);
        damaged(script, &error)
    };

    [Mode::Write, Mode::Hold, Mode::Correct].into_iter().for_each(|mode| idle(script, mode));
    script.close(plan, "the other modes before the first sample");

    // The words on offer differ in their flags from the sample, so a stray sample shows.
    for (weight, first, second, third) in iproduct!(0..3, Mode::ALL, Mode::ALL, Mode::ALL) {
        for (turn, mode) in [Mode::Sample, first, second, third].into_iter().enumerate() {
            let word = with_errors(script, (weight + turn) % 3);
            offer(script, mode, &word);
        }
        idle(script, Mode::Correct);
    }
    script.close(plan, "every run of three modes after no error, one and two");

    let data = [Bits::zeros(k), Bits::ones(k)].into_iter().chain((0..k).map(|i| Bits::unit(k, i)));
    data.for_each(|data| offer(script, Mode::Write, &model.encode(&data)));
    script.close(plan, "writing all zeros, all ones and each unit vector");

    [Bits::zeros(n), Bits::ones(n)].iter().for_each(|word| read(script, word));
    (0..n).for_each(|bit| read_with(script, Bits::unit(n, bit)));
    script.close(plan, &format!("reading all zeros, all ones and all {n} single errors"));

    let pairs = n * (n - 1) / 2;
    if pairs <= samples {
        (0..n).combinations(2).for_each(|pair| read_with(script, Bits::from_indices(n, pair)));
        script.close(plan, &format!("all {} double errors", grouped(pairs)));
    } else {
        for _ in 0..samples {
            let word = with_errors(script, 2);
            read(script, &word);
        }
        script.close(plan, &format!("{} random double errors", grouped(samples)));
    }

    if r <= MOST_SYNDROME_BITS {
        for syndrome in 0..1 << r {
            read_with(script, model.error_with_syndrome(&Bits::from_u128(r, syndrome)));
        }
        script.close(plan, &format!("all {} syndromes", grouped(1 << r)));
    }

    (0..samples).for_each(|_| drop(script.cycle(Levels::new())));
    script.close(plan, &format!("{} random cycles", grouped(samples)));
}

fn in_mode(inputs: Levels, mode: Mode) -> Levels {
    inputs.with("mode_i", Bits::from_u128(2, mode as u128))
}

fn idle(script: &mut Script<Edac>, mode: Mode) {
    script.cycle(in_mode(Levels::new(), mode));
}

fn offer(script: &mut Script<Edac>, mode: Mode, word: &Bits) {
    script.cycle(in_mode(script.machine.offer(word), mode));
}

fn read(script: &mut Script<Edac>, word: &Bits) {
    offer(script, Mode::Sample, word);
    if script.random.one_in(4) {
        idle(script, Mode::Hold);
    }
    idle(script, Mode::Correct);
}
