//! The RAM, edge by edge.

use rustc_hash::FxHashMap;

use super::{BlockModel, Decoded, Levels, Machine, Status};
use crate::bits::Bits;
use crate::spec::ram::RamSpec;

/// Why a word was fetched.
enum Purpose {
    Read,
    Scrub,
    /// With the inputs of that request.
    Merge(Levels),
}

/// What the last edge began.
#[derive(Default)]
enum Pending {
    #[default]
    Nothing,
    /// A read beyond the last word.
    Miss,
    Fetch(Purpose, usize, Decoded),
}

/// All that a reset clears.
#[derive(Default)]
struct Control {
    is_awake: bool,
    pending: Pending,
    since_scrub: usize,
    next_scrub: usize,
    corrected: u64,
    uncorrectable: u64,
    error_address: usize,
}

pub struct RamModel<'a> {
    code: &'a BlockModel,
    spec: RamSpec,
    reset_is_asynchronous: bool,
    /// The words that were ever written.
    words: FxHashMap<usize, Bits>,
    /// The last edge's write, which a synchronous reset at that edge prevents.
    written: Option<(usize, Bits)>,
    control: Control,
}

impl<'a> RamModel<'a> {
    pub fn new(code: &'a BlockModel, spec: RamSpec, reset_is_asynchronous: bool) -> Self {
        let (words, control) = Default::default();
        Self { code, spec, reset_is_asynchronous, words, written: None, control }
    }

    fn fetch(&self, purpose: Purpose, address: usize) -> Pending {
        let empty = || self.code.encode(&Bits::zeros(self.code.data_width()));
        let word = self.words.get(&address).cloned().unwrap_or_else(empty);
        Pending::Fetch(purpose, address, self.code.decode(&word))
    }

    fn is_ready(&self) -> bool {
        match &self.control.pending {
            Pending::Fetch(Purpose::Merge(_), ..) => false,
            Pending::Fetch(Purpose::Read, ..) if !self.spec.write_back => true,
            Pending::Fetch(_, _, found) => found.status != Status::Corrected,
            Pending::Nothing | Pending::Miss => self.control.is_awake,
        }
    }

    /// Logs the fetched word's errors, and rewrites it if that is due.
    fn finish(&mut self) {
        let is_rewriting = !self.is_ready();
        let control = &mut self.control;
        let Pending::Fetch(purpose, address, found) = std::mem::take(&mut control.pending) else {
            return;
        };
        if found.status != Status::Ok {
            let is_lost = found.status == Status::Uncorrectable;
            let count = if is_lost { &mut control.uncorrectable } else { &mut control.corrected };
            *count = (*count + 1).min((1 << self.spec.counter_width) - 1);
            control.error_address = address;
        }
        if !is_rewriting || found.status == Status::Uncorrectable {
            return;
        }
        let Purpose::Merge(request) = purpose else {
            self.written = Some((address, self.code.encode(&found.data)));
            return;
        };
        let mut data = found.data;
        for bit in request.word("strobe_i").indices().flat_map(|byte| 8 * byte..8 * byte + 8) {
            data.set(bit, request.word("data_i").get(bit));
        }
        self.store(address, &data, &request);
    }

    fn store(&mut self, address: usize, data: &Bits, request: &Levels) {
        self.written = Some((address, &self.code.encode(data) ^ request.word("inject_i")));
    }

    fn take(&mut self, request: &Levels) {
        let address = request.word("address_i").low_u128() as usize;
        let is_partial =
            request.get("strobe_i").is_some_and(|bytes| bytes.weight() < bytes.width());
        self.control.pending = match (request.is_high("write_i"), address < self.spec.depth) {
            (false, true) => self.fetch(Purpose::Read, address),
            (false, false) => Pending::Miss,
            (true, true) if is_partial => self.fetch(Purpose::Merge(request.clone()), address),
            (true, true) => {
                self.store(address, request.word("data_i"), request);
                Pending::Nothing
            }
            (true, false) => Pending::Nothing,
        };
    }

    pub fn address_width(&self) -> usize {
        (1..).find(|width| self.spec.depth <= 1 << width).unwrap_or_default()
    }
}

impl Machine for RamModel<'_> {
    fn outputs(&self, _inputs: &Levels) -> Levels {
        let control = &self.control;
        let (answer, status) = match &control.pending {
            Pending::Miss => (Some(Bits::zeros(self.code.data_width())), Status::Ok),
            Pending::Fetch(Purpose::Read, _, found) => (Some(found.data.clone()), found.status),
            Pending::Fetch(Purpose::Merge(_), _, found) => (None, found.status),
            Pending::Fetch(Purpose::Scrub, ..) | Pending::Nothing => (None, Status::Ok),
        };
        let count = |count: u64| Bits::from_u128(self.spec.counter_width, count.into());
        let address = Bits::from_u128(self.address_width(), control.error_address as u128);
        let levels = Levels::new()
            .with("ready_o", self.is_ready())
            .with("valid_o", answer.is_some())
            .with("corrected_o", status == Status::Corrected)
            .with("uncorrectable_o", status == Status::Uncorrectable)
            .with("corrected_count_o", count(control.corrected))
            .with("uncorrectable_count_o", count(control.uncorrectable))
            .with("error_address_o", address);
        match answer {
            Some(data) if status != Status::Uncorrectable => levels.with("data_o", data),
            _ => levels,
        }
    }

    fn clock(&mut self, inputs: &Levels) {
        self.words.extend(self.written.take());
        let is_ready = self.is_ready();
        if inputs.is_high("clear_i") {
            (self.control.corrected, self.control.uncorrectable) = (0, 0);
        }
        self.finish();
        self.control.since_scrub += 1;
        let is_due = self.spec.scrub_interval.is_some_and(|wait| self.control.since_scrub >= wait);
        if is_ready && inputs.is_high("request_i") {
            self.take(inputs);
        } else if is_ready && is_due {
            let address = self.control.next_scrub;
            self.control.pending = self.fetch(Purpose::Scrub, address);
            self.control.next_scrub = (address + 1) % self.spec.depth;
            self.control.since_scrub = 0;
        }
        self.control.is_awake = true;
    }

    fn reset(&mut self) {
        if !self.reset_is_asynchronous {
            self.written = None;
        }
        self.control = Control::default();
    }
}
