//! Specs as people write them, right and wrong.

use eccrtl::{Language, Loader};
use itertools::Itertools;
use proptest::prelude::*;

use crate::support::{Folder, design, seeded, try_designs};

fn rtl(content: impl AsRef<[u8]>) -> Vec<String> {
    let folder = Folder::new();
    folder.write("t.yaml", content);
    let designs = eccrtl::load([folder.path("t.yaml")]).unwrap();
    designs[0].files(&[Language::Verilog]).unwrap().into_iter().map(|file| file.text).collect()
}

#[test]
fn a_spec_reads_the_same_however_it_was_saved() {
    let clean = "code: hamming\nprotection: secded\ndata_width: 8\ncorrected_code: true\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}").encode_utf16().flat_map(order).collect_vec()
    };
    let variants: [Vec<u8>; 7] = [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        [b"# \xca\xee\xe4\n", clean.as_bytes()].concat(),
        "Code:\u{a0}Hamming\nprotection:\t\u{201c}SEC-DED\u{201d}\ndata-width: \
         '8'\ncorrected_code: Yes"
            .into(),
        format!("---\n{clean}---\n# nothing more\n").into(),
        "<<: {code: hamming, protection: sec, data_width: 8}\nprotection: \
         sec_ded\ncorrected_code: on"
            .into(),
    ];
    for variant in variants {
        assert_eq!(rtl(&variant), rtl(clean), "{}", String::from_utf8_lossy(&variant));
    }
}

#[test]
fn every_notation_gives_the_same_polynomial() {
    let with = |polynomial: &str| rtl(format!("code: crc\npolynomial: {polynomial}"));
    for notation in [
        "[16, 12, 5, 0]",
        "10001000000100001",
        "0001_0001_0000_0010_0001",
        "X16+X12+X5+1",
        "1 + x⁵ + x¹² + x¹⁶",
        "0x1021\nwidth: 16",
        "0x1_1021\nwidth: 16",
        "16'h1021\nwidth: 16",
    ] {
        assert_eq!(with(notation), with("x^16 + x^12 + x^5 + 1"), "{notation}");
    }
}

#[test]
fn masks_may_be_numbers_or_lists() {
    let with = |masks: &str| rtl(format!("code: matrix\ndata_width: 4\nmasks: {masks}"));
    assert_eq!(with("[[0, 1, 3], 13, 0b1110]"), with("[0xb, 0xd, 0xe]"));
}

#[test]
fn documents_and_widths_give_several_designs() {
    let text = "name: mem\ncode: secded\ndata_width: [16, 32]\n---\ncode: sec\ndata_width: 4\n";
    let designs = Loader::new().parse("7_4.yaml", text).unwrap();
    assert_eq!(
        designs.iter().map(|design| design.name()).collect_vec(),
        ["mem_16", "mem_32", "ecc_7_4"]
    );
}

#[test]
fn an_ambiguous_preset_says_which_crc_was_taken() {
    assert!(design("code: crc, preset: crc-ccitt").notes()[0].contains("taken as CRC-16/KERMIT"));
}

#[test]
fn refusals_name_the_line_the_cause_and_the_fix() {
    let specs = [
        "",
        "code:hamming",
        "code: [hamming",
        "code: sec\n\tdata_width: 8",
        "data_width: 8",
        "code: haming",
        "code: sec\ndata_widht: 8",
        "code: sec\ndata_width:",
        "code: sec\ndata_width: 0",
        "code: sec\ndata_width: 99999999999999999999999999",
        "code: sec\ndata_width: []",
        "code: sec\ndata_width: [8, 8]",
        "code: sec\ndata_width: 8\ndata_width: 16",
        "code: sec\ndata_width: 8\npreset: CRC-32",
        "code: sec\ndata_width: 8\nname: signal",
        "code: sec\ndata_width: 8\nname: ../up",
        "code: sec\ndata_width: 8\nname: a__b",
        "code: sec\ndata_width: 8\ncorrect: 2",
        "code: sec\ndata_width: 8\ninvert: 0x10",
        "code: sec\ndata_width: 8\ninvert: 0110",
        "code: sec\ndata_width: 4\ninvert: auto",
        "code: hamming\ndata_width: 8",
        "code: hamming\ndata_width: 8\nprotection: sec\ncheck_bits: lsb",
        "code: parity\ndata_width: 8\ncorrect: 1",
        "code: matrix\ndata_width: 3\nmasks: [0x7, 0x3, 0x4]",
        "code: matrix\ndata_width: 2\nmasks: [0x3, 0x1]",
        "code: matrix\ndata_width: 3\nmasks: [0x3, 0x1]",
        "code: matrix\ndata_width: 1\nmasks: [1, 1]\ncheck_positions: [0]",
        "code: cyclic\ndata_width: 5\npolynomial: 1011\ncorrect: 1",
        "code: cyclic\ndata_width: 5\npolynomial: x^3 + x",
        "code: crc",
        "code: crc\npreset: CRC-16/MODBAS",
        "code: crc\npreset: CRC-8\ninit: 0xff",
        "code: crc\npolynomial: 0x1021",
        "code: crc\npolynomial: 1021\nwidth: 16",
        "code: crc\npolynomial: 1011\nwidth: 16",
        "code: crc\npolynomial: 0xA001\nwidth: 16",
        "code: crc\npolynomial: 0x82608EDB\nwidth: 32",
        "code: crc\npolynomial: x^200 + 1",
        "code: crc\npolynomial: 0001000000100001",
        "code: crc\npreset: CRC-16",
        "code: sec\ndata_width: 32\nxor_mask: 1010_1010",
    ];
    let refusal = |spec: &str| {
        let error = Loader::new().parse("t.yaml", spec).unwrap_err();
        assert!(error.advice().is_some(), "{error}");
        format!("{}\n{error:?}\n", spec.replace('\n', " | "))
    };
    insta::assert_snapshot!(specs.map(refusal).join("\n"));
}

#[test]
fn the_command_line_shows_the_line_at_fault() {
    let folder = Folder::new();
    folder.write("t.yaml", "# Лаба 1\ncode: hamming\nprotection: secdet\ndata_width: 8\n");
    insta::assert_snapshot!(folder.run("generate t.yaml").exits(2).stderr);
}

#[test]
fn aliases_cannot_blow_up() {
    let levels = (1..10).map(|level| {
        format!("a{level}: &a{level} [{}]", vec![format!("*a{}", level - 1); 9].join(", "))
    });
    assert!(try_designs(&format!("a0: &a0 x, {}", levels.format(", "))).is_err());
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn no_value_causes_a_panic(
        key in prop::sample::select(vec!["polynomial", "init", "width", "name", "data_width", "preset"]),
        value in "[0-9xXbh'^+ ,_³é\\[\\]{}:&*!-]{0,12}",
    ) {
        let base = if key == "polynomial" { "width: 8" } else { "polynomial: 1011" };
        match Loader::new().parse("t.yaml", &format!("code: crc\n{base}\n{key}: {value}")) {
            Ok(designs) => prop_assert!(designs[0].data_width() > 0),
            Err(error) => prop_assert!(error.line().is_some(), "{error}"),
        }
    }
}
