//! The RTL against a plain record of what was written, with no model of the code or the RAM.

use eccrtl::Bits;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::FULL;
use crate::support::simulate::{Port, simulate};
use crate::support::{design, seeded};

const INPUTS: [Port; 9] = [
    ("clk_i", 0),
    ("rst_i", 0),
    ("clear_i", 0),
    ("request_i", 0),
    ("write_i", 0),
    ("address_i", 4),
    ("data_i", 16),
    ("strobe_i", 2),
    ("inject_i", 22),
];
const OUTPUTS: [Port; 5] =
    [("ready_o", 0), ("valid_o", 0), ("data_o", 16), ("corrected_o", 0), ("uncorrectable_o", 0)];
const DEPTH: usize = 12;

#[derive(Clone, Copy, Debug)]
enum Request {
    Idle,
    Read(usize),
    Write { address: usize, data: u16, bytes: u8, flips: u32 },
}

#[derive(Debug)]
struct Reply {
    was_taken: bool,
    data: Option<u16>,
    corrected: bool,
    uncorrectable: bool,
}

/// Offers each request for one cycle.
fn play(requests: &[Request]) -> Vec<Reply> {
    let cycle = |reset: u32, request: Request| {
        let rest = match request {
            Request::Idle => [0; 6],
            Request::Read(address) => [1, 0, address as u32, 0, 0, 0],
            Request::Write { address, data, bytes, flips } => {
                [1, 1, address as u32, data.into(), bytes.into(), flips]
            }
        };
        [0, 1].map(|clock| {
            let values = [clock, reset, 0].into_iter().chain(rest).zip(INPUTS);
            values.map(|(value, port)| Bits::from_u128(port.1.max(1), value.into())).collect()
        })
    };
    // The first read gives `data_o` a known value.
    let opening = [cycle(1, Request::Idle), cycle(0, Request::Read(0)), cycle(0, Request::Read(0))];
    let cycles = opening.into_iter().chain(requests.iter().map(|&request| cycle(0, request)));
    let steps: Vec<Vec<Bits>> = cycles.flatten().collect();
    let outputs = simulate(&design(FULL), "ram", &INPUTS, &OUTPUTS, &steps);
    let reply = |pair: &[Vec<Bits>]| Reply {
        was_taken: pair[0][0].get(0),
        data: pair[1][1].get(0).then(|| pair[1][2].low_u128() as u16),
        corrected: pair[1][3].get(0),
        uncorrectable: pair[1][4].get(0),
    };
    outputs[6..].chunks(2).map(reply).collect()
}

fn write(address: usize, data: u16, bytes: u8, flips: u32) -> Request {
    Request::Write { address, data, bytes, flips }
}

#[test]
fn random_traffic_corrupts_nothing_silently() {
    let flips = prop::collection::vec(0..22_u32, 0..=2)
        .prop_map(|bits| bits.iter().fold(0, |mask, bit| mask | 1 << bit));
    let address = || prop_oneof![0..2_usize, 0..16_usize];
    let request = prop_oneof![
        Just(Request::Idle),
        address().prop_map(Request::Read),
        (address(), any::<u16>(), 0..6_u8, flips).prop_map(|(address, data, bytes, flips)| {
            write(address, data, bytes.min(3), flips)
        }),
    ];
    let traffic = prop::collection::vec(request, 2000);
    let requests = traffic.new_tree(&mut TestRunner::new(seeded(1))).unwrap().current();

    // `None` is a word with two flips.
    let mut board = [Some(0_u16); 16];
    let (mut corrections, mut losses) = (0, 0);
    for (cycle, (&request, reply)) in requests.iter().zip(play(&requests)).enumerate() {
        match request {
            Request::Read(address) if reply.was_taken => {
                let data = reply.data.expect("a read is answered");
                assert_eq!((!reply.uncorrectable).then_some(data), board[address], "cycle {cycle}");
                corrections += usize::from(reply.corrected);
                losses += usize::from(reply.uncorrectable);
            }
            Request::Write { address, data, bytes, flips }
                if reply.was_taken && address < DEPTH =>
            {
                let mask = [0, 0xff, 0xff00, 0xffff][usize::from(bytes)];
                let old = if bytes == 3 { Some(0) } else { board[address] };
                assert_eq!(reply.uncorrectable, old.is_none(), "cycle {cycle}");
                let new = old.map(|old| old & !mask | data & mask);
                board[address] = new.filter(|_| flips.count_ones() < 2);
            }
            _ => assert!(reply.data.is_none() && !reply.uncorrectable, "cycle {cycle}"),
        }
    }
    assert!(corrections > 20 && losses > 20, "{corrections} and {losses}");
}

#[test]
fn a_double_error_outlives_a_byte_write() {
    let replies =
        play(&[write(5, 0x1234, 3, 0x0300), write(5, 0xab, 1, 0), Request::Idle, Request::Read(5)]);
    assert!(replies[1].was_taken && replies[1].uncorrectable, "{replies:?}");
    assert!(replies[3].data.is_some() && replies[3].uncorrectable, "{replies:?}");
}

#[test]
fn the_scrubber_mends_every_word_and_clean_traffic_never_waits() {
    let writes = (0..DEPTH).map(|address| write(address, address as u16, 3, 1 << address));
    let idles = [Request::Idle; 3 * (DEPTH + 2)];
    let replies =
        play(&writes.chain(idles).chain((0..DEPTH).map(Request::Read)).collect::<Vec<_>>());
    assert!(replies[..DEPTH].iter().all(|reply| reply.was_taken));
    for (address, reply) in replies[DEPTH + idles.len()..].iter().enumerate() {
        assert_eq!((reply.data, reply.corrected), (Some(address as u16), false));
    }
}
