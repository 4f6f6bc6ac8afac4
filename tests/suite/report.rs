//! The report's page, in headless Chromium.

use serde_json::Value;

use crate::support::{Folder, Run, project};

const HAMMING: &str = "code: hamming, protection: sec, data_width: 4, bit_order: lsb-first";

fn with_report(keys: &str) -> Folder {
    let folder = Folder::with_spec(keys);
    folder.run("report t.yaml").exits(0).says("report/t.html");
    folder
}

fn drive(folder: &Folder, width: &str, actions: &str) -> Run {
    let mut node = folder.command("node");
    node.arg(project("tests/browser/drive.js")).arg(folder.path("report/t.html")).arg(width);
    Run::of(node.args(actions.split_whitespace()))
}

/// Whether the lab shows what the model makes of the word that it says was received.
fn agrees(folder: &Folder, shown: &Value) -> bool {
    let model =
        |word: &str| folder.run(&format!("decode t.yaml {} --json", shown[word].as_str().unwrap()));
    let decoded = &model("received").json()[0];
    let same = |field: &str| decoded.get(field).is_none_or(|value| *value == shown[field]);
    model("sent").json()[0]["status"] == "ok"
        && ["syndrome", "status", "data"].into_iter().all(same)
}

/// What the lab shows after each action, all of which agrees with the model.
fn clicked(keys: &str, width: &str, actions: &str) -> Vec<Value> {
    let folder = with_report(keys);
    let seen = drive(&folder, width, actions).exits(0).json();
    assert_eq!(seen.len(), actions.split_whitespace().count());
    seen.iter().for_each(|shown| assert!(agrees(&folder, shown), "{shown}"));
    seen
}

#[test]
fn the_textbook_example_by_mouse_keyboard_and_circles() {
    let actions = "#data0 key:ArrowRight key:Space key:End key:Enter #error5 #region2 #clear \
                   #error0 key:Tab key:Space";
    let seen = clicked(HAMMING, "1100", actions);
    assert_eq!(seen[4]["sent"], "1010101");
    assert_eq!([&seen[5]["syndrome"], &seen[5]["data"]], ["110", "1101"]);
    assert_eq!(seen[5]["failing"], serde_json::json!(["check 1 fails", "check 2 fails"]));
    assert!(seen[5]["venn"].as_str().unwrap().starts_with("check 0 passescheck 1 fails"));
    assert!(seen[6]["remark"].as_str().unwrap().contains("FOOLED"));
    assert_eq!([&seen[7]["status"], &seen[10]["received"]], ["ok", "0000101"]);
}

#[test]
fn lanes_and_pipelines_on_a_phone() {
    let keys = "code: secded, data_width: 16, interleave: 2, latency: 2, invert: 3";
    let seen = clicked(keys, "360", "#data15 #data2 #error8 #error9 #error10");
    assert_eq!([&seen[3]["status"], &seen[4]["status"]], ["corrected", "uncorrectable"]);
}

#[test]
fn a_cyclic_codes_register_divides() {
    let keys = "code: cyclic, polynomial: x^3 + x + 1, data_width: 4, correct: 1";
    let seen = clicked(keys, "800", "#data3 #data2 #data0 #step #step #step #step #run #error4");
    let states: Vec<_> = seen[3..8].iter().map(|shown| &shown["register"]).collect();
    assert_eq!(states, ["011", "101", "001", "001", "000"]);
    assert_ne!(seen[8]["register"], "000");
}

#[test]
fn a_crc_of_typed_text() {
    let keys = "code: crc, preset: CRC-16/IBM-SDLC, data_width: 8";
    let seen = clicked(keys, "800", "text:123456789 #run #error20 text:");
    // The catalogue's check value and residue, 0x906e and 0xf0b8, as they are sent.
    assert!(seen[0]["sent"].as_str().unwrap().ends_with("0111011000001001"));
    assert_eq!([&seen[1]["register"], &seen[2]["status"]], ["0001110100001111", "uncorrectable"]);
}

#[test]
fn the_lab_runs_the_gates_in_the_page_and_faults_are_seen() {
    let folder = with_report(HAMMING);
    folder.edit("report/t.html", "\"XOR\",[", "\"AND\",[");
    folder.edit("report/t.html", "</main>", "<img src=\"missing.png\"></main>");
    let run = drive(&folder, "800", "#data0 #data1 #data2 #data3").exits(1).says("missing.png");
    assert!(!run.json().iter().all(|shown| agrees(&folder, shown)));
}

#[test]
fn every_kind_of_design_gets_a_page() {
    for (keys, text) in [
        ("code: parity, data_width: 1", "id=\"setup\""),
        ("code: weighted-sum, data_symbols: 1", "id=\"setup\""),
        ("code: checksum, data_width: 8", "no live lab"),
        ("code: hamming, protection: sec, data_width: 700, optimize: none", "too wide"),
        ("code: reed-solomon, symbol_width: 3, data_symbols: 3, check_symbols: 4", "no live lab"),
    ] {
        let page = with_report(keys).read("report/t.html");
        assert!(page.contains(text) && !page.contains("NaN"), "{keys}");
    }
}

#[test]
fn a_files_name_stays_text_and_other_pages_are_spared() {
    let folder = Folder::new();
    folder.write("--><b>.yaml", format!("{{name: t, {HAMMING}}}"));
    folder.run("report ./--><b>.yaml").exits(0);
    assert!(!folder.read("report/t.html").contains("<b>"));
    folder.write("report/t.html", "mine");
    folder.run("report ./--><b>.yaml").exits(2).says("eccrtl did not write it");
}
