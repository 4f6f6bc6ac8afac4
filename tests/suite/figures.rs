//! The numbers of `report --json`, against published ones and against brute force.

use eccrtl::{Bits, Status};
use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{Folder, block_model, design};

fn figures(keys: &str, options: &str) -> Value {
    let folder = Folder::with_spec(&format!("{keys}, optimize: none"));
    folder.run(&format!("report t.yaml --json {options}")).exits(0).json().remove(0)
}

fn outcomes(tally: &Value) -> [u64; 3] {
    ["corrected", "detected", "missed"].map(|outcome| tally[outcome].as_u64().unwrap())
}

#[test]
fn hamming_7_4_is_perfect() {
    let found = figures("code: hamming, protection: sec, data_width: 4", "");
    assert_eq!(found["spectrum"]["counts"], json!([1, 0, 0, 7, 7, 0, 0, 1]));
    assert_eq!(found["hamming_bound"]["perfect"], true);
    // Every error of two bits or more gives wrong data.
    let point = found["residual"]["points"].as_array().unwrap().last().unwrap();
    assert_eq!([&point["bit_error_rate"], &point["missed"]], [0.1, 0.1497]);
    let widest = &found["family"]["points"].as_array().unwrap()[246..];
    assert_eq!(widest.iter().map(|point| &point["check_bits"]).collect_vec(), [8, 9, 9, 9]);
}

#[test]
fn golay_24_12_has_759_octads() {
    let found = figures("code: golay, extended: true", "");
    assert_eq!([8, 12, 16].map(|weight| &found["spectrum"]["counts"][weight]), [759, 2576, 759]);
    assert_eq!(found["distance"], json!({"at_least": 8, "exact": true}));
    assert_eq!(outcomes(&found["errors"][3]), [0, 10626, 0]);
}

#[test]
fn hamming_12_8_flags_15_of_its_66_double_errors() {
    let found = figures("code: hamming, protection: sec, data_width: 8", "");
    assert_eq!(outcomes(&found["errors"][1]), [0, 15, 51]);
    assert_eq!(found["hamming_bound"]["perfect"], false);
}

/// The lengths are Koopman's.
#[test]
fn ethernets_crc_loses_distance_5_after_2974_bits() {
    let keys = "code: crc, preset: CRC-32/ISO-HDLC, data_width: 8";
    let [within, beyond] =
        [2974, 2975].map(|bits| figures(keys, &format!("--message-bits {bits}")));
    assert_eq!(within["distance"], json!({"at_least": 5, "exact": true}));
    assert_eq!(beyond["distance"], json!({"at_least": 4, "exact": true}));
    for (distance, bits) in [(4, 91607), (5, 2974), (6, 268), (7, 171), (8, 91), (9, 57), (10, 34)]
    {
        let reach = json!({"distance": distance, "data_bits": bits, "exact": true});
        assert!(within["distance_by_length"].as_array().unwrap().contains(&reach), "{reach}");
    }
    let methods =
        [&within["spectrum"], &within["residual"], &within["errors"][3]].map(|f| &f["method"]);
    assert_eq!(methods, ["sampled", "sampled", "exact"]);
}

#[test]
fn a_reed_solomon_code_is_weighed_in_symbols() {
    let found =
        figures("code: reed-solomon, symbol_width: 3, data_symbols: 3, check_symbols: 4", "");
    assert_eq!(found["spectrum"]["counts"], json!([1, 0, 0, 0, 0, 147, 147, 217]));
}

/// Weights come from the spectrum by formula, and so do the bursts of a code that only detects.
#[test]
fn the_formulas_agree_with_decoding_every_error() {
    for keys in [
        "code: hsiao, data_width: 8",
        "code: bch, correct: 2, data_width: 5",
        "code: cyclic, polynomial: x^4 + x^3 + x^2 + 1, data_width: 9",
        "code: parity, data_width: 6, group: 2",
        "code: sec, data_width: 6, interleave: 2",
    ] {
        let (found, model) = (figures(keys, ""), block_model(&design(keys)));
        let (n, mut by_weight, mut by_length) = (model.code_width(), [[0; 3]; 20], [[0; 3]; 20]);
        for error in (1..1 << n).map(|error| Bits::from_u128(n, error)) {
            let decoded = model.decode(&error);
            let outcome = match decoded.status {
                Status::Uncorrectable => 1,
                _ => 2 * usize::from(!decoded.data.is_zero()),
            };
            by_weight[error.weight()][outcome] += 1;
            by_length[error.significant_width() - error.indices().next().unwrap()][outcome] += 1;
        }
        for (table, counted) in [("errors", by_weight), ("bursts", by_length)] {
            for tally in found[table].as_array().unwrap() {
                let bits = tally["bits"].as_u64().unwrap() as usize;
                assert_eq!(
                    (outcomes(tally), &tally["method"]),
                    (counted[bits], &json!("exact")),
                    "{keys}"
                );
            }
        }
    }
}

#[test]
fn the_layout_does_not_change_a_generators_distances() {
    let keys = "code: cyclic, polynomial: x^5+x^2+1, correct: 0, data_width: 20";
    let [low, high] = ["lsb", "msb"].map(|end| {
        figures(&format!("{keys}, check_bits: {end}"), "")["distance_by_length"].clone()
    });
    assert_eq!(low[0], json!({"distance": 3, "data_bits": 26, "exact": true}));
    assert_eq!(low, high);
}

#[test]
fn a_short_bch_code_lies_on_its_familys_curve() {
    for extended in [false, true] {
        let found =
            figures(&format!("code: bch, correct: 2, data_width: 1, extended: {extended}"), "");
        let own = found["n"].as_u64().unwrap() - 1;
        assert_eq!(found["family"]["points"][0]["check_bits"], own);
    }
}
