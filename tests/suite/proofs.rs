//! `prove` accepts what is right, and nothing else.

use crate::support::{Folder, Run, examples};

const PARITY: &str = "code: parity, data_width: 64";
const CRC: &str = "code: crc, preset: CRC-32, data_width: 32";
const TIED_LOW: &str = "assign corrected_o     = 1'b0;";

fn prove_edited(keys: &str, file: &str, from: &str, to: &str) -> Run {
    Folder::with_edited_rtl(keys, file, from, to).check_language_of("prove", file, "")
}

#[test]
fn every_example_is_proved() {
    let (_folder, options) = Folder::with_rtl_of_examples();
    let checks = eccrtl::prove(examples(), &options).unwrap();
    for check in &checks {
        let is_out_of_scope = check.block == "stream_decoder";
        assert!(if is_out_of_scope { check.is_unproved() } else { check.passed() }, "{check:#?}");
    }
    assert!(checks.len() > 100);
}

#[test]
fn many_check_bits_and_every_option_are_proved() {
    for keys in [
        "code: cyclic, width: 32, polynomial: 0x04c11db7, data_width: 40, correct: 1, \
         corrected_code: true, xor_mask: 0x5555555555",
        "code: cyclic, width: 32, polynomial: 0x04c11db7, data_width: 20, correct: 1, decode: \
         minimal",
        "code: parity, data_width: 300, group: 1",
        "code: hsiao, data_width: 16, decode: minimal, invert: auto",
        "code: crc, preset: CRC-82/DARC, data_width: 24, reset: async",
        "code: crc, preset: CRC-12/UMTS, data_width: 1, reset_active: low",
    ] {
        Folder::with_spec(keys).run("prove t.yaml").exits(0);
    }
}

#[test]
fn a_bug_behind_one_value_is_found_where_simulation_misses_it() {
    for (file, from, to) in [
        ("encoder.v", "{check, data_i}", "{check ^ (data_i == 64'hdead_beef_0bad_f00d), data_i}"),
        (
            "encoder.vhd",
            "check & data_i;",
            "(not check) & data_i when data_i = x\"deadbeef0badf00d\" else check & data_i;",
        ),
    ] {
        let folder = Folder::with_edited_rtl(PARITY, file, from, to);
        folder.check_language_of("verify", file, "").exits(0);
        folder
            .check_language_of("prove", file, "")
            .exits(1)
            .says("confirmed in")
            .says("0xdeadbeef0badf00d");
    }
}

#[test]
fn an_engine_bug_behind_one_state_is_found() {
    let rare = "valid_i && state_q != 32'h1234_5678 ? stepped";
    prove_edited(CRC, "engine.v", "valid_i ? stepped", rare).exits(1).says("confirmed in");
    prove_edited(CRC, "engine.vhd", "when state_q =", "when state_q = x\"12345678\" or state_q =")
        .exits(1)
        .says("match_o");
}

#[test]
fn wrong_resets_and_clocks_are_not_proved() {
    let asynchronous = format!("{CRC}, reset: async");
    prove_edited(
        &format!("{CRC}, optimize: none"),
        "engine.v",
        "posedge clk_i",
        "posedge clk_i or posedge rst_i",
    )
    .exits(1);
    prove_edited(&asynchronous, "engine.v", " or posedge rst_i", "").exits(1);
    prove_edited(&asynchronous, "engine.v", "state_q <= INIT", "state_q <= 32'hffff_fffe").exits(1);
    prove_edited(CRC, "engine.v", "posedge clk_i", "negedge clk_i").exits(3).says("rising edge");
    prove_edited(CRC, "engine.v", "posedge clk_i", "posedge (clk_i & valid_i)")
        .exits(3)
        .says("rising edge");
}

#[test]
fn nothing_is_assumed_away() {
    for (broken, cause) in [
        ("assign corrected_o = 1'bx;", "is X"),
        ("assign corrected_o = 1'bz;", "is X"),
        (
            "assign corrected_o = code_i[63:0] == 64'h1234_5678_9abc_def0 ? 1'bx : 1'b0;",
            "123456789abcdef0",
        ),
        ("wire [1:0] pair = 2'b0x; assign corrected_o = pair >> code_i[0];", "is X"),
        ("wire [2:0] zeros = 3'b0; assign corrected_o = zeros[code_i[1:0]];", "is X"),
        (
            "reg r; always @* case (code_i[1:0]) 0, 1, 2: r = 0; default: r = 1'bx; endcase \
             assign corrected_o = r;",
            "is X",
        ),
        ("", "nothing drives"),
        ("wire open; assign corrected_o = open ^ open;", "nothing drives open"),
        ("assign corrected_o = 1'b0; assign corrected_o = 1'b1;", "more than one driver"),
        ("assign corrected_o = 1'b0; assign corrected_o = code_i[0];", "more than one driver"),
        (
            "reg held; always @* if (code_i[0]) held = 1'b0; assign corrected_o = held;",
            "held is held in a latch",
        ),
        (
            "wire ring = ring & code_i[0]; assign corrected_o = ring;",
            "ring is in a combinational loop",
        ),
        (
            "reg late; always @(posedge code_i[0]) late <= 1'b0; assign corrected_o = late;",
            "comes from a register",
        ),
        (
            "reg rom [0:1]; initial begin rom[0] = 0; rom[1] = 0; end assign corrected_o = rom[2 \
             * (code_i[31:0] == 32'hdeadbeef)];",
            "is X",
        ),
        (
            "wire row [0:1]; assign row[0] = 0; assign row[1] = 0; assign corrected_o = row[2 * \
             (code_i[31:0] == 32'hdeadbeef)];",
            "variable index",
        ),
        (
            "reg once = code_i[0]; assign corrected_o = once ^ code_i[0];",
            "in simulation an output is X",
        ),
        ("missing u (.y(corrected_o));", "yosys failed"),
    ] {
        let folder = Folder::with_edited_rtl(PARITY, "corrector.v", TIED_LOW, broken);
        folder.check_language_of("prove", "corrector.v", "").exits(3).says(cause);
        // This goes through slang where Yosys has it.
        folder
            .run("equiv t.yaml --block corrector --top t_corrector --rtl rtl/t_corrector.v")
            .exits(3);
    }
    for broken in [
        "corrected_o <= 'X';",
        "",
        "corrected_o <= '0' when code_i(0) = '1';",
        "corrected_o <= '0'; corrected_o <= code_i(0);",
    ] {
        prove_edited(PARITY, "corrector.vhd", "corrected_o     <= '0';", broken).exits(3);
    }
}

