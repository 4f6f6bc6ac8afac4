//! The RAM's contract: a read gives the last write, errors are flagged and counted, and the
//! scrubber reaches every word in time.
//!
//! It works from the data that was written and from the code's promise, and decodes nothing. Nor
//! does it predict the scrubber, but learns of its finds from the error log.

use rustc_hash::FxHashMap;

use super::scrubber::Scrubber;
use crate::bits::Bits;
use crate::sim::contract::{Breach, Monitor, Sample};
use crate::sim::model::{BlockModel, Status};
use crate::spec::ram::RamSpec;

const COUNTS: [&str; 2] = ["corrected_count_o", "uncorrectable_count_o"];

#[derive(Clone)]
struct Word {
    data: Bits,
    /// What reading it must report.
    status: Status,
    /// The cycle since which a scrub of it would have shown in the log.
    since: usize,
}

/// What the last edge began.
#[derive(Default)]
enum Access {
    /// The reset ended.
    #[default]
    Waking,
    /// Nothing, or perhaps a scrub.
    Idle,
    /// A write that needs no second cycle, or the second cycle of another access.
    Done,
    Read(usize),
    ByteWrite {
        address: usize,
        data: Bits,
        strobe: Bits,
        inject: Bits,
    },
}

/// What the last cycle may have added to the error log.
#[derive(Clone, Copy, Default)]
enum Entry {
    #[default]
    None,
    Found(usize, Status),
    /// A scrub may have ended. If it mended a word, `ready_o` was low.
    Scrub {
        mended: bool,
    },
}

/// All that a reset clears.
#[derive(Default)]
struct Log {
    counts: [u64; 2],
    address: usize,
    entry: Entry,
    is_cleared: bool,
}

pub struct RamMonitor<'a> {
    code: &'a BlockModel,
    spec: RamSpec,
    now: usize,
    /// Those that were ever written.
    words: FxHashMap<usize, Word>,
    blank: Word,
    /// The last edge's write, which a reset at that edge prevents.
    written: Option<(usize, Word)>,
    access: Access,
    log: Log,
    scrubber: Option<Scrubber>,
    /// Why the manual no longer says what the words hold. Nothing is judged from then on. Only the
    /// traces of a proof come to this.
    lost_track: Option<&'static str>,
}

impl<'a> RamMonitor<'a> {
    pub fn new(code: &'a BlockModel, spec: RamSpec) -> Self {
        Self {
            code,
            spec,
            now: 0,
            words: FxHashMap::default(),
            blank: Word { data: Bits::zeros(code.data_width()), status: Status::Ok, since: 0 },
            written: None,
            access: Access::Waking,
            log: Log::default(),
            scrubber: None,
            lost_track: None,
        }
    }

    fn word(&self, address: usize) -> &Word {
        self.words.get(&address).unwrap_or(&self.blank)
    }

    fn write(&mut self, address: usize, data: Bits, inject: Option<&Bits>) {
        let status = match inject.map_or(0, |flips| self.code.damage(flips)) {
            0 => Status::Ok,
            wrong if wrong <= self.code.corrects() => Status::Corrected,
            wrong if wrong <= self.code.detects() => Status::Uncorrectable,
            _ => {
                self.lost_track = Some("more errors than the code promises to see");
                return;
            }
        };
        self.written = Some((address, Word { data, status, since: self.now }));
    }

    fn check_log(&mut self, sample: &Sample) -> Result<(), Breach> {
        if self.log.is_cleared {
            self.log.counts = [0; 2];
        }
        let found = match self.log.entry {
            Entry::None => None,
            Entry::Found(address, status) => Some((address, status)),
            Entry::Scrub { mended } => self.check_scrub(sample, mended)?,
        };
        if let Some((address, status)) = found.filter(|(_, status)| *status != Status::Ok) {
            let limit = self.count_limit();
            let count = &mut self.log.counts[usize::from(status == Status::Uncorrectable)];
            (*count, self.log.address) = (limit.min(*count + 1), address);
        }
        for (port, count) in COUNTS.into_iter().zip(self.log.counts) {
            sample.expect_number(
                port,
                count,
                "a count must take in each error, and stop at all ones",
            )?;
        }
        let rule = "the error address must be that of the last error";
        sample.expect_number("error_address_o", self.log.address as u64, rule)
    }

    fn count_limit(&self) -> u64 {
        (1 << self.spec.counter_width) - 1
    }

