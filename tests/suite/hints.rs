//! Each hint ends with options, and with them the same command proves.

use std::fs;

use crate::identify::CRC3;
use crate::support::{Folder, Run, project};

const HAMMING: &str = "code: hamming, protection: sec, data_width: 4";
const SECDED: &str = "code: hamming, protection: secded, overall_parity: lsb, data_width: 8";

/// Runs `equiv` in a shell, and again with the end of its hint pasted in. Returns the hint.
#[track_caller]
pub fn followed(folder: &Folder, arguments: &str) -> String {
    let run = |added: &str| {
        let line = format!("\"$0\" equiv t.yaml {arguments} {added}");
        Run::of(folder.command("sh").args(["-c", &line, env!("CARGO_BIN_EXE_eccrtl")]))
    };
    let first = run("").exits(1).says("hint: ");
    let hint = first.stdout.lines().find_map(|line| line.split_once("hint: ")).unwrap().1;
    run(hint.split_once("add ").unwrap_or_else(|| panic!("no option in: {hint}")).1).exits(0);
    hint.to_owned()
}

#[track_caller]
fn check(keys: &str, module: &str, options: &str, expected: &str) {
    let folder = Folder::with_spec(keys);
    folder.write("m.v", format!("module m{module} endmodule"));
    let hint = followed(&folder, &format!("--top m --rtl m.v {options}"));
    assert!(hint.contains(expected), "no `{expected}` in: {hint}");
}

#[test]
fn common_slips_get_their_options() {
    let status = "--port 'corrected_o=status[0]' --port 'uncorrectable_o=status[1]'";
    let decoder = format!("index_decoder --block decoder {status} --port syndrome_o=-");
    for (keys, top, expected) in [
        (
            "code: crc, preset: CRC-32/BZIP2",
            "serial_loop --block step",
            "reflected in crc_i, data_i, crc_o; check `reflect_in`",
        ),
        (
            "code: crc, preset: XMODEM, data_width: 16, byte_order: little",
            "by_function --block step",
            "bytes are swapped in data_i",
        ),
        ("code: crc, preset: CRC-32", "byte_table --block step", "crc_i is inverted, and crc_o"),
        (
            "code: crc, preset: CRC-32, reset_active: low",
            "mac_fcs --block engine --port match_o=-",
            "add --set reset=async --tie 'ce=1'",
        ),
        (
            &format!("{SECDED}, invert: 4"),
            "loop_encoder --block encoder",
            "bit 4 of code_o is inverted",
        ),
        (SECDED, &decoder, "add --set decode=minimal"),
    ] {
        let folder = Folder::with_spec(keys);
        let file = if keys.contains("crc") { "crc_styles.v" } else { "hamming_styles.sv" };
        for file in [file, "include/sizes.svh"] {
            folder.write(file, fs::read(project("tests/data/foreign").join(file)).unwrap());
        }
        let hint = followed(&folder, &format!("-I include --rtl {file} --top {top}"));
        assert!(hint.contains(expected), "no `{expected}` in: {hint}");
    }
}

#[test]
fn ascending_vhdl_ports_get_their_options() {
    let folder = Folder::with_spec(&format!("{HAMMING}, bit_order: lsb-first"));
    folder.write(
        "m.vhd",
        "library ieee; use ieee.std_logic_1164.all;
         entity m is port (d : in std_logic_vector(1 to 4); c : out std_logic_vector(1 to 7)); end;
         architecture a of m is begin
           c <= (d(1) xor d(2) xor d(4)) & (d(1) xor d(3) xor d(4)) & d(1)
              & (d(2) xor d(3) xor d(4)) & d(2 to 4);
         end;",
    );
    let hint = followed(&folder, "--block encoder --top m --rtl m.vhd");
    assert!(hint.contains("reflected in data_i, code_o"), "{hint}");
}

