//! The serial link: a codeword, its errors and the received word in shift registers.

use itertools::Itertools;

use super::clocking::Clocking;
use super::codec::Codec;
use super::comment;
use crate::ir::{Comparison, Expr, Module, Signal, Type};
use crate::spec::Spec;
use crate::spec::benches::Signalling;

pub fn build(spec: &Spec, codec: &Codec) -> Vec<Module> {
    let receiver = (spec.signalling == Signalling::QuasiTernary)
        .then(|| rail_receiver(&spec.name, &codec.decoder));
    let link = link(spec, &codec.encoder, receiver.as_ref().unwrap_or(&codec.decoder));
    receiver.into_iter().chain([link]).collect()
}

/// `receiver` has an input for each rail.
fn link(spec: &Spec, encoder: &Module, receiver: &Module) -> Module {
    let [data, code] = [0, 1].map(|port| encoder.ports[port].signal.ty);
    let (n, rails) = (code.width(), spec.signalling.rails());
    let summary = format!(
        "Sends a codeword over a noisy line, one bit a clock from bit 0, and stops after {n} bits."
    );
    let module = &mut Module::new(format!("{}_link", spec.name), &summary);
    let controls = [
        ["load_i", "takes the codeword of data_i and the errors, and clears the receiver"],
        ["run_i", "sends a bit at every rising edge"],
        ["step_i", "sends one bit each time it rises"],
    ];
    module.explain_verbatim(comment::table(&controls));
    if rails.len() > 1 {
        module.explain(
            "A one is a pulse on the positive rail, and a zero on the negative. An error loses a \
             pulse or adds one.",
        );
    }
    let clocking = Clocking::declare(module, spec.reset);
    let [load, run, step] = controls.map(|[port, meaning]| {
        module.input(port, Type::Bit, meaning.split(',').next().unwrap_or(meaning)).all()
    });
    let data_i = module.input("data_i", data, "word to send");
    let errors = rails
        .iter()
        .map(|rail| {
            module.input(&format!("{rail}error_i"), code, "1 for each bit to flip on the way")
        })
        .collect_vec();

    module.section("The counter stops the link. Nothing moves before the first load.");
    let count = module.signal("count_q", Type::up_to(n));
    let [loaded, stepped] = ["loaded_q", "step_q"].map(|name| module.signal(name, Type::Bit));
    let done = module.define("done", count.is(n)).all();
    let sending =
        module.define("sending", Expr::and([loaded.all(), done.clone().inverted()])).all();
    let pressed = Expr::and([step.clone(), stepped.all().inverted()]);
    let shift =
        module.define("shift", Expr::and([sending.clone(), Expr::or([run, pressed])])).all();
    let advance = |module: &mut Module, register: &Signal, loaded: Expr, shifted: Expr| {
        let cases = [(load.clone(), loaded), (shift.clone(), shifted)];
        clocking.cleared(module, register, Expr::first_of(cases, register.all()));
    };
    advance(module, &count, Expr::number(count.ty, 0), count.all().plus(Expr::number(count.ty, 1)));
    clocking.cleared(module, &loaded, Expr::or([loaded.all(), load.clone()]));
    clocking.cleared(module, &stepped, step);
    let shifted = |register: &Signal, top: Expr| {
        Expr::vector(register.bits().into_iter().skip(1).chain([top]))
    };

    module.section("The sender.");
    let [codeword, sender] = ["codeword", "sender_q"].map(|name| module.signal(name, code));
    module.instance(encoder, "u_encoder", [data_i.all(), codeword.all()]);
    advance(module, &sender, codeword.all(), shifted(&sender, Expr::Level(false)));
    let mut shown = vec![("sender".to_owned(), sender.all(), "bits still to be sent")];
    let mut words = Vec::new();
    for (index, (rail, error_i)) in rails.iter().zip(errors).enumerate() {
        module.section(&format!(
            "The {}line: its errors move with the word, and a third register gathers it.",
            rail.replace('_', " ")
        ));
        let [noise, received] =
            ["noise", "received"].map(|name| module.signal(&format!("{rail}{name}_q"), code));
        let level = Expr::xor([sender.bit(0).inverted_if(index == 1), noise.bit(0)]);
        let line = module.define(&format!("{rail}line"), Expr::and([sending.clone(), level])).all();
        advance(module, &noise, error_i.all(), shifted(&noise, Expr::Level(false)));
        advance(module, &received, Expr::number(code, 0), shifted(&received, line.clone()));
        shown.extend([
            (format!("{rail}noise"), noise.all(), "errors still to come"),
            (format!("{rail}line"), line, "the bit on the line now"),
            (format!("{rail}received"), received.all(), "bits so far, from the top down"),
        ]);
        words.push(received);
    }
    shown.extend([
        ("count".to_owned(), count.all(), "bits sent"),
        ("done".to_owned(), done.clone(), "the whole word has arrived"),
    ]);

    module.section("The receiver. Its flags wait for the whole word.");
    let results = module.instance_with_wires(receiver, "result", |port| {
        words[usize::from(port.starts_with("negative"))].all()
    });
    module.section("");
    for (name, value, meaning) in shown {
        module.define_output(&format!("{name}_o"), value, meaning);
    }
    for (port, result) in receiver.ports[rails.len()..].iter().zip(results) {
        module.ports.push(port.clone());
        let value = if result.ty == Type::Bit {
            Expr::and([done.clone(), result.all()])
        } else {
            result.all()
        };
        module.assign(port.signal.all(), value);
    }
    std::mem::take(module)
}

fn rail_receiver(name: &str, decoder: &Module) -> Module {
    let summary = "Decodes each rail of a quasi-ternary line on its own. It accepts the word only \
                   if both give the same data and at most one needed correcting. Combinational.";
    let module = &mut Module::new(format!("{name}_rail_receiver"), summary);
    let code = decoder.ports[0].signal.ty;
    let positive_i =
        module.input("positive_i", code, "1 for each pulse that came on the positive rail");
    let negative_i = module.input("negative_i", code, "and on the negative rail");

    module.section("A pulse on the negative rail stands for a zero.");
    let inverse = module.define("inverse", negative_i.all().inverted());
    let [positive, negative] =
        [("positive", positive_i), ("negative", inverse)].map(|(rail, word)| {
            module.section("");
            module.instance_with_wires(decoder, rail, |_| word.all())
        });
    let both = |output: usize| [positive[output].all(), negative[output].all()];
    let [data, syndrome, corrected, uncorrectable] = [0, 1, 2, 3];
    module.section("");
    let [ours, theirs] = both(data);
    let faults = both(uncorrectable)
        .into_iter()
        .chain([Expr::and(both(corrected)), ours.clone().compare(Comparison::Unequal, theirs)]);
    let rejected = module.define("rejected", Expr::or(faults)).all();
    let [positive_syndrome, negative_syndrome] = both(syndrome);
    module.section("");
    for (port, value, meaning) in [
        ("data_o", ours, "the positive rail's data, after correction"),
        ("positive_syndrome_o", positive_syndrome, "of the positive rail"),
        ("negative_syndrome_o", negative_syndrome, "of the negative rail"),
        (
            "corrected_o",
            Expr::and([Expr::or(both(corrected)), rejected.clone().inverted()]),
            "one rail was mended",
        ),
        ("uncorrectable_o", rejected, "the word is not accepted"),
    ] {
        module.define_output(port, value, meaning);
    }
    for word in positive.iter().skip(4).chain(negative.iter().skip(4)) {
        module.leave_unread(word, &word.name, "Equal data means equal codewords.");
    }
    std::mem::take(module)
}
