//! The EDAC chip. The expected values are worked out here from the chip's masks and mode table.

use eccrtl::{Bits, Design, Language};
use itertools::{Itertools, iproduct};

use crate::docs::shell;
use crate::support::simulate::Bench;
use crate::support::{Folder, design, project};
use crate::sweep::assert_sound;

const MASKS: [u32; 6] = [0x271b, 0x496d, 0x92b6, 0x1cc7, 0xe0f8, 0xff00];
const SMALL: &str = "code: secded, data_width: 8, extras: [edac]";
const WRITE: u32 = 0b00;
const SAMPLE: u32 = 0b01;
const HOLD: u32 = 0b11;
const CORRECT: u32 = 0b10;

fn example(name: &str) -> Design {
    eccrtl::load([project(&format!("specs/{name}.yaml"))]).unwrap().remove(0)
}

fn parities(data: u32) -> u32 {
    MASKS.iter().enumerate().map(|(bit, mask)| ((data & mask).count_ones() % 2) << bit).sum()
}

fn check_word(data: u32) -> u32 {
    parities(data) ^ 0x03
}

/// The data bus and the check bus, each `None` while it is off, then SEF and DEF.
type Seen = (Option<u32>, Option<u32>, bool, bool);

/// What the core shows after the edge of each cycle of mode, data and check word. The first must
/// be a sample.
fn run(design: &Design, r: usize, cycles: &[[u32; 3]]) -> Vec<Seen> {
    let k = design.data_width();
    let inputs = &[("clk_i", 0), ("mode_i", 2), ("data_i", k), ("check_i", r)];
    let outputs = &[
        ("data_o", k),
        ("data_oe_o", 0),
        ("check_o", r),
        ("check_oe_o", 0),
        ("sef_o", 0),
        ("def_o", 0),
    ];
    let step = |(&[mode, data, check], clock): (&[u32; 3], u32)| {
        [(1, clock), (2, mode), (k, data), (r, check)]
            .map(|(width, value)| Bits::from_u128(width, value.into()))
            .to_vec()
    };
    let steps = &iproduct!(cycles, 0..2).map(step).collect_vec();
    let bench = Bench { module: format!("{}_edac", design.name()), inputs, outputs, steps };
    let seen = |out: &Vec<Bits>| {
        let bus = |port: usize| out[port + 1].get(0).then(|| out[port].low_u128() as u32);
        (bus(0), bus(2), out[4].get(0), out[5].get(0))
    };
    let [verilog, vhdl] = Language::RTL.map(|language| {
        let results = bench.run(&design.files(&[language]).unwrap());
        results.iter().skip(1).step_by(2).map(seen).collect_vec()
    });
    assert_eq!(verilog, vhdl);
    assert_eq!(verilog.len(), cycles.len());
    verilog
}

/// What mode 10 shows for each stored data and check word.
fn read(design: &Design, r: usize, words: &[(u32, u32)]) -> Vec<Seen> {
    let cycles = words.iter().flat_map(|&(data, check)| [[SAMPLE, data, check], [CORRECT, 0, 0]]);
    run(design, r, &cycles.collect_vec()).into_iter().skip(1).step_by(2).collect()
}

#[test]
fn all_64_syndromes_give_the_chips_answers() {
    let data = |syndrome: u32| (syndrome * 0x9e37) & 0xffff;
    let words = (0..64).map(|s| (data(s), check_word(data(s)) ^ s)).collect_vec();
    let shown = read(&example("sn74ls630"), 6, &words);
    for (syndrome, shown) in (0..64_u32).zip(&shown) {
        let wrong = (0..16).map(|bit| 1 << bit).find(|&error| parities(error) == syndrome);
        let is_hopeless = wrong.is_none() && syndrome.count_ones() > 1;
        let mended = data(syndrome) ^ wrong.unwrap_or(0);
        assert_eq!(*shown, (Some(mended), Some(syndrome ^ 0x3f), syndrome != 0, is_hopeless));
    }
    assert_eq!(shown.iter().filter(|seen| seen.3).count(), 64 - 1 - 22);
}

