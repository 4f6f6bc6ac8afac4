//! Times `eccrtl verify` on a (72,64) code beside a plain `verilator --build` of the same files.

mod support;

use std::fs;

use support::{Workspace, median_seconds};

const RUNS: usize = 5;
const MAIN: &str = "#include \"Vm_decoder.h\"\nint main() { Vm_decoder top; top.eval(); }\n";

fn main() {
    let work = Workspace::new();
    work.write("m.yaml", "{code: hsiao, data_width: 64}");
    work.write("main.cpp", MAIN);
    work.run("eccrtl generate m.yaml --lang verilog -o .");

    let verify =
        || drop(work.run("ECCRTL_CACHE_DIR=cache eccrtl verify m.yaml --lang verilog --dir ."));
    let build = |jobs: usize| {
        median_seconds(RUNS, || {
            work.run(&format!(
                "verilator --cc --exe --build -j {jobs} --top-module m_decoder m_*.v main.cpp"
            ));
            fs::remove_dir_all(work.path("obj_dir")).unwrap();
        })
    };
    let cores = std::thread::available_parallelism().unwrap().get();
    let (cold, warm, plain) = (median_seconds(1, verify), median_seconds(RUNS, verify), build(1));
    println!("| run | seconds | share of the plain build |\n|---|---|---|");
    for (name, seconds) in [
        ("`verilator --build`", plain),
        (&format!("`verilator --build -j {cores}`"), build(cores)),
        ("`eccrtl verify`, empty cache", cold),
        ("`eccrtl verify`, warm cache", warm),
    ] {
        println!("| {name} | {seconds:.2} | {:.2} |", seconds / plain);
    }
}
