//! The engine of an additive checksum.

use super::clocking::Clocking;
use super::{Circuit, comment};
use crate::bits::Bits;
use crate::ir::{Comparison, Expr, Module, Signal, Type};
use crate::spec::Spec;
use crate::spec::checksum::Checksum;
use crate::text::{count, paragraph};

pub fn build(spec: &Spec, code: Checksum) -> Circuit {
    let words = [6, 23, 4].map(|word| Bits::from_u128(code.data_width, word).low_u128());
    let sum = Bits::from_u128(code.width, words.iter().sum()).low_u128();
    let [first, second, third] = words;
    Circuit {
        headline: format!("{}.", code.title()),
        description: paragraph(&format!(
            "It sees any error within one word, but not two words that are swapped. Example: the \
             words {first}, {second} and {third} have the sum {sum}."
        )),
        modules: vec![engine(spec, code)],
    }
}

fn engine(spec: &Spec, code: Checksum) -> Module {
    let latency = spec.timing.latency;
    let module =
        &mut Module::new(format!("{}_engine", spec.name), "Adds up a message, one word a clock.");
    module.explain_verbatim(comment::table(&comment::ENGINE_CONTROLS));
    module.explain(&match latency {
        0 => "Both outputs describe the message up to the last rising edge.".to_owned(),
        _ => format!(
            "Both outputs describe the message as it was {} before the last rising edge.",
            count(latency, "clock")
        ),
    });
    let clocking =
        Clocking::declare(module, spec.reset).with_enable_port(module, spec.timing.clock_enable);
    let mut start = module.input("start_i", Type::Bit, "begin a new message").all();
    let mut valid = module.input("valid_i", Type::Bit, "data_i holds a word").all();
    let mut data =
        module.input("data_i", Type::Vector(code.data_width), "next word of the message");
    let sum_o = module.output("sum_o", Type::Vector(code.width), "sum of the message so far");
    let match_o =
        module.output("match_o", Type::Bit, "the last word is the sum of those before it");

    if latency > 0 {
        module.section("The inputs wait for `latency` clocks.");
        start = clocking.delay(module, "start_q", start, latency);
        valid = clocking.delay(module, "valid_q", valid, latency);
        for stage in 1..=latency {
            data = clocking.copy(module, &format!("data_q{stage}"), data.all());
        }
    }
    let [sum_q, match_q] =
        [("sum_q", &sum_o), ("match_q", &match_o)].map(|(name, port)| module.signal(name, port.ty));
    let zero = |signal: &Signal| Expr::number(signal.ty, 0);
    module.section("A new message starts from 0.");
    let current = module.define("current", start.clone().choose(zero(&sum_q), sum_q.all())).all();
    let word = module.define("word", data.all().zero_extended(code.width)).all();
    let equal = module.define("equal", current.clone().compare(Comparison::Equal, word.clone()));
    module.section("");
    for (register, value) in [(&sum_q, current.plus(word)), (&match_q, equal.all())] {
        let cases = [(valid.clone(), value), (start.clone(), zero(register))];
        clocking.cleared(module, register, Expr::first_of(cases, register.all()));
    }
    let added = (latency > 0).then(|| module.signal("added_q", Type::Bit));
    added.iter().for_each(|added| clocking.cleared(module, added, valid.clone()));
    module.section("");
    module.assign(sum_o.all(), sum_q.all());
    module.assign(match_o.all(), match_q.all());
    if let Some(added) = added {
        module.define_output("valid_o", added.all(), "the outputs have just taken in a word");
    }
    std::mem::take(module)
}