#[test]
fn an_error_in_d0_and_stuck_words_show_as_on_the_chip() {
    let words = [(0x1235, check_word(0x1234)), (0, 0), (0xffff, 0x3f)];
    let shown = read(&example("sn74ls630"), 6, &words);
    let (data, check, sef, def) = shown[0];
    let levels = (0..6).map(|bit| ["L", "H"][check.unwrap() as usize >> bit & 1]).join(" ");
    assert_eq!((data, &*levels, sef, def), (Some(0x1234), "L L H L H H", true, false));
    assert!(shown[1..].iter().all(|&(_, _, sef, def)| sef && def));
}

#[test]
fn every_mode_change_follows_the_table() {
    // Each word with what mode 10 makes of it: no error, D15 wrong, and CB0 and CB1 wrong.
    let words = [
        (0xbeef, check_word(0xbeef), (0xbeef, 0b111111, false, false)),
        (0x8123, check_word(0x0123), (0x0123, 0b001011, true, false)),
        (0x5a5a, check_word(0x5a5a) ^ 3, (0x5a5a, 0b111100, true, true)),
    ];
    let modes = [WRITE, SAMPLE, HOLD, CORRECT];
    let (mut cycles, mut expected, mut held) = (Vec::new(), Vec::new(), words[0].2);
    for (first, from, to) in iproduct!(0..3, modes, modes) {
        for (turn, mode) in [SAMPLE, from, to, CORRECT].into_iter().enumerate() {
            let (data, check, verdict) = words[(first + turn) % 3];
            held = if mode == SAMPLE { verdict } else { held };
            let (mended, syndrome, sef, def) = held;
            cycles.push([mode, data, check]);
            expected.push(match mode {
                WRITE => (None, Some(check_word(data)), false, false),
                SAMPLE => (None, None, false, false),
                HOLD => (None, None, sef, def),
                _ => (Some(mended), Some(syndrome), sef, def),
            });
        }
    }
    assert_eq!(run(&example("sn74ls630"), 6, &cycles), expected);
}

#[test]
fn each_chip_of_the_pair_mends_its_own_half() {
    let (data, check) = (0xdead_beef, check_word(0xdead) << 6 | check_word(0xbeef));
    let words = [0, 0x0001_0001, 0x0003_0001].map(|error| (data ^ error, check));
    let expected = [
        (Some(data), Some(0b111111_111111), false, false),
        (Some(data), Some(0b110100_110100), true, false),
        (Some(data ^ 0x0003_0000), Some(0b111001_110100), true, true),
    ];
    assert_eq!(read(&example("sn74ls630_pair"), 12, &words), expected);
}

#[test]
fn the_8_and_32_bit_sizes_mend_each_bit_and_flag_two() {
    for (keys, r) in
        [("hamming, protection: secded, data_width: 8", 5), ("secded, data_width: 32", 7)]
    {
        let design = design(&format!("code: {keys}, extras: [edac]"));
        let k = design.data_width();
        let data = 0xc3a5_965a >> (32 - k);
        let check = run(&design, r, &[[SAMPLE, 0, 0], [WRITE, data, 0]])[1].1.unwrap();
        let damaged = |error: u64| (data ^ (error % (1 << k)) as u32, check ^ (error >> k) as u32);
        let errors =
            (0..=2).flat_map(|weight| (0..k + r).combinations(weight)).take(100).collect_vec();
        let words =
            errors.iter().map(|bits| damaged(bits.iter().map(|bit| 1 << bit).sum())).collect_vec();
        for (bits, word, seen) in itertools::izip!(&errors, &words, read(&design, r, &words)) {
            let expected = if bits.len() < 2 { data } else { word.0 };
            assert_eq!(
                (seen.0, seen.2, seen.3),
                (Some(expected), !bits.is_empty(), bits.len() == 2)
            );
        }
    }
}

#[test]
fn interleaved_codewords_with_scattered_check_bits_are_sound() {
    let keys = "code: hamming, protection: secded, overall_parity: lsb, data_width: 2, \
                interleave: 2, corrected_code: true, extras: [edac]";
    assert_sound(&[keys.to_owned()]);
}

