//! A CRC's stream blocks: `append` adds the CRC to each frame, and `check` strips and judges it.

use std::collections::VecDeque;

use super::kind::{Clocked, Contract, Kind, Ports, Proof, Target, crc_model};
use crate::bits::Bits;
use crate::code::Code;
use crate::design::Design;
use crate::random::Random;
use crate::sim::contract::stream_driver::{Frames, StreamDriver};
use crate::sim::contract::stream_monitor::{Consequence, Scoreboard, StreamMonitor};
use crate::sim::contract::{Driver, Flow, Sample, Values};
use crate::sim::interface::Pin;
use crate::sim::model::CrcModel;
use crate::spec::Extra;
use crate::text::grouped;

pub const APPEND: Kind = Kind {
    name: "append",
    ports: append_ports,
    contract: Contract::Handshake {
        traffic,
        monitor: |target| Box::new(StreamMonitor::new(Append(Intake::new(target)))),
    },
    proof: |_, _| Proof::Clocked(Clocked::Append),
};

pub const CHECK: Kind = Kind {
    name: "check",
    ports: check_ports,
    contract: Contract::Handshake {
        traffic,
        monitor: |target| Box::new(StreamMonitor::new(Check::new(target))),
    },
    proof: |_, _| Proof::Clocked(Clocked::Check),
};

/// Ethernet's shortest, longest and jumbo frames, and lengths just past a count of 8 and 16 bits.
const LONG_FRAMES: [usize; 5] = [64, 261, 1518, 9018, 65_541];

fn append_ports(design: &Design) -> Option<Ports> {
    let is_wanted =
        matches!(design.code, Code::Crc(_)) && design.spec.extras.contains(&Extra::Stream);
    let lanes = design.data_width() / 8;
    let [inputs, outputs] = [("s", "m"), ("m", "s")].map(|(side, other)| {
        vec![
            Pin::vector(&format!("{side}_axis_tdata"), 8 * lanes),
            Pin::vector(&format!("{side}_axis_tkeep"), lanes),
            Pin::wire(&format!("{side}_axis_tvalid")),
            Pin::wire(&format!("{side}_axis_tlast")),
            Pin::wire(&format!("{other}_axis_tready")),
        ]
    });
    is_wanted.then(|| Ports::clocked(design, inputs, outputs))
}

fn check_ports(design: &Design) -> Option<Ports> {
    let mut ports = append_ports(design)?;
    ports.outputs.push(Pin::wire("m_axis_tuser"));
    Some(ports)
}

/// The frame that is coming in.
#[derive(Clone)]
struct Intake<'a> {
    crc: &'a CrcModel,
    lanes: usize,
    /// The clocks from a word's entry until it leaves `append`.
    delay: usize,
    frame: Vec<u8>,
}

impl<'a> Intake<'a> {
    fn new(target: &Target<'a>) -> Self {
        let (crc, delay) = (crc_model(target.model), target.design.spec.timing.latency + 1);
        Self { crc, lanes: crc.data_width() / 8, delay, frame: Vec::new() }
    }

    /// Adds the word on the input, and returns the frame if that ends it.
    fn take(&mut self, sample: &Sample) -> Option<Vec<u8>> {
        let bytes = sample.input("s_axis_tdata").symbols(8);
        self.frame.extend(sample.input("s_axis_tkeep").indices().map(|lane| bytes[lane] as u8));
        sample.is_high("s_axis_tlast").then(|| std::mem::take(&mut self.frame))
    }
}

/// A word on the output, with that many `bytes`.
fn output(data: Bits, bytes: usize, is_last: bool) -> Values {
    let keep = Bits::from_indices(data.width() / 8, 0..bytes);
    vec![("m_axis_tdata", data), ("m_axis_tkeep", keep), ("m_axis_tlast", is_last.into())]
}

fn word_of(bytes: &[u8]) -> Bits {
    Bits::from_symbols(8, bytes.iter().map(|&byte| byte.into()))
}

#[derive(Clone)]
struct Append<'a>(Intake<'a>);

impl Scoreboard for Append<'_> {
    fn take(&mut self, sample: &Sample) -> Consequence {
        let Intake { crc, lanes, delay, .. } = self.0;
        let sent = self.0.frame.len();
        let words: Vec<_> = match self.0.take(sample) {
            None => vec![output(sample.input("s_axis_tdata").clone(), lanes, false)],
            Some(frame) => {
                let rest = &crc.with_trailer(&frame)[sent..];
                let word = |(bytes, number): (&[u8], usize)| {
                    let is_last = number * lanes >= rest.len();
                    output(word_of(bytes).resized(8 * lanes), bytes.len(), is_last)
                };
                rest.chunks(lanes).zip(1..).map(word).collect()
            }
        };
        // The input waits only while CRC bytes take words of their own.
        Consequence { waits: words.len() - 1, words, delay }
    }

    fn latency(&self) -> usize {
        self.0.delay
    }

    fn passes_ready(&self) -> bool {
        true
    }
}

#[derive(Clone)]
struct Check<'a> {
    intake: Intake<'a>,
    /// How many words the manual says are held back, since they may turn out to be the CRC.
    holds: usize,
    held: VecDeque<Bits>,
}

impl<'a> Check<'a> {
    fn new(target: &Target<'a>) -> Self {
        let intake = Intake::new(target);
        let holds = intake.crc.width() / intake.crc.data_width() + 1;
        Self { intake, holds, held: VecDeque::new() }
    }
}

