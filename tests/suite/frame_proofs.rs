//! `prove` covers a CRC's stream blocks, and finds their faults wherever they are.

use crate::support::{Folder, Run};

const DIRECT: &str = "preset: CRC-8/MAXIM, data_width: 32";
const PIPELINED: &str =
    "preset: CRC-8/MAXIM, data_width: 16, latency: 1, clock_enable: true, byte_order: big";
const STARTS: &str = "assign starts        = enters & first_q;";

/// A file, a piece of its text, and what replaces that.
type Edit<'a> = [&'a str; 3];

fn prove_edited(keys: &str, edits: &[Edit]) -> Run {
    let folder = Folder::with_spec(&format!("code: crc, keep: true, extras: [stream], {keys}"));
    folder.run("generate t.yaml").exits(0);
    edits.iter().for_each(|[file, from, to]| folder.edit(&format!("rtl/t_{file}"), from, to));
    folder.check_language_of("prove", edits[0][0], "")
}

/// The traffic must come from the proof, and not be that of `verify`.
#[track_caller]
fn assert_both_differ(keys: &str, edits: &[Edit]) {
    let run = prove_edited(keys, edits).exits(1);
    let language = if edits[0][0].ends_with(".v") { "Verilog" } else { "VHDL" };
    ["append", "check"].into_iter().fold(run, |run, block| {
        run.says(&format!("DIFFERENT  {language}: t_{block}\n        confirmed in"))
    });
}

#[test]
fn every_option_is_proved() {
    for (keys, language) in [
        ("preset: CRC-16/XMODEM, data_width: 24, latency: 2, byte_order: big", "verilog"),
        ("preset: CRC-24/OPENPGP, data_width: 8, latency: 1, reset: async", "vhdl"),
        ("preset: CRC-8/MAXIM, data_width: 16, clock_enable: true, reset_active: low", "verilog"),
    ] {
        Folder::with_spec(&format!("code: crc, extras: [stream], {keys}"))
            .run(&format!("prove t.yaml --lang {language}"))
            .exits(0)
            .says("frames of any length");
    }
}

#[test]
fn a_bus_beyond_the_limit_is_unproved() {
    Folder::with_spec(
        "code: crc, preset: CRC-8/MAXIM, data_width: 520, extras: [stream], optimize: none",
    )
    .run("prove t.yaml --lang verilog")
    .exits(3)
    .says("UNPROVED");
}

#[test]
fn faults_in_the_control_are_found() {
    let edits = [
        ["append.vhd", "m_axis_tready and not spilling", "m_axis_tready"],
        ["check.vhd", "not head_match", "'1'"],
    ];
    assert_both_differ("preset: CRC-16/XMODEM, data_width: 16", &edits);
}

#[test]
fn faults_behind_one_word_are_found() {
    let rare = "<= s_axis_tdata ^ (s_axis_tdata == 32'hdead_beef);";
    let edits = ["append.v", "check.v"].map(|file| [file, "<= s_axis_tdata;", rare]);
    assert_both_differ(DIRECT, &edits);
}

#[test]
fn a_fault_in_the_engine_is_found() {
    let rare = "valid_i & keep_i[0] & (data_i != 32'hdead_beef)";
    assert_both_differ(DIRECT, &[["engine.v", "valid_i & keep_i[0]", rare]]);
}

#[test]
fn a_checker_that_ignores_its_padding_is_found() {
    let edit = ["check_residue_engine.v", "(missing_q)", "(1'b0)"];
    // Zeros would not move a residue of 0.
    let keys = "preset: CRC-8/I-432-1, data_width: 16, latency: 1";
    prove_edited(keys, &[edit]).exits(1).says("DIFFERENT  Verilog: t_check");
}

#[test]
fn an_engine_that_is_fed_wrongly_is_found() {
    let restarts = "reg [3:0] words;
        always @(posedge clk_i)
          if (rst_i) words <= 0; else if (enters) words <= s_axis_tlast ? 4'd0 : words + 4'd1;
        assign starts = enters & (words == 0);";
    let rare = "(s_axis_tdata ^ (s_axis_tdata == 32'hdead_beef))";
    let edits = [["append.v", STARTS, restarts], ["check.v", "(s_axis_tdata)", rare]];
    assert_both_differ("preset: CRC-32, data_width: 32", &edits);
    let edits = [
        ["append.v", "(advance),", "(advance | s_axis_tlast),"],
        ["check.v", "(rst_i),", "(rst_i | &s_axis_tdata[3:0]),"],
    ];
    assert_both_differ(PIPELINED, &edits);
}

#[test]
fn a_block_that_feeds_its_engine_in_another_way_is_proved_whole() {
    let early = ["append.v", STARTS, "assign starts = advance & first_q;"];
    prove_edited("preset: CRC-8/MAXIM, data_width: 16", &[early]).exits(0);
}
