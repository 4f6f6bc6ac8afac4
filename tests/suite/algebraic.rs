//! The models of the BCH, Golay, Reed-Solomon and weighted-sum codes.

use eccrtl::{Bits, BlockModel, Status};
use itertools::Itertools;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use crate::support::simulate::{decode_in_rtl, simulate};
use crate::support::{Folder, Run, block_model, design, hex, project, python_program};
use crate::sweep::assert_clean_and_verified;

/// A word's symbols, the highest power first.
pub fn symbols(word: &Bits, width: usize) -> Vec<u128> {
    (0..word.width())
        .step_by(width)
        .rev()
        .map(|low| word.slice(low..low + width).low_u128())
        .collect()
}

/// Seeded data, and its codewords with 0 to `most` wrong symbols.
fn samples(model: &BlockModel, width: usize, most: usize) -> (Vec<Bits>, Vec<Bits>) {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let sample = |index: usize| {
        let data: Bits = (0..model.data_width()).map(|_| random.random()).collect();
        let mut word = model.encode(&data);
        for _ in 0..index % (most + 1) {
            let (low, error) = (
                width * random.random_range(0..word.width() / width),
                random.random_range(1..1 << width),
            );
            Bits::from_u128(width, error).indices().for_each(|bit| word.flip(low + bit));
        }
        (data, word)
    };
    (0..(4 * (most + 1)).min(30_000 / model.code_width() * width).max(most + 1)).map(sample).unzip()
}

pub fn reedsolo(case: &Value) -> Value {
    let script = project("tests/python/reed_solomon.py");
    let mut command = Folder::new().command(python_program("python").to_str().unwrap());
    Run::of(command.current_dir(project("")).arg(script).arg(case.to_string()))
        .exits(0)
        .json()
        .remove(0)
}

fn our_decodings(model: &BlockModel, received: &[Bits], width: usize) -> Value {
    let decoded = received.iter().map(|word| model.decode(word));
    json!(
        decoded
            .map(|word| (word.status != Status::Uncorrectable).then(|| symbols(&word.code, width)))
            .collect_vec()
    )
}

#[test]
fn reed_solomon_agrees_with_reedsolo() {
    for (width, polynomial, k, checks, first, step) in [
        (8, 0x11d, 188, 16, 0, 1),
        (8, 0x187, 40, 32, 112, 11),
        (8, 0x11d, 4, 2, 0, 1),
        (3, 0xb, 3, 4, 1, 1),
        (4, 0x19, 6, 5, 3, 2),
        (10, 0x409, 60, 14, 0, 1),
    ] {
        let model = block_model(&design(&format!(
            "code: reed-solomon, symbol_width: {width}, field_polynomial: {polynomial:#x}, \
             data_symbols: {k}, check_symbols: {checks}, first_root: {first}, root_step: {step}"
        )));
        let (data, received) = samples(&model, width, checks / 2 + 2);
        let all = |words: &[Bits]| words.iter().map(|word| symbols(word, width)).collect_vec();
        let theirs = reedsolo(&json!({
            "width": width, "polynomial": polynomial, "checks": checks, "first": first, "step": step,
            "data": all(&data), "received": all(&received),
        }));
        let encoded = data.iter().map(|data| model.encode(data)).collect_vec();
        assert_eq!(json!(all(&encoded)), theirs["encoded"], "{polynomial:#x}");
        assert_eq!(our_decodings(&model, &received, width), theirs["decoded"], "{polynomial:#x}");
    }
}

/// A BCH code is the binary words of a Reed-Solomon code, so reedsolo can decode it.
#[test]
fn bch_agrees_with_reedsolo() {
    for (n, k, errors, width, polynomial) in [
        (15, 5, 3, 4, 0x13),
        (31, 21, 2, 5, 0x25),
        (78, 64, 2, 7, 0x83),
        (63, 36, 5, 6, 0x43),
        (4200, 4096, 8, 13, 0x201b),
    ] {
        let model = block_model(&design(&format!("code: bch, data_width: {k}, correct: {errors}")));
        assert_eq!(model.code_width(), n);
        let (_, received) = samples(&model, 1, errors + 2);
        let theirs = reedsolo(&json!({
            "width": width, "polynomial": polynomial, "checks": 2 * errors, "first": 1, "step": 1,
            "data": [], "received": received.iter().map(|word| symbols(word, 1)).collect_vec(),
        }));
        assert_eq!(our_decodings(&model, &received, 1), theirs["decoded"], "({n},{k})");
    }
}

