//! Time and memory of `generate` at a usual size and at ten times that. It needs GNU time.

mod support;

use itertools::Itertools;
use support::{Workspace, median_seconds};

/// Seconds, peak kilobytes, and bytes written.
fn measure(spec: &str) -> [f64; 3] {
    let work = Workspace::new();
    work.write("m.yaml", spec);
    let seconds = median_seconds(3, || {
        drop(work.run("rm -rf rtl; env time -f %M -o peak eccrtl generate m.yaml"))
    });
    let [peak, bytes] =
        ["cat peak", "cat rtl/* | wc -c"].map(|line| work.run(line).trim().parse().unwrap());
    [seconds, peak, bytes]
}

fn main() {
    println!(
        "| what grows tenfold | seconds | peak MB | time grows | memory | output \
         |\n|---|---|---|---|---|---|"
    );
    let designs = |count: usize| {
        (0..count)
            .map(|index| format!("{{name: d{index}, code: secded, data_width: 16}}"))
            .join("\n---\n")
    };
    let keys = |keys: &str, usual: usize| {
        [usual, 10 * usual].map(|size| format!("{{{}}}", keys.replace('#', &size.to_string())))
    };
    for (title, specs) in [
        ("Hsiao, from 64 bits", keys("code: hsiao, data_width: #", 64)),
        ("Hsiao, from 800 bits", keys("code: hsiao, data_width: #", 800)),
        ("the same with `latency: 3`", keys("code: hsiao, latency: 3, data_width: #", 800)),
        ("CRC-32, from 64 bits", keys("code: crc, preset: CRC-32, data_width: #", 64)),
        ("CRC-32, from 200 bits", keys("code: crc, preset: CRC-32, data_width: #", 200)),
        (
            "Reed-Solomon, from 6 check symbols",
            keys("code: reed-solomon, data_symbols: 188, check_symbols: #", 6),
        ),
        ("BCH on 4,096 bits, from t = 3", keys("code: bch, data_width: 4096, correct: #", 3)),
        (
            "a RAM, from 4,096 words",
            keys("code: secded, data_width: 32, extras: [ram], depth: #", 4096),
        ),
        ("designs, from 10", [10, 100].map(designs)),
    ] {
        let [usual, large] = specs.map(|spec| measure(&spec));
        let growth = (0..3).map(|index| format!("{:.1}", large[index] / usual[index])).join(" | ");
        println!("| {title} | {:.2} | {:.0} | {growth} |", large[0], large[1] / 1000.0);
    }
}
