//! The streamed decoder: its stages, the RAMs beside them and its output.

use super::arithmetic::{side_by_side, zeros};
use super::control::{Counter, flag};
use super::framing::{Ports, Shape, Stream};
use super::search::{self, Finding, Verdict};
use super::solver::{self, Folding};
use super::syndromes;
use crate::circuit::clocking::Clocking;
use crate::ir::{Access, Comparison, Expr, Memory, Module, Signal, Statement, Type};
use crate::spec::Spec;

/// Without a `multiplier`, it only detects.
pub fn build(spec: &Spec, shape: &Shape, multiplier: Option<&Module>) -> Module {
    let mut module = Module::new(format!("{}_stream_decoder", spec.name), &summary(shape));
    let Ports { clocking, input, output } = Ports::declare(&mut module, spec, shape);
    let m = &mut module;
    let failed = m.output("m_axis_tuser", Type::Bit, "the block could not be corrected");
    let comment = "the errors corrected in the block";
    let errors = m.output("errors_o", Type::up_to(shape.corrects), comment);
    let [has_space, is_free, sending, fetches] =
        ["has_space", "next_is_free", "sending", "fetches"].map(|name| m.signal(name, Type::Bit));

    m.section("Input: a block's last word waits until the next stage is free.");
    let index = Counter::declare(m, "index", 0, shape.words - 1);
    let may_end = Expr::or([index.at_end.clone().inverted(), is_free.all()]);
    let ready = m.define("ready", Expr::and([has_space.all(), may_end]));
    let takes = m.define("takes", Expr::and([input.valid.all(), ready.all()])).all();
    let arrived = m.define("arrived", Expr::and([takes.clone(), index.at_end.clone()])).all();
    let stores = m.define("stores", Expr::and([takes.clone(), shape.is_data(&index.value)]));
    m.assign(input.ready.all(), ready.all());
    let taking = clocking.when(takes);
    index.run(m, &taking);
    let syndromes = syndromes::build(m, shape, &taking, &input.data, &index);
    let received = queue(m, shape, &clocking, &syndromes.word, [&stores, &fetches, &has_space]);

    let (verdict, finding) = if let Some(multiplier) = multiplier {
        let controls = [arrived, is_free.all()];
        let solution = solver::build(m, shape, &clocking, multiplier, &syndromes, controls);
        let (verdict, finding) =
            search::build(m, shape, &clocking, multiplier, &solution, &sending);
        (verdict, Some(finding))
    } else {
        m.section("Any syndrome but zero is a failure.");
        m.assign(is_free.all(), sending.all().inverted());
        let fails = Expr::or(syndromes.values.iter().map(|value| value.all().is_nonzero()));
        (Verdict { is_given: arrived, fails: m.define("fails", fails).all(), errors: None }, None)
    };

    let sent = send(m, shape, &clocking, &output, &verdict.is_given, [&sending, &fetches]);
    let (judging, fetching) =
        (clocking.when(verdict.is_given.clone()), clocking.when(fetches.all()));
    m.section("The verdict goes with every word of its block.");
    let mut report = |name: &str, port: &Signal, value: Expr| {
        let held = judging.copy(m, &format!("block_{name}"), value);
        let shown = fetching.copy(m, &format!("{name}_q"), held.all());
        m.assign(port.all(), shown.all());
        shown
    };
    let is_failed = report("failed", &failed, verdict.fails.clone());
    let none = zeros(errors.width());
    match verdict.errors {
        Some(count) => drop(report("errors", &errors, verdict.fails.choose(none, count))),
        None => m.assign(errors.all(), none),
    }
    let mut data = received.all();
    if let Some(finding) = finding {
        let flips = error_banks(m, shape, &judging, finding, &sent, &fetches);
        data = is_failed.all().choose(data.clone(), Expr::xor([data, flips.all()]));
    }
    m.assign(output.data.all(), data);
    module
}

