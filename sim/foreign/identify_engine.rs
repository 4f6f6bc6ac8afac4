//! The spec of a CRC engine, from the CRCs that it gives for a few messages.

use itertools::{Itertools, iproduct};

use super::guess::{has_word_for, is_active_low};
use super::identify::{Candidate, unidentified};
use super::identify_crc::keys_of;
use super::{ForeignRtl, mapping, port_text};
use crate::bits::Bits;
use crate::code::crc::CrcCode;
use crate::error::Result;
use crate::random::Random;
use crate::sim::logic::{Graph, Lit};
use crate::sim::model::CrcModel;
use crate::sim::netlist::{FlipFlop, Netlist, Port, Ternary, Unfolding};
use crate::sim::prove::{Source, Tap};
use crate::spec::catalogue::PRESETS;
use crate::spec::crc::{ByteOrder, CrcParameters};
use crate::spec::limits::{MAX_CHECK_BITS, MAX_CRC_DATA_WIDTH};

/// The module, with the numbers of its ports.
struct Engine<'a> {
    netlist: &'a Netlist,
    ties: Vec<Vec<Source>>,
    reset: usize,
    valid: usize,
    data: usize,
    crc: usize,
}

pub fn candidate(netlist: &Netlist, rtl: &ForeignRtl) -> Result<Candidate> {
    let named = |ports: &[Port], ours: &str| {
        ports
            .iter()
            .positions(|port| port.pin.width == 1 && has_word_for(ours, &port.pin.name))
            .exactly_one()
            .ok()
    };
    let ties = mapping::tied(netlist, &rtl.ties)?;
    let [clock, reset, start, valid] =
        ["clk", "rst", "start", "valid"].map(|ours| named(&netlist.inputs, ours));
    let data = netlist.inputs.iter().enumerate().positions(|(port, each)| {
        ties[port][0] == Source::Spare
            && ![start, valid].contains(&Some(port))
            && (each.pin.width > 1 || has_word_for("data", &each.pin.name))
    });
    let crc = netlist.outputs.iter().position_max_by_key(|port| port.pin.width);
    let (Some(clock), Some(reset), Some(valid), Ok(data), Some(crc)) =
        (clock, reset, valid, data.exactly_one(), crc)
    else {
        return Err(unidentified(format!(
            "it has registers, but not a clock, a reset, a valid and one data input: {}",
            port_text::list(netlist)
        )));
    };
    let engine = Engine { netlist, ties, reset, valid, data, crc };
    let code =
        engine.code()?.ok_or_else(|| unidentified("it has registers, but is no CRC engine"))?;

    let is_low = is_active_low(&netlist.inputs[reset].pin.name);
    let mut keys = keys_of(&code);
    keys.extend(
        FlipFlop::all_of(netlist)
            .iter()
            .any(|flip_flop| flip_flop.load.is_some())
            .then(|| ("reset", "async".to_owned())),
    );
    keys.extend(is_low.then(|| ("reset_active", "low".to_owned())));
    let taps = |is_input: bool, port: Option<usize>| {
        port.into_iter().flat_map(|port| Tap::all_of(netlist, is_input, port)).collect_vec()
    };
    let ports = vec![
        ("clk_i", taps(true, Some(clock))),
        (if is_low { "rst_ni" } else { "rst_i" }, taps(true, Some(reset))),
        ("start_i", taps(true, start)),
        ("valid_i", taps(true, Some(valid))),
        ("data_i", taps(true, Some(data))),
        ("crc_o", taps(false, Some(crc))),
        ("match_o", taps(false, named(&netlist.outputs, "match"))),
    ];
    Ok(Candidate {
        keys,
        block: "engine",
        ports,
        remarks: Vec::new(),
        presets: code.preset.into_iter().collect(),
    })
}

