//! The bit-serial blocks.

use eccrtl::{Bits, Design, Language};
use itertools::Itertools;

use crate::support::lint;
use crate::support::simulate::{Port, simulate};
use crate::support::{Folder, design, try_designs};

const TEXTBOOK: &str =
    "code: cyclic, polynomial: 1011, data_width: 4, correct: 1, extras: [serial]";
const SHORTENED: &str = "code: bch, correct: 2, data_width: 5, extras: [serial]";

/// The outputs before each edge, after a reset, with the bits of `word` and then `idle` clocks.
fn clock_in(keys: &str, block: &str, outputs: &[Port], word: &str, idle: usize) -> Vec<Vec<Bits>> {
    let inputs = ["clk_i", "rst_i", "start_i", "valid_i", "bit_i"].map(|name| (name, 0));
    let bits = word.chars().map(|digit| [false, false, true, digit == '1']);
    let cycles =
        [[true, false, false, false]].into_iter().chain(bits).chain(vec![[false; 4]; idle]);
    let edges = |levels: [bool; 4]| {
        [false, true].map(|clock| [clock].into_iter().chain(levels).map(Bits::from).collect_vec())
    };
    let steps = cycles.flat_map(edges).collect_vec();
    simulate(&design(keys), block, &inputs, outputs, &steps)
        .into_iter()
        .step_by(2)
        .skip(1)
        .collect()
}

/// What each of `ports` showed while `valid_o` was high.
fn sent(keys: &str, block: &str, ports: &[&str], word: &str) -> Vec<String> {
    let outputs = ["valid_o"].iter().chain(ports).map(|&name| (name, 0)).collect_vec();
    let mut rows = clock_in(keys, block, &outputs, word, 40);
    rows.retain(|row| row.first().is_some_and(|valid| valid.get(0)));
    (1..outputs.len()).map(|port| rows.iter().map(|row| &row[port]).join("")).collect()
}

#[test]
fn the_textbook_examples_hold_in_the_rtl() {
    let rows = clock_in(TEXTBOOK, "serial_divider", &[("remainder_o", 3)], "10110001", 1);
    assert_eq!(rows[8][0].to_string(), "001");
    let encoded = sent(TEXTBOOK, "serial_encoder", &["bit_o", "last_o"], "1001");
    assert_eq!(encoded, ["1001110", "0000001"]);
    let ports = ["bit_o", "corrected_o", "uncorrectable_o"];
    let mended = sent(TEXTBOOK, "serial_decoder", &ports, "1000110");
    assert_eq!(mended, ["1001110", "1111111", "0000000"]);
    // x^2 + 1 is the syndrome of x^6, which the (6,3) code leaves out.
    let shortened = TEXTBOOK.replace("data_width: 4", "data_width: 3");
    assert_eq!(
        sent(&shortened, "serial_decoder", &ports, "000101"),
        ["000101", "000000", "111111"]
    );
}

fn lint_and_verify(keys: &str) {
    lint::lint_and_verify(keys).says("cut short by starts and resets");
}

#[test]
fn a_shortened_code_that_corrects_two_errors_passes() {
    lint_and_verify(&format!("{SHORTENED}, reset: async, reset_active: low"));
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn other_codes_pass() {
    for keys in [
        "code: parity, data_width: 1, reset: async",
        "code: cyclic, polynomial: x + 1, data_width: 1",
        "code: cyclic, polynomial: 111, data_width: 1, correct: 1",
        "code: cyclic, polynomial: 11111, data_width: 1, correct: 2",
        "code: cyclic, polynomial: 100011101, data_width: 64, correct: 1",
        "code: bch, correct: 2, data_width: 7",
        "code: golay",
    ] {
        lint_and_verify(&format!("{keys}, extras: [serial], optimize: none"));
    }
}

#[test]
fn there_is_a_decoder_only_where_trapping_reaches_every_error() {
    let serial_files = |design: Design| {
        let mut files = design.files(&[Language::Verilog]).unwrap();
        files.retain(|file| file.file_name().contains("_serial_"));
        files
    };
    for (keys, reaches) in [
        ("code: bch, correct: 2, data_width: 7", true),
        ("code: golay, correct: 1", true),
        // Errors at x^0, x^5 and x^10 span 11 bits from wherever one starts.
        ("code: bch, correct: 3, data_width: 5", false),
        ("code: bch, correct: 2, data_width: 21", false),
        ("code: golay", false),
    ] {
        let files = serial_files(design(&format!("{keys}, extras: [serial], optimize: none")));
        assert_eq!(files.len(), if reaches { 3 } else { 2 }, "{keys}");
        assert!(files.iter().all(|file| file.text.contains("no serial decoder") != reaches));
    }
}

#[test]
fn verify_rejects_broken_blocks() {
    let parity = "code: parity, data_width: 4, extras: [serial]";
    for (keys, block, from, to) in [
        (parity, "checker", "valid_i and bit_i", "bit_i"),
        (TEXTBOOK, "divider", "held(0) xor held(2)", "held(0)"),
        (TEXTBOOK, "encoder", "in_data and (bit_i xor held(2))", "bit_i xor held(2)"),
        (TEXTBOOK, "decoder", "sending_q and not start_i", "sending_q"),
        (TEXTBOOK, "decoder", "found_q and not receiving", "found_q"),
        // It mends bits that the shortened code does not have.
        (SHORTENED, "decoder", "syndrome_q and absent_q(12 downto 5)", "x\"00\""),
    ] {
        let file = format!("serial_{block}.vhd");
        let folder = Folder::with_edited_rtl(keys, &file, from, to);
        let run = folder.check_language_of("verify", &file, "").exits(1);
        let failed =
            |line: &str| line.contains("FAIL") && line.contains(&format!("serial_{block}"));
        assert!(run.stdout.lines().any(failed), "{}", run.stdout);
    }
}

#[test]
fn options_that_change_the_word_are_refused() {
    for (keys, key) in [
        ("code: golay, extended: true", "extended"),
        ("code: golay, check_bits: msb", "check_bits"),
        ("code: golay, invert: 0x1", "invert"),
        ("code: golay, xor_mask: 0x1", "xor_mask"),
        ("code: parity, data_width: 8, lanes: 2", "lanes"),
        ("code: parity, data_width: 8, interleave: 2", "interleave"),
        ("code: parity, data_width: 8, group: 4", "group"),
    ] {
        let error = try_designs(&format!("{keys}, extras: [serial]")).unwrap_err();
        assert!(error.advice().unwrap().contains(&format!("remove `{key}`")), "{error:?}");
    }
}
