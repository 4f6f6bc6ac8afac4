//! `latency`, `lanes`, `interleave` and the checksum engine.

use eccrtl::{Bits, Status};
use itertools::Itertools;

use crate::support::simulate::{decode_in_rtl, simulate};
use crate::support::{Folder, block_model, design, hex};
use crate::sweep::{STYLES, assert_sound};

/// Low and then high, with the same levels on the other inputs.
fn cycle(controls: &[bool], word: &Bits) -> [Vec<Bits>; 2] {
    [false, true].map(|clock| {
        [clock].iter().chain(controls).map(|&level| level.into()).chain([word.clone()]).collect()
    })
}

#[test]
fn flags_stay_with_their_word_at_each_latency() {
    for latency in 1..=4 {
        let design =
            design(&format!("code: hsiao, data_width: 16, optimize: none, latency: {latency}"));
        let data = [0x1234, 0xbeef, 0x00ff, 0x5a5a, 0x0001].map(|value| Bits::from_u128(16, value));
        let errors = ["0", "4", "0", "21", "0"].map(|error| hex(22, error));
        let words = data
            .iter()
            .zip(&errors)
            .map(|(data, error)| &block_model(&design).encode(data) ^ error);
        let mut steps = cycle(&[true, false], &errors[0]).to_vec();
        steps.extend(words.flat_map(|word| cycle(&[false, true], &word)));
        steps.extend((0..latency).flat_map(|_| cycle(&[false, false], &errors[0])));
        let inputs = [("clk_i", 0), ("rst_i", 0), ("valid_i", 0), ("code_i", 22)];
        let outputs = [("valid_o", 0), ("corrected_o", 0), ("uncorrectable_o", 0), ("data_o", 16)];
        let results = simulate(&design, "decoder", &inputs, &outputs, &steps);
        let shown = results.iter().skip(1 + 2 * latency).step_by(2).collect_vec();
        let flags = shown.iter().map(|outputs| outputs[..3].iter().join("")).collect_vec();
        assert_eq!(flags, ["100", "110", "100", "101", "100", "000"], "latency {latency}");
        assert!([0, 1, 2, 4].iter().all(|&index| shown[index][3] == data[index]));
    }
}

