//! Proofs of engines, serial blocks, the link and stream encoders, from reset and for all time.

use crate::support::{Folder, Run};

const PIPELINED: &str =
    "code: crc, preset: CRC-16/MODBUS, data_width: 32, keep: true, latency: 3, clock_enable: true";
const SERIAL: &str = "code: cyclic, polynomial: x^3 + x + 1, data_width: 4, correct: 1, \
    extras: [serial]";
const LINK: &str = "code: sec, data_width: 4, extras: [link], signalling: quasi-ternary";
const STREAM: &str = "code: reed-solomon, symbol_width: 4, data_symbols: 6, check_symbols: 4";
/// For RTL on which a model checker may run until it is stopped.
const HURRIED: &str = "--time-limit 2";

/// Proves only the block that is in `file`, since the others would take most of the time.
fn check_edited(keys: &str, file: &str, edits: &[(&str, &str)], options: &str) -> (Folder, Run) {
    let folder = Folder::with_spec(keys);
    folder.run("generate t.yaml").exits(0);
    edits.iter().for_each(|(from, to)| folder.edit(&format!("rtl/t_{file}"), from, to));
    let (block, extension) = file.split_once('.').unwrap();
    let files = folder.list("rtl").into_iter().filter(|it| it.ends_with(&format!(".{extension}")));
    let files = files.map(|name| format!("rtl/{name}")).collect::<Vec<_>>().join(" ");
    let run = folder
        .run(&format!("equiv t.yaml --block {block} --top t_{block} {options} --rtl {files}"));
    (folder, run)
}

#[test]
fn the_options_of_clocked_blocks_are_proved() {
    for keys in [
        "code: crc, preset: CRC-32, data_width: 64, keep: true, latency: 5, reset: async",
        "code: crc, preset: CRC-5/USB, data_width: 11, latency: 1, reset_active: low",
        "code: checksum, width: 12, data_width: 8, latency: 2, clock_enable: true, reset: async",
        "code: bch, data_width: 6, correct: 2, extras: [serial, stream], stream_width: 4",
        "code: bch, data_width: 7, correct: 2, extended: true, extras: [stream], stream_width: 3",
        "code: sec, data_width: 8, lanes: 2, invert: 0x1, extras: [link], reset: async",
    ] {
        let run =
            Folder::with_spec(keys).run("prove t.yaml --lang verilog --json --allow-unproved");
        for check in run.exits(0).json().iter().filter(|it| it["block"] != "stream_decoder") {
            assert_eq!(check["status"], "proved", "{keys}: {check}");
        }
    }
}

#[test]
fn a_fault_in_each_kind_is_confirmed_from_reset() {
    for (keys, file, from, to) in [
        (
            PIPELINED,
            "engine.v",
            "missing_q <= 2'd0;\n    end\n  end",
            "missing_q <= 2'd1;\n    end\n  end",
        ),
        (PIPELINED, "engine.v", "else if (enable_i) valid_q", "else valid_q"),
        (SERIAL, "serial_encoder.v", "start_i ? 3'd0 : remainder_q", "remainder_q"),
        (SERIAL, "serial_divider.vhd", "start_i = '1'", "start_i = '1' and valid_i = '1'"),
        (SERIAL, "serial_decoder.v", "(first | trapped)", "first"),
        (LINK, "link.v", "step_i & ~step_q", "step_i"),
        (STREAM, "stream_encoder.v", "if (room) valid_q", "valid_q"),
    ] {
        let (_, run) = check_edited(keys, file, &[(from, to)], "");
        run.exits(1).says("confirmed in").says("in cycle");
    }
}

#[test]
fn a_fault_behind_one_word_of_a_pipelined_engine_comes_with_its_trace() {
    let rare = ".data_i    (data_i ^ (data_i == 32'hdead_beef && keep_i == 4'hf)),";
    let edit = (".data_i    (data_i),", rare);
    let (folder, run) = check_edited(PIPELINED, "engine.v", &[edit], "--json --waves waves");
    let check = &run.exits(1).json()[0];
    let trace = check["mismatch"]["trace"].as_array().unwrap();
    assert_eq!(trace[0]["rst_i"], "1");
    assert!(trace.iter().any(|cycle| cycle["data_i"] == "0xdeadbeef"), "{trace:?}");
    assert!(folder.read(check["waves"].as_str().unwrap()).contains("$enddefinitions"));
}

