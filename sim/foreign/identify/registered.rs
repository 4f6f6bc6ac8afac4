//! The specs that may be those of a module with registers.

use super::candidate::{Candidate, unidentified};
use super::clocked::Clocked;
use super::module::Module;
use super::{decoder, divider, encoder, engine};
use crate::error::Result;
use crate::sim::foreign::survey::Reading;
use crate::sim::foreign::{mapping, port_text};
use crate::sim::interface::{LAST, START, VALID, VALID_OUT};

/// The specs and mappings that fit, the likeliest first.
pub fn candidates(module: &Module, top: &str) -> Result<Vec<Candidate>> {
    let clocked = Clocked::new(module)?;
    let is_given = |names: &[&str]| names.iter().any(|ours| module.given(ours).is_some());
    let engines = if is_given(&["code_o"]) { Vec::new() } else { clocked.engines()? };
    let sums_up = is_given(&[START, LAST, "keep_i", "bit_i", "crc_o", "match_o", "remainder_o"]);
    if let Some(reading) = (engines.is_empty() && !sums_up).then(|| clocked.pipeline()).flatten() {
        return Ok(vec![registered_encoder(&clocked, &reading, top)?]);
    }
    if clocked.lacks_base() {
        return Err(mapping::without_base());
    }
    if engines.is_empty() {
        return Err(unidentified(format!(
            "it has registers, but no output follows each word, or takes in data with a reset or \
             a start that clears it: {}",
            port_text::list(module.netlist)
        )));
    }
    let mut candidates = Vec::new();
    for readings in engines {
        let mut found = Vec::new();
        if !is_given(&["bit_i", "remainder_o"]) {
            found = engine::candidates(&clocked, &readings[0]);
        }
        if found.is_empty() {
            found.extend(divider::candidate(&clocked, &readings[0]));
        }
        if !found.is_empty() {
            clocked.check_agreement(&readings)?;
        }
        candidates.extend(found);
    }
    if candidates.is_empty() {
        return Err(unidentified("it has registers, but is no CRC engine and no serial divider"));
    }
    // Of a register and its inverse, the one that the catalogue knows is the result.
    candidates.sort_by_key(|candidate| candidate.presets.is_empty());
    Ok(candidates)
}

fn registered_encoder(clocked: &Clocked, reading: &Reading, top: &str) -> Result<Candidate> {
    let module = clocked.module.behind(reading);
    let mut outputs = module.outputs_for("code_o");
    outputs.retain(|port| reading.valid_out.is_none_or(|valid| *port != [valid]));
    let probed = module.probe(outputs)?;
    if module.given("code_o").is_none() {
        decoder::refusal(&module, &probed, top).map_or(Ok(()), Err)?;
    }
    let mut found = encoder::candidate(&module, &probed)?;
    found.ports.insert(0, (VALID, Vec::from_iter(reading.controls[2])));
    found.ports.insert(2, (VALID_OUT, Vec::from_iter(reading.valid_out)));
    Ok(clocked.timed(reading, found))
}
