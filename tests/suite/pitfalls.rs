//! Faults that users of other generators have met.

use eccrtl::{Bits, Design, Language, Status};
use itertools::Itertools;

use crate::support::simulate::{byte_words, crc_in_rtl, decode_in_rtl, simulate};
use crate::support::{Folder, Run, block_model, bytes, crc_model, design, hex, try_designs};

const OPENTITAN: &str = "code: matrix, data_width: 32, invert: 0x2a, masks: [0x2606bd25, \
    0xdeba8050, 0x413d89aa, 0x31234ed1, 0xc2c1323b, 0x2dcc624c, 0x98505586]";

/// The data and status for each word, on which the model and the RTL must agree.
fn decode(design: &Design, words: &[Bits]) -> Vec<(Bits, Status)> {
    let model = block_model(design);
    let compare =
        |(word, (data, _, corrected, uncorrectable)): (&Bits, (Bits, Bits, bool, bool))| {
            let decoded = model.decode(word);
            assert_eq!(
                (corrected, uncorrectable),
                (decoded.status == Status::Corrected, decoded.status == Status::Uncorrectable)
            );
            assert_eq!(data, decoded.data);
            (data, decoded.status)
        };
    words.iter().zip(decode_in_rtl(design, words)).map(compare).collect()
}

fn with_errors(
    design: &Design,
    data: &Bits,
    errors: impl IntoIterator<Item = Vec<usize>>,
) -> Vec<Bits> {
    let codeword = block_model(design).encode(data);
    errors.into_iter().map(|bits| &codeword ^ &Bits::from_indices(codeword.width(), bits)).collect()
}

#[test]
fn flags_cover_the_check_bits_and_the_overall_parity() {
    let (design, data) =
        (design("code: hamming, protection: secded, data_width: 16"), hex(16, "beef"));
    let singles = decode(&design, &with_errors(&design, &data, (0..22).combinations(1)));
    assert_eq!(singles, vec![(data.clone(), Status::Corrected); 22]);
    let doubles = decode(&design, &with_errors(&design, &data, (0..22).combinations(2)));
    assert_eq!(doubles.iter().filter(|result| result.1 == Status::Uncorrectable).count(), 231);
}

#[test]
fn detect_only_sees_the_last_check_bit() {
    for code in ["hsiao", "hamming, protection: secded"] {
        let (design, data) =
            (design(&format!("code: {code}, data_width: 32, correct: 0")), hex(32, "12345678"));
        assert_eq!(
            decode(&design, &with_errors(&design, &data, [vec![38]])),
            [(data, Status::Uncorrectable)]
        );
    }
}

#[test]
fn a_heavy_column_flips_only_its_own_bit() {
    let (design, data) = (design("code: hsiao, data_width: 64"), hex(64, "0123456789abcdef"));
    let model = block_model(&design);
    let heavy = (0..72)
        .filter(|&bit| model.syndrome(&Bits::unit(72, bit)).weight() == 5)
        .map(|bit| vec![bit]);
    assert_eq!(
        decode(&design, &with_errors(&design, &data, heavy)),
        vec![(data, Status::Corrected); 8]
    );
}

#[test]
fn an_odd_syndrome_that_is_no_column_is_uncorrectable() {
    let (design, data) = (design(OPENTITAN), hex(32, "deadbeef"));
    let model = block_model(&design);
    // Every column of this code has weight 1 or 3.
    let mut words = with_errors(&design, &data, (0..12).combinations(3));
    words.retain(|word| model.syndrome(word).weight() >= 5);
    assert!(!words.is_empty());
    let as_received =
        words.iter().map(|word| (word.slice(0..32), Status::Uncorrectable)).collect_vec();
    assert_eq!(decode(&design, &words), as_received);
}

