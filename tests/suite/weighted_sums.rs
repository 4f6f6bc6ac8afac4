//! Proofs of the weighted-sum code.

use crate::support::{Folder, Run};

const SMALL: &str = "code: weighted-sum, data_symbols: 3";
const LARGEST: &str = "code: weighted-sum, data_symbols: 14";
/// So that a busy machine does not fail a test.
const PATIENT: &str = "--time-limit 600";

/// Compares one block of the RTL in `folder` with the spec.
fn equiv(folder: &Folder, block: &str, suffix: &str) -> Run {
    let files =
        ["encoder", "syndrome", "corrector", "decoder"].map(|it| format!("rtl/t_{it}.{suffix}"));
    let files = files.join(" ");
    folder.run(&format!("equiv t.yaml {PATIENT} --block {block} --top t_{block} --rtl {files}"))
}

#[test]
fn a_pipeline_is_proved_and_a_fault_in_a_stage_is_found() {
    let folder = Folder::with_spec(&format!("{SMALL}, latency: 3, corrected_code: true"));
    folder.run("generate t.yaml").exits(0);
    folder.check_language_of("prove", "decoder.v", PATIENT).exits(0);
    let rare = "<= corrected_d ^ (code_q2[55:24] == 32'hdeadbeef);";
    folder.edit("rtl/t_decoder.v", "<= corrected_d;", rare);
    equiv(&folder, "decoder", "v").exits(1).says("confirmed in").says("deadbeef");
}

#[test]
fn a_fault_behind_one_value_is_found() {
    let flags = "corrected_o     = single;";
    for (keys, file, from, to, block, shown) in [
        (
            LARGEST,
            "encoder.v",
            "x, y}",
            "x, y ^ {data_i[71:40] == 32'hdeadbeef, 12'd0}}",
            "encoder",
            "deadbeef",
        ),
        (
            LARGEST,
            "syndrome.v",
            "= from8 +",
            "= from8 + {code_i[47:16] == 32'hdeadbeef, 9'd0} +",
            "decoder",
            "deadbeef",
        ),
        (
            SMALL,
            "corrector.v",
            flags,
            "corrected_o = single ^ (syndrome_i == 38'h123400278);",
            "decoder",
            "123400278",
        ),
        (
            SMALL,
            "corrector.v",
            "fixed[18:15] == 4'd15",
            "fixed[18:16] == 3'd7",
            "corrector",
            "corrected_o",
        ),
        (
            SMALL,
            "corrector.v",
            "fixed[18:8] == 11'd0",
            "fixed[17:9] == 9'd0",
            "decoder",
            "corrected_o",
        ),
        (
            SMALL,
            "encoder.vhd",
            "data_i & x & y;",
            "data_i & y & x when data_i = x\"c0ffee\" else data_i & x & y;",
            "encoder",
            "c0ffee",
        ),
    ] {
        let folder = Folder::with_edited_rtl(keys, file, from, to);
        let suffix = file.split_once('.').unwrap().1;
        equiv(&folder, block, suffix).exits(1).says("confirmed in").says(shown);
    }
}

/// With products, a plain sum that is no wider than it need be, and no port for the syndrome.
const THEIR_DECODER: &str = "
module theirs(input [55:0] code_i, output [23:0] data_o, output corrected_o);
  wire [7:0] a = code_i[55:48], b = code_i[47:40], c = code_i[39:32];
  wire signed [15:0] x = code_i[31:16], y = code_i[15:0];
  wire [9:0] bytes = a + b + c;
  wire [10:0] weighted_bytes = a + 2 * b + 3 * c;
  wire signed [17:0] plain = x + y + $signed({1'b0, bytes});
  wire signed [19:0] weighted = 4 * x + 5 * y + $signed({1'b0, weighted_bytes});
  t_corrector mend(.code_i(code_i), .syndrome_i({weighted, plain}), .data_o(data_o),
                   .corrected_o(corrected_o), .uncorrectable_o());
endmodule";

#[test]
fn sums_that_are_added_otherwise_are_proved() {
    let folder = Folder::with_spec(SMALL);
    folder.run("generate t.yaml").exits(0);
    folder.write("theirs.v", THEIR_DECODER);
    let equiv = &format!(
        "equiv t.yaml {PATIENT} --block decoder --top theirs --rtl theirs.v rtl/t_corrector.v \
         --port syndrome_o=- --port uncorrectable_o=-"
    );
    folder.run(equiv).exits(0);
    // Hardly any word has so large a sum.
    folder.edit("theirs.v", "= a + b + c;", "= a + b + c > 762 ? 762 : a + b + c;");
    folder.run(equiv).exits(1).says("confirmed in");
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn every_length_is_proved() {
    for bytes in 1..=14 {
        let options = ["", ", latency: 3", ", corrected_code: true"][bytes % 3];
        let keys = format!("code: weighted-sum, data_symbols: {bytes}{options}");
        Folder::with_spec(&keys).run("prove t.yaml").exits(0);
    }
}
