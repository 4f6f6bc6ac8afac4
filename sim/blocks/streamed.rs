//! The streamed encoder and decoder of a Reed-Solomon or BCH code.

use itertools::Itertools;

use super::kind::{Clocked, Contract, Kind, Ports, Proof, Target, block_code, block_model};
use crate::bits::Bits;
use crate::design::Design;
use crate::random::Random;
use crate::sim::contract::stream_driver::{Frames, StreamDriver};
use crate::sim::contract::stream_monitor::{Consequence, Scoreboard, StreamMonitor};
use crate::sim::contract::{Driver, Flow, Sample, Values};
use crate::sim::interface::Pin;
use crate::sim::model::{BlockModel, Model, Status};

pub const ENCODER: Kind = Kind {
    name: "stream_encoder",
    ports: encoder_ports,
    contract: Contract::Handshake {
        traffic: encoder_traffic,
        monitor: |target| Box::new(StreamMonitor::new(Encoder(Framing::of(target), Vec::new()))),
    },
    proof: |_, _| Proof::Clocked(Clocked::StreamEncoder),
};

pub const DECODER: Kind = Kind {
    name: "stream_decoder",
    ports: decoder_ports,
    contract: Contract::Handshake {
        traffic: decoder_traffic,
        monitor: |target| Box::new(StreamMonitor::new(Decoder::new(Framing::of(target)))),
    },
    proof: |_, _| Proof::Clocked(Clocked::StreamDecoder),
};

/// More blocks than a decoder holds.
const BACKLOG: usize = 6;

fn encoder_ports(design: &Design) -> Option<Ports> {
    let width = block_code(design)?.forms.stream_width?;
    let [inputs, outputs] = [("s", "m"), ("m", "s")].map(|(side, other)| {
        vec![
            Pin::vector(&format!("{side}_axis_tdata"), width),
            Pin::wire(&format!("{side}_axis_tvalid")),
            Pin::wire(&format!("{side}_axis_tlast")),
            Pin::wire(&format!("{other}_axis_tready")),
        ]
    });
    Some(Ports::clocked(design, inputs, outputs))
}

fn decoder_ports(design: &Design) -> Option<Ports> {
    let mut ports = encoder_ports(design)?;
    let errors = Pin::vector("errors_o", count_width(block_code(design)?.corrects));
    ports.outputs.extend([Pin::wire("m_axis_tuser"), errors]);
    Some(ports)
}

/// The width of `errors_o`.
fn count_width(corrects: usize) -> usize {
    corrects.max(1).ilog2() as usize + 1
}

/// A code cut into words, with padding before the data and after the check bits to fill them.
#[derive(Clone, Copy)]
struct Framing<'a> {
    model: &'a BlockModel,
    width: usize,
}

impl<'a> Framing<'a> {
    fn of(target: &Target<'a>) -> Self {
        Self::new(target.design, target.model)
    }

    fn new(design: &Design, model: &'a Model) -> Self {
        let width = block_code(design).and_then(|code| code.forms.stream_width);
        Self { model: block_model(model), width: width.expect("the code is streamed") }
    }

    fn data_words(self) -> usize {
        self.model.data_width().div_ceil(self.width)
    }

    fn words(self) -> usize {
        self.data_words() + self.model.check_width().div_ceil(self.width)
    }

    /// The padding after the check bits.
    fn trail(self) -> usize {
        self.model.check_width().next_multiple_of(self.width) - self.model.check_width()
    }

    /// The words of `bits`, from the top.
    fn cut(self, bits: &Bits) -> impl ExactSizeIterator<Item = Bits> + use<> {
        let (width, whole) = (self.width, bits.resized(bits.width().next_multiple_of(self.width)));
        (0..whole.width()).step_by(width).rev().map(move |low| whole.slice(low..low + width))
    }

    /// The words on the output that carry `bits` and end a block.
    fn outputs(self, bits: &Bits) -> Vec<Values> {
        let words = self.cut(bits);
        let count = words.len();
        words.zip(1..).map(|(data, number)| output(data, number == count)).collect()
    }

