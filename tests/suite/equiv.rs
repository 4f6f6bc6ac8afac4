//! `equiv` and `identify` on RTL in other people's styles.

use std::process::Command;

use crate::support::{Folder, Run, project};

const ETHERNET: &str = "code: crc, preset: CRC-32";
const XMODEM: &str = "code: crc, preset: XMODEM";
const SECDED: &str = "code: hamming, protection: secded, overall_parity: lsb";
const STATUS: &str =
    "--port corrected_o=status[0] --port uncorrectable_o=status[1] --port syndrome_o=-";

/// `eccrtl` on the module `top` of a file in `tests/data/foreign`.
fn on(folder: &Folder, command: &str, file: &str, top: &str) -> Command {
    let mut command = folder.eccrtl(&format!("{command} --top {top}"));
    command
        .arg("-I")
        .arg(project("tests/data/foreign/include"))
        .arg("--rtl")
        .arg(project("tests/data/foreign").join(file));
    command
}

fn equiv(keys: &str, file: &str, top: &str, options: &str) -> Run {
    Run::of(&mut on(&Folder::with_spec(keys), &format!("equiv t.yaml {options}"), file, top))
}

#[test]
fn each_way_of_writing_is_proved() {
    for (keys, file, top, options) in [
        (
            &*format!("{ETHERNET}, data_width: 64"),
            "crc_styles.v",
            "serial_loop",
            "--block step --param BITS=64",
        ),
        (&format!("{XMODEM}, data_width: 16"), "crc_styles.v", "by_function", "--block step"),
        (&format!("{XMODEM}, data_width: 32"), "crc_styles.v", "nand_only", "--block step"),
        ("code: crc, preset: CRC-8, data_width: 16", "crc_styles.v", "case_table", "--block step"),
        (
            ETHERNET,
            "crc_styles.v",
            "byte_table",
            "--block step --port crc_i=~crc_in --port crc_o=~crc_out",
        ),
        (
            &format!("{SECDED}, data_width: 32"),
            "hamming_styles.sv",
            "loop_encoder",
            "--block encoder -D DATA_BITS=32",
        ),
        (
            &format!("{SECDED}, data_width: 4"),
            "hamming_styles.sv",
            "around_an_instance",
            "--block encoder",
        ),
        (
            &format!("{SECDED}, data_width: 8, decode: minimal"),
            "hamming_styles.sv",
            "index_decoder",
            &format!("--block decoder {STATUS}"),
        ),
        (
            "code: crc, preset: CRC-64/XZ, data_width: 16",
            "styles.vhd",
            "wide_crc",
            "--block step --param BITS=16",
        ),
        (
            "code: hamming, protection: sec, data_width: 4",
            "styles.vhd",
            "table_decoder",
            "--block decoder --port syndrome_o=- --port uncorrectable_o=-",
        ),
    ] {
        equiv(keys, file, top, options).exits(0).says("PROVED");
        let wrong = if keys.contains("crc") { "--set preset=CRC-32C" } else { "--set invert=1" };
        let run = equiv(keys, file, top, &format!("{options} {wrong}"));
        assert!(
            run.status == 1 || run.status == 2 && run.stderr.contains("32 bits"),
            "{top}: {run:?}"
        );
    }
}

#[test]
fn synthesised_netlists_are_proved() {
    let folder = Folder::with_spec("code: hsiao, data_width: 32");
    folder.run("generate t.yaml -o . --lang verilog").exits(0);
    for (flow, style) in [
        ("synth_ice40", ""),
        ("synth_xilinx -flatten", ""),
        ("synth -flatten; abc -g NAND", ""),
        ("synth -flatten", "-noexpr"),
    ] {
        let script = format!(
            "hierarchy -libdir . -top t_decoder; {flow}; write_verilog -noattr {style} netlist.v"
        );
        Run::of(folder.command("yosys").env("TMPDIR", "/tmp").args([
            "-q",
            "-p",
            &script,
            "t_decoder.v",
        ]))
        .exits(0);
        folder.run("equiv t.yaml --block decoder --top t_decoder --rtl netlist.v").exits(0);
        folder
            .run("equiv t.yaml --block decoder --top t_decoder --rtl netlist.v --set invert=4")
            .exits(1);
    }
}

