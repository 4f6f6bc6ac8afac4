//! What the live lab's script is given. `codec.js` has the types.

use itertools::Itertools;
use serde_json::{Value, json};

use super::gates::Circuits;
use crate::bits::Bits;
use crate::code::Code;
use crate::code::block::BlockCode;
use crate::design::Design;
use crate::sim::model::Model;
use crate::spec::BitOrder;

const MOST_BITS: usize = 600;
/// More checks than this get no row each.
const MOST_ROWS: usize = 12;

/// JSON that is safe inside a script element, or why the design has no lab.
pub fn setup(design: &Design, circuits: &Circuits) -> Result<String, &'static str> {
    let mut setup = json!({"lsbFirst": design.spec.bit_order == BitOrder::LsbFirst});
    if let Some((crc, step)) = &circuits.register {
        setup["register"] = json!({
            "step": step.to_json(),
            "taps": digits(&crc.polynomial.resized(crc.width())),
            "start": digits(&crc.init),
            "reflectIn": crc.reflect_in,
            "reflectOut": crc.reflect_out,
            "xorOut": digits(&crc.xor_out),
        });
    }
    match (design.model(), circuits.get("encoder").zip(circuits.get("decoder"))) {
        (Model::Crc(_), _) => {}
        (Model::Block(model), _) if model.code_width() > MOST_BITS => {
            return Err("its words are too wide to click through");
        }
        (Model::Block(model), Some((encoder, decoder))) => {
            let (n, k) = (model.code_width(), model.data_width());
            setup["block"] = match &design.code {
                Code::Block(code) => layout(code),
                _ => json!({"dataPositions": (n - k..n).collect_vec(), "checks": [], "names": {}}),
            };
            setup["block"]["encoder"] = encoder.to_json();
            setup["block"]["decoder"] = decoder.to_json();
        }
        _ => return Err("it has no combinational encoder and decoder to evaluate"),
    }
    Ok(setup.to_string().replace('<', "\\u003c"))
}

fn layout(code: &BlockCode) -> Value {
    let (n, k, lanes) = (code.code_width(), code.data_width(), code.lanes.count());
    let (mut data_positions, mut checks) = (vec![0; k * lanes], Vec::new());
    let mut names = serde_json::Map::new();
    for lane in 0..lanes {
        let places = code.lanes.positions(lane, n).collect_vec();
        for (bit, &own) in code.lanes.positions(lane, k).zip(&code.data_positions) {
            data_positions[bit] = places[own];
        }
        for (name, &own) in code.check_names().into_iter().zip(&code.check_positions) {
            names.insert(places[own].to_string(), name.into());
        }
        let covered = |row: &Bits| row.indices().map(|own| places[own]).collect_vec();
        checks.extend(code.checker.rows().iter().map(covered));
    }
    if checks.len() > MOST_ROWS {
        checks.clear();
    }
    let degree = code.check_width() - usize::from(code.family.has_overall_parity());
    let powers = [&code.check_positions[..degree], &code.data_positions].concat();
    json!({
        "dataPositions": data_positions,
        "checks": checks,
        "names": names,
        "firstPosition": code.family.first_position(),
        "venn": (n, k, lanes, code.distance.at_least) == (7, 4, 1, 3),
        "sendOrder": powers.into_iter().rev().collect_vec(),
        "inverted": digits(&code.offset()),
    })
}

/// From bit 0.
fn digits(word: &Bits) -> Vec<u8> {
    word.iter().map(u8::from).collect()
}
