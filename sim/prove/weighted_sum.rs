//! The weighted-sum code's model as Boolean functions.

use std::ops::Range;

use itertools::Itertools;

use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::random::Random;
use crate::sim::blocks::{corrector, encoder, syndrome};
use crate::sim::interface::Block;
use crate::sim::logic::{Cases, Graph, Lit};
use crate::sim::model::BlockModel;
use crate::spec::weighted_sum::{CHECK_WIDTH, SUM_WIDTH};

/// Enough for a plain sum times a position, less a weighted sum, with its sign.
const WIDE: usize = 25;

/// The value of each output of `block`.
pub fn outputs(
    model: &BlockModel,
    block: &Block,
    inputs: &[Vec<Lit>],
    graph: &mut Graph,
) -> Result<Vec<Vec<Lit>>> {
    let word = &inputs[0];
    let syndrome = match block.kind {
        encoder::NAME => {
            let fields = [0..CHECK_WIDTH, CHECK_WIDTH..2 * CHECK_WIDTH];
            let checks = sums(|data| model.encode(data), fields, word, graph)?;
            return Ok(vec![[&checks[..], word].concat()]);
        }
        corrector::NAME => inputs[1].clone(),
        _ => {
            let fields = [0..SUM_WIDTH, SUM_WIDTH..model.check_width()];
            sums(|word| model.syndrome(word), fields, word, graph)?
        }
    };
    if block.kind == syndrome::NAME {
        return Ok(vec![syndrome]);
    }
    let (mended, corrected) = mended(word, &syndrome, graph);
    let is_wrong = graph.any(syndrome.iter().copied());
    let uncorrectable = graph.and(is_wrong, !corrected);
    let output = |port: &str| match port {
        "data_o" => mended[2 * CHECK_WIDTH..].to_vec(),
        "code_o" => mended.clone(),
        "syndrome_o" => syndrome.clone(),
        "corrected_o" => vec![corrected],
        _ => vec![uncorrectable],
    };
    Ok(block.outputs.iter().map(|pin| output(&pin.name)).collect())
}

/// The `fields` of the model's `function` of `word`. In each, a bit adds what it gives alone.
fn sums(
    function: impl Fn(&Bits) -> Bits,
    fields: [Range<usize>; 2],
    word: &[Lit],
    graph: &mut Graph,
) -> Result<Vec<Lit>> {
    let (mut bits, mut random) = (Vec::new(), Random::new(0));
    for field in fields {
        let signed = |value: i64| value << (64 - field.len()) >> (64 - field.len());
        let value = |input: &Bits| signed(function(input).slice(field.clone()).low_u128() as i64);
        let weights = (0..word.len()).map(|bit| value(&Bits::unit(word.len(), bit))).collect_vec();
        let adds =
            |input: Bits| signed(input.indices().map(|bit| weights[bit]).sum()) == value(&input);
        if !(0..8).map(|_| random.bits(word.len())).all(adds) {
            return Err(Error::internal("the model is no weighted sum"));
        }
        bits.extend(graph.noted_sum(weights.into_iter().zip(word.to_vec()).collect(), field.len()));
    }
    Ok(bits)
}

/// The terms of `factor` times a number. Only a byte has no sign.
fn times(factor: i64, number: &[Lit]) -> Vec<(i64, Lit)> {
    let is_sign = |place| number.len() > 8 && place + 1 == number.len();
    let weight = |place| if is_sign(place) { -factor << place } else { factor << place };
    number.iter().enumerate().map(|(place, &bit)| (weight(place), bit)).collect()
}