#[test]
fn a_foreign_engine_is_proved_once_its_spare_input_is_tied() {
    let keys = format!("{ETHERNET}, reset: async, reset_active: low");
    let options = "--block engine --port match_o=-";
    equiv(&keys, "crc_styles.v", "mac_fcs", &format!("{options} --tie ce=1")).exits(0);
    equiv(&keys, "crc_styles.v", "mac_fcs", options).exits(1).says("--tie");
    equiv(&keys, "crc_styles.v", "mac_fcs", &format!("{options} --tie ce=1 --set reset=sync"))
        .exits(1);
}

#[test]
fn full_systemverilog_is_proved_or_asks_for_slang() {
    let has_slang =
        Folder::new().run("doctor --json").json().iter().any(|tool| tool["slang"] == true);
    let run = equiv(
        "code: parity, data_width: 16, group: 8",
        "packaged.sv",
        "packaged",
        "--block encoder",
    );
    if has_slang {
        run.exits(0)
    } else {
        run.exits(3).says("conda-forge")
    };
}

#[test]
fn common_slips_get_a_hint() {
    for (keys, file, top, options, hint) in [
        (
            "code: crc, preset: CRC-32/BZIP2",
            "crc_styles.v",
            "serial_loop",
            "--block step",
            "reflected in crc_i, data_i, crc_o",
        ),
        (
            &format!("{XMODEM}, data_width: 16, byte_order: little"),
            "crc_styles.v",
            "by_function",
            "--block step",
            "bytes are swapped in data_i",
        ),
        (
            &format!("{SECDED}, data_width: 8, invert: 4"),
            "hamming_styles.sv",
            "loop_encoder",
            "--block encoder",
            "bit 4 of code_o is inverted",
        ),
        (
            &format!("{SECDED}, data_width: 8"),
            "hamming_styles.sv",
            "index_decoder",
            &format!("--block decoder {STATUS}"),
            "decode=minimal",
        ),
    ] {
        equiv(keys, file, top, options).exits(1).says("confirmed in").says(hint);
    }
}

#[test]
fn a_mapping_is_never_guessed_between_readings() {
    let keys = format!("{SECDED}, data_width: 8");
    for (options, cause) in [
        ("", "cannot tell which ports stand for syndrome_o (5 bits), corrected_o"),
        ("--port flag=status", "has no port `flag`"),
        ("--port corrected_o=status[2]", "outside the port"),
        (&format!("{STATUS} --port data_o=status"), "has 8 bits, but `status` has 2"),
        (&format!("{STATUS} --port code_i=-"), "cannot be left out"),
        (
            "--port data_o=- --port syndrome_o=- --port corrected_o=- --port uncorrectable_o=-",
            "nothing to prove",
        ),
        ("--param K=1;shell", "no plain value"),
    ] {
        equiv(&keys, "hamming_styles.sv", "index_decoder", &format!("--block decoder {options}"))
            .exits(2)
            .says(cause);
    }
}

/// The spec of the module, which must then pass `equiv` against it.
fn identified(folder: &Folder, with_rtl: impl Fn(&str) -> Command) -> String {
    let found = Run::of(&mut with_rtl("identify --json")).exits(0).json().remove(0);
    let spec = found["spec"].as_str().unwrap();
    folder.write("found.yaml", spec);
    let ports = found["ports"]
        .as_object()
        .unwrap()
        .iter()
        .map(|(ours, theirs)| format!(" --port {ours}={}", theirs.as_str().unwrap()));
    Run::of(&mut with_rtl(&format!(
        "equiv found.yaml --block {}{}",
        found["block"].as_str().unwrap(),
        ports.collect::<String>()
    )))
    .exits(0);
    spec.to_owned()
}

