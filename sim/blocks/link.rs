//! The serial link.

use itertools::Itertools;

use super::decoding::Pins;
use super::kind::{Clocked, Contract, Kind, Ports, Proof, Target, block_code_with, block_model};
use crate::bits::Bits;
use crate::design::Design;
use crate::sim::interface::Pin;
use crate::sim::model::Levels;
use crate::sim::model::link::Link;
use crate::sim::stimulus::{Plan, Script};
use crate::spec::Extra;
use crate::spec::benches::Signalling;
use crate::text::{count, grouped};

pub const KIND: Kind = Kind {
    name: "link",
    ports,
    contract: Contract::Sequence { stimulus, machine: |target| Box::new(machine(target)) },
    proof: |_, _| Proof::Clocked(Clocked::Link),
};

fn ports(design: &Design) -> Option<Ports> {
    block_code_with(design, Extra::Link)?;
    let pins = Pins::of(design)?;
    let n = pins.code[0].width;
    let word = |name: &str| Pin::vector(name, n);
    let mut inputs = ["load_i", "run_i", "step_i"].map(Pin::wire).to_vec();
    inputs.push(pins.data[0].clone());
    let mut outputs = vec![word("sender_o")];
    for rail in design.spec.signalling.rails() {
        let named = |name: &str| format!("{rail}{name}");
        inputs.push(word(&named("error_i")));
        outputs.extend([
            word(&named("noise_o")),
            Pin::wire(&named("line_o")),
            word(&named("received_o")),
        ]);
    }
    outputs.extend([Pin::vector("count_o", n.ilog2() as usize + 1), Pin::wire("done_o")]);
    if matches!(design.spec.signalling, Signalling::QuasiTernary) {
        let syndrome = |name| Pin::vector(name, pins.syndrome[0].width);
        outputs.push(pins.data[1].clone());
        outputs.extend(["positive_syndrome_o", "negative_syndrome_o"].map(syndrome));
        outputs.extend_from_slice(&pins.verdict[..2]);
    } else {
        outputs.extend(pins.decoded());
    }
    Some(Ports::clocked(design, inputs, outputs))
}

fn machine<'a>(target: &Target<'a>) -> Link<'a> {
    let has_code_output = target.block.has_output("code_o");
    Link::new(block_model(target.model), target.design.spec.signalling, has_code_output)
}

fn stimulus(plan: &mut Plan, target: &Target) {
    let model = block_model(target.model);
    let (n, rails) = (model.code_width(), target.design.spec.signalling.rails());
    let mut script = target.script(machine(target));
    let controls = |load: bool, run: bool| Levels::new().with("load_i", load).with("run_i", run);
    let send = |script: &mut Script<_>, errors: &Bits, run: bool| {
        let on_rail = |inputs: Levels, (index, rail)| {
            inputs.with(&format!("{rail}error_i"), errors.slice(index * n..(index + 1) * n))
        };
        script.cycle(rails.iter().enumerate().fold(controls(true, run), on_rail));
        while !script.cycle(controls(false, run)).is_high("done_o") {}
    };
    script.reset(Levels::new());
    (0..=n.min(64)).for_each(|_| drop(script.cycle(controls(false, true))));
    script.close(plan, "running before a load");

    // Each word takes n clocks, and shows several words of n bits at each.
    let (places, words) =
        (n * rails.len(), (plan.effort.samples(n) * 100 / (n * n).max(n * 25)).max(1));
    let singles = (0..places).step_by(places.div_ceil(2 * words)).collect_vec();
    singles.iter().for_each(|&bit| send(&mut script, &Bits::unit(places, bit), true));
    script.close(plan, &format!("{} of the {places} single errors", singles.len()));

    for index in 0..words {
        let errors = script.random.bits_of_weight(places, index % (2 * model.detects() + 4));
        send(&mut script, &errors, index % 4 != 3);
    }
    script.close(
        plan,
        &format!("{} with more errors or none, some in single steps", count(words, "word")),
    );

    if rails.len() > 1 {
        let zero = model.encode(&Bits::zeros(model.data_width()));
        let other = &model.encode(&Bits::unit(model.data_width(), 0)) ^ &zero;
        let (none, one) = (Bits::zeros(n), Bits::unit(n, 0));
        for (positive, negative) in
            [(&other, &none), (&none, &other), (&one, &one), (&other, &other)]
        {
            send(&mut script, &positive.joined(negative), true);
        }
        script.close(plan, "rails that disagree, or are both mended");
    }
    let cycles = plan.effort.samples(n) / 2;
    script.roam(cycles, |script| controls(script.random.one_in(n), script.random.one_in(2)));
    script.close(plan, &format!("{} random cycles with loads and resets", grouped(cycles)));

    let Some(wait) = plan.effort.long_wait(n) else { return };
    script.cycle(controls(true, false));
    script.cycle(controls(false, true));
    for step in [false, true] {
        script.repeat(wait, &controls(false, false).with("step_i", step));
    }
    script.repeat(n + wait, &controls(false, true));
    let description = "cycles each of a pause, a held step, and running after the last bit";
    script.close(plan, &format!("{} {description}", grouped(wait)));
}
