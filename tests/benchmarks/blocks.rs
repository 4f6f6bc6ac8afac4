//! Whole blocks, as the tables of `docs/benchmark.md`.
//!
//! Arguments choose sections: `peers`, beside other people's blocks on record in
//! `peers/whole_blocks.txt`, and `chips`, for what each key gains on three technologies. The
//! second takes its cell library from the variable `LIBERTY`.

mod support;

use itertools::Itertools;
use rayon::prelude::*;
use serde_json::Value;

use support::{Workspace, chosen, print_table};

const FCS: &str = "code: crc, preset: CRC-32, extras: [stream]";
const DVB: &str = "code: reed-solomon, data_symbols: 188, check_symbols: 16";
const DEC_TED: &str = "code: bch, data_width: 64, correct: 2, extended: true";
const RAM: &str = "code: secded, data_width: 32, depth: 256, extras: [ram], byte_writes: true, \
                   write_back: true, scrub_interval: 1024";

/// One block of a spec, measured once with each list of further keys.
struct Block {
    title: &'static str,
    keys: String,
    block: &'static str,
    variants: &'static [&'static str],
}

impl Block {
    fn new(
        title: &'static str,
        keys: &str,
        block: &'static str,
        variants: &'static [&'static str],
    ) -> Self {
        Self { title, keys: keys.to_owned(), block, variants }
    }

    fn measure(&self, variant: &str, options: &str) -> Value {
        let work = Workspace::new();
        work.write("m.yaml", &format!("{{{}, {variant}}}", self.keys));
        work.synth(&format!("m.yaml --block {} {options}", self.block))
    }
}

fn quoted(variant: &str) -> String {
    if variant.is_empty() {
        return "defaults".to_owned();
    }
    variant.split(", ").map(|key| format!("`{key}`")).join(", ")
}

fn rounded(figure: &Value) -> String {
    figure.as_f64().map_or("–".to_owned(), |figure| format!("{figure:.0}"))
}

/// The peer's name and figures.
fn recorded(title: &str) -> Vec<String> {
    let mut rows = include_str!("peers/whole_blocks.txt").lines();
    let row = rows.find_map(|row| row.strip_prefix(title)?.strip_prefix(" | "));
    row.expect("a peer for each block").split(" | ").map(str::to_owned).collect()
}

fn peers() {
    let fcs = |width: usize| format!("{FCS}, data_width: {width}");
    let wide = "code: crc, preset: CRC-32, data_width: 256, keep: true";
    let blocks = [
        ("ice40", Block::new("FCS insert, 8 bits", &fcs(8), "append", &["registered: true"])),
        ("ice40", Block::new("FCS check, 8 bits", &fcs(8), "check", &["registered: true"])),
        (
            "ice40",
            Block::new(
                "FCS insert, 64 bits",
                &fcs(64),
                "append",
                &["registered: true", "latency: 4"],
            ),
        ),
        (
            "xc7",
            Block::new(
                "CRC-32 with `keep`, 256 bits, xc7",
                wide,
                "engine",
                &["latency: 7, target: lut6"],
            ),
        ),
        (
            "ice40",
            Block::new("RS (204,188) decoder", DVB, "stream_decoder", &["", "stream_latency: 4"]),
        ),
        ("xc7", Block::new("RS (204,188) decoder, xc7", DVB, "stream_decoder", &[""])),
        ("ice40", Block::new("ECC RAM, 256 × 32", RAM, "ram", &["", "latency: 3"])),
    ];
    let rows = |(device, block): &(&str, Block)| {
        let ours = |variant: &&str| {
            let row = block.measure(variant, &format!("--target {device}"));
            let figures = ["luts", "flip_flops", "depth", "fmax_mhz"].map(|it| rounded(&row[it]));
            [vec![String::new(), format!("eccrtl, {}", quoted(variant))], figures.into()].concat()
        };
        let theirs = [vec![block.title.to_owned()], recorded(block.title)].concat();
        std::iter::once(theirs).chain(block.variants.iter().map(ours)).collect_vec()
    };
    print_table(
        "block | made by | LUTs | flip-flops | depth | MHz",
        blocks.par_iter().with_max_len(1).flat_map(rows).collect::<Vec<_>>(),
    );
}

fn chips() {
    let liberty = std::env::var_os("LIBERTY").expect("LIBERTY names a cell library's .lib file");
    let liberty = std::fs::canonicalize(liberty).expect("the file that LIBERTY names");
    let sharing = &["optimize: none", "", "preserve: true", "preserve: true, effort: high"];
    let blocks = [
        Block::new(
            "CRC-32 step, 32 bits",
            "code: crc, preset: CRC-32, data_width: 32",
            "step",
            sharing,
        ),
        Block::new(
            "Hsiao (72,64) decoder",
            "code: hsiao, data_width: 64",
            "decoder",
            &sharing[..3],
        ),
        Block::new(
            "DEC-TED decoder, 64 bits",
            DEC_TED,
            "decoder",
            &["", "optimize: speed", "optimize: speed, decode: lenient"],
        ),
        Block::new(
            "FCS check, 64 bits",
            &format!("{FCS}, data_width: 64"),
            "check",
            &["", "latency: 4"],
        ),
        Block::new(
            "RS (204,188) decoder",
            DVB,
            "stream_decoder",
            &["", "stream_latency: 4", "stream_latency: 4, symbols_per_clock: 4"],
        ),
    ];
    let row = |(block, variant): &(&Block, &&str)| {
        let fpgas = ["ice40", "ecp5"].map(|device| {
            let row = block.measure(variant, &format!("--target {device}"));
            [rounded(&row["luts"]), rounded(&row["fmax_mhz"])]
        });
        let asic = format!("--set target=gates --liberty '{}'", liberty.display());
        let asic = block.measure(variant, &asic);
        let title = if **variant == block.variants[0] { block.title } else { "" };
        let names = [title.to_owned(), quoted(variant)];
        [
            names,
            fpgas[0].clone(),
            fpgas[1].clone(),
            ["area", "delay_ps"].map(|it| rounded(&asic[it])),
        ]
        .concat()
    };
    let cases = blocks.iter().flat_map(|block| block.variants.iter().map(move |it| (block, it)));
    print_table(
        "block | keys | iCE40 LUTs | MHz | ECP5 LUTs | MHz | ASIC area | delay (ps)",
        cases.collect_vec().par_iter().with_max_len(1).map(row).collect::<Vec<_>>(),
    );
}

fn main() {
    if chosen("peers") {
        peers();
    }
    // Most machines have no cell library, and `make bench` must run on them.
    if std::env::args().any(|word| word == "chips") {
        chips();
    }
}
