//! The RAM's ports, and the comment above them.

use crate::circuit::clocking::Clocking;
use crate::ir::{Module, Signal, Type};
use crate::spec::ResetStyle;
use crate::spec::ram::RamSpec;
use crate::text::count;

pub struct Ports {
    pub clocking: Clocking,
    pub request: Signal,
    pub write: Signal,
    pub address: Signal,
    pub data_in: Signal,
    pub strobe: Option<Signal>,
    pub inject: Signal,
    pub clear: Signal,
    pub ready: Signal,
    pub valid: Signal,
    pub data_out: Signal,
    pub corrected: Signal,
    pub uncorrectable: Signal,
    pub corrected_count: Signal,
    pub uncorrectable_count: Signal,
    pub error_address: Signal,
}

impl Ports {
    pub fn declare(
        module: &mut Module,
        ram: RamSpec,
        reset: ResetStyle,
        data: Type,
        code: Type,
    ) -> Self {
        let (address, count) = (Type::up_to(ram.depth - 1), Type::Vector(ram.counter_width));
        let bytes = Type::Vector(data.width() / 8);
        Self {
            clocking: Clocking::declare(module, reset),
            request: module.input("request_i", Type::Bit, "read or write a word"),
            write: module.input("write_i", Type::Bit, "the request is a write"),
            address: module.input("address_i", address, "which word"),
            data_in: module.input("data_i", data, "data to write"),
            strobe: ram.byte_writes.then(|| module.input("strobe_i", bytes, "bytes to write")),
            inject: module.input("inject_i", code, "code bits that a write flips; 0 in use"),
            clear: module.input("clear_i", Type::Bit, "restart both counts"),
            ready: module.output("ready_o", Type::Bit, "a request is taken at this edge"),
            valid: module.output("valid_o", Type::Bit, "data_o answers the last edge's read"),
            data_out: module.output("data_o", data, "data read"),
            corrected: module.output("corrected_o", Type::Bit, "the request's word was corrected"),
            uncorrectable: module.output(
                "uncorrectable_o",
                Type::Bit,
                "the request's word is lost",
            ),
            corrected_count: module.output("corrected_count_o", count, "stops at all ones"),
            uncorrectable_count: module.output("uncorrectable_count_o", count, "stops at all ones"),
            error_address: module.output("error_address_o", address, "where the last error was"),
        }
    }
}

pub fn explain(module: &mut Module, ram: RamSpec) {
    module.explain(
        "A request is taken at a rising edge at which request_i and ready_o are high. A read is \
         answered in the next cycle. Every word starts as the codeword of 0, or as IMAGE has it \
         (see `eccrtl image`). A reset drops any request under way and keeps the words.",
    );
    if ram.byte_writes {
        module.explain(
            "A write of only some bytes reads the word first, and ready_o is low for the next \
             cycle. If that word is uncorrectable, uncorrectable_o rises and nothing is written.",
        );
    }
    if ram.write_back {
        module.explain("A read that corrects a word mends it, and ready_o is low for that cycle.");
    }
    if let Some(interval) = ram.scrub_interval {
        module.explain(&format!(
            "The words are scrubbed in turn, at most one every {}, in cycles without a request. \
             What a scrub finds is counted, but raises no flag.",
            count(interval, "clock")
        ));
    }
}