#[test]
#[ignore = "long: run by `make sweep`"]
fn other_sizes_and_layouts_are_sound() {
    let specs = [
        "code: hamming, protection: secded, data_width: 8",
        "code: secded, data_width: 1",
        "code: secded, data_width: 32, invert: auto, reset: async",
        "code: secded, data_width: 130",
        "code: secded, data_width: 4, lanes: 2, interleave: 2, check_bits: lsb, xor_mask: 1",
        "code: bch, data_width: 11, correct: 1, extended: true",
        "code: product, rows: 2, columns: 3",
    ];
    assert_sound(&specs.map(|keys| format!("{keys}, extras: [edac]")));
}

fn assert_caught(edits: &[(&str, &str, &str)]) {
    for (file, from, to) in edits {
        let folder = Folder::with_edited_rtl(SMALL, file, from, to);
        let checks = folder.check_language_of("verify", file, "--json").exits(1).json();
        let failed = checks.iter().filter(|check| check["status"] == "fail");
        let expected = if file.starts_with("edac") { "edac chip" } else { "chip" };
        assert_eq!(
            failed.map(|check| check["block"].as_str().unwrap()).join(" "),
            expected,
            "{to}"
        );
    }
}

#[test]
fn a_broken_core_is_caught() {
    assert_caught(&[
        ("edac.v", "~mode_i[1] & mode_i[0]", "mode_i[0]"),
        ("edac.vhd", "not mode_i(1) and mode_i(0)", "not mode_i(1)"),
        ("edac.vhd", "not result_syndrome", "result_syndrome"),
        ("edac.vhd", "mode_i(1) and result_uncorrectable", "result_uncorrectable"),
        ("edac.vhd", "rising_edge", "falling_edge"),
    ]);
}

/// Driven while it should be off, or only ever pulled low: a pull-up alone would hide the last.
#[test]
fn a_broken_wrapper_is_caught() {
    assert_caught(&[
        ("chip.v", "data_out[3], data_oe", "data_out[3], mode_i[1]"),
        ("chip.v", "check_out[4], check_oe", "1'b0, check_oe & ~check_out[4]"),
        ("chip.vhd", "data_oe = '1'", "mode_i(1) = '1'"),
        ("chip.vhd", "(others => 'Z')", "(others => '1')"),
        ("chip.vhd", "check_oe = '1'", "check_oe = '1' and mode_i(1) = '0'"),
    ]);
}

#[test]
fn the_exported_benches_see_a_bus_that_is_not_off() {
    let folder = Folder::with_spec(SMALL);
    folder.run("generate t.yaml --testbench").exits(0);
    let scripts = [
        "cd rtl && TMPDIR=. iverilog -g2001 -o bench -f t_verilog.f t_chip_tb.v && vvp bench",
        "cd rtl && ghdl -a --std=93 $(grep -v '^#' t_vhdl.f) t_chip_tb.vhd \
         && ghdl --elab-run --std=93 t_chip_tb",
    ];
    for script in scripts {
        shell(&folder, script).exits(0).says("PASS: t_chip");
    }
    folder.edit("rtl/t_chip.v", "data_out[3], data_oe", "data_out[3], mode_i[1]");
    folder.edit("rtl/t_chip.vhd", "data_oe = '1'", "mode_i(1) = '1'");
    for script in scripts {
        shell(&folder, script).exits(1).says("FAIL: t_chip");
    }
}

#[test]
fn commands_say_what_they_leave_out() {
    let folder = Folder::with_spec(SMALL);
    folder.run("synth t.yaml --block chip").exits(2).says("--block edac");
    folder.run("generate t.yaml --lang rust-hdl").exits(0);
    let text = folder.read("rtl/t.rs");
    assert!(text.contains("struct TEdac") && text.contains("and VHDL: t_chip."), "{text}");
}

#[test]
fn what_is_not_sec_ded_is_refused() {
    for (keys, cause) in [
        ("code: sec, data_width: 8", "Hamming (12,8) has distance 3"),
        ("code: parity, data_width: 8", "has distance 2"),
        ("code: secded, data_width: 8, correct: 0", "is set to correct 0 errors"),
        ("code: golay", "is set to correct 3 errors"),
        ("code: reed-solomon, data_symbols: 4, check_symbols: 3", "works on symbols"),
        ("code: secded, data_width: 8, xor_mask: 1", "cannot invert data bits"),
    ] {
        let folder = Folder::with_spec(&format!("{keys}, extras: [edac]"));
        folder.run("generate t.yaml").exits(2).says(cause);
    }
}
