//! The streamed encoder: a register that divides by the generator, a word at a time.

use itertools::{Itertools, chain};

use super::arithmetic::{scaled_term, side_by_side, total};
use super::control::Counter;
use super::framing::{Algebra, Ports, Shape};
use super::intake::{Intake, Progress};
use super::networks::Networks;
use crate::bits::Bits;
use crate::circuit::whole_bytes;
use crate::code::reed_solomon::data_columns;
use crate::ir::{Expr, Module, Signal, Type, when};
use crate::math::polynomial::powers_of_x;
use crate::spec::Spec;
use crate::spec::stream::StreamSpec;

pub fn build(spec: &Spec, shape: &Shape, networks: &mut Networks) -> Module {
    let stream = spec.stream;
    let mut module = Module::new(format!("{}_stream_encoder", spec.name), &summary(stream));
    let m = &mut module;
    let user = stream.flags_blocks().then_some("the block is bad, from here to its end");
    let Ports { sync, input, output } = Ports::declare(m, spec, shape, user);
    let intake = Intake::open(m, stream, input, shape.data_words);
    let (width, multiples) = (shape.width, multiples(shape));
    let held = shape.turns * multiples[0].width();
    let remainder = m.signal("remainder", Type::Vector(held));
    let valid_q = m.bit("valid_q");

    m.section("A word moves when the output has room for it. Check words need no input.");
    let index = Counter::up(m, "index", shape.words);
    let in_data = m.define("in_data", shape.is_data(index.value));
    let room = m.define("room", !valid_q | output.ready);
    let offered = m.define("offered", intake.valid | !in_data);
    let moving = sync.when(m.define("moves", room & offered));
    intake.assign_ready(m, room & in_data);
    m.assign(output.valid, valid_q);
    m.update(&sync, when(room, valid_q.takes(offered)));
    m.update(&moving, index.counts());
    let (taking, ends) = (moving.when(in_data), index.value.is(shape.data_words - 1));
    let label = intake.follow(m, &sync, Progress { taking, index: index.value, ends });
    let taken = shape.taken_in(m, intake.data);

    let divisor = match shape.turns {
        1 => "g(x)".to_owned(),
        turns => format!("g(x^{turns}), and so each codeword's by g(x)"),
    };
    m.section(&format!(
        "Divide the data by {divisor}. Then the remainder shifts out, which leaves zeros for the \
         next block."
    ));
    let data = m.define_if_new("unpadded", shape.trimmed(taken, index.value, 0));
    let moved = m.define("moved", Expr::zeros(width).joined(remainder));
    let top = m.define("top_word", moved.gather(held..held + width));
    let feedback = m.define("feedback", in_data.choose(data ^ top, 0));
    let next = match shape.wide() {
        Some(_) => through_networks(m, shape, networks, [moved, feedback], &multiples),
        None => moved.gather(0..held) ^ multiple(m, shape, feedback, multiples),
    };
    m.update(&moving, remainder.takes(next));
    m.leave_unread(moved, "moved", "These are the zeros that move in.");

    m.section("The output register.");
    let plain = m.define("word", in_data.choose(data, top));
    let word = if shape.extended {
        let parity_q = m.bit("parity_q");
        let parity = m.define("parity", Expr::xor(chain!(parity_q.bits(), plain.bits())));
        m.update(&moving, when(index.at_end, parity_q.takes(0)).otherwise(parity_q.takes(parity)));
        let mut with_parity = plain.bits();
        with_parity[shape.trail] = parity.into();
        index.at_end.choose(Expr::vector(with_parity), plain)
    } else {
        plain.into()
    };
    let word = shape.masked(m, word, index.value);
    let word = shape.mirrored(m, "word_out", word);
    let data_q = m.register(&moving.unreset(), "data_q", word);
    let last_q = m.register(&moving.unreset(), "last_q", index.at_end);
    m.assign(output.data, data_q);
    m.assign(output.last, last_q);
    output.assign_sidebands(m, label.was_bad, label.tags);
    if stream.registered {
        output.register(m, &sync, input);
    }
    whole_bytes::pad(m, stream);
    module
}

/// What `feedback` adds to the remainder.
fn multiple(m: &mut Module, shape: &Shape, feedback: Signal, multiples: Vec<Bits>) -> Signal {
    let multiple = m.define("multiple", total(feedback.bits().into_iter().zip(multiples)));
    if shape.turns == 1 {
        return multiple;
    }
    let gap = Expr::zeros((shape.turns - 1) * shape.width);
    let term = |low: usize| [multiple.gather(low..low + shape.width), gap.clone()];
    let terms = (0..multiple.width()).step_by(shape.width).flat_map(term);
    m.define("spread", side_by_side(terms))
}

/// The next remainder: the `moved` one, plus what `feedback` adds.
fn through_networks(
    m: &mut Module,
    shape: &Shape,
    networks: &mut Networks,
    [moved, feedback]: [Signal; 2],
    multiples: &[Bits],
) -> Expr {
    let (field, width) = (shape.field, shape.field.width());
    let sum = |number: usize| {
        let bits = number * width..(number + 1) * width;
        let mut terms =
            vec![(feedback, multiples.iter().map(|it| it.slice(bits.clone())).collect())];
        if bits.start >= shape.width {
            let symbol = m.define(&format!("moved{number}"), moved.gather(bits));
            terms.push(scaled_term(field, symbol, 0));
        }
        (format!("next{number}"), terms)
    };
    let sums = (0..multiples[0].width() / width).map(sum).collect_vec();
    let summary = "Symbols of the encoder's next remainder: the moved ones, plus the feedback \
                   times constants.";
    side_by_side(networks.add(m, "remainder", summary, &sums).into_iter().map(Expr::from))
}

fn summary(stream: StreamSpec) -> String {
    let (delay, ready) = match stream.registered {
        true => ("two clocks", "No output depends on an input within the clock."),
        false => ("one clock", "s_axis_tready follows m_axis_tready within the clock."),
    };
    format!(
        "Passes each block's data on, {delay} later, and adds its check words, during which the \
         input waits. {ready}"
    )
}

/// What each bit of the word that leaves the remainder's top adds back to it.
fn multiples(shape: &Shape) -> Vec<Bits> {
    match shape.algebra {
        Algebra::Bch(bch) => {
            let generator = bch.generator();
            powers_of_x(&generator).skip(generator.width() - 1).take(shape.width).collect()
        }
        Algebra::ReedSolomon(rs) => data_columns(rs).take(shape.width).collect(),
    }
}