    /// The words on the input that carry `bits`, with noise for the padding before them.
    fn inputs(self, bits: &Bits, random: &mut Random) -> Vec<Values> {
        let lead = random.bits(bits.width().next_multiple_of(self.width) - bits.width());
        self.cut(&bits.joined(&lead)).map(|data| vec![("s_axis_tdata", data)]).collect()
    }
}

fn output(data: Bits, is_last: bool) -> Values {
    vec![("m_axis_tdata", data), ("m_axis_tlast", is_last.into())]
}

/// Empties `words` into one, the first on top.
fn joined(words: &mut Vec<Bits>) -> Bits {
    std::mem::take(words).iter().rev().flat_map(Bits::iter).collect()
}

/// With the words of the block so far.
#[derive(Clone)]
struct Encoder<'a>(Framing<'a>, Vec<Bits>);

impl Scoreboard for Encoder<'_> {
    fn take(&mut self, sample: &Sample) -> Consequence {
        let Self(framing @ Framing { model, width }, ref mut taken) = *self;
        let data_bits = if taken.is_empty() { (model.data_width() - 1) % width + 1 } else { width };
        let word = sample.input("s_axis_tdata").resized(data_bits).resized(width);
        taken.push(word.clone());
        let mut words = vec![output(word, false)];
        if taken.len() == framing.data_words() {
            let code = model.encode(&joined(taken).resized(model.data_width()));
            let checks = Bits::zeros(framing.trail()).joined(&code.resized(model.check_width()));
            words.extend(framing.outputs(&checks));
        }
        Consequence { waits: words.len() - 1, words, delay: 1 }
    }

    fn latency(&self) -> usize {
        1
    }

    fn passes_ready(&self) -> bool {
        true
    }
}

/// A decoder's words and clocks, as the manual gives them.
#[derive(Clone, Copy)]
pub struct Schedule {
    pub corrects: usize,
    /// The bits of a word, and the padding at the top of the first.
    pub width: usize,
    pub lead: usize,
    pub data_words: usize,
    pub words: usize,
    /// The solver's steps, and the clocks of each. A code that only detects has no step.
    pub steps: usize,
    pub phases: usize,
}

impl Schedule {
    pub fn of(design: &Design, model: &Model) -> Self {
        Self::new(Framing::new(design, model))
    }

    fn new(framing @ Framing { model, width }: Framing) -> Self {
        let (data_words, words) = (framing.data_words(), framing.words());
        let steps = match (model.corrects(), model.codeword().symbol_width()) {
            (0, _) => 0,
            (corrects, 1) => corrects,
            (_, width) => model.check_width() / width,
        };
        let cells = steps + model.corrects() + 1;
        let mut choices = (1..=cells).map(|multipliers| cells.div_ceil(multipliers));
        let phases = choices.find(|phases| steps * phases < words).unwrap_or(1);
        let lead = data_words * width - model.data_width();
        Self { corrects: model.corrects(), width, lead, data_words, words, steps, phases }
    }

    pub fn latency(self) -> usize {
        if self.steps == 0 { 2 } else { self.steps * self.phases + self.words + 5 }
    }
}

#[derive(Clone)]
struct Decoder<'a> {
    framing: Framing<'a>,
    latency: usize,
    taken: Vec<Bits>,
}

impl<'a> Decoder<'a> {
    fn new(framing: Framing<'a>) -> Self {
        Self { framing, latency: Schedule::new(framing).latency(), taken: Vec::new() }
    }
}

impl Scoreboard for Decoder<'_> {
    fn take(&mut self, sample: &Sample) -> Consequence {
        let (framing, model) = (self.framing, self.framing.model);
        self.taken.push(sample.input("s_axis_tdata").clone());
        if self.taken.len() < framing.words() {
            return Consequence::default();
        }
        let code = framing.trail()..framing.trail() + model.code_width();
        let received = joined(&mut self.taken).slice(code);
        let decoded = model.decode(&received);
        let errors = model.damage(&(&decoded.code ^ &received)) as u128;
        let report = [
            ("m_axis_tuser", (decoded.status == Status::Uncorrectable).into()),
            ("errors_o", Bits::from_u128(count_width(model.corrects()), errors)),
        ];
        let mut words = framing.outputs(&decoded.data);
        words.iter_mut().for_each(|word| word.extend_from_slice(&report));
        // A block of t words or fewer takes t + 1 clocks.
        let waits = (model.corrects() + 1).saturating_sub(framing.words());
        Consequence { words, delay: self.latency, waits }
    }

    fn latency(&self) -> usize {
        self.latency
    }

    fn passes_ready(&self) -> bool {
        false
    }
}

