//! Erasures, CCSDS's dual basis and interleaved symbols.

use eccrtl::{Bits, Status};
use itertools::{Itertools, iproduct, izip};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use crate::algebraic::{reedsolo, symbols};
use crate::decoder_proofs::{assert_proved_in_part, prove_edited};
use crate::streamed::{assert_decodes, assert_encodes, assert_round_trip};
use crate::support::lint::{assert_clean, lint_and_verify};
use crate::support::{Folder, block_model, bytes, design, try_designs};

pub const DUAL: &str = "field_polynomial: 0x187, root_step: 11, symbol_basis: ccsds";
const ERASURES: &str = "code: reed-solomon, data_symbols: 4, check_symbols: 4, erasures: true";
const TINY: &str = "code: reed-solomon, symbol_width: 3, data_symbols: 2, check_symbols: 3";

pub fn word_of(symbols: &[u128], width: usize) -> Bits {
    let bits = |&symbol: &u128| (0..width).map(move |bit| symbol >> bit & 1 == 1);
    symbols.iter().rev().flat_map(bits).collect()
}

/// The check bytes are reedsolo's, between the standard's two conversions.
#[test]
fn the_dual_basis_has_its_known_answer_in_the_model_and_the_rtl() {
    let keys =
        &format!("code: reed-solomon, data_symbols: 4, check_symbols: 16, first_root: 120, {DUAL}");
    let code = "0102030447f1bda0d25140fdcdd7aff8dc9aa723";
    let folder = Folder::with_spec(keys);
    folder.run("encode t.yaml --hex 01020304").exits(0).says(code);
    let working = folder.run("encode t.yaml --hex 01020304 --explain").exits(0);
    working.says("47 f1 bd a0");
    let damaged = format!("decode t.yaml --explain --hex 5b{}", &code[2..]);
    folder.run(&damaged).exits(0).says("0x5a").says("corrected  data 0x01020304");
    assert_round_trip(keys, 4, 8, 0x81, &bytes(code));
}

#[test]
fn erasures_have_their_known_answer_in_the_model_and_the_rtl() {
    let (folder, received) = (Folder::with_spec(ERASURES), "0000000475a3b260");
    let decode = |more: &str| folder.run(&format!("decode t.yaml --hex {received} {more}"));
    decode("--erase 0,1,2").exits(0).says("corrected  data 0x01020304");
    assert_eq!(decode("--erase 7,0,1,2 --json").exits(0).json()[0]["erased"], json!([7, 0, 1, 2]));
    decode("").exits(1);
    decode("--erase 0,1,2,3,4").exits(1);

    let (received, data) = (bytes(received), bytes("01020304"));
    let blocks = [
        (received.clone(), &data[..], [0, 3]),
        (received.clone(), &received[..4], [1, 0]),
        (received.clone(), &data[..], [0, 3]),
    ];
    assert_decodes(ERASURES, 4, &blocks, &[0, 1, 2, 16, 17, 18, 23]);
}

/// Two published codewords, byte by byte in turns.
#[test]
fn interleaved_codewords_mend_a_burst_that_one_could_not() {
    let keys = "code: reed-solomon, data_symbols: 16, check_symbols: 10, symbol_interleave: 2";
    let [one, other] = [
        "205b0b78d172dc4d4340ec11ec11ec11c4232777ebd7e7e25d17",
        "10200c566180ec11ec11ec11ec11ec11a524d4c1ed36c7872c55",
    ]
    .map(bytes);
    let code = one.into_iter().interleave(other).collect_vec();
    assert_encodes(keys, 32, &code);
    let burst = |length: usize| {
        let mut received = code.clone();
        received[4..4 + length].iter_mut().for_each(|byte| *byte ^= 0xff);
        received
    };
    // The first codeword has one error too many, and the second is still mended.
    let mut partly = code[..32].to_vec();
    (4..15).step_by(2).for_each(|at| partly[at] ^= 0xff);
    let blocks = [
        (burst(10), &code[..32], [0, 10]),
        (burst(11), &partly[..], [1, 0]),
        (burst(1), &code[..32], [0, 1]),
    ];
    assert_eq!(assert_decodes(keys, 10, &blocks, &[]), 52 + (20 + 26 + 5) + 16 + 2);
}