#[test]
fn a_hint_builds_on_the_mapping() {
    let checks = |masks: [&str; 3]| {
        let bits = masks.map(|mask| format!("^(d & 4'h{mask})")).join(", ");
        format!("(input [3:0] d, output [2:0] p); assign p = {{{bits}}};")
    };
    let block = "--block encoder";
    check(HAMMING, &checks(["b", "d", "e"]), block, "the bits of each port are reflected");
    check(HAMMING, &checks(["7", "b", "d"]), block, "'data_i=d[0:3]' --port 'code_o={d[0],");
    let wide = "(input [5:0] d, output [8:0] c); wire [3:0] w = ~d[5:2];
        assign c = {^(w & 4'hb), ^(w & 4'hd), w[0], ^(w & 4'he), w[1], w[2], w[3], 2'b0};";
    let given = "--block encoder --port 'data_i=~d[5:2]' --port 'code_o=c[8:2]'";
    check(HAMMING, wide, given, "add --port 'code_o=c[2:8]'");
}

#[test]
fn a_decoders_slips_get_their_options() {
    let decoder = |received: &str, syndrome: &str| {
        format!(
            "(input [6:0] c, output [3:0] d, output [2:0] s);
             wire [6:0] r = {received};
             wire [2:0] at = {{^(r & 7'h78), ^(r & 7'h66), ^(r & 7'h55)}};
             wire [7:0] mended = {{r, 1'b0}} ^ 8'd1 << at;
             assign d = {{mended[7:5], mended[3]}}, s = {syndrome};"
        )
    };
    let options = "--block decoder --port corrected_o=- --port uncorrectable_o=-";
    check(HAMMING, &decoder("c", "{at[0], at[1], at[2]}"), options, "--port 'syndrome_o=s[0:2]'");
    check(HAMMING, &decoder("c ^ 7'h9", "at"), options, "code_i is XORed with 0x09");
}

#[test]
fn a_resets_style_and_polarity_get_their_options() {
    let crc = "code: crc, polynomial: x^3 + x + 1, data_width: 1";
    let engine = |event: &str, reset: &str| {
        format!(
            "(input clk, rst, valid, data, output reg [2:0] crc); {CRC3}
             always @(posedge clk {event})
               if ({reset}) crc <= 0; else if (valid) crc <= next(crc, data);"
        )
    };
    let pipeline = |event: &str, reset: &str| {
        format!(
            "(input clk, rst, en, input [3:0] d, output reg [4:0] q, output reg valid);
             always @(posedge clk) q <= {{^d, d}};
             always @(posedge clk {event}) if ({reset}) valid <= 0; else valid <= en;"
        )
    };
    type Module<'a> = &'a dyn Fn(&str, &str) -> String;
    let blocks: [(_, Module, _); 2] = [
        (crc, &engine, "--block engine --port start_i=- --port match_o=-"),
        ("code: parity, data_width: 4, latency: 1", &pipeline, "--block encoder"),
    ];
    for (keys, module, options) in blocks {
        check(keys, &module("or posedge rst", "rst"), options, "add --set reset=async");
        let asked = format!("{options} --set reset=async");
        check(keys, &module("", "rst"), &asked, "add --set reset=sync");
        check(keys, &module("", "!rst"), options, "add --port 'rst_i=~rst'");
        let given = format!("{options} --set reset_active=low --port 'rst_ni=~rst'");
        let both = "add --port 'rst_ni=rst' --set reset=async";
        check(keys, &module("or negedge rst", "!rst"), &given, both);
    }
}

#[test]
fn clocked_blocks_get_options_for_their_words() {
    let engine = format!(
        "(input clk, rst, en, input [1:0] d, output [2:0] crc); reg [2:0] state; {CRC3}
         assign crc = ~state;
         always @(posedge clk)
           if (rst) state <= 0; else if (en) state <= next(next(state, d[0]), d[1]);"
    );
    check(
        "code: crc, polynomial: x^3 + x + 1, data_width: 2",
        &engine,
        "--block engine --port start_i=- --port match_o=-",
        "add --port 'data_i=d[0:1]' --port 'crc_o=~crc'",
    );
    let pipeline = "(input clk, input [3:0] d, output reg [4:0] q);
        always @(posedge clk) q <= {d[0], d[1], d[2], d[3], ^d};";
    check(
        "code: parity, data_width: 4, latency: 1",
        pipeline,
        "--block encoder --port rst_i=- --port valid_i=- --port valid_o=-",
        "add --port 'code_o=q[0:4]'",
    );
}

#[test]
fn a_fault_that_no_slip_explains_gets_no_hint() {
    let folder = Folder::with_spec("code: parity, data_width: 32");
    folder.write(
        "m.v",
        "module m(input [31:0] d, output p); assign p = ~^d ^ (d != 32'hfeedface); endmodule",
    );
    let run = folder.run("equiv t.yaml --block encoder --top m --rtl m.v").exits(1);
    assert!(!run.stdout.contains("hint"), "{run:?}");
}
