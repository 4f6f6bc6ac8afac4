//! The bit-serial blocks.

use itertools::{Itertools, iproduct};

use super::kind::{
    Clocked, Contract, Kind, Ports, Proof, Target, block_code, block_code_with, block_model,
};
use crate::bits::Bits;
use crate::code::{patterns, trapping};
use crate::design::Design;
use crate::random::Random;
use crate::sim::interface::Pin;
use crate::sim::model::serial::{Accumulator, Codec};
use crate::sim::model::{BlockModel, Levels, Machine};
use crate::sim::stimulus::{Plan, Script};
use crate::spec::Extra;
use crate::spec::block::Family;
use crate::text::{count, grouped};

/// About the most bits that are fed to a block for one group of vectors.
const BUDGET: usize = 2000;

pub const CHECKER: Kind = Kind {
    name: "serial_checker",
    ports: checker_ports,
    contract: Contract::Sequence {
        stimulus: |plan, target| try_accumulator(plan, target, checker(target)),
        machine: |target| Box::new(checker(target)),
    },
    proof: |_, _| Proof::Clocked(Clocked::SerialChecker),
};

pub const ENCODER: Kind = Kind {
    name: "serial_encoder",
    ports: encoder_ports,
    contract: Contract::Sequence {
        stimulus: try_encoder,
        machine: |target| Box::new(encoder(target)),
    },
    proof: |_, _| Proof::Clocked(Clocked::SerialEncoder),
};

pub const DIVIDER: Kind = Kind {
    name: "serial_divider",
    ports: divider_ports,
    contract: Contract::Sequence {
        stimulus: |plan, target| try_accumulator(plan, target, divider(target)),
        machine: |target| Box::new(divider(target)),
    },
    proof: |_, _| Proof::Clocked(Clocked::SerialDivider),
};

pub const DECODER: Kind = Kind {
    name: "serial_decoder",
    ports: decoder_ports,
    contract: Contract::Sequence {
        stimulus: try_decoder,
        machine: |target| Box::new(decoder(target)),
    },
    proof: |_, _| Proof::Clocked(Clocked::SerialDecoder),
};

fn checker_ports(design: &Design) -> Option<Ports> {
    let code = block_code_with(design, Extra::Serial)?;
    code.family.generator().is_none().then(|| ports(design, wires("parity_o")))
}

fn encoder_ports(design: &Design) -> Option<Ports> {
    block_code_with(design, Extra::Serial)?.family.generator()?;
    Some(ports(design, wires("ready_o valid_o bit_o last_o")))
}

fn divider_ports(design: &Design) -> Option<Ports> {
    let code = block_code_with(design, Extra::Serial)?;
    code.family.generator()?;
    Some(ports(design, vec![Pin::vector("remainder_o", code.check_width())]))
}

fn decoder_ports(design: &Design) -> Option<Ports> {
    let code = block_code_with(design, Extra::Serial)?;
    code.family.generator()?;
    trapping::shifts(code)?;
    Some(ports(design, wires("ready_o valid_o bit_o last_o corrected_o uncorrectable_o")))
}

fn ports(design: &Design, outputs: Vec<Pin>) -> Ports {
    Ports::clocked(design, wires("start_i valid_i bit_i"), outputs)
}

fn wires(names: &str) -> Vec<Pin> {
    names.split(' ').map(Pin::wire).collect()
}

fn checker(target: &Target) -> Accumulator {
    let family = block_code(target.design).map(|code| &code.family);
    Accumulator::Parity { odd: matches!(family, Some(Family::Parity { odd: true, .. })), ones: 0 }
}

fn divider(target: &Target) -> Accumulator {
    let code = block_code(target.design).expect("only a linear code is serial");
    let (generator, r) = (code.family.generator().expect("it divides by one"), code.check_width());
    Accumulator::Division { lower_terms: generator.resized(r), remainder: Bits::zeros(r) }
}

fn encoder<'a>(target: &Target<'a>) -> Codec<'a> {
    Codec::new(block_model(target.model), None)
}

fn decoder<'a>(target: &Target<'a>) -> Codec<'a> {
    Codec::new(block_model(target.model), block_code(target.design).and_then(trapping::shifts))
}

fn try_accumulator(plan: &mut Plan, target: &Target, machine: Accumulator) {
    let model = block_model(target.model);
    let words = random_words(model, model.code_width(), &mut target.random.fork(0));
    play(plan, target.script(machine), &[words], |_| false);
}

fn try_encoder(plan: &mut Plan, target: &Target) {
    let model = block_model(target.model);
    let words = random_words(model, model.data_width(), &mut target.random.fork(0));
    play(plan, target.script(encoder(target)), &[words], Codec::is_busy);
}

fn try_decoder(plan: &mut Plan, target: &Target) {
    let (model, choices) = (block_model(target.model), &mut target.random.fork(0));
    let mut groups = vec![random_words(model, model.code_width(), choices)];
    let weights = 0..=(model.corrects() + 1).min(model.code_width());
    groups.extend(weights.map(|weight| damaged(model, weight, samples(model), choices)));
    play(plan, target.script(decoder(target)), &groups, Codec::is_busy);
}

/// How many random words a group has.
fn samples(model: &BlockModel) -> usize {
    (BUDGET / model.code_width()).clamp(3, 40)
}

fn random_words(model: &BlockModel, width: usize, random: &mut Random) -> (String, Vec<Bits>) {
    ("random words".to_owned(), (0..samples(model)).map(|_| random.bits(width)).collect())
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

    let Some(wait) = plan.effort.long_wait(1) else { return };
    let word = &groups[0].1[0];
    let (head, tail) = (word.width() / 2..word.width(), 0..word.width() / 2);
    for (part, start) in [(head, true), (tail, false)] {
        send(&mut script, &word.slice(part), start);
        script.repeat(wait, &calm().with("valid_i", false));
    }
    script.repeat(wait, &calm().with("valid_i", true));
    let description =
        "cycles each of a pause within a word, one after it, and bits without a start";
    script.close(plan, &format!("{} {description}", grouped(wait)));
    interrupt_each_clock(plan, &mut script, word.width(), is_busy);
}

/// Breaks a word off at each clock of its passage: by a start with a bit, by one without, and by a
/// reset. The ends of its phases come first, since a long code has time for little more.
fn interrupt_each_clock<M: Machine>(
    plan: &mut Plan,
    script: &mut Script<M>,
    width: usize,
    is_busy: fn(&M) -> bool,
) {
    let controls = |start, valid| Levels::new().with("start_i", start).with("valid_i", valid);
    let pass_word = |script: &mut Script<M>, start: bool| {
        script.cycle(controls(start, true));
        let mut clocks = 1;
        while clocks < width || is_busy(&script.machine) {
            script.cycle(controls(false, true));
            clocks += 1;
        }
        clocks
    };
    let passage = pass_word(script, true);
    let ends = [width, passage - width, passage].map(|end| end.saturating_sub(1));
    let moments = ends.into_iter().chain(0..passage).unique();
    let moments = moments.take(BUDGET.div_ceil(passage)).collect_vec();
    for (&moment, way) in iproduct!(&moments, 0..3) {
        script.repeat(moment, &controls(false, true));
        match way {
            0 => {}
            1 => drop(script.cycle(controls(true, false))),
            _ => script.reset(Levels::new()),
        }
        pass_word(script, way == 0);
    }
    let (tried, passage) = (grouped(moments.len()), grouped(passage));
    script.close(plan, &format!("starts and resets at {tried} of a word's {passage} clocks"));
}