#[test]
fn identify_recovers_foreign_specs() {
    let folder = Folder::new();
    let specs = [
        ("crc_styles.v", "serial_loop"),
        ("crc_styles.v", "by_function"),
        ("crc_styles.v", "byte_table"),
        ("hamming_styles.sv", "loop_encoder"),
        ("hamming_styles.sv", "checks_only"),
        ("styles.vhd", "wide_crc"),
        ("crc_styles.v", "no_start"),
        ("styles.vhd", "reduced"),
    ];
    insta::assert_snapshot!(
        specs
            .map(|(file, top)| identified(&folder, |command| on(&folder, command, file, top)))
            .join("\n")
    );
}

#[test]
fn identify_recovers_our_own_specs() {
    for keys in [
        "code: hsiao, data_width: 32, invert: 0x2a",
        "code: hamming, data_width: 16, protection: secded, layout: systematic, check_bits: lsb",
        "code: parity, data_width: 20, parity: odd, group: 8",
        "code: parity, data_width: 1",
        "code: cyclic, data_width: 21, polynomial: x^10 + x^9 + x^8 + x^6 + x^5 + x^3 + 1, \
         correct: 1, xor_mask: 0x00005412",
        "code: matrix, data_width: 4, invert: 0x7",
        "code: crc, width: 16, polynomial: 0x8005, reflect_in: true, data_width: 32, byte_order: \
         big",
        "code: crc, width: 5, polynomial: 0x05, data_width: 11",
        "code: crc, preset: CRC-12/UMTS, data_width: 16, reset: async, reset_active: low",
        "code: crc, width: 9, polynomial: 0x119, init: 0x0a5, xor_out: 0x1ff, reflect_out: true, \
         data_width: 3, reset_active: low",
    ] {
        let masks = if keys.contains("matrix") {
            ", masks: [0xd, 0xb, 0x7, 0xe], check_positions: [0, 2, 4, 6]"
        } else {
            ""
        };
        let folder = Folder::with_spec(&format!("{keys}{masks}"));
        folder.run("generate t.yaml -o .").exits(0);
        let step = if keys.contains("reset") { "t_step.v" } else { "" };
        let top = if keys.contains("reset") {
            "t_engine"
        } else if keys.contains("crc") {
            "t_step"
        } else {
            "t_encoder"
        };
        let spec = identified(&folder, |command| {
            folder.eccrtl(&format!("{command} --top {top} --rtl {top}.v {step}"))
        });
        assert!(keys.split(", ").all(|key| spec.lines().any(|line| line == key)), "{keys}\n{spec}");
    }
}

#[test]
fn identify_prints_no_spec_that_it_cannot_prove() {
    let folder = Folder::new();
    folder.write(
        "m.v",
        "module m(input [63:0] d, output [64:0] c); assign c = {^d ^ (d == \
        64'hfeed_face_cafe_beef), d}; endmodule",
    );
    let run = folder
        .run("identify --top m --rtl m.v")
        .exits(3)
        .says("but not at")
        .says("0xfeedfacecafebeef");
    assert_eq!(run.stdout, "");
}

#[test]
fn identify_takes_data_valid_for_a_control() {
    let folder = Folder::with_spec(XMODEM);
    folder.run("generate t.yaml -o . --lang verilog").exits(0);
    folder.write("t_engine.v", folder.read("t_engine.v").replace("valid_i", "data_valid"));
    folder.run("identify --top t_engine --rtl t_engine.v t_step.v").exits(0).says("XMODEM");
}

#[test]
fn a_checksum_engine_may_lack_its_start() {
    let folder = Folder::with_spec("code: checksum");
    for (operator, status) in [("+", 0), ("^", 1)] {
        let module = format!(
            "module m(input clk, rst, en, input [7:0] d, output reg [7:0] sum, output reg match);
             always @(posedge clk)
               if (rst) {{sum, match}} <= 0;
               else if (en) {{sum, match}} <= {{sum {operator} d, sum == d}};
             endmodule"
        );
        folder.write("m.v", module);
        folder.run("equiv t.yaml --block engine --top m --rtl m.v --port start_i=-").exits(status);
    }
}
