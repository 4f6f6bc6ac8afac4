//! The vectors for the blocks of a block code.

use super::plan::{Plan, Vector, sample_size};
use crate::bits::Bits;
use crate::code::Code;
use crate::code::block::BlockCode;
use crate::design::Design;
use crate::random::Random;
use crate::sim::interface::{Block, Role};
use crate::sim::model::{BlockModel, Decoded, Status};
use crate::text::grouped;

/// Up to this many double errors are all tried: enough for 256 data bits.
const ALL_PAIRS: usize = 40_000;
const SAMPLED_PAIRS: usize = 4_000;
/// Up to this many check bits, every syndrome is tried.
const ALL_SYNDROME_BITS: usize = 15;
/// Errors are put into the same random codeword this many times. Event-driven simulators are far
/// faster when few inputs change.
const RUN: usize = 64;

type ErrorMaker<'a> = Box<dyn Fn(usize, &mut Random) -> Bits + Sync + 'a>;

#[derive(Clone, Copy)]
struct Oracle<'a> {
    code: &'a BlockCode,
    model: &'a BlockModel,
    block: &'a Block,
}

pub fn plan<'a>(
    design: &'a Design,
    model: &'a BlockModel,
    block: &'a Block,
    random: Random,
) -> Plan<'a> {
    let Code::Block(code) = &design.code else { unreachable!("a block model is of a block code") };
    let oracle = Oracle { code, model, block };
    let mut plan = Plan::new(random.fork(0));
    let exhaustive = plan.add_raw_inputs(block, move |inputs| oracle.raw(inputs));
    if !exhaustive && block.role != Role::Encoder {
        add_errors(&mut plan, oracle, &random.fork(1));
    }
    plan
}

fn add_errors<'a>(plan: &mut Plan<'a>, oracle: Oracle<'a>, words: &Random) {
    let model = oracle.model;
    let (k, r, n) = (model.data_width(), model.check_width(), model.code_width());
    let samples = sample_size(n);
    plan.add("# codewords", samples / 5, move |_, random| {
        oracle.damaged(&random.bits(k), &Bits::zeros(n))
    });

    let mut add = |description: &str, count: usize, error: ErrorMaker<'a>| {
        let words = words.fork(count);
        plan.add(description, count, move |index, random| {
            oracle.damaged(&words.fork(index / RUN).bits(k), &error(index, random))
        });
    };
    add("all # single errors", n, Box::new(move |bit, _| Bits::unit(n, bit)));
    let pairs = n * (n - 1) / 2;
    if pairs <= ALL_PAIRS {
        add(
            "all # double errors",
            pairs,
            Box::new(move |index, _| Bits::from_indices(n, pair(index))),
        );
    } else {
        let description = format!("# of the {} double errors", grouped(pairs));
        let stretch = pairs / SAMPLED_PAIRS;
        add(
            &description,
            SAMPLED_PAIRS,
            Box::new(move |index, random| {
                Bits::from_indices(n, pair(index * stretch + random.below(stretch)))
            }),
        );
    }
    add(
        "# errors of 3 to 6 bits",
        samples,
        Box::new(move |index, random| random.bits_of_weight(n, 3 + index % 4)),
    );
    if r <= ALL_SYNDROME_BITS {
        add(
            "all # syndromes",
            1 << r,
            Box::new(move |index, _| model.error_with_syndrome(&Bits::from_u128(r, index as u128))),
        );
    } else {
        add(
            "# random syndromes",
            samples,
            Box::new(move |_, random| model.error_with_syndrome(&random.bits(r))),
        );
    }
}

/// The pairs of different numbers in the order (0, 1), (0, 2), (1, 2), (0, 3), ...
fn pair(index: usize) -> [usize; 2] {
    let high = (8 * index + 1).isqrt().div_ceil(2);
    [index - high * (high - 1) / 2, high]
}

impl Oracle<'_> {
    fn raw(self, inputs: Vec<Bits>) -> Vector {
        let expected = match self.block.role {
            Role::Encoder => vec![Some(self.model.encode(&inputs[0]))],
            Role::Corrector => self.outputs(self.model.correct(&inputs[0], &inputs[1])),
            _ => self.outputs(self.model.decode(&inputs[0])),
        };
        Vector { inputs, expected }
    }

    /// The codeword of `data` with `error` in it. Within the code's promise the expected outputs
    /// follow from the promise alone, so a fault shared by the model and the circuit still shows.
    fn damaged(self, data: &Bits, error: &Bits) -> Vector {
        let codeword = self.model.encode(data);
        let received = &codeword ^ error;
        let mut decoded = self.model.decode(&received);
        match error.weight() {
            wrong if wrong <= self.code.corrects => {
                decoded.status = if wrong == 0 { Status::Ok } else { Status::Corrected };
                (decoded.data, decoded.code) = (data.clone(), codeword);
            }
            wrong if wrong <= self.code.detects() => decoded.status = Status::Uncorrectable,
            _ => {}
        }
        let syndrome = (self.block.role == Role::Corrector).then(|| decoded.syndrome.clone());
        Vector {
            inputs: std::iter::once(received).chain(syndrome).collect(),
            expected: self.outputs(decoded),
        }
    }

    fn outputs(self, decoded: Decoded) -> Vec<Option<Bits>> {
        let value = |port: &str| match port {
            "data_o" => decoded.data.clone(),
            "code_o" => decoded.code.clone(),
            "syndrome_o" => decoded.syndrome.clone(),
            "corrected_o" => (decoded.status == Status::Corrected).into(),
            "uncorrectable_o" => (decoded.status == Status::Uncorrectable).into(),
            _ => unreachable!("a decoder has no port {port}"),
        };
        self.block.outputs.iter().map(|pin| Some(value(&pin.name))).collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn pairs_come_once_each() {
        let expected = (1..300).flat_map(|high| (0..high).map(move |low| [low, high]));
        assert!(expected.enumerate().all(|(index, pair)| super::pair(index) == pair));
    }
}
