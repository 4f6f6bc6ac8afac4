//! The list of every error that a code corrects, against which a corrector of several is proven.

use itertools::Itertools;

use crate::bits::Bits;
use crate::code::patterns;
use crate::sim::model::{Codeword, LinearModel};

/// Syndromes times gates. This many take about a minute.
const MOST_WORK: u128 = 1 << 34;
/// Roughly, the gates of the list for each error, and those of a corrector.
const GATES_PER_ERROR: u128 = 5;
const GATES_OF_A_CORRECTOR: u128 = 10_000;

/// Whether it corrects more than single bits, whose syndromes are its columns.
pub fn needs_list(model: &LinearModel) -> bool {
    model.corrects() * model.symbol_width() > 1
}

/// Why the correctors of `codewords` side by side cannot be proven, if they cannot.
pub fn obstacle(model: &LinearModel, codewords: usize) -> Option<String> {
    if !needs_list(model) {
        return None;
    }
    let (width, bits) = (model.symbol_width(), model.check_width() * codewords);
    let places = patterns::count(model.code_width() / width, model.corrects()) as u128;
    let errors =
        places.saturating_mul(((1_u128 << width) - 1).saturating_pow(model.corrects() as u32));
    let gates = errors.saturating_mul(GATES_PER_ERROR).saturating_add(GATES_OF_A_CORRECTOR);
    (gates.saturating_mul((codewords as u128) << bits.min(64)) > MOST_WORK).then(|| {
        format!(
            "a proof would try all 2^{bits} syndromes, which for this code is too many; `eccrtl \
             verify` simulates it"
        )
    })
}

/// Each error of 1 to `corrects` symbols, over the codeword.
pub fn errors(model: &LinearModel) -> impl Iterator<Item = Bits> + use<> {
    let (n, width) = (model.code_width(), model.symbol_width());
    let places = (1..=model.corrects()).flat_map(move |weight| (0..n / width).combinations(weight));
    places.flat_map(move |symbols| {
        let values = symbols.iter().map(|_| 1..1_usize << width).multi_cartesian_product();
        let bits = symbols.iter().flat_map(|symbol| symbol * width..(symbol + 1) * width);
        let bits = bits.collect_vec();
        values.map(move |values| Bits::from_symbols(width, values).scatter(&bits, n))
    })
}
