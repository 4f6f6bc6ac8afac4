//! `symbols_per_clock`: a streamed Reed-Solomon codec whose words are several symbols.

use eccrtl::{Bits, Design, Language};
use itertools::{Itertools, iproduct};
use serde_json::json;

use crate::algebraic::{reedsolo, symbols};
use crate::decoder_proofs::{assert_proved_in_part, prove_edited};
use crate::reed_solomon::{DUAL, word_of};
use crate::support::lint::{assert_clean, lint_and_verify};
use crate::support::simulate::simulate;
use crate::support::{Folder, block_model, bytes, design, project};

/// Six words, with padding at both ends. That is too few for seven steps, so it has two solvers.
const PADDED: &str = "code: reed-solomon, symbol_width: 5, data_symbols: 14, check_symbols: 7, \
    symbols_per_clock: 4";
const SMALL: &str = "code: reed-solomon, symbol_width: 4, data_symbols: 11, check_symbols: 4";

/// The words that come out of `block`, each with its cycle, for `offers` from cycle 0 on.
fn stream(design: &Design, block: &str, offers: &[Option<Bits>]) -> Vec<(usize, Bits)> {
    let width = offers[0].as_ref().unwrap().width();
    let wires = ["clk_i", "rst_i", "s_axis_tvalid", "s_axis_tlast", "m_axis_tready"];
    let inputs = wires.map(|name| (name, 0)).into_iter().chain([("s_axis_tdata", width)]);
    let cycles = [(true, &None)].into_iter().chain(offers.iter().map(|offer| (false, offer)));
    let step = |((reset, offer), clock): ((bool, &Option<Bits>), bool)| {
        let levels = [clock, reset, offer.is_some(), false, true].map(Bits::from);
        levels.into_iter().chain([offer.clone().unwrap_or(Bits::zeros(width))]).collect()
    };
    let steps = cycles.cartesian_product([false, true]).map(step).collect_vec();
    let outputs = [("m_axis_tvalid", 0), ("m_axis_tdata", width)];
    let seen = simulate(design, block, &inputs.collect_vec(), &outputs, &steps);
    let words = seen.into_iter().skip(2).step_by(2).enumerate();
    let words = words.filter(|(_, it)| it.first().is_some_and(|valid| valid.get(0)));
    words.map(|(cycle, it)| (cycle, it[1].clone())).collect()
}

fn words(symbols: &[u128], lanes: usize, width: usize) -> Vec<Bits> {
    symbols.chunks(lanes).map(|word| word_of(word, width)).collect()
}

/// The generators' coefficients, lowest first, are those of IEEE 802.3 clause 91.
#[test]
fn ethernets_codes_have_their_generators_and_reedsolos_codewords() {
    let kr4 = [432, 290, 945, 265, 592, 391, 614, 900, 925, 656, 32, 701, 6, 904, 1];
    let kp4 = [
        523, 834, 128, 158, 185, 127, 392, 193, 610, 788, 361, 883, 503, 942, 385, 495, 720, 94,
        132, 593, 249, 282, 565, 108, 1, 552, 230, 187, 552, 575, 1,
    ];
    let data = (0..514).map(|index| 1023 - index).collect_vec();
    for (file, generator) in [("rs_528_514", &kr4[..]), ("rs_544_514", &kp4)] {
        let designs = eccrtl::Loader::new().load([project(&format!("specs/{file}.yaml"))]).unwrap();
        let (design, checks) = (&designs[0], generator.len() - 1);
        let of_one = symbols(&block_model(design).encode(&Bits::unit(5140, 0)), 10);
        assert_eq!(of_one.into_iter().rev().take(checks + 1).collect_vec(), generator);

        let answer = reedsolo(&json!({
            "width": 10, "polynomial": 0x409, "checks": checks, "first": 0, "step": 1,
            "data": [data], "received": [],
        }));
        let code: Vec<u128> = serde_json::from_value(answer["encoded"][0].clone()).unwrap();
        let offers = words(&data, 2, 10).into_iter().map(Some).chain(vec![None; checks]);
        let sent = stream(design, "stream_encoder", &offers.collect_vec());
        assert_eq!(sent, (1..).zip(words(&code, 2, 10)).collect_vec(), "{file}");
    }
}