#[test]
fn the_model_agrees_with_reedsolo_on_erasures() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    for (width, polynomial, k, checks, first, step, turns) in [
        (8, 0x11d, 188, 16, 0, 1, 1),
        (8, 0x187, 20, 32, 112, 11, 1),
        (4, 0x19, 6, 5, 3, 2, 3),
        (3, 0xb, 3, 4, 1, 1, 2),
        (10, 0x409, 30, 7, 0, 1, 1),
    ] {
        let model = block_model(&design(&format!(
            "code: reed-solomon, symbol_width: {width}, field_polynomial: {polynomial:#x}, \
             data_symbols: {k}, check_symbols: {checks}, first_root: {first}, root_step: {step}, \
             symbol_interleave: {turns}, erasures: true"
        )));
        let deal =
            |word: &[u128], turn| word.iter().copied().skip(turn).step_by(turns).collect_vec();
        let (mut received, mut erased, mut ours) = (Vec::new(), Vec::new(), Vec::new());
        for (erasures, more) in iproduct!(0..=checks, [0, 0, 1]) {
            let data = (0..model.data_width()).map(|_| random.random()).collect();
            let (mut word, mut marked) = (symbols(&model.encode(&data), width), Vec::new());
            for turn in 0..turns {
                let mut places = (0..k + checks).collect_vec();
                let hits = (0..erasures + (checks - erasures) / 2 + more)
                    .map(|_| places.swap_remove(random.random_range(0..places.len())))
                    .collect_vec();
                for (number, place) in hits.iter().enumerate() {
                    let least = u128::from(number >= erasures);
                    word[place * turns + turn] ^= random.random_range(least..1 << width);
                }
                marked.extend(hits[..erasures].iter().map(|place| place * turns + turn));
                erased.push(hits[..erasures].to_vec());
                received.push(deal(&word, turn));
            }
            let decoded = model.decode_erased(&word_of(&word, width), &marked);
            assert!(more > 0 || decoded.data == data, "{polynomial:#x}: {erasures} erasures");
            let code = symbols(&decoded.code, width);
            ours.push((decoded.status, (0..turns).map(|turn| deal(&code, turn)).collect_vec()));
        }
        let theirs = reedsolo(&json!({
            "width": width, "polynomial": polynomial, "checks": checks, "first": first,
            "step": step, "data": [], "received": received, "erased": erased,
        }));
        // With erasures, reedsolo also accepts some codewords that are beyond its promise.
        let within_reach = |(found, word, erased): (&Value, &Vec<u128>, &Vec<usize>)| {
            let is_error = |&at: &usize| found[at] != json!(word[at]) && !erased.contains(&at);
            let errors = (0..word.len()).filter(is_error).count();
            if 2 * errors + erased.len() <= checks { found.clone() } else { Value::Null }
        };
        let theirs = izip!(theirs["decoded"].as_array().unwrap(), &received, &erased);
        let theirs = theirs.map(within_reach).collect_vec();
        let theirs = theirs.chunks(turns).zip(received.chunks(turns));
        for ((status, codewords), (theirs, received)) in ours.into_iter().zip_eq(theirs) {
            assert_eq!(status == Status::Uncorrectable, theirs.contains(&Value::Null));
            let kept = theirs.iter().zip(received);
            let kept = kept.map(|(it, word)| if it.is_null() { json!(word) } else { it.clone() });
            assert_eq!(json!(codewords), json!(kept.collect_vec()), "{polynomial:#x}");
        }
    }
}

