//! Guesses why a circuit differs from the model, by trying the usual slips on sample vectors.

use itertools::Itertools;

use crate::bits::Bits;
use crate::sim::cosim::Vector;
use crate::sim::interface::{Block, Pin, Role};
use crate::sim::logic::Graph;
use crate::sim::model::{Model, Status};
use crate::sim::netlist::Ternary;
use crate::text::ranges;

const SAMPLES: usize = 63;

#[derive(Clone, Copy)]
enum Reordering {
    Bits,
    Bytes,
    BitsInBytes,
}

impl Reordering {
    fn suits(self, pin: &Pin) -> bool {
        if matches!(self, Self::Bits) {
            pin.width > 1
        } else {
            pin.width > 8 && pin.width.is_multiple_of(8)
        }
    }

    fn apply(self, word: &Bits) -> Bits {
        let top = word.width() - 1;
        let source = |bit: usize| match self {
            Self::Bits => top - bit,
            Self::Bytes => (top - bit) ^ 7,
            Self::BitsInBytes => bit ^ 7,
        };
        (0..=top).map(|bit| word.get(source(bit))).collect()
    }

    fn describe(self, ports: &str, is_crc: bool) -> String {
        let (what, key) = match self {
            Self::Bits => ("the bits are reflected", "reflect_in"),
            Self::Bytes => ("the bytes are swapped", "byte_order"),
            Self::BitsInBytes => ("the bits of each byte are reflected", "reflect_in"),
        };
        format!(
            "it matches if {what} in {ports}{}",
            if is_crc { format!("; check `{key}`") } else { String::new() }
        )
    }
}

struct Trial<'a> {
    block: &'a Block,
    graph: &'a Graph,
    actual: &'a [Option<Vec<Ternary>>],
    vectors: Vec<&'a Vector>,
}

/// `actual` are the circuit's outputs in `graph`, whose first inputs are those of `block`.
pub fn explain(
    model: &Model,
    block: &Block,
    graph: &Graph,
    actual: &[Option<Vec<Ternary>>],
    failing: &Vector,
    samples: &[Vector],
) -> Option<String> {
    let spread = samples.iter().step_by(samples.len().div_ceil(SAMPLES).max(1));
    let trial = Trial { block, graph, actual, vectors: spread.chain([failing]).collect() };
    trial
        .reordering()
        .or_else(|| trial.inversion())
        .or_else(|| beyond_the_promise(model, &trial, samples))
}

impl Trial<'_> {
    /// For each vector and output, the XOR of the expected and the actual value where both exist.
    /// `alter` changes the word on a port, which it gets by its place among inputs and outputs.
    fn differences(&self, alter: impl Fn(usize, &Bits) -> Bits) -> Vec<Vec<Option<Bits>>> {
        let inputs = |vector: &&Vector| {
            let words = vector.inputs.iter().enumerate().map(|(port, word)| alter(port, word));
            words
                .fold(Bits::default(), |all, word| all.joined(&word))
                .resized(self.graph.input_count())
        };
        let lits = self.actual.iter().flatten().flatten().map(|bit| bit.value).collect_vec();
        let results =
            self.graph.evaluate_all(&self.vectors.iter().map(inputs).collect_vec(), &lits);
        let compare = |(vector, result): (&&Vector, Bits)| {
            let mut low = 0;
            let difference =
                |(index, (expected, actual)): (usize, (&Option<Bits>, &Option<Vec<Ternary>>))| {
                    let width = actual.as_ref()?.len();
                    low += width;
                    Some(
                        expected.as_ref()?
                            ^ &alter(
                                self.block.inputs.len() + index,
                                &result.slice(low - width..low),
                            ),
                    )
                };
            vector.expected.iter().zip(self.actual).enumerate().map(difference).collect()
        };
        self.vectors.iter().zip(results).map(compare).collect()
    }

    fn matches(&self, alter: impl Fn(usize, &Bits) -> Bits) -> bool {
        self.differences(alter).iter().flatten().flatten().all(Bits::is_zero)
    }

    fn reordering(&self) -> Option<String> {
        let pins = self.block.inputs.iter().chain(&self.block.outputs).collect_vec();
        [Reordering::Bits, Reordering::Bytes, Reordering::BitsInBytes].into_iter().find_map(
            |reordering| {
                let mut choices =
                    (0..pins.len()).filter(|&port| reordering.suits(pins[port])).powerset().skip(1);
                let ports = choices.find(|ports| {
                    self.matches(|port, word| {
                        if ports.contains(&port) { reordering.apply(word) } else { word.clone() }
                    })
                })?;
                Some(reordering.describe(
                    &ports.iter().map(|&port| &pins[port].name).join(", "),
                    self.block.role == Role::Step,
                ))
            },
        )
    }

    fn inversion(&self) -> Option<String> {
        let differences = self.differences(|_, word| word.clone());
        let mut inverted = Vec::new();
        for (index, pin) in self.block.outputs.iter().enumerate() {
            let mut values = differences.iter().filter_map(|outputs| outputs[index].as_ref());
            match values.all_equal_value() {
                Ok(mask) if mask.weight() == pin.width => {
                    inverted.push(format!("{} is inverted", pin.name))
                }
                Ok(mask) if mask.weight() == 1 => inverted.push(format!(
                    "bit {} of {} is inverted",
                    ranges(mask.indices()),
                    pin.name
                )),
                Ok(mask) if !mask.is_zero() => {
                    inverted.push(format!("{} is XORed with {}", pin.name, mask.to_hex()))
                }
                Err(Some(_)) => return self.inverted_check_bits(&differences),
                _ => {}
            }
        }
        let key = if self.block.role == Role::Step {
            "a step applies neither init nor xor_out"
        } else {
            "check `invert` and `xor_mask`"
        };
        (!inverted.is_empty()).then(|| format!("{}; {key}", inverted.join(", ")))
    }

    /// In a decoder, only the syndrome is off by a constant.
    fn inverted_check_bits(&self, differences: &[Vec<Option<Bits>>]) -> Option<String> {
        let index = self.block.outputs.iter().position(|pin| pin.name == "syndrome_o")?;
        let mask = differences
            .iter()
            .filter_map(|outputs| outputs[index].as_ref())
            .all_equal_value()
            .ok()?;
        (!mask.is_zero()).then(|| {
            format!("the syndrome is XORed with {}; check `invert` and `xor_mask`", mask.to_hex())
        })
    }
}

/// Other decoders often differ only on words that the code cannot correct.
fn beyond_the_promise(model: &Model, trial: &Trial, samples: &[Vector]) -> Option<String> {
    let Model::Block(model) = model else { return None };
    let status = |vector: &Vector| match trial.block.role {
        Role::Decoder => Some(model.decode(&vector.inputs[0]).status),
        Role::Corrector => Some(model.correct(&vector.inputs[0], &vector.inputs[1]).status),
        _ => None,
    };
    let failing = trial.vectors.last()?;
    let is_strict = !model.has_leeway() && model.corrects() > 0;
    let correctable = Trial {
        vectors: samples
            .iter()
            .filter(|vector| status(vector) != Some(Status::Uncorrectable))
            .collect(),
        ..*trial
    };
    let is_beyond = is_strict
        && status(failing)? == Status::Uncorrectable
        && correctable.matches(|_, word| word.clone());
    let hint = "this word cannot be corrected; `--set decode=minimal` holds a decoder only to the \
                code's promise";
    is_beyond.then(|| hint.to_owned())
}