impl Scoreboard for Check<'_> {
    fn take(&mut self, sample: &Sample) -> Consequence {
        let Intake { crc, lanes, delay, .. } = self.intake;
        let sent = self.intake.frame.len() - self.held.len() * lanes;
        self.held.push_back(sample.input("s_axis_tdata").clone());
        let delay = delay + self.holds + 1 - self.held.len();
        let flagged = |mut word: Values, is_bad: bool| {
            word.push(("m_axis_tuser", is_bad.into()));
            word
        };
        let Some(frame) = self.intake.take(sample) else {
            let freed = self.held.drain(..self.held.len().saturating_sub(self.holds));
            let words = freed.map(|data| flagged(output(data, lanes, false), false)).collect();
            return Consequence { words, delay, waits: 0 };
        };
        let payload = &frame[..frame.len().saturating_sub(crc.width() / 8)];
        let is_bad = payload.is_empty() || crc.with_trailer(payload) != frame;
        let word = |(data, start): (Bits, usize)| {
            let left = payload.len() - start;
            flagged(output(data, left.min(lanes), left <= lanes), left <= lanes && is_bad)
        };
        let starts = (sent..payload.len().max(1)).step_by(lanes);
        Consequence { words: self.held.drain(..).zip(starts).map(word).collect(), delay, waits: 0 }
    }

    fn latency(&self) -> usize {
        self.intake.delay + self.holds
    }

    fn passes_ready(&self) -> bool {
        true
    }
}

/// Both blocks get the same frames, most of which end in their CRC.
fn traffic(driver: &mut Driver, target: &Target) -> Flow {
    let crc = crc_model(target.model);
    let (lanes, crc_bytes, budget) = (crc.data_width() / 8, crc.width() / 8, driver.budget);
    let (short, latency) = (2 * (lanes + crc_bytes) + 1, Check::new(target).latency());
    let stream = &mut StreamDriver::start(driver, latency)?;
    let send = |stream: &mut StreamDriver, length, wrong_bit, ends_empty| {
        let words = frame(crc, length, wrong_bit, ends_empty, &mut stream.driver.random);
        stream.send(words)
    };

    for (pauses, pace) in [([0, 0], "back to back"), ([4, 4], "with pauses on both sides")] {
        stream.pauses = pauses;
        stream.part(format!("frames of 0 to {short} bytes, {pace}"), |stream| {
            for length in 0..=short {
                send(stream, length, None, false)?;
                if length > 0 && length.is_multiple_of(lanes) {
                    send(stream, length, None, true)?;
                }
            }
            Ok(())
        })?;
    }

    stream.pauses = [0, 2];
    stream.part("a frame with each bit of its CRC wrong", |stream| {
        (0..crc.width()).try_for_each(|bit| {
            let payload = 1 + bit % lanes;
            send(stream, payload + crc_bytes, Some(8 * payload + bit), false)
        })
    })?;

    let fits = |length: &usize| length / lanes <= budget / 3;
    let (lengths, too_long): (Vec<_>, Vec<_>) = LONG_FRAMES.into_iter().partition(fits);
    if let Some(&longest) = lengths.last() {
        stream.part(
            format!("good and bad frames of up to {} bytes", grouped(longest)),
            |stream| {
                for &length in &lengths {
                    send(stream, length, None, false)?;
                    send(stream, length, Some(0), false)?;
                }
                Ok(())
            },
        )?;
    }
    if let Some(&length) = too_long.first() {
        stream.driver.omit(format!("frames of {} bytes or more", grouped(length)))?;
    }

    let make = |random: &mut Random| {
        let longest = if random.one_in(16) { short + 80 * lanes } else { short };
        let length = random.below(longest + 1);
        let wrong_bit = (length > 0 && random.one_in(3)).then(|| random.below(8 * length));
        frame(crc, length, wrong_bit, random.one_in(2), random)
    };
    let (words, backlog) = (short / lanes / 2 + 4, 2 * (latency + crc_bytes.div_ceil(lanes)) + 8);
    stream.exercise(&Frames { noun: "frame", make: &make, words, backlog })
}

/// Random bytes, which end in their CRC if there is room for it, as words with noise in the null
/// lanes. A frame that fills its words may end in an empty one.
fn frame(
    crc: &CrcModel,
    length: usize,
    wrong_bit: Option<usize>,
    ends_empty: bool,
    random: &mut Random,
) -> Vec<Values> {
    let lanes = crc.data_width() / 8;
    let count = if ends_empty { length / lanes + 1 } else { length.div_ceil(lanes).max(1) };
    let mut bytes: Vec<u8> = (0..count * lanes).map(|_| random.next_u64() as u8).collect();
    if let Some(payload) = length.checked_sub(crc.width() / 8) {
        let checked = crc.with_trailer(&bytes[..payload]);
        bytes[..length].copy_from_slice(&checked);
    }
    if let Some(bit) = wrong_bit {
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
    let word = |(index, bytes): (usize, &[u8])| {
        vec![
            ("s_axis_tdata", word_of(bytes)),
            ("s_axis_tkeep", Bits::from_indices(lanes, 0..lanes.min(length - index * lanes))),
            ("s_axis_tlast", (index + 1 == count).into()),
        ]
    };
    bytes.chunks(lanes).enumerate().map(word).collect()
}
