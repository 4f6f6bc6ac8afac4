//! The ports that `equiv` guesses, and the inputs that a module may lack.

use crate::identify::CRC3;
use crate::support::{Folder, Run};

const CRC: &str = "code: crc, polynomial: x^3 + x + 1, init: 5, data_width: 1";
const PIPELINE: &str = "code: parity, data_width: 4, latency: 2";

fn equiv(keys: &str, module: &str, options: &str) -> Run {
    let folder = Folder::with_spec(keys);
    folder.write("m.v", format!("module m{module} endmodule"));
    folder.run(&format!("equiv t.yaml --top m --rtl m.v {options}"))
}

fn engine(inputs: &str, process: &str, options: &str) -> Run {
    let module = format!("(input {inputs}, output reg [2:0] crc); {CRC3} always @{process}");
    equiv(CRC, &module, &format!("--block engine --port match_o=- {options}"))
}

#[test]
fn an_engines_controls_are_guessed_by_what_they_do() {
    let process = |[clock, reset, start, valid, data]: [&str; 5]| {
        format!(
            "(posedge {clock}) if ({reset}) crc <= 5;
             else if ({valid}) crc <= next({start} ? 3'd5 : crc, {data});
             else if ({start}) crc <= 5;"
        )
    };
    engine("a, b, c, e, f", &process(["e", "!a", "f", "b", "c"]), "")
        .exits(0)
        .says("clk_i=e rst_i=~a start_i=f valid_i=b data_i=c");
    engine("clk, rst, start, en, d", &process(["en", "start", "d", "clk", "rst"]), "")
        .exits(0)
        .says("clk_i=en rst_i=start start_i=d valid_i=clk data_i=rst");
    // A module that has our own names is held to them.
    let swapped = process(["clk", "rst", "valid_i", "start_i", "d"]);
    engine("clk, rst, start_i, valid_i, d", &swapped, "").exits(1).says("start_i=start_i");
    // A wrong circuit is still mapped, so that it gets its verdict.
    let wrong = process(["e", "a", "f", "b", "c"]).replace("5", "4");
    engine("a, b, c, e, f", &wrong, "").exits(1);
    let drops_word = "(posedge clk) if (rst || start) crc <= 5; else if (en) crc <= next(crc, d);";
    engine("clk, rst, start, en, d", drops_word, "").exits(1).says("start_i=start");
}

#[test]
fn two_readings_are_refused_with_the_candidates() {
    let process = "(posedge clk) if (rst) crc <= 5; else if (a && b) crc <= next(crc, d);";
    engine("clk, rst, a, b, d", process, "--port start_i=-")
        .exits(2)
        .says("--port 'valid_i=a' or --port 'valid_i=b'");
    engine("clk, rst, a, b, d", process, "--port start_i=- --tie b=1").exits(0);
    let twice = "(input [3:0] d, output [4:0] a, b); assign a = {d, ^d}, b = ~a;";
    equiv("code: parity, data_width: 4", twice, "--block encoder")
        .exits(2)
        .says("--port 'code_o=a' or --port 'code_o=b'");
    let alike = "(input [3:0] data, Data, output p); assign p = ^data;";
    equiv("code: parity, data_width: 4", alike, "--block encoder --port data_i=DATA")
        .exits(2)
        .says("`DATA` could be Data or data");
}

#[test]
fn a_pipelines_controls_are_guessed_by_what_they_do() {
    let module = "(input a, b, c, e, input [3:0] d, output reg [4:0] q, output reg x, output y);
        reg [4:0] held; reg full; assign y = q[0];
        always @(posedge c) begin
          if (!e) {q, held, x, full} <= {held, ^d, d, full, a};
          if (!b) {x, full} <= 0;
        end";
    equiv(&format!("{PIPELINE}, clock_enable: true"), module, "--block encoder")
        .exits(0)
        .says("clk_i=c rst_i=~b enable_i=~e valid_i=a data_i=d valid_o=x");
}

#[test]
fn an_engine_may_lack_any_control_while_it_has_a_base() {
    for (inputs, process, lacking) in [
        ("rst", "if (rst) crc <= 5; else crc <= next(crc, d);", ["start_i", "valid_i"]),
        ("sop", "crc <= next(sop ? 3'd5 : crc, d);", ["rst_i", "valid_i"]),
        ("sop, en", "crc <= en ? next(sop ? 3'd5 : crc, d) : sop ? 3'd5 : crc;", ["rst_i"; 2]),
    ] {
        let options = lacking.map(|ours| format!("--port {ours}=-")).join(" ");
        let run = |process: &str| {
            engine(&format!("clk, d, {inputs}"), &format!("(posedge clk) {process}"), &options)
        };
        run(process).exits(0).says(&format!("any length; {}", lacking[0]));
        run(&process.replace('5', "4")).exits(1);
        run(&process.replace("crc, d)", "crc, d || crc == 2)")).exits(1);
    }
    let endless = "(posedge clk) crc <= next(crc, d);";
    engine("clk, d", endless, "--port rst_i=- --port start_i=- --port valid_i=-")
        .exits(2)
        .says("neither a reset nor a start");
    // An input that it has after all may take any value.
    let gated = "(posedge clk) if (rst) crc <= 5; else if (en) crc <= next(crc, d);";
    engine("clk, rst, en, d", gated, "--port start_i=- --port valid_i=- --port data_i=d").exits(1);
}

#[test]
fn a_pipeline_may_lack_its_reset_and_its_valid() {
    let module = "(input clk, en, input [3:0] d, output reg [4:0] q, output reg valid);
        reg [4:0] held; reg full;
        always @(posedge clk) {q, held, valid, full} <= {held, ^d, d, full, en};";
    let bare = "--port valid_i=- --port valid_o=-";
    for options in ["", bare] {
        let options = format!("--block encoder --port rst_i=- {options}");
        equiv(PIPELINE, module, &options).exits(0);
        equiv(PIPELINE, &module.replace("^d", "^d || d == 9"), &options).exits(1);
        equiv(PIPELINE, module, &format!("{options} --set latency=1")).exits(1);
    }
    equiv(PIPELINE, module, "--block encoder --port clk_i=- --port rst_i=-").exits(2);
}

#[test]
fn a_step_without_its_state_starts_from_init() {
    let module = format!("(input d, output [2:0] crc); {CRC3} assign crc = next(5, d);");
    equiv(CRC, &module, "--block step --port crc_i=-").exits(0).says("crc_i is always `init`");
    equiv(CRC, &module, "--block step --port crc_i=- --set init=4").exits(1);
}
