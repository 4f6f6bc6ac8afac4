//! Times the proofs of clocked blocks, and of each example. The peer is ABC's `dprove`, which gets
//! the easier task of comparing the block with itself as `optimize: none` writes it.

mod support;

use std::path::Path;

use itertools::Itertools;

use support::{Workspace, median_seconds};

const CRC: &str = "code: crc, preset: CRC-32, keep: true";
const RAM: &str = "code: secded, data_width: 32, extras: [ram], byte_writes: true, \
    write_back: true, scrub_interval: 8";
/// An engine's CRC is compared only while it is valid.
const ENGINE_MITER: &str = "
    module miter (input clk, start, valid, input [`WIDTH-1:0] data, input [`WIDTH/8-1:0] keep,
                  output differs);
      reg woken = 0;
      always @(posedge clk) woken <= 1;
      wire [31:0] a, b;
      wire shown;
      m_engine m (clk, !woken, start, valid, data, keep, a, , shown);
      n_engine n (clk, !woken, start, valid, data, keep, b, , );
      assign differs = shown && a != b;
    endmodule";

fn main() {
    println!("| design | `eccrtl prove`, all blocks, both languages | ABC `dprove`, one block |");
    println!("|---|---|---|");
    let engine = |width: usize, latency: usize| {
        let title = format!("CRC-32 on {width} bits, `keep`, `latency: {latency}`");
        let miter =
            format!("read_verilog -DWIDTH={width} miter.v; hierarchy -top miter; proc; flatten");
        (title, format!("{CRC}, data_width: {width}, latency: {latency}"), miter)
    };
    let ram = |depth: usize| {
        let miter = "proc; flatten; memory; miter -equiv -flatten m_ram n_ram miter".to_owned();
        (format!("RAM of {depth} words"), format!("{RAM}, depth: {depth}"), miter)
    };
    for (title, keys, miter) in [engine(64, 4), engine(512, 8), ram(256), ram(65_536)] {
        let work = Workspace::new();
        work.write("m.yaml", &format!("{{{keys}}}"));
        work.write("miter.v", ENGINE_MITER);
        let ours = median_seconds(1, || drop(work.run("eccrtl prove m.yaml")));
        work.run("eccrtl generate m.yaml -o a");
        work.run("eccrtl generate m.yaml -o b --set name=n --set optimize=none");
        let peer = format!(
            "yosys -q -p 'read_verilog a/*.v b/*.v; {miter}; hierarchy -top miter; techmap; \
             dffunmap; setundef -zero -init; aigmap; write_aiger -zinit miter.aig' && \
             yosys-abc -c 'read miter.aig; dprove'"
        );
        println!("| {title} | {ours:.1} s | {} |", work.timed(&peer, "are equivalent"));
    }

    let (work, specs) = (Workspace::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("specs"));
    let time = |path: &Path| {
        std::fs::copy(path, work.path("example.yaml")).unwrap();
        let seconds =
            median_seconds(1, || drop(work.run("eccrtl prove example.yaml --allow-unproved")));
        (seconds, path.file_name().unwrap().display().to_string())
    };
    let examples = specs.read_dir().unwrap().map(|entry| time(&entry.unwrap().path()));
    let examples = examples.sorted_by(|a, b| b.0.total_cmp(&a.0)).collect_vec();
    println!("\n| example | `eccrtl prove`, both languages |\n|---|---|");
    examples.iter().take(5).for_each(|(seconds, name)| println!("| {name} | {seconds:.1} s |"));
    println!("| all {} | {:.0} s |", examples.len(), examples.iter().map(|it| it.0).sum::<f64>());
}