fn summary(shape: &Shape) -> String {
    let (period, latency) = match shape.corrects {
        0 => (shape.words, 2),
        _ => {
            let solving = Folding::of(shape).clocks() + 1;
            (shape.words.max(solving), solving + shape.words + search::DEPTH + 2)
        }
    };
    format!(
        "Gives the data words of each block, corrected, or as received if that fails. Unless it is \
         held up, it takes a block every {period} clocks, and gives the first word {latency} \
         clocks after it took the last."
    )
}

/// The FIFO in which data words wait for their verdict. Returns the word last fetched.
fn queue(
    module: &mut Module,
    shape: &Shape,
    clocking: &Clocking,
    word: &Signal,
    [stores, fetches, has_space]: [&Signal; 3],
) -> Signal {
    /// A word waits for three blocks' time and a few clocks.
    const SPARE: usize = 8;
    let depth = (3 * shape.data_words + SPARE).next_power_of_two();
    module.section("The data waits in a FIFO.");
    let [back, front] = ["back", "front"].map(|name| module.signal(name, Type::up_to(depth - 1)));
    let one = Expr::number(back.ty, 1);
    let behind = module.define("behind", back.all().plus(one.clone()));
    module.assign(has_space.all(), behind.all().compare(Comparison::Unequal, front.all()));
    clocking.when(stores.all()).cleared(module, &back, behind.all());
    clocking.when(fetches.all()).cleared(module, &front, front.all().plus(one));
    let received = module.signal("received", word.ty);
    module.push(Statement::Memory(Memory {
        name: "data_ram".to_owned(),
        depth,
        clock: clocking.clock.clone(),
        fill: None,
        write: Access { enable: stores.all(), address: back, word: word.clone() },
        read: Access { enable: fetches.all(), address: front, word: received.clone() },
    }));
    received
}

/// The output's handshake. Returns the number of the word that is fetched next.
fn send(
    module: &mut Module,
    shape: &Shape,
    clocking: &Clocking,
    output: &Stream,
    start: &Expr,
    [sending, fetches]: [&Signal; 2],
) -> Signal {
    module.section("Output: fetch a word whenever there is room for it.");
    let valid = module.signal("valid_q", Type::Bit);
    let sent = Counter::declare(module, "sent", 0, shape.data_words - 1);
    let room = module.define("room", Expr::or([valid.all().inverted(), output.ready.all()]));
    module.assign(fetches.all(), Expr::and([sending.all(), room.all()]));
    flag(module, clocking, sending, start.clone(), Expr::and([fetches.all(), sent.at_end.clone()]));
    clocking.when(room.all()).cleared(module, &valid, sending.all());
    let fetching = clocking.when(fetches.all());
    sent.run(module, &fetching);
    let last = fetching.copy(module, "last_q", sent.at_end);
    module.assign(output.valid.all(), valid.all());
    module.assign(output.last.all(), last.all());
    sent.value
}

/// Returns the error of the word last fetched.
fn error_banks(
    module: &mut Module,
    shape: &Shape,
    judging: &Clocking,
    finding: Finding,
    sent: &Signal,
    fetches: &Signal,
) -> Signal {
    module.section(
        "The search fills one bank with errors while the output reads the other. They are applied \
         only on success.",
    );
    let bank = module.signal("bank", Type::Bit);
    judging.cleared(module, &bank, bank.all().inverted());
    let filled = side_by_side([finding.index.gather(0..sent.width()), bank.all()]);
    let write = Access {
        enable: Expr::and([finding.is_valid, shape.is_data(&finding.index)]),
        address: module.define("fill_address", filled),
        word: finding.flips,
    };
    let read = Access {
        enable: fetches.all(),
        address: module.define("read_address", side_by_side([sent.all(), bank.all().inverted()])),
        word: module.signal("flips", write.word.ty),
    };
    let flips = read.word.clone();
    module.push(Statement::Memory(Memory {
        name: "error_ram".to_owned(),
        depth: 2 << sent.width(),
        clock: judging.clock.clone(),
        fill: None,
        write,
        read,
    }));
    flips
}
