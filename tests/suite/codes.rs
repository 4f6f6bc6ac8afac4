//! What each construction promises, and that none ever changes.

use eccrtl::{Bits, BlockModel, Status};
use itertools::Itertools;
use proptest::prelude::*;

use crate::support::{block_model, crc_model, design, seeded};

fn columns(model: &BlockModel) -> Vec<Bits> {
    let n = model.code_width();
    (0..n).map(|bit| model.syndrome(&Bits::unit(n, bit))).collect()
}

#[test]
fn hsiao_has_distinct_odd_columns_with_fewest_ones_and_balanced_rows() {
    for k in (1..=300).chain([502, 503, 1024, 4096]) {
        let model = block_model(&design(&format!("code: hsiao, data_width: {k}")));
        let (columns, r) = (columns(&model), model.check_width());
        assert!(columns.iter().all_unique(), "{k}");
        let lightest = (0_u32..1 << r)
            .map(u32::count_ones)
            .filter(|weight| weight % 2 == 1)
            .sorted()
            .take(k + r);
        assert!(columns.iter().map(|column| column.weight() as u32).sorted().eq(lightest), "{k}");
        let rows = (0..r).map(|row| columns.iter().filter(|column| column.get(row)).count());
        let (least, most) = rows.minmax().into_option().unwrap();
        assert!(most - least <= 1, "{k}");
    }
}

/// Users' memories hold these codewords, so this snapshot may grow but never change.
#[test]
fn constructions_are_pinned() {
    let families = [
        "hsiao",
        "hsiao, check_bits: lsb, correct: 0, invert: auto",
        "sec",
        "hamming, protection: sec",
        "hamming, protection: secded, invert: 0x5",
        "hamming, protection: secded, overall_parity: lsb",
        "hamming, protection: secded, layout: systematic, check_bits: lsb",
        "hamming, protection: secded, layout: systematic, overall_parity: lsb",
        "hamming, protection: secded, layout: systematic, overall_parity: lsb, check_bits: lsb",
        "parity, parity: odd, group: 3",
        "cyclic, polynomial: 100011101, check_bits: msb",
    ];
    let codewords = |keys: &str, k: usize| {
        let model = block_model(&design(&format!("code: {keys}, data_width: {k}")));
        (0..k)
            .map(|bit| Bits::unit(k, bit))
            .chain([Bits::zeros(k)])
            .map(|data| model.encode(&data).hex_digits())
            .join(" ")
    };
    let crc = crc_model(&design("code: crc, preset: CRC-64/XZ"));
    let pin = |keys: &str| {
        let all = (1..=130).chain([256, 512, 1024]).map(|k| codewords(keys, k)).join("\n");
        format!(
            "{keys}\n  8 bits: {}\n  all widths: {}",
            codewords(keys, 8),
            crc.checksum(all.as_bytes()).to_hex()
        )
    };
    insta::assert_snapshot!(families.map(pin).join("\n"));
}

fn block_spec() -> impl Strategy<Value = (String, usize, usize)> {
    let families = prop::sample::select(vec![
        ("parity, group: 5", 0, 1),
        ("hamming, protection: sec", 1, 1),
        ("hamming, protection: secded", 1, 2),
        ("hamming, protection: secded, overall_parity: lsb, correct: 0", 0, 3),
        ("sec, check_bits: lsb", 1, 1),
        ("hsiao", 1, 2),
        ("cyclic, polynomial: x^9 + x^4 + 1, correct: 1", 1, 1),
        ("cyclic, width: 16, polynomial: 0x1021", 0, 3),
    ]);
    (families, 1..300_usize, 0..2, 0..4).prop_map(
        |((family, corrects, detects), k, invert, mask)| {
            (
                format!("code: {family}, data_width: {k}, invert: {invert}, xor_mask: {mask}"),
                corrects,
                detects,
            )
        },
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn models_keep_their_promise(
        (keys, corrects, detects) in block_spec(),
        noise in prop::collection::vec(any::<bool>(), 300),
        places in prop::collection::vec(any::<prop::sample::Index>(), 0..4),
    ) {
        let model = block_model(&design(&keys));
        let data: Bits = noise.into_iter().take(model.data_width()).collect();
        let error = Bits::from_indices(model.code_width(), places.iter().map(|place| place.index(model.code_width())));
        let decoded = model.decode(&(&model.encode(&data) ^ &error));
        if error.weight() <= corrects {
            prop_assert_eq!(&decoded.data, &data);
            prop_assert_eq!(decoded.status, if error.is_zero() { Status::Ok } else { Status::Corrected });
            prop_assert_eq!(decoded.flipped, error.indices().collect_vec());
        } else if error.weight() <= detects {
            prop_assert_eq!(decoded.status, Status::Uncorrectable);
        }
        if decoded.status != Status::Uncorrectable {
            prop_assert_eq!(model.encode(&decoded.data), decoded.code);
        }
    }
}

#[test]
fn headers_state_the_known_distance() {
    for (keys, distance) in [
        ("code: cyclic, polynomial: 1011, data_width: 4", "distance 3)"),
        ("code: cyclic, polynomial: 1011, data_width: 5", "distance 2)"),
        ("code: cyclic, width: 11, polynomial: 0xc75, data_width: 12", "distance 7)"),
        ("code: cyclic, width: 16, polynomial: 0x1021, data_width: 64", "distance 4)"),
        ("code: cyclic, width: 32, polynomial: 0x04c11db7, data_width: 256", "distance 5 or more)"),
        ("code: hamming, protection: secded, data_width: 4096", "distance 4)"),
        ("code: sec, data_width: 4096", "distance 3)"),
    ] {
        let text = design(keys).files(&[eccrtl::Language::Verilog]).unwrap().remove(0).text;
        assert!(text.lines().next().unwrap().contains(distance), "{keys}");
    }
}
