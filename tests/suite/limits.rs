//! The table of limits in `docs/specs.md`, at its edges.

use std::fs;

use itertools::Itertools;

use crate::support::{Folder, design, project, try_designs};

/// The numbers in the row of the table that starts with `what`. `2^20` is one number.
fn figures(what: &str) -> Vec<usize> {
    let page = fs::read_to_string(project("docs/specs.md")).unwrap();
    let mut table = page.split_once("## Limits").unwrap().1.lines();
    let row = table.find(|row| row.starts_with(&format!("| {what}"))).unwrap();
    let number = |word: &str| match word.strip_prefix("2^") {
        Some(power) => power.parse::<usize>().ok().map(|power| 1 << power),
        None => word.replace([',', ';'], "").parse().ok(),
    };
    row.split('|').nth(2).unwrap().split(' ').filter_map(number).collect()
}

#[track_caller]
fn assert_edge(limit: usize, spec: impl Fn(usize) -> String) {
    try_designs(&spec(limit)).unwrap();
    assert!(try_designs(&spec(limit + 1)).is_err(), "{}", spec(limit + 1));
}

#[test]
fn each_limit_is_accepted_and_one_more_is_not() {
    let rs = "code: reed-solomon";
    for (what, index, keys) in [
        ("`data_width` of a block code", 0, "code: secded, data_width: #"),
        ("data bits of a single BCH", 0, "code: bch, correct: 1, data_width: #"),
        ("`data_width` of a CRC", 0, "code: crc, preset: CRC-8, data_width: #"),
        ("a polynomial's degree", 0, "code: crc, polynomial: [#, 0]"),
        ("`latency`", 0, "code: secded, data_width: 8, latency: #"),
        ("codewords", 0, "code: parity, data_width: #, lanes: #"),
        ("a RAM", 0, "code: parity, data_width: 1, extras: [ram], depth: #"),
        ("`correct`", 0, "code: bch, data_width: 8, correct: #"),
        ("`check_symbols`", 0, &format!("{rs}, data_symbols: 1, check_symbols: #")),
        ("`data_symbols`", 1, &format!("{rs}, data_symbols: 1, check_symbols: 2, symbol_width: #")),
        (
            "`symbol_interleave`",
            0,
            &format!("{rs}, data_symbols: 1, check_symbols: 2, symbol_interleave: #"),
        ),
        (
            "`symbols_per_clock`",
            0,
            &format!("{rs}, data_symbols: 1, check_symbols: 2, symbols_per_clock: #"),
        ),
        ("`stream_width`", 0, "code: bch, data_width: 8, correct: 2, stream_width: #"),
        (
            "`stream_latency`",
            0,
            &format!("{rs}, data_symbols: 9, check_symbols: 6, stream_latency: #"),
        ),
    ] {
        assert_edge(figures(what)[index], |n| keys.replace('#', &n.to_string()));
    }
    assert_edge(figures("a polynomial's degree")[0], |n| {
        format!("code: matrix, data_width: 1, masks: [{}]", vec![1; n].iter().join(", "))
    });
    assert_edge(figures("a RAM")[1] / 128, |depth| {
        format!("code: parity, data_width: 128, extras: [ram], depth: {depth}")
    });
    assert_edge(figures("`correct`")[1], |degree| {
        let terms = if degree == 16 { "16, 12, 3, 1, 0" } else { "17, 3, 0" };
        format!("code: bch, data_width: 8, correct: 2, field_polynomial: [{terms}]")
    });
    assert_edge(figures("`name`")[0], |n| format!("code: golay, name: {}", "a".repeat(n)));
    assert_edge(figures("designs")[0], |n| {
        format!("code: parity, data_width: [{}]", (1..=n).join(", "))
    });
}

#[test]
fn reed_solomon_and_product_codes_end_where_the_table_says() {
    let rs = |width: usize, data: usize, more: &str| {
        format!("code: reed-solomon, symbol_width: {width}, data_symbols: {data}, {more}")
    };
    for width in [3, 8] {
        assert_edge((1 << width) - 1, |symbols| rs(width, symbols - 2, "check_symbols: 2"));
    }
    assert_edge(figures("data bits of a single Reed")[0] / 12, |data| {
        rs(12, data, "check_symbols: 1")
    });
    let total = figures("`data_width` of a block code")[0];
    assert_edge(total / 8 / 32, |data| rs(8, data, "check_symbols: 2, lanes: 32"));
    assert_edge(figures("`symbol_interleave`")[1] / 10 / 32, |data| {
        rs(10, data, "check_symbols: 2, symbol_interleave: 32")
    });
    assert_edge(total / 64, |lanes| format!("code: product, rows: 8, columns: 8, lanes: {lanes}"));
    for rows in [1, 64] {
        assert_edge(figures("`rows` plus")[0], |sum| {
            format!("code: product, rows: {rows}, columns: {}", sum - rows)
        });
    }
    let widest = design("code: product, rows: 63, columns: 64");
    assert_eq!(widest.data_width(), figures("`rows` plus")[1]);
}

#[test]
fn a_spec_file_may_fill_its_limit() {
    let (folder, spec) = (Folder::new(), "code: golay\n");
    for (extra, status) in [(0, 0), (1, 2)] {
        let comment = "#".repeat((figures("a spec file")[0] << 20) + extra - spec.len());
        folder.write("t.yaml", format!("{spec}{comment}"));
        folder.run("encode t.yaml 0x1").exits(status);
    }
}