#[test]
fn the_decoders_for_server_memory_agree_with_reedsolo() {
    for (keys, symbol, (width, polynomial, checks, first)) in [
        ("reed-solomon, data_symbols: 32, check_symbols: 4", 8, (8, 0x11d, 4, 0)),
        ("reed-solomon, data_symbols: 64, check_symbols: 2, first_root: 1", 8, (8, 0x11d, 2, 1)),
        (
            "reed-solomon, symbol_width: 16, data_symbols: 17, check_symbols: 2",
            16,
            (16, 0x1002d, 2, 0),
        ),
        ("bch, data_width: 512, correct: 2", 1, (10, 0x409, 4, 1)),
    ] {
        let design = design(&format!("code: {keys}, extras: [parallel], optimize: none"));
        let (_, received) = samples(&block_model(&design), symbol, checks / 2 + 1);
        let mut theirs = reedsolo(&json!({
            "width": width, "polynomial": polynomial, "checks": checks, "first": first, "step": 1,
            "data": [], "received": received.iter().map(|word| symbols(word, symbol)).collect_vec(),
        }));
        let codewords = theirs["decoded"].as_array_mut().unwrap().iter_mut();
        for data in codewords.filter_map(Value::as_array_mut) {
            data.truncate(design.data_width() / symbol);
        }
        let ours = decode_in_rtl(&design, &received).into_iter();
        let ours = ours.map(|(data, _, _, failed)| (!failed).then(|| symbols(&data, symbol)));
        assert_eq!(json!(ours.collect_vec()), theirs["decoded"], "{keys}");
    }
}

#[test]
fn success_means_a_codeword_within_reach_and_nothing_within_reach_is_missed() {
    for (keys, width, most) in [
        (
            "code: bch, data_width: 3, correct: 3, extended: true, check_bits: msb, invert: 0x41",
            1,
            3,
        ),
        ("code: bch, data_width: 5, correct: 2", 1, 2),
        ("code: golay, data_width: 3, extended: true", 1, 3),
        ("code: cyclic, polynomial: 111010001, data_width: 5, correct: 2", 1, 2),
        ("code: product, rows: 2, columns: 3", 1, 1),
        (
            "code: reed-solomon, symbol_width: 3, data_symbols: 1, check_symbols: 4, first_root: 2",
            3,
            2,
        ),
        ("code: reed-solomon, symbol_width: 3, data_symbols: 2, check_symbols: 3", 3, 1),
    ] {
        let model = block_model(&design(keys));
        let all = |width: usize| (0..1 << width).map(move |value| Bits::from_u128(width, value));
        let codewords = all(model.data_width()).map(|data| model.encode(&data)).collect_vec();
        for word in all(model.code_width()) {
            let distance =
                |other: &Bits| (&word ^ other).indices().map(|bit| bit / width).dedup().count();
            let (nearest, decoded) =
                (codewords.iter().find(|codeword| distance(codeword) <= most), model.decode(&word));
            let found = (decoded.status != Status::Uncorrectable, &decoded.code);
            assert_eq!(found, (nearest.is_some(), nearest.unwrap_or(&word)), "{keys}");
        }
    }
}

#[test]
fn codes_over_bytes_take_bytes() {
    let folder = Folder::with_spec("code: reed-solomon, data_symbols: 4, check_symbols: 4");
    let line =
        |arguments: &str, exit| folder.run(&format!("{arguments} --json")).exits(exit).json();
    assert_eq!(line("encode t.yaml --hex 01020304", 0), [json!({"code": "0x0102030475a3b260"})]);
    assert_eq!(
        line("encode t.yaml --hex 01020304 --set first_root=1", 0),
        [json!({"code": "0x01020304566ca948"})]
    );
    assert_eq!(
        line("decode t.yaml --hex 0902030475a3b261", 0),
        [json!({"status": "corrected", "data": "0x01020304"})]
    );
    assert_eq!(
        line("decode t.yaml --hex 000000003f3e --set check_symbols=2", 1)[0]["status"],
        "uncorrectable"
    );
    assert_eq!(line("encode t.yaml --text abcdefgh", 0).len(), 2);
    folder.run("encode t.yaml --text abc").exits(2).says("takes 4 bytes at a time, not 3");

    // POCSAG's generator is 0x769, and its ten check bits are padded to two bytes.
    let folder = Folder::with_spec("code: bch, data_width: 16, correct: 2");
    folder.run("encode t.yaml --hex 0001").exits(0).says("code 0x0001da40");
    folder.run("decode t.yaml --hex 8001da00").exits(0).says("corrected  data 0x0001");
}