impl Engine<'_> {
    /// A preset if one fits, or else a polynomial with an `xor_out` of all zeros or all ones.
    fn code(&self) -> Result<Option<CrcCode>> {
        let (width, data_width) =
            (self.netlist.outputs[self.crc].pin.width, self.netlist.inputs[self.data].pin.width);
        if width > MAX_CHECK_BITS || data_width > MAX_CRC_DATA_WIDTH {
            return Ok(None);
        }
        let mut random = Random::new(0);
        let message =
            (0..2 + 2 * width / data_width).map(|_| random.bits(data_width)).collect_vec();
        let (empty, whole, after_zeros) =
            (self.crc_of(&[])?, self.crc_of(&message)?, self.crc_of(&[Bits::zeros(data_width)])?);
        let orders = |reflect_in: bool| {
            if reflect_in {
                [ByteOrder::Little, ByteOrder::Big]
            } else {
                [ByteOrder::Big, ByteOrder::Little]
            }
        };
        let presets = PRESETS.iter().flat_map(|preset| {
            orders(preset.parameters().reflect_in).map(|byte_order| CrcCode {
                preset: Some(preset.name),
                parameters: preset.parameters(),
                byte_order,
                data_width,
            })
        });
        let mut codes = presets.filter(|code| code.width() == width).collect_vec();
        for (reflect_in, reflect_out, xor_out) in
            iproduct!([false, true], [false, true], [Bits::zeros(width), Bits::ones(width)])
        {
            let unreflected = |word: Bits| if reflect_out { word.reversed() } else { word };
            let parameters = CrcParameters {
                polynomial: Bits::default(),
                init: unreflected(&empty ^ &xor_out),
                reflect_in,
                reflect_out,
                xor_out,
            };
            for byte_order in orders(reflect_in) {
                let mut code = CrcCode {
                    preset: None,
                    parameters: parameters.clone(),
                    byte_order,
                    data_width,
                };
                // The last bit that is sent adds the polynomial to the state.
                let last = Bits::unit(data_width, code.send_order()[data_width - 1]);
                code.parameters.polynomial =
                    unreflected(&self.crc_of(&[last])? ^ &after_zeros).joined(&true.into());
                codes.push(code);
            }
        }
        Ok(codes.into_iter().find(|code| {
            let model = CrcModel::new(code);
            let crc_of = |words: &[Bits]| {
                model.finish(
                    &words
                        .iter()
                        .fold(model.initial_state(), |state, word| model.step(&state, word)),
                )
            };
            crc_of(&[]) == empty && crc_of(&message) == whole
        }))
    }

    /// What the engine shows after a reset and then `words`.
    fn crc_of(&self, words: &[Bits]) -> Result<Bits> {
        let (graph, flip_flops) = (&mut Graph::new(), FlipFlop::all_of(self.netlist));
        let mut state = flip_flops.iter().map(|&flip_flop| (flip_flop, Ternary::X)).collect_vec();
        for word in std::iter::once(None).chain(words.iter().map(Some)) {
            let mut now = Unfolding::new(self.netlist, &self.inputs(word.is_none(), word), state)?;
            let next = |&flip_flop: &FlipFlop| {
                let source = if word.is_none() && flip_flop.load.is_some() {
                    flip_flop.output
                } else {
                    flip_flop.next
                };
                Ok((flip_flop, now.value(source, graph)?))
            };
            state = flip_flops.iter().map(next).collect::<Result<_>>()?;
        }
        let mut idle = Unfolding::new(self.netlist, &self.inputs(false, None), state)?;
        self.netlist.outputs[self.crc]
            .bits
            .iter()
            .map(|&bit| Ok(idle.value(bit, graph)?.value == Lit::TRUE))
            .collect()
    }

    fn inputs(&self, in_reset: bool, word: Option<&Bits>) -> Vec<Vec<Lit>> {
        let level = |port: usize, bit: usize| match self.ties[port][bit] {
            Source::Tied(level) => level,
            _ if port == self.reset => {
                in_reset != is_active_low(&self.netlist.inputs[port].pin.name)
            }
            _ => word.is_some_and(|word| port == self.valid || port == self.data && word.get(bit)),
        };
        self.ties
            .iter()
            .enumerate()
            .map(|(port, bits)| {
                (0..bits.len()).map(|bit| Lit::constant(level(port, bit))).collect()
            })
            .collect()
    }
}
