//! A student at a serial terminal, with the iCEBreaker.

use std::ops::Range;

use eccrtl::Language;
use itertools::Itertools;

use super::desk::{Desk, Trace, Written, clocked_at};
use super::{EDAC, LINK};

const CLOCKS_PER_BIT: usize = 8;
const RX: &str = "6";
const TX: &str = "9";
const RED: &str = "11";
const GREEN: &str = "37";

fn send(desk: &mut Desk, text: &str) {
    for byte in text.bytes() {
        for bit in 0..10 {
            desk.set(RX, (u32::from(byte) << 1 | 1 << 9) >> bit & 1 == 1);
            desk.wait(CLOCKS_PER_BIT);
        }
    }
}

fn heard(trace: &Trace, clocks: Range<usize>) -> String {
    let (mut text, mut clock) = (String::new(), clocks.start);
    while let Some(start) = (clock..clocks.end).find(|&clock| !trace.level(TX, clock)) {
        let middle = |bit: usize| start + bit * CLOCKS_PER_BIT + CLOCKS_PER_BIT / 2;
        let byte = (0..8).map(|bit| u8::from(trace.level(TX, middle(bit + 1))) << bit).sum::<u8>();
        text.push(byte.into());
        clock = middle(9);
        assert!(trace.level(TX, clock), "no stop bit after {text:?}");
    }
    text
}

/// Each turn has the keys, the end of what comes back, and the lamps that are then lit.
fn converse(keys: &str, languages: &[Language], turns: &[(&str, &str, &[&str])]) {
    let board = clocked_at("icebreaker", 115_200 * CLOCKS_PER_BIT);
    let mut desk = Desk::new(Written::new(keys, &board, ""), "35");
    // A glitch, which must not swallow the first key.
    for (level, clocks) in [(true, 5), (false, 1), (true, 20)] {
        desk.set(RX, level);
        desk.wait(clocks);
    }
    let mut take_turn = |keys| {
        let start = desk.now;
        send(&mut desk, keys);
        start..desk.wait(220 * 10 * CLOCKS_PER_BIT).end
    };
    let times = turns.iter().map(|turn| take_turn(turn.0)).collect_vec();
    for &language in languages {
        let trace = desk.run(language);
        for ((keys, answer, lamps), clocks) in turns.iter().zip(&times) {
            let text = heard(&trace, clocks.clone()).replace("\r\n", "|");
            assert!(text.ends_with(&format!("{answer}|> ")), "{language}: {keys:?} gave {text}");
            let lit = [RED, GREEN].into_iter().filter(|lamp| !trace.level(lamp, clocks.end - 1));
            assert_eq!(lit.collect_vec(), *lamps, "{language}: {keys:?}");
        }
    }
}

#[test]
fn the_channel_is_worked_by_typing() {
    converse(
        "code: hamming, protection: secded, data_width: 4",
        &Language::RTL,
        &[
            (
                "W?B\r",
                "wb| data=b error=00| sent=55 received=55 data=b syndrome=0\
                 | corrected=0 uncorrectable=0",
                &[],
            ),
            (
                "w7n0x10\r",
                "w7n010| data=b error=10| sent=55 received=45 data=b syndrome=d\
                 | corrected=1 uncorrectable=0",
                &[GREEN],
            ),
            ("n14\n", "received=41 data=8 syndrome=6| corrected=0 uncorrectable=1", &[RED]),
        ],
    );
}

#[test]
fn the_edac_is_worked_by_typing() {
    let corrected = "data=0000 check=34| data_oe=1 check_oe=1 sef=1 def=0";
    let turns = [("w1\rk3\rm1\r", "sef=0 def=0", &[][..]), ("m2\r", corrected, &[GREEN])];
    converse(EDAC, &[Language::Verilog], &turns);
}

#[test]
fn the_link_is_stepped_by_typing() {
    let idle = "| line=0 done=0 corrected=0 uncorrectable=0";
    converse(
        LINK,
        &[Language::Verilog],
        &[
            ("wb\r", idle, &[]),
            ("n10\r", idle, &[]),
            ("l", "| line=1 done=0 corrected=0 uncorrectable=0", &[]),
            ("s", &format!("sender=2a noise=08 received=40 count=1 data=0 syndrome=7{idle}"), &[]),
            ("g1\r", "data=b syndrome=5| line=0 done=1 corrected=1 uncorrectable=0", &[GREEN]),
            ("r", &format!("received=00 count=0 data=0 syndrome=0{idle}"), &[]),
        ],
    );
}
