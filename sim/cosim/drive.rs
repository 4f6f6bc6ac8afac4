//! Streams vectors through a bench and compares its answers with the model's.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::mpsc;

use super::bench::Bench;
use super::plan::{Plan, Vector};
use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::sim::interface::{Block, Pin, total_width};
use crate::sim::process::{self, Heard, scratch_error};
use crate::sim::runner::CheckOptions;
use crate::sim::verdict::{Mismatch, OutputValues};
use crate::text::grouped;

/// Progress is reported after this many vectors.
const REPORT_EVERY: usize = 256;

pub struct Outcome {
    /// The number of vectors before the first mismatch, or all of them.
    pub agreed: usize,
    pub mismatch: Option<Mismatch>,
}

pub fn drive(
    bench: &dyn Bench,
    block: &Block,
    plan: &Plan,
    options: &CheckOptions,
    progress: &dyn Fn(usize),
) -> Result<Outcome> {
    let total = plan.len();
    // Unbounded, since a simulator may hold answers back; the pipes bound what is in flight.
    let (sender, pending) = mpsc::channel();
    let speak = move |input: &mut dyn Write| {
        (0..total).try_for_each(|index| {
            let vector = plan.vector(index);
            let line = stimulus(&vector.inputs);
            sender.send(vector).map_err(io::Error::other)?;
            input.write_all(&line)
        })
    };
    let mut outcome = Outcome { agreed: 0, mismatch: None };
    let mut is_garbled = false;
    let listen = |line: &str| {
        let Some(answer) = line.strip_prefix('=') else { return Heard::Noise };

        let Some(vector) = pending.try_recv().ok().filter(|_| is_well_formed(block, answer)) else {
            is_garbled = true;
            return Heard::Enough;
        };
        let context = || {
            let (number, group) = (grouped(outcome.agreed + 1), plan.describe(outcome.agreed));
            format!("{}, vector {number} ({group}), seed {}", bench.label(), options.seed)
        };
        if let Some(mismatch) = compare(block, &vector, answer, context) {
            outcome.mismatch = Some(mismatch);
            return Heard::Enough;
        }
        outcome.agreed += 1;
        if outcome.agreed.is_multiple_of(REPORT_EVERY) {
            progress(REPORT_EVERY);
        }
        Heard::Progress
    };
    let log = process::converse(&mut bench.command(block, None)?, options.timeout, speak, listen)?;
    progress(total - outcome.agreed / REPORT_EVERY * REPORT_EVERY);
    if is_garbled {
        return Err(Error::tool(format!("{} gave an answer that fits no vector", bench.label())));
    }
    if outcome.mismatch.is_none() && (outcome.agreed < total || total == 0) {
        let (label, agreed, total) = (bench.label(), grouped(outcome.agreed), grouped(total));
        return Err(Error::tool(format!(
            "{label} answered only {agreed} of {total} vectors{}",
            process::excerpt(&log)
        )));
    }
    Ok(outcome)
}

/// The bench's answer to each of `stimuli`.
pub fn answers(
    bench: &dyn Bench,
    block: &Block,
    stimuli: &[Vec<Bits>],
    options: &CheckOptions,
) -> Result<Vec<String>> {
    let speak = |input: &mut dyn Write| {
        stimuli.iter().try_for_each(|inputs| input.write_all(&stimulus(inputs)))
    };
    let mut answers = Vec::new();
    let listen = |line: &str| {
        let Some(answer) = line.strip_prefix('=') else { return Heard::Noise };
        answers.push(answer.to_owned());
        if answers.len() > stimuli.len() { Heard::Enough } else { Heard::Progress }
    };
    let log = process::converse(&mut bench.command(block, None)?, options.timeout, speak, listen)?;
    if answers.len() != stimuli.len() || !answers.iter().all(|answer| is_well_formed(block, answer))
    {
        return Err(Error::tool(format!(
            "{} did not answer each vector{}",
            bench.label(),
            process::excerpt(&log)
        )));
    }
    Ok(answers)
}

fn is_well_formed(block: &Block, answer: &str) -> bool {
    answer.is_ascii() && answer.len() == total_width(&block.outputs)
}

/// How `answer`, the digits on the block's outputs, differs from what `vector` expects.
pub fn compare(
    block: &Block,
    vector: &Vector,
    answer: &str,
    context: impl FnOnce() -> String,
) -> Option<Mismatch> {
    (!agrees(vector, &block.outputs, answer)).then(|| mismatch(context(), block, vector, answer))
}

/// The VCD of the vectors in `range`.
pub fn record(
    bench: &dyn Bench,
    block: &Block,
    plan: &Plan,
    mut range: Range<usize>,
    options: &CheckOptions,
) -> Result<String> {
    let name = format!("{}.vcd", block.role.name());
    let speak = move |input: &mut dyn Write| {
        range.try_for_each(|index| input.write_all(&stimulus(&plan.vector(index).inputs)))
    };
    let listen = |line: &str| if line.starts_with('=') { Heard::Progress } else { Heard::Noise };
    process::converse(&mut bench.command(block, Some(&name))?, options.timeout, speak, listen)?;
    std::fs::read_to_string(bench.dir().join(name)).map_err(scratch_error)
}

fn digits(word: &Bits) -> impl Iterator<Item = u8> + '_ {
    word.iter().rev().map(|bit| b'0' + u8::from(bit))
}

fn stimulus(inputs: &[Bits]) -> Vec<u8> {
    inputs.iter().flat_map(digits).chain([b'\n']).collect()
}

/// The part of `answer` that belongs to each pin.
fn fields<'a>(pins: &'a [Pin], answer: &'a str) -> impl Iterator<Item = &'a str> {
    pins.iter().scan(answer, |rest, pin| {
        let field;
        (field, *rest) = rest.split_at(pin.width);
        Some(field)
    })
}

fn agrees(vector: &Vector, pins: &[Pin], answer: &str) -> bool {
    let matches = |(expected, field): (&Option<Bits>, &str)| {
        expected.as_ref().is_none_or(|word| digits(word).eq(field.bytes()))
    };
    vector.expected.iter().zip(fields(pins, answer)).all(matches)
}

fn mismatch(context: String, block: &Block, vector: &Vector, answer: &str) -> Mismatch {
    let inputs = block
        .inputs
        .iter()
        .zip(&vector.inputs)
        .map(|(pin, word)| (pin.name.clone(), pin.show(word)));
    let outputs =
        itertools::izip!(&block.outputs, &vector.expected, fields(&block.outputs, answer)).map(
            |(pin, expected, field)| {
                let pairs = expected
                    .iter()
                    .flat_map(|word| word.iter().zip(field.bytes().rev()).enumerate());
                OutputValues {
                    port: pin.name.clone(),
                    expected: expected.as_ref().map(|word| pin.show(word)),
                    actual: Bits::from_binary(field)
                        .map_or_else(|| field.to_uppercase(), |word| pin.show(&word)),
                    wrong_bits: pairs
                        .filter(|(_, (bit, digit))| b'0' + u8::from(*bit) != *digit)
                        .map(|(index, _)| index)
                        .collect(),
                }
            },
        );
    let is_unknown = answer.bytes().any(|digit| !b"01".contains(&digit));
    let hint = is_unknown.then(|| "an output is neither 0 nor 1: look for an undriven or doubly driven net, an x, or a register without a reset".to_owned());
    Mismatch { context, inputs: inputs.collect(), outputs: outputs.collect(), hint }
}