#[test]
fn weighted_sums_follow_the_textbook() {
    let design = design("code: weighted-sum, data_symbols: 3");
    let model = block_model(&design);
    let word = |numbers: [i32; 5]| {
        let [a, b, c, x, y] = numbers;
        hex(56, &format!("{a:02x}{b:02x}{c:02x}{:04x}{:04x}", x as u16, y as u16))
    };
    let (x, y) = (-4 * 200 - 3 * 7 - 2 * 90, 3 * 200 + 2 * 7 + 90);
    let (data, codeword) = (hex(24, "c8075a"), word([200, 7, 90, x, y]));
    assert_eq!(model.encode(&data), codeword);
    assert_eq!(
        simulate(&design, "encoder", &[("data_i", 24)], &[("code_o", 56)], &[vec![data]]),
        [[codeword]]
    );

    let cases = [
        ([200, 250, 90, x, y], "c8075a", Status::Corrected),
        ([200, 7, 90, 32767, y], "c8075a", Status::Corrected),
        ([200, 7, 90, x, -32768], "c8075a", Status::Corrected),
        // Position 1.5, position 6, and a second byte that would be 7 - 20.
        ([201, 8, 90, x, y], "c9085a", Status::Uncorrectable),
        ([200, 7, 90, x - 1, y + 2], "c8075a", Status::Uncorrectable),
        ([210, 7, 100, x, y], "d20764", Status::Uncorrectable),
    ];
    let steps = cases.map(|case| vec![word(case.0)]);
    let outputs = [("data_o", 24), ("corrected_o", 0), ("uncorrectable_o", 0)];
    let in_rtl = simulate(&design, "decoder", &[("code_i", 56)], &outputs, &steps);
    for ((numbers, data, status), in_rtl) in cases.into_iter().zip(in_rtl) {
        let decoded = model.decode(&word(numbers));
        assert_eq!((&decoded.data, decoded.status), (&hex(24, data), status), "{numbers:?}");
        assert_eq!(
            in_rtl,
            [
                decoded.data,
                (status == Status::Corrected).into(),
                (status != Status::Corrected).into()
            ]
        );
    }
    Folder::with_edited_rtl(
        "code: weighted-sum, data_symbols: 2",
        "corrector.v",
        "= fits & ",
        "= ",
    )
    .check_language_of("verify", "corrector.v", "")
    .exits(1);
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn weighted_sums_at_every_length() {
    let spec = |k: usize| {
        let options = ["", ", corrected_code: true", ", latency: 3"][k % 3];
        format!("code: weighted-sum, data_symbols: {k}{options}")
    };
    assert_clean_and_verified(&(1..=14).map(spec).collect_vec());
}

#[test]
fn a_code_that_cannot_do_what_is_asked_is_refused() {
    for (keys, cause) in [
        ("code: weighted-sum, data_symbols: 15", "X would be -34425"),
        (
            "code: cyclic, polynomial: 10011, data_width: 11, correct: 2",
            "has distance 3, but correcting 2 errors takes 5",
        ),
        ("code: cyclic, polynomial: 11101101001, data_width: 21, correct: 3", "has distance 5"),
        (
            "code: cyclic, width: 32, polynomial: 0x04c11db7, data_width: 200, correct: 2",
            "over 10,000 rows",
        ),
        (
            "code: bch, data_width: 22, correct: 2, field_polynomial: 0x25",
            "use a polynomial of degree 6",
        ),
        ("code: bch, data_width: 8, correct: 2, field_polynomial: 0x11b", "is not primitive"),
        ("code: bch, data_width: 512, correct: 2, latency: 1", "cannot go with a streamed codec"),
        ("code: bch, data_width: 512, correct: 4, extras: [stream, ram]", "remove `ram`. It is"),
        ("code: weighted-sum, data_symbols: 3, extras: [ram]", "use a linear code"),
        ("code: golay, data_width: 13", "at most 12 data bits"),
        ("code: golay, correct: 4", "at most 3 errors"),
        ("code: reed-solomon, data_symbols: 250, check_symbols: 6", "more than the 255"),
        ("code: reed-solomon, data_symbols: 9, check_symbols: 4, correct: 3", "`check_symbols: 6`"),
        (
            "code: reed-solomon, data_symbols: 9, check_symbols: 4, root_step: 6",
            "share the factor 3",
        ),
        (
            "code: reed-solomon, data_symbols: 9, check_symbols: 4, field_polynomial: 0x13",
            "has degree 4",
        ),
        ("code: product, rows: 2, columns: 3, data_width: 8", "give 6 data bits"),
        ("code: sec, data_width: 13, encoder: rom", "2^13 rows"),
    ] {
        Folder::with_spec(keys).run("generate t.yaml").exits(2).says(cause);
    }
}