#[test]
fn a_fault_behind_a_long_count_is_never_proved() {
    for (bits, status) in [(9, 1), (40, 3)] {
        let late = format!(
            "reg [{}:0] age; always @(posedge clk_i) age <= rst_i ? 0 : age + 1;\n\
             assign last_o = &age |",
            bits - 1
        );
        let edit = ("assign last_o  =", &late[..]);
        let limit = if status == 3 { HURRIED } else { "" };
        let (_, run) = check_edited(SERIAL, "serial_encoder.v", &[edit], limit);
        run.exits(status);
    }
}

#[test]
fn a_register_without_its_reset_is_not_proved() {
    let edit = ("if (rst_i)      remainder <= 16'd0;\n    else if", "if");
    check_edited(STREAM, "stream_encoder.v", &[edit], HURRIED).1.does_not_pass();
}

#[test]
fn an_x_that_waits_in_a_register_is_not_proved() {
    let late = "reg bad; always @(posedge clk_i) bad <= data_i == 32'h1234_5678 ? 1'bx : 1'b0;\n\
        assign adds = valid & filled & ~bad;";
    let edit = ("assign adds    = valid & filled;", late);
    check_edited(PIPELINED, "engine.v", &[edit], HURRIED).1.does_not_pass();
}

#[test]
fn what_only_an_unruly_source_brings_about_is_no_difference() {
    let withdrawn = "reg waited; always @(posedge clk_i) waited <= !rst_i & s_axis_tvalid & \
        !s_axis_tready;\nassign m_axis_tlast = waited & !s_axis_tvalid ^";
    let edit = ("assign m_axis_tlast =", withdrawn);
    check_edited(STREAM, "stream_encoder.v", &[edit], HURRIED).1.exits(3);
}

#[test]
fn a_flag_that_an_asynchronous_reset_clears_only_at_an_edge_is_not_proved() {
    let flag = "reg halted; always @(posedge clk_i) if (rst_i) halted <= 0;\n\
        assign last_o = !rst_i & halted |";
    let keys = format!("{SERIAL}, reset: async");
    check_edited(&keys, "serial_encoder.v", &[("assign last_o  =", flag)], HURRIED)
        .1
        .does_not_pass();
}

#[test]
fn a_trace_shows_a_reset_between_two_edges() {
    let edit = (
        " or posedge rst_i) begin\n    if (rst_i)      remainder_q",
        ") begin\n if (rst_i) remainder_q",
    );
    let keys = format!("{SERIAL}, reset: async");
    check_edited(&keys, "serial_encoder.v", &[edit], "").1.exits(1).says("no edge");
}

#[test]
fn a_late_copy_of_the_clock_is_not_proved() {
    let verilog = "reg copy, a, b; always @* copy <= clk_i; always @(posedge clk_i) a <= bit_i;\n\
        always @(posedge copy) b <= a; assign last_o =";
    let copied = (
        "begin\n",
        "signal copy, b : std_logic;\nbegin\n copy <= clk_i;\n\
        b <= bit_i when rising_edge(copy);\n",
    );
    let used = ("valid_o <= moves", "valid_o <= (moves and b) or (moves and not b) or moves");
    for (file, edits) in [
        ("serial_encoder.v", &[("assign last_o  =", verilog)][..]),
        ("serial_encoder.vhd", &[copied, used]),
    ] {
        check_edited(SERIAL, file, edits, "").1.exits(3).says("copy of the clock");
    }
}

#[test]
fn a_block_past_its_limit_is_unproved_at_once() {
    let keys = "code: cyclic, polynomial: x^9 + x^4 + 1, data_width: 40, correct: 1, \
        extras: [serial]";
    check_edited(keys, "serial_decoder.v", &[], "").1.exits(3).says("all 2^9 syndromes");
}
