//! The EDAC chip: a clocked core with split buses, and a wrapper with tri-state pins.

use itertools::Itertools;

use super::codec::Codec;
use super::comment;
use crate::code::block::BlockCode;
use crate::ir::{Expr, Module, Pad, Register, Signal, Statement, Type};

const MODES: [[&str; 4]; 5] = [
    ["S1 S0", "data bus", "check bus", "flags"],
    ["0  0", "in", "drives the check word", "low"],
    ["0  1", "in, sampled", "in, sampled", "low"],
    ["1  1", "off; the sample is held", "off", "enabled"],
    ["1  0", "drives the corrected data", "drives the syndrome, active low", "enabled"],
];
const FLAGS: [[&str; 4]; 4] = [
    ["the sample", "sef_o", "def_o", "corrected data"],
    ["a codeword", "0", "0", "as sampled"],
    ["one wrong bit", "1", "0", "mended"],
    ["uncorrectable", "1", "1", "as sampled"],
];

pub fn build(name: &str, code: &BlockCode, codec: &Codec) -> [Module; 2] {
    let core = core(name, code, codec);
    let chip = chip(name, code, &core);
    [core, chip]
}

fn core(name: &str, code: &BlockCode, codec: &Codec) -> Module {
    let (lanes, r) = (code.lanes, code.check_width());
    let data_places = places(code, &code.data_positions);
    let check_places = places(code, &code.check_positions);
    let [data, check] = [&data_places, &check_places].map(|places| Type::Vector(places.len()));
    let summary = "Error detection and correction between a memory and its bus, in the four modes \
                   of the SN74LS630. Each bus is an input, an output and an output enable, and \
                   the output counts only while its enable is high.";
    let mut module = Module::new(format!("{name}_edac"), summary);
    explain(&mut module, code);
    let clock = module.input("clk_i", Type::Bit, "rising edge");
    let mode = module.input("mode_i", Type::Vector(2), "S1 S0");
    let data_i = module.input("data_i", data, "from the data bus");
    let check_i = module.input("check_i", check, "from the check bus");
    let [s0, s1] = [0, 1].map(|bit| mode.bit(bit));

    module.section("A write: the check word of the data on the bus.");
    let codeword = module.signal("codeword", codec.encoder.ports[1].signal.ty);
    module.instance(&codec.encoder, "u_encoder", [data_i.all(), codeword.all()]);
    module.section("");
    let check_word = module.define("check_word", codeword.gather(check_places.iter().copied()));
    module.leave_unread(&codeword, "codeword", "The memory takes the data from the bus.");

    module.section("A read: both buses are sampled.");
    let sample = module.define("sample", Expr::and([s1.clone().inverted(), s0.clone()]));
    let [data_q, check_q] = [("data_q", data_i), ("check_q", check_i)].map(|(name, bus)| {
        let target = module.signal(name, bus.ty);
        let next = sample.all().choose(bus.all(), target.all());
        let register = Register { target: target.clone(), clock: clock.clone(), reset: None, next };
        module.push(Statement::Register(register));
        target
    });

    module.section("The sample is decoded all the time.");
    let placed =
        data_places.iter().zip(data_q.bits()).chain(check_places.iter().zip(check_q.bits()));
    let bits = placed.sorted_by_key(|(place, _)| *place).map(|(_, bit)| bit);
    let received = module.define("received", Expr::vector(bits));
    let results = module.instance_with_wires(&codec.decoder, "result", |_| received.all());
    let [mended, syndrome, corrected, uncorrectable] = [0, 1, 2, 3].map(|port| &results[port]);
    for word in &results[4..] {
        module.leave_unread(word, &word.name, "The check bus shows the syndrome instead.");
    }

    // The decoder's syndromes lie side by side, even where the check bits are interleaved.
    let pins = (0..lanes.count()).flat_map(|index| lanes.positions(index, r));
    let on_bus = pins.zip(syndrome.bits()).sorted_by_key(|(pin, _)| *pin).map(|(_, bit)| bit);
    module.section("");
    let syndrome_n = module.define("syndrome_n", Expr::vector(on_bus).inverted());
    let any_error = Expr::or([corrected.all(), uncorrectable.all()]);
    module.section("");
    for (port, value, meaning) in [
        ("data_o", mended.all(), "the sample's data, corrected"),
        ("data_oe_o", Expr::and([s1.clone(), s0.clone().inverted()]), "drive the data bus"),
        (
            "check_o",
            s1.clone().choose(syndrome_n.all(), check_word.all()),
            "the check word, or the syndrome, active low",
        ),
        ("check_oe_o", s0.inverted(), "drive the check bus"),
        ("sef_o", Expr::and([s1.clone(), any_error]), "the sample has an error"),
        ("def_o", Expr::and([s1, uncorrectable.all()]), "and it cannot be corrected"),
    ] {
        module.define_output(port, value, meaning);
    }
    module
}

