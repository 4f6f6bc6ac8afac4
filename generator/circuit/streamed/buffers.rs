//! The decoder's two RAMs: one for the data words, and one for their errors.

use super::framing::Shape;
use super::search::Correction;
use super::solver::Folding;
use super::stages::Stages;
use crate::ir::{Domain, HIGH, Memory, Module, Signal, Type, when};

/// The FIFO in which data words wait for their verdict.
pub struct Fifo {
    pub data: Signal,
    pub push: Signal,
    pub pop: Signal,
    /// The FIFO drives it. There must be no `push` without it.
    pub has_space: Signal,
}

impl Fifo {
    /// Returns the word last popped.
    pub fn build(self, m: &mut Module, shape: &Shape, stages: Stages, sync: &Domain) -> Signal {
        /// A word waits a block's time for each stage before the output, and a few clocks.
        const SPARE: usize = 8;
        let blocks = 2 + if shape.mends > 0 { Folding::of(shape).solvers } else { 1 };
        let depth = (blocks * shape.data_words + SPARE + stages.0).next_power_of_two();

        m.section(match stages.any() {
            true => "The data waits in a FIFO. Whether that has space is worked out a clock ahead.",
            false => "The data waits in a FIFO.",
        });
        let back = m.signal("back", Type::up_to(depth - 1));
        let front = m.signal("front", back.ty);
        let behind = m.signal("behind", back.ty);
        if stages.any() {
            let Self { push, pop, has_space, .. } = self;
            let further = m.signal("two_behind", back.ty);
            m.update(&sync.when(push), behind.takes(further).reset_to(1));
            m.update(&sync.when(push), further.takes(further + 1).reset_to(2));
            let keeps_space = push.choose(further.is_not(front), back.is_not(front));
            m.update(&sync.when(push ^ pop), has_space.takes(keeps_space).reset_to(HIGH));
        } else {
            m.assign(behind, back + 1);
            m.assign(self.has_space, behind.is_not(front));
        }
        m.update(sync, when(self.push, back.takes(behind)));
        m.update(sync, when(self.pop, front.takes(front + 1)));
        let received = m.signal("received", self.data.ty);
        m.memory(
            Memory::new("data_ram", depth, received.ty)
                .write(&sync.when(self.push), back, self.data)
                .read(&sync.when(self.pop), front, received),
        );
        received
    }
}

/// Two banks, each with the errors of one block.
pub struct ErrorBanks {
    pub correction: Correction,
    /// The banks change places.
    pub swap: Signal,
    /// The output fetches the error of word number `index`.
    pub fetches: Signal,
    pub index: Signal,
}

impl ErrorBanks {
    /// Returns the error last fetched.
    pub fn build(self, m: &mut Module, shape: &Shape, sync: &Domain) -> Signal {
        let Self { correction: found, swap, fetches, index } = self;
        m.section(
            "The search fills one bank with errors while the output reads the other. They are \
             applied only on success.",
        );
        let bank = m.bit("bank");
        m.update(sync, when(swap, bank.takes(!bank)));
        let fills = found.is_valid & shape.is_data(found.index);
        let fill_address =
            m.define("fill_address", found.index.gather(0..index.width()).joined(bank));
        let read_address = m.define("read_address", index.joined(!bank));
        let flips = m.signal("flips", found.flips.ty);
        m.memory(
            Memory::new("error_ram", 2 << index.width(), flips.ty)
                .write(&sync.when(fills), fill_address, found.flips)
                .read(&sync.when(fetches), read_address, flips),
        );
        flips
    }
}
