//! Our circuits beside other generators', as the tables of `docs/benchmark.md`.
//!
//! crcgen and Amaranth are installed from PyPI and measured in this run; the others' figures are
//! recorded in `peers/recorded.txt`. Arguments choose sections: area, fmax, elsewhere, time,
//! correctors (the table of `docs/correctors.md`), effort (those of `docs/optimize.md`).

mod peers;
mod support;

use itertools::Itertools;
use rayon::prelude::*;

use peers::{Case, Peers, Size, TARGETS};
use support::{Workspace, chosen, median_seconds, print_table};

fn secded(block: &'static str, decode: &str) -> Vec<Case> {
    let case = |(n, k)| Case {
        title: format!("({n},{k}) {decode} {block}").replace("  ", " "),
        keys: format!(
            "code: hsiao, data_width: {k}{}",
            if decode == "minimal" { ", decode: minimal" } else { "" }
        ),
        block,
        recorded: format!("secded_{n}_{k}"),
    };
    [(22, 16), (39, 32), (72, 64)].map(case).into()
}

fn crc(preset: &str, name: &str, widths: &[usize]) -> Vec<Case> {
    let case = |width| Case {
        title: format!("{preset}, {width} bits"),
        keys: format!("code: crc, preset: {preset}, data_width: {width}"),
        block: "step",
        recorded: format!("{name}_d{width}"),
    };
    widths.iter().map(case).collect()
}

/// The cases, in the groups whose means the manual gives.
fn groups() -> Vec<(&'static str, Vec<Case>)> {
    let crc32 = |widths| crc("CRC-32", "crc32", widths);
    let codec = |decode| [secded("encoder", ""), secded("decoder", decode)].concat();
    vec![
        ("SEC-DED, `strict`", codec("strict")),
        ("SEC-DED, `minimal`", codec("minimal")),
        (
            "CRC-16 on 8 and 16 bits, CRC-32 on 8",
            [crc("XMODEM", "crc16", &[8, 16]), crc32(&[8])].concat(),
        ),
        ("CRC-32 on 32 and 64 bits", crc32(&[32, 64])),
        ("CRC-32 on 128, 256 and 512 bits", crc32(&[128, 256, 512])),
    ]
}

fn cases() -> Vec<Case> {
    groups().into_iter().flat_map(|group| group.1).unique_by(|case| case.title.clone()).collect()
}

fn mean(ratios: impl IntoIterator<Item = f64>) -> f64 {
    let logs = ratios.into_iter().map(f64::ln).collect_vec();
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}

/// Ours under `preserve` for each target, and with the defaults on each FPGA; then the peers' best.
struct Measured {
    case: Case,
    preserved: [Size; 3],
    default: [Size; 2],
    best: [Size; 3],
}

fn area(peers: &Peers) {
    let measure = |case: Case| Measured {
        preserved: TARGETS.map(|(_, target)| {
            case.measure(&format!("--set target={target} --set preserve=true --no-fmax"))
        }),
        default: [0, 1]
            .map(|flow| case.measure(&format!("--target {} --no-fmax", TARGETS[flow].0))),
        best: [0, 1, 2].map(|flow| peers.best(&case, flow)),
        case,
    };
    let all: Vec<Measured> = cases().into_par_iter().with_max_len(1).map(measure).collect();
    let row = |Measured { case, preserved, default, best }: &Measured| {
        let sizes = [
            best[0],
            preserved[0],
            default[0],
            best[1],
            preserved[1],
            default[1],
            best[2],
            preserved[2],
        ];
        std::iter::once(case.title.clone()).chain(sizes.map(|size| size.to_string())).collect()
    };
    print_table(
        "case | LUT4: peers | ours | defaults | LUT6: peers | ours | defaults | \
         gates: peers | ours",
        all.iter().map(row),
    );

    let ratio = |ours: Size, theirs: Size| ours.cells as f64 / theirs.cells as f64;
    let summary = |(title, cases): (&str, Vec<Case>)| {
        let members =
            all.iter().filter(|each| cases.iter().any(|case| case.title == each.case.title));
        let over = |flows: &[usize], ours: fn(&Measured) -> &[Size]| {
            let ratios = members.clone().flat_map(|each| {
                flows.iter().map(move |&flow| ratio(ours(each)[flow], each.best[flow]))
            });
            mean(ratios)
        };
        let figures = [
            over(&[0, 1], |each| &each.preserved),
            over(&[0, 1], |each| &each.default),
            over(&[0], |each| &each.default),
        ];
        std::iter::once(title.to_owned()).chain(figures.map(|it| format!("{it:.2}"))).collect()
    };
    print_table(
        "cases | `preserve` and `target` | defaults | defaults, LUT4 alone",
        groups().into_iter().map(summary),
    );
    let defaults = mean(all.iter().map(|each| ratio(each.default[0], each.best[0])));
    println!("\nAll cases with the defaults, on LUT4: {defaults:.2}.");
}

