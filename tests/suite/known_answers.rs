//! Answers from textbooks, standards and the CRC catalogue, in the model and in both languages.

use eccrtl::{Bits, Design};
use itertools::Itertools;

use crate::support::simulate::{byte_words, crc_in_rtl, decode_in_rtl, simulate};
use crate::support::{block_model, bytes, crc_model, design, hex};

struct Case {
    design: Design,
    lsb_first: bool,
    lines: Vec<Vec<&'static str>>,
}

impl Case {
    fn word(&self, width: usize, text: &str) -> Bits {
        match Bits::from_binary(text) {
            Some(word) if self.lsb_first => word.reversed(),
            Some(word) => word,
            None => hex(width, text),
        }
    }
}

fn rows(text: &'static str) -> impl Iterator<Item = &'static str> {
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The cases that have lines of `kind`, with just those lines.
fn cases(kind: &str) -> Vec<Case> {
    let mut cases = Vec::new();
    for (word, rest) in
        rows(include_str!("../data/known_answers.txt")).map(|line| line.split_once(' ').unwrap())
    {
        if word == "spec" {
            cases.push(Case {
                design: design(rest),
                lsb_first: rest.contains("lsb-first"),
                lines: Vec::new(),
            });
        } else if word == kind {
            cases.last_mut().unwrap().lines.push(rest.split(' ').collect());
        }
    }
    cases.retain(|case| !case.lines.is_empty());
    assert!(cases.len() > 3);
    cases
}

#[test]
fn encodings() {
    for case in cases("encode") {
        let model = block_model(&case.design);
        let (k, n) = (model.data_width(), model.code_width());
        let data = case.lines.iter().map(|line| vec![case.word(k, line[0])]).collect_vec();
        let codes = case.lines.iter().map(|line| vec![case.word(n, line[1])]).collect_vec();
        assert_eq!(
            data.iter().map(|data| vec![model.encode(&data[0])]).collect_vec(),
            codes,
            "{:?}",
            case.design
        );
        assert_eq!(
            simulate(&case.design, "encoder", &[("data_i", k)], &[("code_o", n)], &data),
            codes,
            "{:?}",
            case.design
        );
    }
}

#[test]
fn decodings() {
    for case in cases("decode") {
        let model = block_model(&case.design);
        let words =
            case.lines.iter().map(|line| case.word(model.code_width(), line[0])).collect_vec();
        for (line, word, in_rtl) in
            itertools::izip!(&case.lines, &words, decode_in_rtl(&case.design, &words))
        {
            let (syndrome, status, data) = (
                Bits::from_binary(line[1]).unwrap(),
                line[2],
                case.word(model.data_width(), line[3]),
            );
            let decoded = model.decode(word);
            assert_eq!(
                (&decoded.data, &decoded.syndrome, &*decoded.status.to_string()),
                (&data, &syndrome, status)
            );
            assert_eq!(
                in_rtl,
                (data, syndrome, status == "corrected", status == "uncorrectable"),
                "{line:?}"
            );
        }
    }
}

#[test]
fn crcs_of_real_frames() {
    for case in cases("crc") {
        let model = crc_model(&case.design);
        let mut messages = Vec::new();
        for line in &case.lines {
            let in_model = if line[0].starts_with("0x") {
                messages.push(byte_words(&bytes(line[0])));
                model.checksum(&bytes(line[0]))
            } else {
                let bits = || line[0].chars().map(|digit| digit == '1');
                messages.push(bits().map(Bits::from).collect());
                model.finish(&model.feed(&model.initial_state(), bits()))
            };
            assert_eq!(in_model, hex(model.width(), line[1]), "{line:?}");
        }
        for (line, (crc, _)) in
            case.lines.iter().zip(crc_in_rtl(&case.design, model.width(), &messages))
        {
            assert_eq!(crc, hex(model.width(), line[1]), "{line:?}");
        }
    }
}

#[test]
fn the_whole_catalogue() {
    let catalogue = rows(include_str!("../data/crc_checks.txt"))
        .map(|line| line.split(' ').collect_vec())
        .collect_vec();
    assert_eq!(catalogue.len(), 113);
    for line in catalogue {
        let main = design(&format!("code: crc, preset: {}", line[2]));
        let model = crc_model(&main);
        let check = hex(model.width(), line[0]);
        assert_eq!(model.checksum(b"123456789"), check, "{main:?}");
        assert_eq!(model.residue(), hex(model.width(), line[1]), "{main:?}");
        assert_eq!(
            crc_in_rtl(&main, model.width(), &[byte_words(b"123456789")])[0].0,
            check,
            "{main:?}"
        );
        for name in &line[2..] {
            assert_eq!(
                design(&format!("code: crc, preset: {name}")).title(),
                format!("{} on 8 bits", line[2])
            );
        }
    }
}

#[test]
fn a_frame_followed_by_its_crc_matches() {
    let modbus = design("code: crc, preset: MODBUS");
    let frames = ["01030000000ac5cd", "01030000000acdc5"].map(|frame| byte_words(&bytes(frame)));
    assert_eq!(
        crc_in_rtl(&modbus, 16, &frames).iter().map(|result| result.1).collect_vec(),
        [true, false]
    );
}

#[test]
fn byte_order_says_where_the_first_byte_is() {
    let (big, little) = ("313233343536373839", "393837363534333231");
    for (keys, word, check) in [
        ("preset: CRC-32", little, "cbf43926"),
        ("preset: CRC-32, byte_order: big", big, "cbf43926"),
        ("preset: CRC-32/BZIP2", big, "fc891918"),
        ("preset: CRC-32/BZIP2, byte_order: little", little, "fc891918"),
    ] {
        let design = design(&format!("code: crc, data_width: 72, {keys}"));
        assert_eq!(crc_in_rtl(&design, 32, &[vec![hex(72, word)]])[0].0, hex(32, check), "{keys}");
    }
}
