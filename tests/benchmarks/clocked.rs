//! Times the proofs of clocked blocks, and of each example. The peer is ABC's `dprove`, which gets
//! the easier task of comparing the block with itself as `optimize: none` writes it.

mod support;

use std::path::Path;

use itertools::Itertools;

use support::{Workspace, median_seconds};

const CRC: &str = "code: crc, preset: CRC-32, keep: true";
const RAM: &str = "code: secded, data_width: 32, extras: [ram], byte_writes: true, \
    write_back: true, scrub_interval: 8";

fn main() {
    println!("| design | `eccrtl prove`, all blocks, both languages | ABC `dprove`, one block |");
    println!("|---|---|---|");
    for (title, keys, block) in [
        (
            "CRC-32 on 64 bits, `keep`, `latency: 4`",
            format!("{CRC}, data_width: 64, latency: 4"),
            "engine",
        ),
        (
            "CRC-32 on 512 bits, `keep`, `latency: 8`",
            format!("{CRC}, data_width: 512, latency: 8"),
            "engine",
        ),
        ("RAM of 256 words", format!("{RAM}, depth: 256"), "ram"),
        ("RAM of 65,536 words", format!("{RAM}, depth: 65536"), "ram"),
    ] {
        let work = Workspace::new();
        work.write("m.yaml", &format!("{{{keys}}}"));
        let ours = median_seconds(3, || drop(work.run("eccrtl prove m.yaml")));
        work.run("eccrtl generate m.yaml -o a && eccrtl generate m.yaml --set name=n --set optimize=none -o b");
        let peer = format!(
            "yosys -q -p 'read_verilog a/*.v b/*.v; proc; flatten; memory; miter -equiv -flatten \
             m_{block} n_{block} miter; hierarchy -top miter; techmap; dffunmap; setundef -zero \
             -init; aigmap; write_aiger -zinit miter.aig' && yosys-abc -c 'read miter.aig; dprove'"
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
