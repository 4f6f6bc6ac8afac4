//! Area and speed of the memories and their codes, as the tables of `docs/memory-figures.md`.

mod support;

use support::Workspace;

const RAM: &str = "code: secded, data_width: 32, depth: 256, extras: [ram]";
const FIFO: &str = "code: secded, data_width: 32, depth: 256, extras: [fifo]";
const MENDING: &str = "byte_writes: true, write_back: true, scrub_interval: 1024";

/// A row's title, its keys, and its block.
type Case = (String, String, &'static str);

fn memories() -> Vec<Case> {
    let mut cases = Vec::new();
    let mut add = |title: &str, keys: &str, block, latencies: &[usize]| {
        for latency in latencies {
            cases.push((
                format!("{title} | {latency}"),
                format!("{keys}, latency: {latency}"),
                block,
            ));
        }
    };
    let mending = format!("{RAM}, {MENDING}");
    add("plain RAM", RAM, "ram", &[0, 3]);
    add("mending RAM", &mending, "ram", &[0, 1, 2, 3]);
    for keys in ["scrub_priority: high, fatal_log: true", "contents: sweep", "address_width: 8"] {
        let title = keys.split(", ").map(|key| format!("`{key}`")).collect::<Vec<_>>().join(", ");
        add(&format!("mending RAM, {title}"), &format!("{mending}, {keys}"), "ram", &[3]);
    }
    add("plain dual RAM", &format!("{RAM}, ram_ports: dual"), "ram", &[0, 3]);
    add("mending dual RAM", &format!("{mending}, ram_ports: dual"), "ram", &[3]);
    add("dual RAM on two clocks", &format!("{RAM}, ram_ports: dual, clocks: 2"), "ram", &[0, 3]);
    add("FIFO", FIFO, "fifo", &[0, 3]);
    add("FIFO on two clocks", &format!("{FIFO}, clocks: 2"), "fifo", &[0, 3]);
    cases
}

fn decoders() -> Vec<Case> {
    let symbols = "code: reed-solomon, extras: [parallel]";
    let cases = [
        ("SEC-DED (39,32)", "code: secded, data_width: 32".to_owned(), 0),
        (
            "the same, `address_width: 16`",
            "code: secded, data_width: 32, address_width: 16".to_owned(),
            0,
        ),
        ("SEC-DAEC (39,32)", "code: sec-daec, data_width: 32".to_owned(), 0),
        ("SEC-DAEC (72,64)", "code: sec-daec, data_width: 64".to_owned(), 0),
        ("Reed-Solomon (36,32)", format!("{symbols}, data_symbols: 32, check_symbols: 4"), 6),
        ("Reed-Solomon (66,64)", format!("{symbols}, data_symbols: 64, check_symbols: 2"), 4),
        (
            "Reed-Solomon (19,17), 16-bit symbols",
            format!("{symbols}, symbol_width: 16, data_symbols: 17, check_symbols: 2"),
            4,
        ),
        (
            "BCH (532,512)",
            "code: bch, correct: 2, data_width: 512, extras: [parallel]".to_owned(),
            4,
        ),
    ];
    let case = |(title, keys, latency)| {
        (format!("{title} | {latency}"), format!("{keys}, latency: {latency}"), "decoder")
    };
    cases.map(case).into()
}

fn main() {
    let workspace = Workspace::new();
    let names = Vec::from_iter(std::env::args().skip(1).filter(|it| !it.starts_with("--")));
    for cases in [memories(), decoders()] {
        println!(
            "\n| block | `latency` | LUT4s | flip-flops | block RAMs | MHz | LUT6s | block RAMs |"
        );
        println!("|---|---|---|---|---|---|---|---|");
        for (title, keys, block) in cases {
            if !names.is_empty() && !names.iter().any(|name| title.contains(name)) {
                continue;
            }
            workspace.write("t.yaml", &format!("{{{keys}}}"));
            let [ice40, xc7] = ["ice40", "xc7"].map(|target| {
                workspace.synth(&format!("t.yaml --block {block} --target {target}"))
            });
            println!(
                "| {title} | {} | {} | {} | {:.0} | {} | {} |",
                ice40["luts"],
                ice40["flip_flops"],
                ice40["block_rams"],
                ice40["fmax_mhz"].as_f64().unwrap(),
                xc7["luts"],
                xc7["block_rams"],
            );
        }
    }
}