fn fmax(peers: &Peers) {
    let timed =
        cases().into_iter().filter_map(|case| Some((peers.fastest(&case)?, case))).collect_vec();
    let measure = |(fastest, case): &(f64, Case)| {
        let ours = ["", "--set preserve=true"]
            .map(|option| case.measure(&format!("--set optimize=speed {option}")).fmax.unwrap());
        (case.title.clone(), [*fastest, ours[0], ours[1]])
    };
    let rates: Vec<(String, [f64; 3])> = timed.par_iter().with_max_len(1).map(measure).collect();
    let means = (
        "geometric mean".to_owned(),
        [0, 1, 2].map(|column| mean(rates.iter().map(|row| row.1[column]))),
    );
    let row = |(title, rates): &(String, [f64; 3])| {
        std::iter::once(title.clone()).chain(rates.map(|rate| format!("{rate:.0}"))).collect()
    };
    print_table(
        "case | fastest peer, MHz | `optimize: speed` | and `preserve`",
        rates.iter().chain([&means]).map(row),
    );
}

/// Other polynomials and widths, VHDL and whole engines, against peers of this run alone.
fn elsewhere(peers: &Peers) {
    let steps = [
        ("CRC-32", 32),
        ("CRC-32C", 48),
        ("CRC-24/BLE", 24),
        ("CRC-16/T10-DIF", 128),
        ("CRC-64/XZ", 64),
    ];
    let mut cases =
        steps.into_iter().flat_map(|(preset, width)| crc(preset, "", &[width])).collect_vec();
    let engine =
        |case: Case| Case { title: format!("{}, engine", case.title), block: "engine", ..case };
    cases.extend(crc("CRC-32", "", &[8, 32, 64]).into_iter().map(engine));
    let masks =
        "0x2606bd25, 0xdeba8050, 0x413d89aa, 0x31234ed1, 0xc2c1323b, 0x2dcc624c, 0x98505586";
    let codes = [
        ("OpenTitan's (39,32) matrix", format!("matrix, data_width: 32, masks: [{masks}]")),
        ("Hsiao (137,128)", "hsiao, data_width: 128".to_owned()),
    ];
    for ((title, code), block) in codes.iter().cartesian_product(["encoder", "decoder"]) {
        cases.push(Case {
            title: format!("{title}, {block}"),
            keys: format!("code: {code}"),
            block,
            recorded: String::new(),
        });
    }
    let row = |case: &Case| {
        let (rival, theirs) = match case.block {
            "step" => ("crcgen", peers.crcgen(case, "ice40")),
            "engine" => ("Amaranth", peers.amaranth(case)),
            _ => ("`optimize: none`", case.measure("--no-fmax --set optimize=none")),
        };
        let ours = ["--set preserve=true", "", "--lang vhdl"]
            .map(|option| case.measure(&format!("--no-fmax {option}")).to_string());
        [&[case.title.clone(), rival.to_owned(), theirs.to_string()][..], &ours].concat()
    };
    print_table(
        "case, LUT4 | beside | its size | ours, `preserve` | ours, defaults | ours, VHDL",
        cases.par_iter().with_max_len(1).map(row).collect::<Vec<_>>(),
    );
}

/// The decoders that correct several bits or a symbol, on an iCE40.
fn correctors(_: &Peers) {
    let fast = "bch, data_width: 64, correct: 2, extended: true, optimize: speed";
    let codes = [
        ("BCH (15,5)", "bch, data_width: 5, correct: 3"),
        ("BCH (78,64)", "bch, data_width: 64, correct: 2"),
        ("BCH (79,64), `optimize: speed`", fast),
        ("the same with `preserve`", &format!("{fast}, preserve: true")),
        ("the same with `decode: lenient`", &format!("{fast}, decode: lenient")),
        ("Golay (24,12)", "golay, extended: true"),
        (
            "Reed-Solomon (11,8), 4-bit symbols",
            "reed-solomon, symbol_width: 4, data_symbols: 8, check_symbols: 3",
        ),
    ];
    let row = |&(title, code): &(&str, &str)| {
        let case = Case {
            title: title.to_owned(),
            keys: format!("code: {code}"),
            block: "decoder",
            recorded: String::new(),
        };
        let size = case.measure("");
        vec![case.title, size.to_string(), format!("{:.0}", size.fmax.unwrap())]
    };
    print_table(
        "decoder | LUT4s/levels | MHz",
        codes.par_iter().with_max_len(1).map(row).collect::<Vec<_>>(),
    );
}

