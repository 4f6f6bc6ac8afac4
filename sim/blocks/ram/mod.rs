//! The ECC RAM.

mod monitor;
mod scrubber;
mod traffic;

use self::monitor::RamMonitor;
use self::traffic::Client;
use super::kind::{Clocked, Contract, Kind, Ports, Proof, Target, block_code, block_model};
use crate::design::Design;
use crate::sim::contract::{Driver, Flow};
use crate::sim::interface::Pin;
use crate::spec::ram::RamSpec;

pub const NAME: &str = "ram";

pub const KIND: Kind = Kind {
    name: NAME,
    ports,
    contract: Contract::Handshake {
        traffic,
        monitor: |target| Box::new(RamMonitor::new(block_model(target.model), spec_of(target))),
    },
    proof: |_, _| Proof::Clocked(Clocked::Ram),
};

fn ports(design: &Design) -> Option<Ports> {
    let (code, ram) = (block_code(design)?, design.spec.ram?);
    let address_width = address_width(ram);
    let [data_i, data_o] = Pin::pair("data", design.data_width());
    let mut inputs = ["request_i", "write_i"].map(Pin::wire).to_vec();
    inputs.extend([Pin::vector("address_i", address_width), data_i]);
    inputs.extend(ram.byte_writes.then(|| Pin::vector("strobe_i", design.data_width() / 8)));
    inputs.extend([
        Pin::vector("inject_i", code.code_width() * code.lanes.count()),
        Pin::wire("clear_i"),
    ]);
    let outputs = vec![
        Pin::wire("ready_o"),
        Pin::wire("valid_o"),
        data_o,
        Pin::wire("corrected_o"),
        Pin::wire("uncorrectable_o"),
        Pin::vector("corrected_count_o", ram.counter_width),
        Pin::vector("uncorrectable_count_o", ram.counter_width),
        Pin::vector("error_address_o", address_width),
    ];
    Some(Ports::clocked(design, inputs, outputs))
}

fn address_width(ram: RamSpec) -> usize {
    ram.depth.max(2).next_power_of_two().ilog2() as usize
}

fn spec_of(target: &Target) -> RamSpec {
    target.design.spec.ram.expect("only a spec with a RAM has one")
}

fn traffic(driver: &mut Driver, target: &Target) -> Flow {
    let (code, ram) = (block_model(target.model), spec_of(target));
    Client { driver, code, ram, address_width: address_width(ram) }.run()
}