/// `word` with the error taken off the number that `syndrome` names, and whether that can be done.
fn mended(word: &[Lit], syndrome: &[Lit], graph: &mut Graph) -> (Vec<Lit>, Lit) {
    let (error, weighted) = syndrome.split_at(SUM_WIDTH);
    let (checks, bytes) = word.split_at(2 * CHECK_WIDTH);
    let numbers = checks.chunks(CHECK_WIDTH).chain(bytes.chunks(8)).collect_vec();
    let order = error.iter().interleave(weighted).copied().collect();
    let (has_error, weighted) =
        (graph.any(error.to_vec()), graph.add_up(&times(1, weighted), WIDE));
    let (mut mended, mut corrected, mut conditions) = (Vec::new(), Lit::FALSE, vec![!has_error]);
    for (number, position) in numbers.iter().zip((1..=numbers.len() as i64).rev()) {
        let multiple = graph.add_up(&times(position, error), WIDE);
        let agree = multiple.iter().zip(&weighted).map(|(&a, &b)| !graph.xor(a, b)).collect_vec();
        let is_named = graph.all(agree);
        conditions.push(is_named);
        let fixed = graph.add_up(&[times(1, number), times(-1, error)].concat(), SUM_WIDTH + 1);
        let (kept, lost) = fixed.split_at(number.len());
        let sign = if number.len() > 8 { kept[kept.len() - 1] } else { Lit::FALSE };
        let fit = lost.iter().map(|&bit| !graph.xor(bit, sign)).collect_vec();
        let is_mended = graph.all([vec![is_named, has_error], fit].concat());
        mended.extend(kept.iter().zip(*number).map(|(&new, &old)| graph.mux(is_mended, new, old)));
        corrected = graph.or(corrected, is_mended);
    }
    graph.cases = Cases { conditions, order };
    (mended, corrected)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::Loader;
    use crate::sim::blocks;
    use crate::sim::model::Model;

    /// Often at an edge of what a number of `width` bits can be.
    fn number(random: &mut Random, width: usize) -> i64 {
        let size = match random.below(3) {
            0 => random.below(1 << (width - 1)),
            1 => random.below(300),
            _ => (1 << random.below(width)) - random.below(2),
        };
        if random.one_in(2) { size as i64 } else { -(size as i64) }
    }

    /// A word, and a syndrome that mostly names a position.
    fn inputs(random: &mut Random, model: &BlockModel) -> [Bits; 2] {
        let bits = |width, value: i64| Bits::from_u128(width, value as u128);
        let (bytes, error) = (model.data_width() / 8, number(random, SUM_WIDTH));
        let widths = [CHECK_WIDTH; 2].into_iter().chain(vec![8; bytes]);
        let parts = widths.map(|width| bits(width, number(random, width)));
        let word = parts.fold(Bits::default(), |low, high| low.joined(&high));
        let slip = if random.one_in(4) { number(random, 20) } else { 0 };
        let weighted = error * (random.below(bytes + 5) as i64 - 1) + slip;
        [word, bits(SUM_WIDTH, error).joined(&bits(model.check_width() - SUM_WIDTH, weighted))]
    }

    #[test]
    fn the_gates_agree_with_the_model() {
        for bytes in [1, 3, 14] {
            let spec =
                format!("{{code: weighted-sum, data_symbols: {bytes}, corrected_code: true}}");
            let design = Loader::new().parse("t.yaml", &spec).unwrap().remove(0);
            let (model, random) = (design.model(), &mut Random::new(bytes));
            let Model::Block(code) = &model else { unreachable!() };
            for block in blocks::of(&design) {
                let graph = &mut Graph::new();
                let ports = block.inputs.iter().map(|pin| graph.inputs(pin.width)).collect_vec();
                let gates = outputs(code, &block, &ports, graph).unwrap().concat();
                let trial = |_| {
                    let [word, syndrome] = inputs(random, code);
                    let data = word.slice(2 * CHECK_WIDTH..word.width());
                    let error = Bits::unit(word.width(), random.below(word.width()));
                    match block.kind {
                        encoder::NAME => vec![data],
                        corrector::NAME => vec![word, syndrome],
                        _ if random.one_in(2) => vec![word],
                        _ => vec![&code.encode(&data) ^ &error],
                    }
                };
                let trials = (0..2000).map(trial).collect_vec();
                let joined = |words: &[Bits]| words.iter().flat_map(Bits::iter).collect::<Bits>();
                let words = trials.iter().map(|trial| joined(trial)).collect_vec();
                for (trial, actual) in trials.into_iter().zip(graph.evaluate_all(&words, &gates)) {
                    let vector = blocks::vector_for(&model, &block, trial);
                    let expected = vector.expected.into_iter().flatten().collect_vec();
                    assert_eq!(
                        actual,
                        joined(&expected),
                        "{} at {:?}",
                        block.module,
                        vector.inputs
                    );
                }
            }
        }
    }
}