#[test]
fn a_stuck_bus_is_uncorrectable_with_the_smallest_mask() {
    for keys in [
        "hsiao, data_width: 32",
        "hsiao, data_width: 64",
        "hamming, protection: secded, data_width: 16",
        "sec, data_width: 16",
    ] {
        let auto = design(&format!("code: {keys}, invert: auto"));
        let (k, n) = (auto.data_width(), block_model(&auto).code_width());
        let stuck = [Bits::zeros(n), Bits::ones(n)];
        assert!(
            decode(&auto, &stuck).iter().all(|result| result.1 == Status::Uncorrectable),
            "{keys}"
        );
        let mut masked =
            (0..).map(|mask| block_model(&design(&format!("code: {keys}, invert: {mask:#x}"))));
        let smallest = masked.find(|model| {
            stuck.iter().all(|word| model.decode(word).status == Status::Uncorrectable)
        });
        assert_eq!(
            smallest.unwrap().encode(&Bits::zeros(k)),
            block_model(&auto).encode(&Bits::zeros(k))
        );
    }
}

#[test]
fn check_bits_at_the_edges_of_the_widths() {
    for (k, r) in [1, 4, 5, 11, 12, 26, 27, 57, 58, 120, 121]
        .into_iter()
        .zip([3, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9])
    {
        for code in ["hsiao", "hamming, protection: secded"] {
            assert_eq!(
                block_model(&design(&format!("code: {code}, data_width: {k}"))).check_width(),
                r
            );
        }
    }
}

#[test]
fn a_crc_is_still_right_after_synthesis() {
    let folder = Folder::new();
    eccrtl::generate(
        &[design("code: crc, preset: CRC-32/MPEG-2")],
        folder.path(""),
        &[Language::Verilog],
    )
    .unwrap();
    let script = "read_verilog t_step.v; synth -top t_step; eval -set crc_i 32'hffffffff -set \
        data_i 8'h01 -show crc_o";
    Run::of(folder.command("yosys").env("TMPDIR", ".").args(["-p", script]))
        .exits(0)
        .says(&format!("crc_o = {}.", 0x4ac9a203));
}

#[test]
fn the_crc_does_not_change_with_the_bus_width() {
    let frame = bytes(
        "0010a47bea8000123456789008004500002eb3fe000080110540c0a8002cc0a8000404000400001a2de8\
         000102030405060708090a0b0c0d0e0f1011",
    );
    let bits: Bits = byte_words(&frame).iter().flat_map(|byte| byte.iter().collect_vec()).collect();
    let words = |width: usize| {
        (0..480 / width).map(|index| bits.slice(index * width..(index + 1) * width)).collect_vec()
    };
    let ethernet =
        |width: usize| design(&format!("code: crc, preset: CRC-32, data_width: {width}"));
    for width in [1, 4, 8, 32, 120] {
        assert_eq!(
            crc_in_rtl(&ethernet(width), 32, &[words(width)])[0].0,
            hex(32, "1b8831b3"),
            "{width}"
        );
    }
    // Sixty bytes are seven and a half 64-bit words, so a 32-bit step takes the last half.
    let after_seven = crc_in_rtl(&ethernet(64), 32, &[words(64)]).remove(0).0;
    let inputs = vec![&after_seven ^ &Bits::ones(32), bits.slice(448..480)];
    let state = simulate(
        &ethernet(32),
        "step",
        &[("crc_i", 32), ("data_i", 32)],
        &[("crc_o", 32)],
        &[inputs],
    );
    assert_eq!(&state[0][0] ^ &Bits::ones(32), hex(32, "1b8831b3"));
}

#[test]
fn a_crc_narrower_than_a_byte() {
    let design = design("code: crc, preset: CRC-6/G-704, data_width: 8");
    assert_eq!(crc_in_rtl(&design, 6, &[byte_words(b"123456789")])[0].0, hex(6, "06"));
}

#[test]
fn hex_polynomials_with_and_without_the_top_term() {
    for polynomial in ["0x633", "0x233"] {
        let model = crc_model(&design(&format!("code: crc, width: 10, polynomial: {polynomial}")));
        assert_eq!(model.checksum(b"123456789"), hex(10, "199"));
    }
    let error = try_designs("code: crc, width: 32, polynomial: 0xEDB88320").unwrap_err();
    assert!(error.message().contains("reflected form of 0x04C11DB7"), "{error}");
}