/// Every syndrome, under every set of erasures.
#[test]
fn success_means_a_codeword_within_reach_and_nothing_within_reach_is_missed() {
    for (checks, most) in [(3, 1), (3, 0), (2, 1)] {
        let model = block_model(&design(&format!(
            "code: reed-solomon, symbol_width: 3, data_symbols: 1, check_symbols: {checks}, \
             correct: {most}, first_root: 2, root_step: 3, erasures: true"
        )));
        let all = (0..8).map(|data| model.encode(&Bits::from_u128(3, data))).collect_vec();
        for (value, erased) in iproduct!(0..1 << (3 * checks), (0..=checks).powerset()) {
            let word = Bits::from_u128(model.code_width(), value);
            let nearest = all.iter().find(|&code| {
                let wrong = symbols(&(code ^ &word), 3).into_iter().positions(|it| it != 0);
                let errors = wrong.filter(|place| !erased.contains(place)).count();
                errors <= most && 2 * errors + erased.len() <= checks
            });
            let decoded = model.decode_erased(&word, &erased);
            let found = (decoded.status != Status::Uncorrectable, &decoded.code);
            assert_eq!(found, (nearest.is_some(), nearest.unwrap_or(&word)), "{word} {erased:?}");
        }
    }
}

#[test]
fn all_the_keys_together_are_clean_verified_and_proved() {
    let keys = "code: reed-solomon, symbol_width: 4, data_symbols: 5, check_symbols: 4, \
        erasures: true, symbol_interleave: 3, framing: last, user_width: 2, whole_bytes: true, \
        invert: 0x21";
    assert_clean(&design(keys));
    Folder::with_spec(keys).run("verify t.yaml --lang vhdl").exits(0);
    assert_proved_in_part(keys);
}

