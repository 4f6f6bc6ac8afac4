//! The vectors for the serial link.

use itertools::Itertools;

use super::plan::Plan;
use super::script::Script;
use super::vectors::Target;
use crate::bits::Bits;
use crate::sim::model::link::Link;
use crate::sim::model::{BlockModel, Levels};
use crate::text::{count, grouped};

pub fn write(plan: &mut Plan, model: &BlockModel, target: Target) {
    let (n, rails) = (model.code_width(), target.design.spec.signalling.rails());
    let has_code_output = target.block.outputs.iter().any(|pin| pin.name == "code_o");
    let machine = Link::new(model, target.design.spec.signalling, has_code_output);
    let mut script = target.script(machine);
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
}
