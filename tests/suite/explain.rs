//! `--explain`, `--flip`, and words in other bases.

use itertools::Itertools;

use crate::support::Folder;

/// The working for each of `commands`, such as "encode 1101".
fn transcript(keys: &str, commands: &[String]) -> String {
    let folder = Folder::with_spec(keys);
    let run = |command: &String| {
        let (verb, rest) = command.split_once(' ').unwrap();
        let run = folder.run(&format!("{verb} t.yaml {rest} --explain"));
        assert!(run.status < 2 && run.stderr.is_empty(), "{run:?}");
        format!("$ {command}\n{}", run.stdout)
    };
    format!("# {keys}\n\n{}", commands.iter().map(run).join("\n"))
}

#[test]
fn the_textbook_cases() {
    let answers = include_str!("../data/known_answers.txt");
    let textbook = answers.split("\n# ").find(|part| part.starts_with("Worked examples")).unwrap();
    for case in textbook.split("\nspec ").skip(1) {
        let (keys, lines) = case.split_once('\n').unwrap();
        let command = |line: &str| line.split(' ').take(2).join(" ");
        let commands = lines.lines().filter(|line| !line.is_empty()).map(command).collect_vec();
        let name = keys.split([' ', ',']).nth(1).unwrap();
        insta::assert_snapshot!(name, transcript(keys, &commands));
    }
}

#[test]
fn every_other_kind_of_working() {
    let cases: [(&str, &[&str]); 12] = [
        ("code: hsiao, data_width: 8, invert: 3", &["encode 0d5", "decode 0x1705 --flip 1,2"]),
        ("code: hamming, protection: sec, data_width: 26", &["decode 0x0 --flip 20"]),
        ("code: parity, parity: odd, data_width: 4, lanes: 2", &["encode 0110"]),
        ("code: product, rows: 2, columns: 2", &["decode 0x0 --flip 2"]),
        ("code: golay, extended: true", &["decode 0x0 --flip 0,13"]),
        ("code: bch, correct: 2, data_width: 7", &["decode 0x0 --flip 3,10"]),
        (
            "code: bch, correct: 2, data_width: 7, extended: true",
            &["decode 0x0 --flip 0,3", "decode 0x0 --flip 0,3,10"],
        ),
        (
            "code: reed-solomon, symbol_width: 4, data_symbols: 3, check_symbols: 4",
            &["encode 0x123", "decode 0x0 --flip 4,5,26", "decode 0x0 --flip 0,5,26"],
        ),
        (
            "code: crc, preset: CRC-5/USB, data_width: 11",
            &["encode 10101000111", "decode 1010100011110111"],
        ),
        ("code: crc, preset: CRC-8/SMBUS, data_width: 8", &["decode --hex 0107 --flip 7"]),
        ("code: checksum, data_width: 8", &["decode 0d200 0d100 0d44"]),
        ("code: weighted-sum, data_symbols: 2", &["encode 0x0102", "decode 0x0 --flip 33"]),
    ];
    let mut all = cases.iter().map(|(keys, commands)| {
        transcript(keys, &commands.iter().map(ToString::to_string).collect_vec())
    });
    insta::assert_snapshot!(all.join("\n"));
}

/// The working is not the model, so its own results must agree with the answer.
#[test]
fn the_working_of_a_crc_ends_in_the_answer() {
    for preset in ["CRC-3/GSM", "CRC-12/UMTS", "CRC-16/RIELLO", "CRC-32/ISO-HDLC", "CRC-82/DARC"] {
        let folder = Folder::with_spec(&format!("code: crc, preset: {preset}, data_width: 8"));
        for answer in folder.run("encode t.yaml 1 0x31 0x313233 --explain --json").json() {
            let working = answer["working"].as_str().unwrap();
            assert!(working.ends_with(answer["crc"].as_str().unwrap()), "{working}");
            let words = working.split_whitespace().collect_vec();
            let at = words.iter().positions(|&word| word == "remainder").collect_vec();
            assert!(
                words[at[1] + 1].ends_with(words[at[0] - 1]),
                "on paper and clocked: {working}"
            );
        }
    }
}

#[test]
fn flips_say_when_the_decoder_was_fooled() {
    let folder = Folder::with_spec("code: hamming, protection: sec, data_width: 4");
    let run = |rest: &str| folder.run(&format!("decode t.yaml {rest}"));
    run("1010101 --flip 3").exits(0).says("gave the right data");
    run("1010101 --flip 3,6").exits(0).says("FOOLED: the data was 1011");
    run("0x55 --flip 3,6 --set protection=secded").exits(1).says("raised the alarm");
    let missed = &run("1010101 --flip 0,1,2 --json").json()[0];
    assert_eq!((&missed["status"], &missed["fooled"]), (&"ok".into(), &true.into()));
    run("1010101 --flip 7").exits(2).says("from 0 to 6");
    run("1010101 --flip 2,2").exits(2).says("twice");

    // The generator itself is an error that no CRC sees.
    let folder = Folder::with_spec("code: crc, preset: CRC-8/SMBUS, data_width: 8");
    folder.run("decode t.yaml --hex 0107 --flip 7,13,14,15").exits(0).says("FOOLED");
    folder.run("decode t.yaml --hex 0108 --flip 0").exits(1).says("uncorrectable before");
}

#[test]
fn words_in_decimal_and_bcd() {
    let folder = Folder::with_spec("code: parity, data_width: 8, bit_order: lsb-first");
    let data =
        |word: &str| folder.run(&format!("encode t.yaml {word} --json")).json()[0]["data"].clone();
    assert_eq!([data("0d89"), data("BCD:59"), data("0x59")], ["10011010"; 3]);
    for wrong in ["0d256", "bcd:5a", "bcd:100", "0d", "0d+1", "59"] {
        folder.run(&format!("encode t.yaml {wrong}")).exits(2).says("0d59");
    }
}