#[test]
fn an_x_that_cannot_reach_an_output_does_no_harm() {
    prove_edited(
        PARITY,
        "corrector.v",
        TIED_LOW,
        "assign corrected_o = code_i[0] & ~code_i[0] ? 1'bx : 1'b0;",
    )
    .exits(0);
}

#[test]
fn a_difference_that_simulation_cannot_confirm_is_inconclusive() {
    let only_in_synthesis =
        "`ifdef YOSYS\nassign corrected_o = code_i[0];\n`else\nassign corrected_o = 1'b0;\n`endif";
    prove_edited(PARITY, "corrector.v", TIED_LOW, only_in_synthesis)
        .exits(3)
        .says("shows no fault");
}

#[test]
fn vhdl_that_simulates_otherwise_than_it_synthesises_is_not_proved() {
    let only_in_simulation =
        "corrected_o <= '0'\n-- pragma translate_off\nor code_i(0)\n-- pragma translate_on\n;";
    prove_edited(PARITY, "corrector.vhd", "corrected_o     <= '0';", only_in_simulation)
        .exits(1)
        .says("disagree");
}

#[test]
fn a_hard_problem_runs_into_the_time_limit() {
    let commutes = "wire [63:0] ab = code_i[31:0] * code_i[63:32], ba = {32'b0, code_i[63:32]} * \
        code_i[31:1] * 2 + code_i[63:32] * code_i[0]; assign corrected_o = ab != ba;";
    let folder = Folder::with_edited_rtl(PARITY, "corrector.v", TIED_LOW, commutes);
    folder
        .check_language_of("prove", "corrector.v", "--time-limit 1 --allow-unproved")
        .exits(3)
        .says("raise --time-limit");
}

#[test]
fn minimal_binds_the_promise_and_no_more() {
    // Three errors can give the syndrome 0x1d, one or two cannot; two can give 0x03.
    let keys = "code: hamming, protection: secded, data_width: 8, decode: minimal";
    for (syndrome, status) in [("5'h1d", 0), ("5'h03", 1), ("5'h13", 1)] {
        let flipped =
            format!("assign uncorrectable_o = (syndrome_i == {syndrome}) ^ own;\nassign own =");
        let folder =
            Folder::with_edited_rtl(keys, "corrector.v", "assign uncorrectable_o =", &flipped);
        folder.edit("rtl/t_corrector.v", ");\n", ");\nwire own;\n");
        for command in ["prove", "verify"] {
            folder.check_language_of(command, "corrector.v", "").exits(status);
        }
    }
}

/// GHDL 2 synthesises a constant of 64 bits as zero if its low half is.
#[test]
fn constants_that_ghdl_loses_are_avoided_or_refused() {
    for keys in [
        "code: crc, preset: CRC-64/GO-ISO",
        "code: parity, data_width: 64, xor_mask: 0x5300000000000000",
    ] {
        Folder::with_spec(keys).run("prove t.yaml --lang vhdl").exits(0);
    }
    let rare = "check & (data_i xor x\"5300000000000000\") when data_i = x\"0123456789abcdef\" \
        else check & data_i;";
    prove_edited(PARITY, "encoder.vhd", "check & data_i;", rare).does_not_pass();
}

#[test]
fn a_lost_constant_that_is_no_literal_gives_no_proof() {
    for constant in ["(62 => '1', others => '0')", "not x\"7fffffffffffffff\""] {
        let rare = "check & (data_i xor rare) when data_i = x\"0123456789abcdef\" else check & \
            data_i;";
        let folder = Folder::with_edited_rtl(PARITY, "encoder.vhd", "check & data_i;", rare);
        let declared = format!("constant rare : std_logic_vector(63 downto 0) := {constant};");
        folder.edit("rtl/t_encoder.vhd", "\nbegin", &format!("\n{declared}\nbegin"));
        let run = folder.check_language_of("prove", "encoder.vhd", "").does_not_pass();
        assert!(run.status == 1 || run.stdout.contains("a zero of 64 bits"), "{run:?}");
    }
}

#[test]
fn the_case_of_a_port_matters_only_in_verilog() {
    let folder = Folder::with_spec("code: parity, data_width: 4");
    folder.run("generate t.yaml").exits(0);
    for (file, status) in [("encoder.v", 3), ("encoder.vhd", 0)] {
        let path = format!("rtl/t_{file}");
        folder.write(&path, folder.read(&path).replace("data_i", "DATA_I"));
        folder.check_language_of("prove", file, "").exits(status);
    }
}

#[test]
fn an_engine_bug_that_needs_no_edge_is_confirmed() {
    let rare = "assign match_o = (state_q == 32'h1234_5678 && data_i == 32'hcafe_f00d) ^";
    prove_edited(CRC, "engine.v", "assign match_o =", rare).exits(1).says("confirmed in");
}