/// AES MixColumns as a code's matrix: each byte is 2a + 3b + c + d of the bytes from its own on.
fn mix_columns() -> String {
    // The bits of a byte that make up each bit of its double, modulo x^8 + x^4 + x^3 + x + 1.
    let doubled = |bit: u32| (1u32 << bit >> 1) | (0x1b >> bit & 1) << 7;
    let row = |(byte, bit): (u32, u32)| {
        let mask = (doubled(bit) * 0x0101) ^ (0x0101_0100 << bit);
        format!("{:#x}", mask.rotate_left(8 * byte))
    };
    let masks = (0..4).cartesian_product(0..8).map(row).join(", ");
    format!("code: matrix, correct: 0, data_width: 32, target: gates, masks: [{masks}]")
}

/// What `effort: high` and `max_depth` gain.
fn effort(_: &Peers) {
    let aes = |limit: &str| Case {
        title: format!("AES MixColumns, gates{limit}"),
        keys: mix_columns() + limit,
        block: "encoder",
        recorded: String::new(),
    };
    let linear = cases().into_iter().filter(|case| case.block != "decoder").collect_vec();
    for cases in [linear, vec![aes(""), aes(", max_depth: 8")]] {
        let measure = |case: &Case| {
            ["normal", "high"].map(|effort| {
                case.measure(&format!("--set effort={effort} --set preserve=true --no-fmax"))
            })
        };
        let sizes: Vec<[Size; 2]> = cases.par_iter().with_max_len(1).map(measure).collect();
        let ratio = |[normal, high]: &[Size; 2]| high.cells as f64 / normal.cells as f64;
        let row = |(case, sizes): (&Case, &[Size; 2])| {
            let [normal, high] = sizes.map(|size| size.to_string());
            vec![case.title.clone(), normal, high, format!("{:.2}", ratio(sizes))]
        };
        print_table("case | `normal` | `high` | ratio", cases.iter().zip(&sizes).map(row));
        println!("\nGeometric mean: {:.2}.", mean(sizes.iter().map(ratio)));
    }
}

fn time(peers: &Peers) {
    let work = Workspace::new();
    let seconds = |line: &str| median_seconds(3, || drop(work.run(&format!("rm -rf rtl; {line}"))));
    let crcgen = seconds(&format!("{} -m -a CRC-32 -b 512", peers.program("crcgen")));
    let row = |title: &str, seconds: f64| {
        vec![title.to_owned(), format!("{seconds:.2}"), format!("{:.2}", seconds / crcgen)]
    };
    let dense = "width: 128, polynomial: 0x42f0e1eba9ea3693ad93d23594c93659";
    let specs = [
        ("CRC-32, 512 bits", "code: crc, preset: CRC-32, data_width: 512".to_owned()),
        ("Hsiao (72,64)", "code: hsiao, data_width: 64".to_owned()),
        ("Hsiao, 8,192 bits", "code: hsiao, data_width: 8192".to_owned()),
        ("a CRC-128, 2,048 bits", format!("code: crc, {dense}, data_width: 2048")),
        (
            "a correcting cyclic code of degree 128, 8,192 bits",
            format!("code: cyclic, {dense}, correct: 1, data_width: 8192"),
        ),
    ];
    let ours = specs.map(|(title, keys)| {
        work.write("m.yaml", &format!("{{{keys}}}"));
        row(&format!("eccrtl: {title}"), seconds("eccrtl generate m.yaml"))
    });
    print_table(
        "generating | seconds | times crcgen's",
        std::iter::once(row("crcgen: CRC-32, 512 bits, Verilog only", crcgen)).chain(ours),
    );
}

fn main() {
    let peers = Peers::install();
    let work = Workspace::new();
    work.write("m.yaml", "{code: parity, data_width: 2}");
    println!("Measured with {}.", work.synth("m.yaml --no-fmax")["tools"].as_str().unwrap());
    for (name, section) in [
        ("time", time as fn(&Peers)),
        ("area", area),
        ("fmax", fmax),
        ("elsewhere", elsewhere),
        ("correctors", correctors),
        ("effort", effort),
    ] {
        if chosen(name) {
            section(&peers);
        }
    }
}