fn chip(name: &str, code: &BlockCode, core: &Module) -> Module {
    let summary = format!(
        "{} with tri-state buses, as on the SN74LS630. They belong on the pins of a device: \
         within an FPGA, use the core.",
        core.name
    );
    let mut module = Module::new(format!("{name}_chip"), &summary);
    explain(&mut module, code);
    let port = |name: &str| {
        core.ports.iter().find(|port| &*port.signal.name == name).expect("the core has this port")
    };
    module.ports.extend(["clk_i", "mode_i"].map(port).map(Clone::clone));
    let pads = ["data", "check"].map(|bus| {
        let ty = port(&format!("{bus}_i")).signal.ty;
        Pad {
            pins: module.inout(&format!("{bus}_io"), ty, &format!("the {bus} bus")),
            incoming: module.signal(&format!("{bus}_in"), ty),
            outgoing: module.signal(&format!("{bus}_out"), ty),
            enable: module.signal(&format!("{bus}_oe"), Type::Bit),
        }
    });
    module.ports.extend(["sef_o", "def_o"].map(port).map(Clone::clone));

    let [data, check] = &pads;
    let tied = core.ports.iter().map(|port| match &*port.signal.name {
        "data_i" => &data.incoming,
        "data_o" => &data.outgoing,
        "data_oe_o" => &data.enable,
        "check_i" => &check.incoming,
        "check_o" => &check.outgoing,
        "check_oe_o" => &check.enable,
        _ => &port.signal,
    });
    module.instance(core, "u_edac", tied.map(Signal::all).collect_vec());
    let comments =
        ["The data bus is driven in mode 10.", "The check bus is driven while S0 is low."];
    for (pad, comment) in pads.into_iter().zip(comments) {
        module.section(comment);
        module.push(Statement::Pad(pad));
    }
    module
}

fn explain(module: &mut Module, code: &BlockCode) {
    module.explain_verbatim(comment::table(&MODES));
    module.explain(
        "Each rising edge in mode 01 takes a sample. All else follows mode_i and the data bus at \
         once. There is no reset: until the first sample, the flags in modes 11 and 10 and the \
         words driven in mode 10 are undefined.",
    );
    module.explain_verbatim(comment::table(&FLAGS));
    module
        .explain("Two wrong bits in a codeword always raise def_o. More may pass as one or none.");
    if code.lanes.count() > 1 {
        module.explain(
            "On the check bus, check bits and syndromes are laid out as the data is. A flag rises \
             if it would for any codeword, and those that can be mended still are.",
        );
    }
}

/// For each pin of a bus, its place in the whole word. `positions` are those within one codeword.
fn places(code: &BlockCode, positions: &[usize]) -> Vec<usize> {
    let lanes = code.lanes;
    let mut places = vec![0; positions.len() * lanes.count()];
    for index in 0..lanes.count() {
        let in_word = lanes.positions(index, code.code_width()).collect_vec();
        for (pin, &position) in lanes.positions(index, positions.len()).zip(positions) {
            places[pin] = in_word[position];
        }
    }
    places
}
