//! Recognises the receiving side of a code, whose check equations would pass for an encoder's.

use itertools::Itertools;

use super::module::{Module, OutputBit, Probed};
use crate::bits::Bits;
use crate::error::Error;
use crate::math::matrix::Matrix;
use crate::sim::blocks::{corrector, decoder, syndrome};
use crate::sim::foreign::port_text;
use crate::sim::prove::{Tap, option};

/// Why no spec is given, if the module is a decoder, a corrector or a syndrome block.
pub fn refusal(module: &Module, probed: &Probed, top: &str) -> Option<Error> {
    let bits = probed.outputs.iter().flatten().collect_vec();
    let passed = bits.iter().filter_map(|bit| bit.copied()).unique().collect_vec();
    if passed.len() == probed.inputs.len() {
        return None;
    }
    let checks = bits.iter().copied().filter(|bit| bit.is_linear && bit.row.weight() > 1);
    let checks = checks.unique_by(|bit| &bit.row).collect_vec();
    let mending = mending_role(module, probed, &bits);
    let block = mending.or_else(|| checking_role(probed, &checks, &passed))?;
    let what = if block == syndrome::NAME { "syndrome block" } else { block };
    let mut fix = format!(
        "run identify on its encoder, and then `eccrtl equiv SPEC --block {block} --top {top} \
         --rtl FILE` with the spec that it prints"
    );
    if let (None, [word]) = (mending, &probed.words[..]) {
        let taps = probed.taps(word).into_iter().chain(checks.iter().map(|bit| bit.tap));
        let port =
            option("port", "code_o", &port_text::written(&taps.collect_vec(), probed.netlist));
        fix += &format!("; if it is an encoder that gives only check bits, add {port}");
    }
    Some(Error::tool(format!("no spec was found: {top} is a {what}, not an encoder")).fix(fix))
}

/// On random words, a bit that may be mended is mostly the bit that was received, but not always.
fn mending_role(module: &Module, probed: &Probed, bits: &[&OutputBit]) -> Option<&'static str> {
    let follows = |bit: &&OutputBit| {
        let total = bit.levels.width();
        probed.stimuli.iter().enumerate().find_map(|(place, stimulus)| {
            let flips = (stimulus ^ &bit.levels).weight();
            let output = bit.tap.inverted_if(flips > total / 2);
            (flips.min(total - flips) < total / 5).then_some((place, output))
        })
    };
    let (places, outputs): (Vec<usize>, Vec<Tap>) =
        bits.iter().filter(|bit| !bit.is_linear).filter_map(follows).unzip();
    let width = probed.inputs.len();
    let mended = |word: &Bits| {
        let moments = module.moments(&probed.inputs, std::slice::from_ref(word));
        module.emulator.read(&moments, &outputs).remove(0)
    };
    let random = (0..probed.stimuli[0].width())
        .map(|probe| probed.stimuli.iter().map(|stimulus| stimulus.get(probe)).collect::<Bits>());
    let words = (0..width).map(|bit| Bits::unit(width, bit)).chain(random);
    // Given the word that it has mended, a decoder changes nothing. A corrector flips it back.
    let roles = words.filter_map(|mut word| {
        let once = Some(mended(&word)).filter(|once| *once != word.gather(&places))?;
        let received = word.gather(&places);
        places.iter().zip(once.iter()).for_each(|(&place, level)| word.set(place, level));
        Some(match mended(&word) {
            twice if twice == once => Some(decoder::NAME),
            twice if twice == received => Some(corrector::NAME),
            _ => None,
        })
    });
    let roles = roles.take(if places.is_empty() { 0 } else { 16 }).collect_vec();
    let prevails = |role| 2 * roles.iter().filter(|own| **own == Some(role)).count() > roles.len();
    [decoder::NAME, corrector::NAME].into_iter().find(|&role| prevails(role))
}

/// Each bit of a syndrome has a received check bit to itself. An encoder in which a data bit
/// reaches just one check bit has a distance of 2, and has no use for columns that all differ.
fn checking_role(probed: &Probed, checks: &[&OutputBit], passed: &[usize]) -> Option<&'static str> {
    let rows = checks.iter().map(|bit| bit.row.clone()).collect_vec();
    let columns = Matrix::from_rows(probed.inputs.len(), rows).columns();
    let (covered, columns): (Vec<usize>, Vec<Bits>) =
        columns.into_iter().enumerate().filter(|(_, column)| !column.is_zero()).unzip();
    let data = covered.iter().filter(|place| passed.contains(place)).count();
    if data > 0 && data + checks.len() == covered.len() {
        return Some(decoder::NAME);
    }
    // An overall parity takes in every bit, so it has none to itself.
    let partial = (0..checks.len()).filter(|&row| checks[row].row.weight() < covered.len());
    let partial = partial.collect_vec();
    let own = columns.iter().map(|column| column.gather(&partial)).filter(|own| own.weight() == 1);
    let is_syndrome = partial.len() > 1
        && covered.len() > checks.len()
        && columns.iter().all_unique()
        && own.unique().count() == partial.len();
    is_syndrome.then_some(syndrome::NAME)
}
