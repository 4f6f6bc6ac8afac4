//! The optimiser's keys change the structure and nothing else; `synth` measures it.

use eccrtl::{CheckOptions, Language, Loader};
use itertools::Itertools;
use serde_json::Value;

use crate::support::{Folder, Run, crc_model, design, project, try_designs};
use crate::sweep::{STYLES, assert_sound};

fn synth(keys: &str, options: &str) -> Value {
    Folder::with_spec(keys).run(&format!("synth t.yaml --json {options}")).exits(0).json().remove(0)
}

#[test]
fn correctors_of_every_kind_are_sound() {
    let specs = [
        "code: hsiao, data_width: 16, preserve: true",
        "code: hsiao, data_width: 32, corrected_code: true, target: lut6, preserve: true",
        "code: hsiao, data_width: 64, decode: minimal, invert: auto, xor_mask: 0xff",
        "code: hsiao, data_width: 20, decode: minimal, target: gates, preserve: true",
        "code: hsiao, data_width: 9, corrected_code: true, target: gates, preserve: true",
        "code: sec, data_width: 4, target: gates",
        "code: sec, data_width: 16, decode: minimal, invert: auto, preserve: true",
        "code: cyclic, width: 16, polynomial: 0x1021, data_width: 24, correct: 1, decode: minimal",
        "code: cyclic, width: 32, polynomial: 0x04c11db7, data_width: 12, correct: 1, preserve: \
         true",
        "code: matrix, data_width: 3, masks: [7, 7, 3, 5, 0], invert: 0x11, preserve: true",
    ];
    assert_sound(&specs.map(str::to_owned));
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn every_example_passes_under_each_setting() {
    for style in STYLES
        .into_iter()
        .chain(["decode: minimal", "decode: minimal, target: lut6, preserve: true"])
    {
        let loader = style.split(", ").fold(Loader::new(), |loader, setting| {
            loader.set(&setting.replace(": ", "=")).unwrap()
        });
        // The teaching benches refuse `decode: minimal`, and not every family has the key.
        let load = |file: std::fs::DirEntry| {
            loader.load([file.path()]).map_err(|error| assert!(style.contains("decode"), "{error}"))
        };
        let files = std::fs::read_dir(project("specs")).unwrap().map(Result::unwrap);
        let designs = files.flat_map(load).flatten().collect::<Vec<_>>();
        for check in [eccrtl::verify, eccrtl::prove]
            .map(|check| check(&designs, &CheckOptions::default()).unwrap())
            .concat()
        {
            assert!(check.passed() || check.is_unproved(), "{style}: {check:#?}");
        }
    }
}

/// These sums come from one machine, so any other that runs this test shows that it agrees.
#[test]
fn the_search_gives_the_same_text_everywhere() {
    let crc = crc_model(&design("code: crc, preset: CRC-32"));
    let sum = |keys: &str| {
        let text = design(keys)
            .files(&[Language::Verilog])
            .unwrap()
            .into_iter()
            .map(|file| file.text)
            .join("");
        format!("{keys}: {}", crc.checksum(text.as_bytes()).to_hex())
    };
    let specs = [
        "code: hsiao, data_width: 16",
        "code: hsiao, data_width: 64, target: lut6",
        "code: hsiao, data_width: 8, target: gates",
        "code: crc, preset: CRC-32, data_width: 64",
        "code: crc, preset: CRC-8, data_width: 4, target: gates, effort: high",
    ];
    insta::assert_snapshot!(specs.map(sum).join("\n"));
}

/// The cells and the depth of a block, as Yosys counts them.
fn size(keys: &str, block: &str) -> [u64; 2] {
    let row = synth(&format!("{keys}, preserve: true"), &format!("--block {block} --no-fmax"));
    [row.get("gates").unwrap_or(&row["luts"]), &row["depth"]].map(|it| it.as_u64().unwrap())
}

#[test]
fn strict_flags_in_gates_come_one_level_after_the_data() {
    // Eight syndrome bits take three levels to decode, and a fourth flips the data.
    assert_eq!(size("code: hsiao, data_width: 64, target: gates", "corrector")[1], 5);
}

#[test]
fn high_effort_saves_cells_at_the_same_depth() {
    let keys = "code: hsiao, data_width: 16";
    let [normal, high] =
        ["normal", "high"].map(|effort| size(&format!("{keys}, effort: {effort}"), "encoder"));
    assert!(high[0] < normal[0] && high[1] == normal[1], "{high:?} after {normal:?}");
}

#[test]
fn max_depth_is_refused_where_it_would_limit_nothing() {
    let streamed = "code: reed-solomon, symbol_width: 4, data_symbols: 11, check_symbols: 4";
    let run = Folder::with_spec(&format!("{streamed}, max_depth: 1")).run("generate t.yaml");
    run.exits(2).says("`t` has none").says("stream_latency");
    let wires_and_xors = design("code: parity, data_width: 1, max_depth: 1");
    assert!(wires_and_xors.files(&Language::RTL).is_ok());
}

#[test]
fn max_depth_trades_depth_for_cells() {
    // Each row is the last and one more bit, so a chain is smallest and trees are shallowest.
    let keys = "code: matrix, correct: 0, data_width: 8, target: gates, \
                masks: [0x3, 0x7, 0xf, 0x1f, 0x3f, 0x7f, 0xff]";
    let under = |more: &str| size(&format!("{keys}, {more}"), "encoder");
    assert_eq!(under("max_depth: 7"), [7, 7]);
    // Snir's bound for prefix sums: cells and depth add up to at least 2n - 2.
    assert_eq!(under("max_depth: 4"), [10, 4]);
    assert_eq!(under("max_depth: 7, optimize: speed")[1], 3);
}

#[test]
fn too_little_depth_is_refused_with_the_least_for_the_whole_design() {
    // The encoder's 16 bits fit two levels, but the syndrome has 17.
    let keys = "code: parity, data_width: 16, effort: high";
    for depth in [1, 2] {
        let run = Folder::with_spec(&format!("{keys}, max_depth: {depth}")).run("generate t.yaml");
        run.exits(2).says("the least possible is 3").says("t.yaml:1");
    }
    assert!(design(&format!("{keys}, max_depth: 3")).files(&Language::RTL).is_ok());
    for other in ["optimize: none", "structure: chain"] {
        let error = try_designs(&format!("{keys}, max_depth: 8, {other}")).unwrap_err();
        assert_eq!(error.message(), format!("`max_depth` cannot go with `{other}`"));
    }
}

#[test]
fn high_effort_and_more_depth_are_sound() {
    let specs = [
        "code: crc, preset: CRC-8, data_width: 4, target: gates, effort: high, max_depth: 6",
        "code: hsiao, data_width: 8, effort: high, max_depth: 4, preserve: true",
    ];
    assert_sound(&specs.map(str::to_owned));
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn high_effort_is_sound_in_larger_blocks() {
    let specs = [
        "code: bch, data_width: 7, correct: 2, target: gates, effort: high, max_depth: 6",
        "code: crc, preset: CRC-8, data_width: 16, keep: true, latency: 2, effort: high",
        "code: hsiao, data_width: 16, latency: 2, target: lut6, effort: high, max_depth: 16",
    ];
    assert_sound(&specs.map(str::to_owned));
}

#[test]
fn maps_inside_correctors_are_networks_except_in_lut4s() {
    for (code, wire) in [("bch, data_width: 5, correct: 3", "root7"), ("golay", "as_data[")] {
        let files = |style: &str| {
            design(&format!("code: {code}, {style}")).files(&[Language::Verilog]).unwrap()
        };
        let reads_terms = |style: &str| {
            let text = files(style).into_iter().map(|file| file.text).join("");
            let mut own = text.split(';').filter(|it| it.contains(&format!("assign {wire}")));
            own.any(|equation| equation.contains("t1_") || equation.contains("t2_"))
        };
        let styles = ["target: gates", "target: lut4", "target: gates, optimize: none"];
        assert_eq!(styles.map(reads_terms), [true, false, false], "{code}");
        assert_eq!(files(styles[0]).len(), files(styles[2]).len());
    }
}

#[test]
fn a_corrector_with_two_networks_is_sound() {
    assert_sound(&["code: bch, data_width: 5, correct: 3, target: gates, latency: 2".to_owned()]);
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn networks_inside_correctors_are_sound_with_other_keys() {
    let specs = [
        "code: bch, data_width: 10, correct: 3, extended: true, target: lut6, preserve: true",
        "code: bch, data_width: 3, correct: 3, target: gates, effort: high, max_depth: 6",
        "code: golay, extended: true, target: gates, preserve: true, latency: 3",
        "code: golay, data_width: 8, correct: 2, target: lut6, optimize: speed",
    ];
    assert_sound(&specs.map(str::to_owned));
}

#[test]
fn plain_equations_stay_where_nothing_can_be_shared() {
    let encoder = |style: &str| {
        design(&format!("code: hamming, protection: sec, data_width: 4{style}"))
            .files(&Language::RTL)
            .unwrap()
            .remove(0)
    };
    assert_eq!(encoder(""), encoder(", optimize: none"));
}

#[test]
fn preserve_makes_each_term_one_lut() {
    for target in ["lut4", "lut6"] {
        let keys =
            format!("code: crc, preset: CRC-32, data_width: 16, target: {target}, preserve: true");
        let files = design(&keys).files(&[Language::Verilog]).unwrap();
        let statements = files
            .iter()
            .filter(|file| file.module.starts_with("t_step"))
            .flat_map(|file| file.text.split("  assign ").skip(1));
        let terms = statements
            .filter(|statement| statement.split(';').next().unwrap().contains('^'))
            .count();
        assert_eq!(synth(&keys, "--block step --no-fmax")["luts"], terms);
    }
}

#[test]
fn synth_counts_what_can_be_counted_by_hand() {
    // Sixteen bits take five LUT4s in two levels, three LUT6s in two, and fifteen gates in four.
    for (target, unit, cells, depth) in
        [("lut4", "luts", 5, 2), ("lut6", "luts", 3, 2), ("gates", "gates", 15, 4)]
    {
        let row = synth(
            &format!("code: parity, data_width: 16, target: {target}, preserve: true"),
            "--block encoder --no-fmax",
        );
        assert_eq!([&row[unit], &row["depth"], &row["flip_flops"]], [cells, depth, 0], "{target}");
    }
    let engine = synth("code: crc, preset: CRC-8", "--block engine --lang vhdl");
    assert_eq!(engine["flip_flops"], 8);
    assert!(engine["fmax_mhz"].as_f64().unwrap() > 12.0);
}

#[test]
fn synth_counts_shift_registers() {
    // Each of the 8 data bits waits in one cell. The 13 outputs are flip-flops, and so are the 8
    // valid flags, since such a cell has no reset.
    let row = synth("code: hsiao, data_width: 8, latency: 8, target: lut6", "--block encoder");
    assert_eq!([&row["shift_registers"], &row["flip_flops"], &row["depth"]], [8, 21, 1], "{row}");
}

#[test]
fn synth_counts_the_other_cells_of_a_xilinx_device() {
    let folder = Folder::new();
    folder.write(
        "p.v",
        "module p(input clk, d, input [5:0] a, b, output tap, word, output [11:0] product);
           reg [63:0] line;
           reg words [0:63];
           always @(posedge clk) begin line <= {line, d}; words[a] <= d; end
           assign tap = line[a], word = words[a], product = a * b;
         endmodule",
    );
    let run = folder.run("synth --top p --rtl p.v --target xc7 --json").exits(0);
    let row = &run.json()[0];
    assert_eq!([&row["shift_registers"], &row["lut_rams"], &row["flip_flops"]], [2, 1, 0], "{row}");
    assert!(row["luts"].as_u64().unwrap() > 12, "the multiplier is in LUTs: {row}");
}

#[test]
fn synth_measures_foreign_rtl_and_never_skips_a_missing_tool() {
    let folder = Folder::with_spec("code: parity, data_width: 4");
    folder.write("p.v", "module p(input [6:0] d, output y); assign y = ^d; endmodule");
    assert_eq!(
        folder.run("synth --top p --rtl p.v --target gates --json").exits(0).json()[0]["gates"],
        6
    );
    Run::of(folder.eccrtl("synth t.yaml --block encoder").env("ECCRTL_NEXTPNR", "nowhere"))
        .exits(3)
        .says("nextpnr-ice40");
    folder.run("synth t.yaml --block step").exits(2);
}