/// A QR code's block of 16 and 10 bytes, at 6 a clock: 3 data words and 2 check words.
#[test]
fn a_published_codeword_is_padded_and_comes_back_through_three_solvers() {
    let design =
        design("code: reed-solomon, data_symbols: 16, check_symbols: 10, symbols_per_clock: 6");
    let code = bytes("205b0b78d172dc4d4340ec11ec11ec11c4232777ebd7e7e25d17");
    let block = |padding: u8, wrong: std::ops::Range<usize>| {
        let mut code = code.clone();
        code[wrong].iter_mut().for_each(|byte| *byte ^= 0x5a);
        let padded = [vec![padding; 2], code, vec![padding; 2]].concat();
        words(&padded.into_iter().map(u128::from).collect_vec(), 6, 8)
    };
    let offers = block(0xff, 0..0).into_iter().take(3).map(Some).chain(vec![None; 4]);
    let sent = stream(&design, "stream_encoder", &offers.collect_vec());
    assert_eq!(sent, (1..).zip(block(0, 0..0)).collect_vec());

    let blocks = [0..5, 0..0, 21..26, 4..9, 14..18, 15..16].map(|wrong| block(0xff, wrong));
    let offers = blocks.concat().into_iter().map(Some).chain(vec![None; 30]).collect_vec();
    // S + N + 5 after the last word, where S is 10 steps and 2 clocks between the solvers.
    let first = 4 + (12 + 5 + 5);
    let data = |number: usize| (first + 5 * number..).zip(block(0, 0..0)).take(3);
    assert_eq!(stream(&design, "stream_decoder", &offers), (0..6).flat_map(data).collect_vec());
}

#[test]
fn it_goes_with_the_other_keys() {
    for keys in [
        format!(
            "{PADDED}, stream_latency: 4, framing: last, user_width: 2, whole_bytes: true, \
             rename: {{s_axis_tdata: din}}"
        ),
        format!(
            "{SMALL}, symbols_per_clock: 3, xor_mask: 0x5a5a5, preserve: true, registered: true"
        ),
        format!(
            "code: reed-solomon, data_symbols: 5, check_symbols: 2, first_root: 127, {DUAL}, \
             symbols_per_clock: 3"
        ),
        format!("{SMALL}, symbols_per_clock: 32, correct: 0, optimize: none, reset: async"),
    ] {
        let folder = Folder::with_spec(&keys);
        folder.run("verify t.yaml --lang vhdl").exits(0).says("in each lane");
        folder.run("prove t.yaml --lang verilog --allow-unproved").exits(0).says("lose and repeat");
    }
    assert_clean(&design(&format!("{PADDED}, stream_latency: 4")));
}

#[test]
fn the_optimiser_acts_on_the_networks() {
    let text = |keys: &str| {
        let files = design(&format!("{PADDED}, {keys}")).files(&[Language::Verilog]).unwrap();
        files.into_iter().find(|file| file.file_name() == "t_stream_syndromes.v").unwrap().text
    };
    let xors = |keys: &str| text(keys).matches(" ^ ").count();
    assert!(xors("target: gates") < xors("target: lut6"));
    assert!(xors("target: lut6") < xors("optimize: none"));
    assert!(text("preserve: true").contains("t_stream_syndromes_level1"));
    let shallow = Folder::with_spec(&format!("{PADDED}, max_depth: 1"));
    shallow.run("generate t.yaml").exits(2).says("use `max_depth: 2`");
}

#[test]
fn verify_rejects_a_broken_lane() {
    for (file, from, to) in [
        ("decoder.vhd", "lane3_flips2 <= lane3_quotient", "lane3_flips2 <= lane2_quotient"),
        ("decoder.vhd", "\"00\" & roots(1 downto 0)", "roots(3) & \"0\" & roots(1 downto 0)"),
        ("decoder.vhd", "roots(3 downto 1) & \"0\"", "roots"),
        ("decoder.vhd", "s_axis_tdata(19 downto 5) & \"00000\"", "s_axis_tdata"),
        ("decoder.vhd", "<= solver0_degree", "<= \"000\""),
        ("remainder.vhd", "moved6_i(0)", "moved6_i(1)"),
    ] {
        let folder = Folder::with_edited_rtl(PADDED, &format!("stream_{file}"), from, to);
        let run = folder.check_language_of("verify", file, "");
        assert_eq!(run.status, 1, "{from}: {}{}", run.stdout, run.stderr);
    }
}

