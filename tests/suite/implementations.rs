//! The `implementations` of a spec, which `equiv` proves and `identify` prints.

use itertools::Itertools;
use regex::Regex;

use crate::support::{Folder, Run};

const PARITY: &str = "module par #(parameter W = 8) (input [W-1:0] d, output p);
    assign p = ^d; endmodule";
const ODD: &str = "module odd(input [7:0] d, output p); assign p = ~^d; endmodule";
const SOUND: &str = "{block: encoder, top: par, rtl: ../rtl/par.v}";

/// With `specs/t.yaml`, a parity code whose entries start on line 4, one a line.
fn project(widths: &str, entries: &[&str]) -> Folder {
    let folder = Folder::new();
    let entries = entries.iter().map(|entry| format!("  - {entry}\n")).join("");
    let spec = format!("code: parity\ndata_width: {widths}\nimplementations:\n{entries}");
    folder.write("specs/t.yaml", spec);
    folder.write("rtl/par.v", PARITY);
    folder.write("rtl/odd.v", ODD);
    folder
}

fn column(run: &Run, field: &str) -> Vec<String> {
    run.json().iter().map(|check| check[field].as_str().unwrap_or_default().to_owned()).collect()
}

#[test]
fn each_entry_is_proved_once_at_its_own_width_and_shards_share_them_out() {
    let folder = project(
        "[4, 8]",
        &[
            "&first {block: encoder, top: par, rtl: ../rtl/par.v, set: {data_width: 8}}",
            "{<<: *first, params: {W: 0x4}, set: {data_width: 4}}",
            "{<<: *first, rtl: [..\\rtl\\par.v], ports: {code_o: {p, d}}, params: [W=8]}",
            "{<<: *first, params: {W: 3}, set: {data_width: 3, check_bits: lsb}}",
        ],
    );
    folder.write("specs/other.yaml", "{code: crc, preset: CRC-8}");
    let run = folder.run("equiv specs --json --junit all.xml").exits(0);
    assert_eq!(column(&run, "design"), ["t_8", "t_4", "t_8", "t"]);
    assert_eq!(column(&run, "status"), ["proved"; 4]);
    let text = folder.read("all.xml");
    let report = roxmltree::Document::parse(&text).unwrap();
    let names = report.descendants().filter_map(|node| node.attribute("name")).collect_vec();
    assert!(names.len() == 1 + 3 + 4 && names.iter().all_unique(), "{text}");

    let shard = |part| column(&folder.run(&format!("equiv specs --json --shard {part}")), "entry");
    assert_eq!(shard("2/3"), ["specs/t.yaml:5"]);
    assert_eq!(shard("1/3"), ["specs/t.yaml:4", "specs/t.yaml:7"]);
    folder.run("equiv specs --shard 5/5").exits(0).says("has 0 of 4 implementations");
    for nothing in ["specs/other.yaml", "specs/other.yaml --shard 2/2"] {
        folder.run(&format!("equiv {nothing}")).exits(2).says("has `implementations`");
    }
}