#[test]
fn parallel_blocks_are_proved_in_the_dual_basis_and_interleaved() {
    let keys = format!(
        "code: reed-solomon, data_symbols: 2, check_symbols: 2, symbol_interleave: 2, {DUAL}, \
         check_bits: msb, optimize: none"
    );
    Folder::with_spec(&keys).run("prove t.yaml --lang verilog").exits(0).says("all 4 modules");
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn every_shape_is_clean_verified_and_proved() {
    for keys in [
        "symbol_width: 3, data_symbols: 1, check_symbols: 1, erasures: true",
        "symbol_width: 3, data_symbols: 1, check_symbols: 6, erasures: true, root_step: 3",
        "symbol_width: 4, data_symbols: 11, check_symbols: 4, erasures: true, correct: 0",
        "symbol_width: 5, data_symbols: 24, check_symbols: 7, erasures: true, correct: 2, \
         first_root: 5, framing: last, reset: async",
        "symbol_width: 6, data_symbols: 50, check_symbols: 8, erasures: true",
        "symbol_width: 3, data_symbols: 1, check_symbols: 1, symbol_interleave: 2",
        "symbol_width: 4, data_symbols: 4, check_symbols: 4, symbol_interleave: 4, id_width: 2, \
         reset: async, reset_active: low, registered: true, xor_mask: 0x1234567",
        "symbol_width: 3, data_symbols: 3, check_symbols: 2, symbol_interleave: 7, user_width: 1, \
         rename: {s_axis_tdata: din, erased_i: lost, errors_o: count}, erasures: true",
        "symbol_width: 3, data_symbols: 3, check_symbols: 2, symbol_interleave: 2, framing: last, \
         registered: true, whole_bytes: true, invert: erased, extras: [stream]",
        &format!("data_symbols: 5, check_symbols: 4, {DUAL}, erasures: true, symbol_interleave: 2"),
        &format!("data_symbols: 3, check_symbols: 4, {DUAL}, extras: [parallel, assertions]"),
    ] {
        let keys = &format!("code: reed-solomon, {keys}");
        lint_and_verify(keys);
        assert_proved_in_part(keys);
    }
}

#[test]
fn verify_rejects_broken_decoders() {
    let keys = "code: reed-solomon, symbol_width: 3, data_symbols: 3, check_symbols: 4";
    let (erasures, turns) = ("erasures: true", "symbol_interleave: 2");
    for (more, from, to) in [
        (erasures, "erasing or slack(3)", "slack(3)"),
        (erasures, "erasing or slack(3)", "erasing"),
        (erasures, "erasure_bank xor solving", "erasure_bank"),
        (turns, "failed_q or lane_failed", "lane_failed"),
        ("erasures: true, symbol_interleave: 4", "else total;", "else '0' & total(3 downto 0);"),
    ] {
        let folder =
            Folder::with_edited_rtl(&format!("{keys}, {more}"), "stream_decoder.vhd", from, to);
        let run = folder.check_language_of("verify", "decoder.vhd", "");
        assert_eq!(run.status, 1, "{from}: {}{}", run.stdout, run.stderr);
    }
}

/// "Confirmed" means that the trace is the proof's own, and not the traffic of `verify`.
#[test]
fn the_proof_rejects_broken_interleaving() {
    let keys = &format!("{TINY}, correct: 0, symbol_interleave: 2, id_width: 4");
    for edit in [
        ("split_ram[split_read_address]", "split_ram[split_read_address ^ 5'd16]"),
        ("if (merge_read_bank) merge_tags <=", "if (merge_write_bank) merge_tags <="),
        ("(merge_blocks != 2'd0)", "(merge_blocks == 2'd2)"),
    ] {
        prove_edited(keys, &[edit]).exits(1).says("confirmed in");
    }
}

/// A trace shows it only if the arithmetic happens to agree, so it may be inconclusive.
#[test]
#[ignore = "long: run by `make sweep`"]
fn a_flag_that_is_lost_where_no_traffic_would_see_it_does_not_pass() {
    let keys = &format!("{TINY}, correct: 0, symbol_interleave: 2");
    let forgetful = "reg [35:0] seen;
        always @(posedge clk_i) seen <= rst_i ? 36'd0 : {seen[32:0], s_axis_tdata};
        assign any_failed = failed_q & (seen != 36'h9e3779b97) |";
    prove_edited(keys, &[("assign any_failed = failed_q |", forgetful)]).does_not_pass();
}

#[test]
fn the_proof_by_induction_rejects_a_broken_encoder() {
    let keys = "code: reed-solomon, symbol_width: 3, data_symbols: 3, check_symbols: 2, \
        symbol_interleave: 2, correct: 0";
    for (from, to) in
        [("moved[11:0] ^ spread", "moved[11:0] | spread"), ("index == 4'd9", "index == 4'd8")]
    {
        let folder = Folder::with_edited_rtl(keys, "stream_encoder.v", from, to);
        folder
            .check_language_of("prove", "encoder.v", "--allow-unproved")
            .exits(1)
            .says("confirmed in");
    }
}

#[test]
fn what_cannot_work_is_refused_with_the_fix() {
    let rs = "code: reed-solomon, data_symbols: 223, check_symbols: 32";
    for (keys, says) in [
        (format!("{rs}, symbol_basis: ccsds"), "`first_root: 112`"),
        (format!("{rs}, interleave: 2"), "use `symbol_interleave`"),
        (format!("{TINY}, interleave: 2, symbol_interleave: 2"), "by bits or by symbols"),
        (format!("{TINY}, erasures: true, lanes: 2"), "only a streamed decoder"),
        (format!("{ERASURES}, symbol_width: 16, correct: 1"), "only a streamed decoder"),
        ("code: bch, data_width: 8, correct: 2, erasures: true".to_owned(), "reed-solomon"),
    ] {
        Folder::with_spec(&keys).run("generate t.yaml").exits(2).says(says);
    }
    assert!(try_designs(&format!("{TINY}, lanes: 2, symbol_interleave: 2")).is_ok());
    for (keys, options, says) in [
        (ERASURES, "--erase 8", "from 0 to 7"),
        (ERASURES, "--erase 1,1", "twice"),
        (ERASURES, "--erase 1 --explain", "only for errors"),
        (TINY, "--erase 1", "erasures: true"),
        ("code: golay", "--erase 1", "takes no erasures"),
    ] {
        Folder::with_spec(keys).run(&format!("decode t.yaml 0x0 {options}")).exits(2).says(says);
    }
}
