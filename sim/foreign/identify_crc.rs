//! The spec of a CRC step, from its matrix.

use itertools::{Itertools, iproduct};

use super::guess::has_word_for;
use super::identify::{Candidate, Probed, design_of, unidentified};
use crate::bits::Bits;
use crate::code::crc::CrcCode;
use crate::error::Result;
use crate::sim::prove::Tap;
use crate::spec::catalogue::PRESETS;
use crate::spec::crc::{ByteOrder, CrcParameters};
use crate::spec::limits::{MAX_CHECK_BITS, MAX_CRC_DATA_WIDTH};
use crate::text::paragraph;

/// One way to read the module: its bits by their places among the probed inputs and outputs.
struct Reading {
    state: Vec<usize>,
    data: Vec<usize>,
    next: Vec<usize>,
    /// Whether it keeps its state inverted, as a step that applies `init` and `xor_out` does.
    inverted: bool,
}

pub fn candidate(probed: &Probed) -> Result<Candidate> {
    let columns = probed.function.matrix.columns();
    let orders = [
        (false, ByteOrder::Big),
        (true, ByteOrder::Little),
        (false, ByteOrder::Little),
        (true, ByteOrder::Big),
    ];
    let readings = readings(probed);
    // A state in the other bit order is likelier than an unusual byte order.
    let fits = iproduct!(orders.chunks(2), &readings)
        .flat_map(|(orders, reading)| orders.iter().map(move |&order| (reading, order)));
    let mut fits = fits.filter_map(|(reading, (reflect_in, byte_order))| {
        Some((reading, fitting_code(probed, &columns, reading, reflect_in, byte_order)?))
    });
    let (reading, code) = fits.next().ok_or_else(|| {
        unidentified(
            "with its two inputs as state and data, the module is no CRC step that takes its data \
             in at the top",
        )
    })?;

    let parameters = &code.parameters;
    let mut keys = keys_of(&code);
    keys.retain(|(key, _)| !["init", "xor_out"].contains(key));

    let shares_step = |own: CrcParameters| {
        (own.polynomial, own.reflect_in) == (parameters.polynomial.clone(), parameters.reflect_in)
    };
    let presets = PRESETS
        .iter()
        .filter(|preset| shares_step(preset.parameters()))
        .map(|preset| preset.name)
        .collect_vec();
    let catalogued = if presets.is_empty() {
        "No CRC of the catalogue has this step.".to_owned()
    } else {
        format!("Presets with this step: {}.", presets.join(", "))
    };
    let remarks =
        paragraph(&format!("A step does not show init, reflect_out or xor_out. {catalogued}"));
    let taps = |all: &[Tap], places: &[usize], inverted| {
        places.iter().map(|&place| Tap { inverted, ..all[place] }).collect()
    };
    let ports = vec![
        ("crc_i", taps(&probed.inputs, &reading.state, reading.inverted)),
        ("data_i", taps(&probed.inputs, &reading.data, false)),
        ("crc_o", taps(&probed.outputs, &reading.next, reading.inverted)),
    ];
    Ok(Candidate { keys, block: "step", ports, remarks, presets })
}

/// The keys of a spec for `code`.
pub fn keys_of(code: &CrcCode) -> Vec<(&'static str, String)> {
    let mut keys = vec![("code", "crc".to_owned())];
    match code.preset {
        Some(name) => keys.push(("preset", name.to_owned())),
        None => keys.extend(code.parameters.settings()),
    }
    // Without its top term it may look like another polynomial's reflection, and be refused.
    if design_of(&keys).is_err() {
        keys[2].1 = code.parameters.polynomial.to_hex();
    }
    keys.push(("data_width", code.data_width.to_string()));
    if (code.byte_order == ByteOrder::Little) != code.parameters.reflect_in {
        keys.push((
            "byte_order",
            if code.parameters.reflect_in { "big" } else { "little" }.to_owned(),
        ));
    }
    keys
}

/// The plainest readings first.
fn readings(probed: &Probed) -> Vec<Reading> {
    let ports = |taps: &[Tap]| {
        (0..taps.len())
            .chunk_by(|&place| taps[place].port)
            .into_iter()
            .map(|(_, places)| places.collect_vec())
            .collect_vec()
    };
    let mut inputs = ports(&probed.inputs);
    inputs.sort_by_key(|places| {
        !has_word_for("crc_i", &probed.netlist.inputs[probed.inputs[places[0]].port].pin.name)
    });
    let mut readings = Vec::new();
    for (inverted, reversed, state, next) in
        iproduct!([false, true], [false, true], 0..2, ports(&probed.outputs))
    {
        let ordered = |places: &[usize]| {
            if reversed { places.iter().rev().copied().collect() } else { places.to_vec() }
        };
        if inputs[state].len() == next.len()
            && next.len() <= MAX_CHECK_BITS
            && inputs[1 - state].len() <= MAX_CRC_DATA_WIDTH
        {
            readings.push(Reading {
                state: ordered(&inputs[state]),
                data: inputs[1 - state].clone(),
                next: ordered(&next),
                inverted,
            });
        }
    }
    readings
}

/// The last bit that is sent adds the polynomial to the state, which leaves one code to compare.
fn fitting_code(
    probed: &Probed,
    columns: &[Bits],
    reading: &Reading,
    reflect_in: bool,
    byte_order: ByteOrder,
) -> Option<CrcCode> {
    let Reading { state, data, next, inverted } = reading;
    let zeros = Bits::zeros(state.len());
    let parameters = CrcParameters {
        polynomial: zeros.clone(),
        init: zeros.clone(),
        reflect_in,
        reflect_out: reflect_in,
        xor_out: zeros,
    };
    let mut code = CrcCode { preset: None, parameters, byte_order, data_width: data.len() };
    let added = columns[data[*code.send_order().last()?]].gather(next);
    let lower_terms = if reflect_in { added.reversed() } else { added };
    code.parameters.polynomial = lower_terms.joined(&true.into());

    let resting =
        Bits::from_indices(probed.inputs.len(), state.iter().copied().filter(|_| *inverted));
    let stays = probed.function.apply(&resting).gather(next).iter().all(|bit| bit == *inverted);
    let theirs = state.iter().chain(data).map(|&place| columns[place].gather(next));
    (stays && lower_terms.get(0) && theirs.eq(code.step().columns())).then_some(code)
}