fn encoder_traffic(driver: &mut Driver, target: &Target) -> Flow {
    let framing = Framing::of(target);
    let (k, stream) = (framing.model.data_width(), &mut StreamDriver::start(driver, 1)?);
    stream.part("all ones, all zeros and a one at each end, back to back", |stream| {
        for data in [Bits::ones(k), Bits::zeros(k), Bits::unit(k, 0), Bits::unit(k, k - 1)] {
            let words = framing.inputs(&data, &mut stream.driver.random);
            stream.send(words)?;
        }
        Ok(())
    })?;
    let make = |random: &mut Random| framing.inputs(&random.bits(k), random);
    let (words, backlog) = (framing.words(), 2 * framing.data_words() + 4);
    stream.exercise(&Frames { noun: "block", make: &make, words, backlog })
}

fn decoder_traffic(driver: &mut Driver, target: &Target) -> Flow {
    let framing = Framing::of(target);
    let (model, words) = (framing.model, framing.words());
    let (width, most) = (model.codeword().symbol_width(), model.corrects() + 2);
    let errors = |weight, random: &mut Random| {
        random.symbols_of_weight(model.code_width() / width, width, weight)
    };
    let damaged = |error: &Bits, random: &mut Random| {
        let received = &model.encode(&random.bits(model.data_width())) ^ error;
        framing.inputs(&random.bits(framing.trail()).joined(&received), random)
    };
    let stream = &mut StreamDriver::start(driver, Decoder::new(framing).latency)?;
    let random = &mut stream.driver.random;
    let by_weight = (0..=most).map(|weight| errors(weight, random)).collect_vec();
    for (name, errors) in [
        (format!("blocks with 0 to {most} errors, back to back"), by_weight),
        (
            "errors at both ends, in the checks, and as if outside the block".to_owned(),
            hard_errors(model, random),
        ),
    ] {
        stream.part(name, |stream| {
            errors.iter().try_for_each(|error| {
                let words = damaged(error, &mut stream.driver.random);
                stream.send(words)
            })
        })?;
    }
    let make = |random: &mut Random| damaged(&errors(random.below(most + 1), random), random);
    stream.exercise(&Frames { noun: "block", make: &make, words, backlog: BACKLOG * words + 16 })
}

/// Errors that random ones would seldom be.
fn hard_errors(model: &BlockModel, random: &mut Random) -> Vec<Bits> {
    let (n, k, r) = (model.code_width(), model.data_width(), model.check_width());
    let (width, t) = (model.codeword().symbol_width(), model.corrects().max(1));
    let mut errors = vec![
        Bits::from_indices(n, n - t * width..n),
        Bits::from_indices(n, 0..t * width),
        // In an extended code, the overall parity bit is the one error too many.
        Bits::from_indices(n, 0..(t + 1) * width),
        Bits::from_indices(n, [0, n - 1]),
        Bits::from_indices(n, [r - 1, r]),
        random.symbols_of_weight(r / width, width, t).resized(n),
        // Only the last syndrome shows this one.
        model.error_with_syndrome(&Bits::unit(r, r - 1)),
    ];
    // A codeword that is moved until a symbol drops off its end looks like one error out there. An
    // overall parity bit must stay behind, and only the model knows whether there is one.
    let [first, last] = [k - 1, 0].map(|bit| model.encode(&Bits::unit(k, bit)));
    for fixed in 0..=usize::from(width == 1) {
        let up = Bits::zeros(fixed + width).joined(&first.slice(fixed..n - width));
        let down = Bits::zeros(fixed).joined(&last.slice(fixed + width..n)).resized(n);
        errors.extend([up, down]);
    }
    errors
}
