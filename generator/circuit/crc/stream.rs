//! What both stream blocks begin with: AXI4-Stream ports, and an engine beside a delay line.

use crate::circuit::axis::Side;
use crate::circuit::clocking::Clocking;
use crate::code::crc::CrcCode;
use crate::ir::{Expr, Module, Signal, Type};
use crate::spec::Spec;
use crate::spec::crc::ByteOrder;

/// The signals of a stream that its source drives.
#[derive(Clone)]
pub struct Word {
    pub data: Signal,
    pub keep: Signal,
    pub valid: Signal,
    pub last: Signal,
}

pub struct Ports {
    pub clocking: Clocking,
    input: Word,
    input_ready: Signal,
    pub output: Word,
    pub output_ready: Signal,
}

/// The word at the end of the delay line, and the engine's outputs for its frame up to that word.
pub struct Head {
    pub word: Word,
    pub crc: Signal,
    pub matches: Signal,
}

/// The bits of some byte `lanes` of `word`.
pub fn bytes(word: &Signal, lanes: impl IntoIterator<Item = usize>) -> Expr {
    word.gather(lanes.into_iter().flat_map(|lane| 8 * lane..8 * lane + 8))
}

impl Ports {
    pub fn declare(module: &mut Module, spec: &Spec) -> Self {
        module.explain(
            "Both sides are AXI4-Stream, with a frame's first byte in bits 7 to 0. Every word but \
             a frame's last must be full. The last has its bytes in the lowest lanes, and may be \
             empty. s_axis_tready follows m_axis_tready within the clock.",
        );
        let clocking = Clocking::declare(module, spec.reset);
        let [data, keep] = [spec.data_width, spec.data_width / 8].map(Type::Vector);
        let mut declare = |side: Side| {
            let word = Word {
                data: side.forward(module, "data", data, "a word of a frame"),
                keep: side.forward(module, "keep", keep, "which bytes count"),
                valid: side.valid(module),
                last: side.forward(module, "last", Type::Bit, "the word ends its frame"),
            };
            (word, side.ready(module))
        };
        let (input, input_ready) = declare(Side::Input);
        let (output, output_ready) = declare(Side::Output);
        Self { clocking, input, input_ready, output, output_ready }
    }

    /// Adds the engine and the delay line, whose head is taken whenever `leaves` holds.
    pub fn intake(
        &self,
        module: &mut Module,
        spec: &Spec,
        code: &CrcCode,
        engine: &Module,
        leaves: Expr,
    ) -> Head {
        let Self { clocking, input, .. } = self;
        let valid = module.signal("head_valid", Type::Bit);
        module.section("The engine and the delay line move together, unless their head must wait.");
        let advance = module.define("advance", Expr::or([valid.all().inverted(), leaves]));
        module.assign(self.input_ready.all(), advance.all());
        let enters = module.define("enters", Expr::and([input.valid.all(), advance.all()]));
        let first_q = module.signal("first_q", Type::Bit);
        let starts = module.define("starts", Expr::and([enters.all(), first_q.all()]));
        module.section("The word after a last word is a first.");
        clocking.when(enters.all()).register(module, &first_q, Expr::Level(true), input.last.all());

        let (mut data, mut keep) = (input.data.clone(), input.keep.clone());
        if code.byte_order == ByteOrder::Big && keep.width() > 1 {
            module.section("The engine has the first byte at the top.");
            data = module.define("swapped_data", bytes(&data, code.lane_order()));
            keep = module.define("swapped_keep", keep.gather(code.lane_order()));
        }
        let crc = module.signal("head_crc", Type::Vector(code.width()));
        let matches = module.signal("head_match", Type::Bit);
        let [clock, reset] = clocking.ties();
        let tie = |port: &str| match port {
            "clk_i" => clock.clone(),
            "enable_i" => advance.all(),
            "start_i" => starts.all(),
            "valid_i" => enters.all(),
            "data_i" => data.all(),
            "keep_i" => keep.all(),
            "crc_o" => crc.all(),
            "match_o" => matches.all(),
            "valid_o" => valid.all(),
            _ => reset.clone(),
        };
        module.section("");
        module.instance(engine, "u_engine", engine.ports.iter().map(|port| tie(&port.signal.name)));

        module.section("Each word reaches the head together with the CRC that includes it.");
        let (moving, latency) = (clocking.when(advance.all()), spec.timing.latency);
        if latency == 0 {
            moving.cleared(module, &valid, input.valid.all());
        }
        let mut delay = |name: &str, source: &Signal| {
            (0..=latency).fold(source.clone(), |earlier, stage| {
                let name = if stage == latency {
                    format!("head_{name}")
                } else {
                    format!("{name}_q{}", stage + 1)
                };
                moving.copy(module, &name, earlier.all())
            })
        };
        let (data, keep) = (delay("data", &input.data), delay("keep", &input.keep));
        Head { word: Word { data, keep, valid, last: delay("last", &input.last) }, crc, matches }
    }
}