/// Random errors seldom meet these faults.
#[test]
fn verify_rejects_a_skipped_last_step_and_two_roots_counted_as_one() {
    let wide = "data_symbols: 248, symbols_per_clock: 4";
    for (keys, from, to) in [
        ("data_symbols: 12", "when discrepancy /=", "when step /= \"11\" and discrepancy /="),
        (wide, "roots1(3 downto 3))", "(roots1(3 downto 3) and not roots1(0 downto 0)))"),
    ] {
        let keys = format!("code: reed-solomon, check_symbols: 4, optimize: none, {keys}");
        let folder = Folder::with_edited_rtl(&keys, "stream_decoder.vhd", from, to);
        folder.check_language_of("verify", "stream_decoder.vhd", "").exits(1).says("FAIL");
    }
}

#[test]
fn prove_rejects_a_broken_lane_and_a_block_lost_between_solvers() {
    let encoder =
        Folder::with_edited_rtl(PADDED, "stream_remainder.v", "feedback_i[17]", "feedback_i[12]");
    let run = encoder.check_language_of("prove", "stream_remainder.v", "--allow-unproved");
    run.exits(1).says("DIFFERENT").says("t_stream_encoder");
    for edit in [
        ("received ^ flips", "received ^ (flips & 20'hf83ff)"),
        ("solver0_solved & solver1_is_free", "solver0_solved"),
    ] {
        prove_edited(PADDED, &[edit]).exits(1);
    }
}

#[test]
fn nothing_is_claimed_of_a_decoder_with_too_many_tables() {
    let keys = "code: reed-solomon, symbol_width: 12, data_symbols: 99, check_symbols: 2, \
        symbols_per_clock: 5, optimize: none";
    let run = Folder::with_spec(keys).run("prove t.yaml --lang verilog --allow-unproved");
    run.exits(0).says("nothing is proved of it").says("is 20480");
}

#[test]
fn what_it_cannot_go_with_is_refused() {
    for (keys, reason) in [
        (format!("{PADDED}, erasures: true"), "only one erasure in a clock"),
        (format!("{PADDED}, symbol_interleave: 2"), "must be of one codeword"),
        (format!("{SMALL}, symbols_per_clock: 4, stream_latency: 3"), "use `stream_latency: 2`"),
        (
            "code: reed-solomon, symbol_width: 16, data_symbols: 4, check_symbols: 2, \
             symbols_per_clock: 2"
                .into(),
            "remove `symbols_per_clock`",
        ),
    ] {
        Folder::with_spec(&keys).run("generate t.yaml").exits(2).says(reason);
    }
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn every_shape_is_clean_verified_and_proved_in_part() {
    let shapes = [
        "symbol_width: 3, data_symbols: 1, check_symbols: 6, root_step: 3",
        "symbol_width: 4, data_symbols: 13, check_symbols: 2, first_root: 14, reset: async",
        "symbol_width: 5, data_symbols: 24, check_symbols: 7, correct: 2, framing: last",
        "symbol_width: 6, data_symbols: 50, check_symbols: 12, root_step: 5, id_width: 2",
    ];
    for (shape, lanes) in iproduct!(shapes, [2, 3, 5, 8, 13, 32]) {
        let keys = format!("code: reed-solomon, {shape}, symbols_per_clock: {lanes}");
        lint_and_verify(&keys);
        assert_proved_in_part(&keys);
    }
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn ethernets_codes_pass_at_line_rate() {
    let folder = Folder::with_examples();
    for (file, lanes) in iproduct!(["rs_528_514", "rs_544_514"], [8, 16, 32]) {
        let spec = format!("specs/{file}.yaml --set symbols_per_clock={lanes} --lang verilog");
        folder.run(&format!("verify {spec}")).exits(0);
        let proof = folder.run(&format!("prove {spec} --allow-unproved --time-limit 600")).exits(0);
        proof.says(if lanes <= 16 { "lose and repeat" } else { "nothing is proved of it" });
    }
}