    /// What the scrubber has found, by the log's account.
    fn check_scrub(
        &mut self,
        sample: &Sample,
        mended: bool,
    ) -> Result<Option<(usize, Status)>, Breach> {
        let (address, now) = (sample.number("error_address_o")? as usize, self.now);
        let is_news =
            address != self.log.address || sample.number(COUNTS[1])? != self.log.counts[1];
        let Some(mut scrubber) = self.scrubber else { return Ok(None) };
        let breach = |address: usize, rule| sample.breach("error_address_o", address as u64, rule);
        let mut found = None;
        if mended || is_news {
            let status = if mended { Status::Corrected } else { Status::Uncorrectable };
            if self.word(address).status != status {
                let rule = format!("the scrubber reported word {address}, which has no such error");
                return Err(breach(self.log.address, rule));
            }
            scrubber.found(address, now).map_err(|rule| breach(self.log.address, rule))?;
            self.words.entry(address).and_modify(|word| {
                word.status = if mended { Status::Ok } else { status };
            });
            found = Some((address, status));
        } else {
            // With its count full, finding the last error again would change nothing.
            if self.log.counts[1] == self.count_limit() {
                let word = self.words.get_mut(&address);
                word.into_iter()
                    .filter(|word| word.status == Status::Uncorrectable)
                    .for_each(|word| word.since = now);
            }
            if let Some((address, earliest)) = scrubber.idled() {
                let word = self.word(address);
                if word.status != Status::Ok && word.since < earliest {
                    let rule = format!("the scrubber did not reach word {address} in time");
                    return Err(breach(address, rule));
                }
            }
        }
        self.scrubber = Some(scrubber);
        Ok(found)
    }

    /// Judges the answer to the last edge's access. Returns whether the RAM is ready.
    fn check_access(&mut self, sample: &Sample) -> Result<bool, Breach> {
        let access = std::mem::take(&mut self.access);
        let rule = "a read must be answered in the next cycle, and nothing else";
        sample.expect_number("valid_o", matches!(access, Access::Read(_)), rule)?;
        let (mut status, mut entry) = (Status::Ok, Entry::None);
        let is_ready = match access {
            Access::Waking => false,
            Access::Idle if self.scrubber.is_some() => {
                let is_ready = sample.level("ready_o")?;
                entry = Entry::Scrub { mended: !is_ready };
                is_ready
            }
            Access::Idle | Access::Done => true,
            Access::Read(address) => {
                let word = self.word(address);
                (status, entry) = (word.status, Entry::Found(address, word.status));
                if status != Status::Uncorrectable {
                    sample.expect("data_o", &word.data, "a read must give the last write")?;
                }
                let mends = self.spec.write_back && status == Status::Corrected;
                if mends {
                    self.write(address, word.data.clone(), None);
                }
                !mends
            }
            Access::ByteWrite { address, data, strobe, inject } => {
                let mut word = self.word(address).clone();
                (status, entry) = (word.status, Entry::Found(address, word.status));
                for bit in strobe.indices().flat_map(|byte| 8 * byte..8 * byte + 8) {
                    word.data.set(bit, data.get(bit));
                }
                if status != Status::Uncorrectable {
                    self.write(address, word.data, Some(&inject));
                }
                false
            }
        };
        self.log.entry = entry;
        let rule = "the flags must give the state of the word that was asked for";
        sample.expect_number("corrected_o", status == Status::Corrected, rule)?;
        sample.expect_number("uncorrectable_o", status == Status::Uncorrectable, rule)?;
        let rule =
            "ready_o must be low for a cycle after a reset, a byte write or a mend, and only then";
        sample.expect_number("ready_o", is_ready, rule)?;
        Ok(is_ready)
    }

    fn take_request(&mut self, sample: &Sample) -> Access {
        let address = sample.input("address_i").low_u128() as usize;
        if !sample.is_high("write_i") {
            return Access::Read(address);
        }
        if address >= self.spec.depth {
            return Access::Done;
        }
        let (data, inject) = (sample.input("data_i").clone(), sample.input("inject_i"));
        let strobe = self.spec.byte_writes.then(|| sample.input("strobe_i"));
        if let Some(strobe) = strobe.filter(|bytes| bytes.weight() < bytes.width()) {
            return Access::ByteWrite {
                address,
                data,
                strobe: strobe.clone(),
                inject: inject.clone(),
            };
        }
        self.write(address, data, Some(inject));
        Access::Done
    }
}

impl Monitor for RamMonitor<'_> {
    fn cycle(&mut self, sample: &Sample) -> Result<(), Breach> {
        if self.lost_track.is_some() {
            return Ok(());
        }
        self.now += 1;
        // The log tells of words as they were before the last edge.
        self.check_log(sample)?;
        self.words.extend(self.written.take());
        self.log.is_cleared = sample.is_high("clear_i");
        self.access = match (self.check_access(sample)?, sample.is_high("request_i")) {
            (true, true) => self.take_request(sample),
            (true, false) => Access::Idle,
            (false, _) => Access::Done,
        };
        Ok(())
    }

    fn reset(&mut self, at_edge: bool) {
        if !at_edge && matches!(self.log.entry, Entry::Scrub { mended: true }) {
            self.lost_track = Some("a reset that hid which word was scrubbed");
        }
        self.words.extend(self.written.take().filter(|_| !at_edge));
        (self.access, self.log) = Default::default();
        let restarted = |interval| Scrubber::new(self.spec.depth, interval, self.now);
        self.scrubber = self.spec.scrub_interval.map(restarted);
    }

    fn unreached(&self) -> Vec<String> {
        self.lost_track.iter().map(|cause| format!("any check after {cause}")).collect()
    }
}