#[test]
fn options_together_are_sound() {
    let specs = [
        "code: sec, data_width: 1, latency: 4",
        "code: parity, data_width: 9, structure: chain, latency: 2, reset: async, reset_active: \
         low",
        "code: hamming, protection: secded, data_width: 13, optimize: none, corrected_code: true, \
         xor_mask: 0x15, latency: 3, clock_enable: true, reset: async",
        "code: hsiao, data_width: 20, decode: minimal, preserve: true, lanes: 2, latency: 2",
        "code: secded, data_width: 16, lanes: 2, interleave: 2, invert: 1, corrected_code: true",
        "code: checksum, width: 1",
        "code: checksum, width: 33, data_width: 8, clock_enable: true, reset: async",
        "code: checksum, latency: 2, clock_enable: true, reset_active: low",
    ];
    assert_sound(&specs.map(str::to_owned));
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn every_style_at_each_latency() {
    let spec = |(style, latency)| {
        format!("code: hsiao, data_width: {}, latency: {latency}, {style}", 11 * latency)
    };
    assert_sound(&STYLES.into_iter().cartesian_product([1, 2, 3, 4, 7]).map(spec).collect_vec());
}

#[test]
fn broken_pipelines_and_checksums_are_caught() {
    let pipeline = "code: sec, data_width: 8, latency: 2, clock_enable: true";
    for (keys, file, from, to) in [
        (pipeline, "decoder.v", "valid_o = valid_q[1]", "valid_o = valid_q[0]"),
        (pipeline, "decoder.v", "if (enable_i) begin", "if (1'b1) begin"),
        (pipeline, "encoder.vhd", "valid_q <= \"00\"", "valid_q <= \"01\""),
        (pipeline, "decoder.vhd", "corrected_o <= corrected_q2", "corrected_o <= uncorrectable_q2"),
        ("code: checksum", "engine.v", "current + word", "current ^ word"),
        ("code: secded, data_width: 8, lanes: 2", "decoder.v", "& ~failed", ""),
    ] {
        let folder = Folder::with_spec(keys);
        folder.run("generate t.yaml").exits(0);
        let path = format!("rtl/t_{file}");
        folder
            .write(&path, folder.read(&path).split(' ').filter(|word| !word.is_empty()).join(" "));
        folder.edit(&path, from, to);
        for command in ["verify", "prove"] {
            folder.check_language_of(command, file, "").exits(1);
        }
    }
}

#[test]
fn a_pipeline_bug_behind_one_word_is_found() {
    let keys = "code: sec, data_width: 40, optimize: none, latency: 1";
    let rare = "<= data_i ^ {39'd0, data_i == 40'h123456789a};";
    let folder = Folder::with_edited_rtl(keys, "encoder.v", "<= data_i;", rare);
    folder.check_language_of("verify", "encoder.v", "").exits(0);
    folder.check_language_of("prove", "encoder.v", "").exits(1).says("code_o");
}

#[test]
fn lanes_lie_side_by_side_and_interleaved_bits_take_turns() {
    // The textbook's Hamming (7,4): 0xb gives 0x55.
    let keys = "code: hamming, protection: sec, data_width: 8";
    let encoded =
        |option, data| block_model(&design(&format!("{keys}, {option}"))).encode(&hex(8, data));
    assert_eq!(encoded("lanes: 2", "b0"), hex(14, "2a80"));
    assert_eq!(encoded("interleave: 2", "45"), hex(14, "1111"));
    assert_eq!(encoded("interleave: 2", "8a"), hex(14, "2222"));
}

#[test]
fn interleaving_corrects_every_burst_and_one_bad_codeword_spoils_the_word() {
    let design = design("code: secded, data_width: 32, interleave: 4");
    let (model, data) = (block_model(&design), hex(32, "deadbeef"));
    let damaged =
        |bits: &[usize]| &model.encode(&data) ^ &Bits::from_indices(52, bits.iter().copied());
    let mut words =
        (0..49).map(|start| damaged(&[start, start + 1, start + 2, start + 3])).collect_vec();
    words.push(damaged(&[1, 8, 12]));
    let mut results = decode_in_rtl(&design, &words);
    let (spoilt, _, corrected, uncorrectable) = results.pop().unwrap();
    assert_eq!((&spoilt ^ &data, corrected, uncorrectable), (hex(32, "1100"), false, true));
    assert_eq!(model.decode(&words[49]).status, Status::Uncorrectable);
    assert!(results.iter().all(|result| (&result.0, result.2, result.3) == (&data, true, false)));
}

#[test]
fn the_checksum_of_6_23_4_is_33() {
    let word = |value| Bits::from_u128(8, value);
    let mut steps = cycle(&[true, false, false], &word(0)).to_vec();
    steps.extend(
        [6, 23, 4, 33, 200]
            .into_iter()
            .flat_map(|value| cycle(&[false, value == 6, true], &word(value))),
    );
    let inputs = [("clk_i", 0), ("rst_i", 0), ("start_i", 0), ("valid_i", 0), ("data_i", 8)];
    let results = simulate(
        &design("code: checksum"),
        "engine",
        &inputs,
        &[("sum_o", 8), ("match_o", 0)],
        &steps,
    );
    let shown = results.iter().skip(3).step_by(2).map(|out| (out[0].low_u128(), out[1].get(0)));
    assert_eq!(
        shown.collect_vec(),
        [(6, false), (29, false), (33, false), (66, true), (10, false)]
    );

    let folder = Folder::with_spec("code: checksum");
    folder.run("encode t.yaml --hex 061704").exits(0).says("sum 0x21 (33)");
    folder.run("decode t.yaml 0x6 0x17 0x4 0x21").exits(0).says("ok  data 0x061704");
    folder.run("decode t.yaml --hex 06170420").exits(1);
}

#[test]
fn an_unproved_block_is_exit_3_unless_allowed() {
    let keys = "code: reed-solomon, symbol_width: 3, data_symbols: 3, check_symbols: 4";
    let (folder, prove) = (Folder::with_spec(keys), "prove t.yaml --lang verilog");
    folder.run(prove).exits(3).says("UNPROVED");
    let checks = folder.run(&format!("{prove} --allow-unproved --json --junit out.xml")).exits(0);
    assert_eq!(checks.json()[1]["status"], "unproved");
    assert!(folder.read("out.xml").contains("<skipped"));
}

#[test]
fn options_that_cannot_hold_are_refused() {
    for (keys, cause) in [
        ("code: sec, data_width: 9, lanes: 2", "cannot be shared equally among 2 codewords"),
        ("code: sec, data_width: 8, clock_enable: true", "no register to stall"),
        ("code: sec, data_width: 8, latency: 33", "from 0 to 32"),
        ("code: checksum, data_width: 16", "would not see the top bits"),
        ("code: checksum, extras: [ram]", "does not apply to `code: checksum`"),
    ] {
        Folder::with_spec(keys).run("generate t.yaml").exits(2).says(cause);
    }
}