#[test]
fn a_bad_entry_is_reported_at_its_line_and_hides_no_other() {
    let folder = project(
        "8",
        &[
            "{block: encoder, top: par, rtl: rtl/par.v}",
            "{block: engine, top: par, rtl: ../rtl/par.v}",
            "{block: encoder, top: par, rtl: ../rtl/par.v, set: {data_width: [4, 8]}}",
            "{block: encoder, top: par, rtl: ../rtl/par.v, set: {preset: CRC-8}}",
            "{block: encoder, top: par, rtl: ../rtl/par.v, params: {N: 1}}",
            SOUND,
        ],
    );
    let run = folder.run("equiv specs --json --junit all.xml").exits(2).says("t.yaml:4:");
    let causes = ["spec's folder", "no block `engine`", "several widths", "`preset`", "`params`"];
    for (line, cause, reason) in itertools::izip!(4.., causes, column(&run, "reason")) {
        assert!(reason.starts_with(&format!("specs/t.yaml:{line}: ")), "{reason}");
        assert!(reason.contains(cause), "{reason}");
    }
    assert_eq!(column(&run, "status")[4..], ["inconclusive", "proved"]);
    assert!(folder.read("all.xml").contains(r#"tests="6" failures="0" errors="5""#));
}

#[test]
fn a_difference_fails_and_its_hint_fits_the_entry() {
    let folder = project("8", &["{block: encoder, top: odd, rtl: ../rtl/odd.v}"]);
    let run = folder.run("equiv specs").exits(1).says("specs/t.yaml:4");
    let keys = &Regex::new("add `(ports: .*)`").unwrap().captures(&run.stdout).unwrap()[1];
    folder.edit("specs/t.yaml", "odd.v}", &format!("odd.v, set: {{parity: even}}, {keys}}}"));
    folder.run("equiv specs").exits(0);
    folder.run("equiv specs --set parity=odd").exits(1);
}

#[test]
fn each_difference_gets_waves_of_its_own() {
    let odd = "{block: encoder, top: odd, rtl: ../rtl/odd.v}";
    let folder = project("8", &[odd, SOUND, odd]);
    let waves = column(&folder.run("equiv specs --json --waves w").exits(1), "waves");
    assert!(waves[1].is_empty() && waves[0] != waves[2], "{waves:?}");
    assert!([&waves[0], &waves[2]].iter().all(|file| folder.read(file).contains("$var")));
}

#[test]
fn a_malformed_entry_is_refused_by_every_command() {
    for (entry, cause) in [
        ("{block: encoder, top: par, rtl: a.v, port: {}}", "did you mean `ports`?"),
        ("{top: par, rtl: a.v}", "no `block`"),
        ("{block: encoder, rtl: a.v}", "no `top`"),
        ("{block: encoder, top: par, rtl: []}", "no RTL file"),
        ("{block: encoder, top: par, function: f, rtl: a.v}", "cannot go with `top`"),
        ("{block: encoder, top: par, rtl: a.v, tie: {en}}", "has no value"),
        ("{block: encoder, top: par, rtl: a.v, ports: {code_o: c[8:0]}}", "in quotes"),
        ("{block: encoder, top: par, rtl: a.v, set: {pairty: odd}}", "did you mean `parity`?"),
        ("{block: encoder, top: par, rtl: a.v, set: {implementations: []}}", "be overridden"),
        ("par.v", "`key: value`"),
    ] {
        project("8", &[entry]).run("generate specs").exits(2).says(cause).says("t.yaml:4");
    }
}

#[test]
fn the_key_changes_nothing_else() {
    let folder = project("8", &["{block: encoder, top: absent, rtl: absent.v}"]);
    let listing = folder.read("specs/t.yaml");
    folder.write("specs/t.yaml", listing.split("implementations").next().unwrap());
    folder.run("generate specs -o out").exits(0);
    folder.write("specs/t.yaml", listing);
    folder.run("generate specs -o out --check").exits(0);
    folder.run("generate specs --set implementations=[]").exits(2).says("cannot be overridden");
    let named = "--block encoder --top par --rtl rtl/par.v";
    let run = folder.run(&format!("equiv specs/t.yaml {named} --json")).exits(0);
    assert_eq!(column(&run, "entry"), [""]);
    for half in ["--block encoder", "--top par --rtl rtl/par.v", "--tie a=1", "--design t"] {
        folder.run(&format!("equiv specs {half}")).exits(2).says("required");
    }
    folder.run(&format!("equiv specs specs {named}")).exits(2).says("one spec");
    folder.run(&format!("equiv specs {named} --shard 1/2")).exits(2).says("--shard");
}

#[test]
fn what_identify_prints_is_proved_as_it_stands() {
    let folder = Folder::new();
    let file = "a: [b], #\u{201c}c\u{201d} 'd'.v";
    folder.write("inc/mask.vh", "`define MASK `ALL");
    folder.write("list.f", "+define+ALL=4'hf");
    folder.write(
        file,
        "`include \"mask.vh\"
        module m #(parameter W = 1, KIND = \"none\") (input [W-1:0] d, input [1:0] en, output p);
        assign p = `EMPTY ^(d & `MASK) & en == `ON & KIND == \"a: b\"; endmodule",
    );
    let mut identify = folder.eccrtl(
        "identify --top m -f list.f -I inc -D EMPTY= -D ON=2'b10 --param W=4 --tie en[1:0]=2 \
         --port code_o={d[0:3],~p}",
    );
    let run = Run::of(identify.args(["--param", "KIND=\"a: b\"", "--rtl", file])).exits(0);
    folder.write("found.yaml", &run.stdout);
    folder.run("equiv found.yaml").exits(0);

    folder.write("f.v", "function [2:0] f(input [1:0] d); f = {^d, d}; endfunction");
    folder.write("found.yaml", folder.run("identify --function f --rtl f.v").exits(0).stdout);
    folder.run("equiv found.yaml").exits(0);
}
