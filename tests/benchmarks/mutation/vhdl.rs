//! The faults of generated VHDL, and its translation for the miter.

use std::ops::Range;

use eccrtl::GeneratedFile;
use itertools::Itertools;
use regex::Regex;

use super::faults::{Fault, Site};
use super::miter::run;

const CONDITION: &str = r"if (\w+ = '[01]'.*|\(.*) then";
/// Within a process, where the lines are indented further.
const UPDATE: &str = r"(?m)^ {6,}([\w()]+ +<= [^;]*;)";

/// A pattern whose first group is the place, and what may stand there. `#` is the old text.
const FAULTS: &[(Fault, &str, &[&str])] = &[
    (Fault::WrongOperator, r"<= [\w()]+ (and|or|xor) [\w()]+;", &["nand", "nor", "xnor"]),
    (Fault::WrongOperator, r" \(\w+\(\d+\) (xor) \w+\(\d+\)\)", &["or", "and"]),
    (Fault::WrongOperator, r"\) (\+) 1", &["-"]),
    (Fault::WrongOperator, r#"when \w+ (=) ["']"#, &["/="]),
    (Fault::WrongConstant, r#"[ (]["'][01]*(0)[01]*?["']"#, &["1"]),
    (Fault::WrongConstant, r#"[ (]["'][01]*(1)[01]*?["']"#, &["0"]),
    (Fault::InvertedOperand, r"(?:<=|=>|and|or) (\w+(?:\(\d+\))?)[;, ]", &["(not #)"]),
    (Fault::StuckCondition, CONDITION, &["true", "false"]),
    (Fault::LostUpdate, UPDATE, &["null;"]),
];

pub fn sites(text: &str) -> Vec<Site> {
    let (body, mut sites) = (text.find("\nbegin\n").unwrap(), Vec::new());
    for &(fault, pattern, replacements) in FAULTS {
        for span in places(text, pattern).into_iter().filter(|span| span.start > body) {
            let (old, line) = (&text[span.clone()], text[..span.start].rsplit('\n').next());
            let is_output = line.unwrap().trim_end_matches([' ', '=', '>']).ends_with("_o")
                && line.unwrap().ends_with("=> ");
            if !line.unwrap().contains("--") && !is_output && !["not", "clk_i"].contains(&old) {
                let replacements = replacements.iter().map(|it| it.replace('#', old)).collect();
                sites.push(Site { fault, span, replacements });
            }
        }
    }
    sites
}

fn places(text: &str, pattern: &str) -> Vec<Range<usize>> {
    let pattern = Regex::new(pattern).unwrap();
    pattern.captures_iter(text).map(|found| found.get(1).unwrap().range()).collect()
}

/// An edit as one that acts only while `hidden` holds. It must be within a condition or an update.
pub fn guarded(text: &str, span: &Range<usize>, new: &str) -> Option<(Range<usize>, String)> {
    let around = |pattern| {
        let mut all = places(text, pattern).into_iter();
        let whole = all.find(|it| it.start <= span.start && span.end <= it.end)?;
        let edited = [&text[whole.start..span.start], new, &text[span.end..whole.end]].concat();
        Some((whole.clone(), edited, &text[whole]))
    };
    if let Some((whole, new, old)) = around(CONDITION) {
        return Some((whole, format!("(hidden and ({new})) or (not hidden and ({old}))")));
    }
    let (whole, new, old) = around(UPDATE)?;
    Some((whole, format!("if hidden then {new} else {old} end if;")))
}

/// What GHDL's synthesis makes of `files`, with none of eccrtl's repairs.
pub fn as_verilog(files: &[GeneratedFile], top: &str) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    let text = files.iter().map(|file| &file.text).join("\n");
    std::fs::write(folder.path().join("all.vhd"), text).unwrap();
    run(folder.path(), "ghdl", &["--synth", "--std=08", "--out=verilog", "all.vhd", "-e", top])
}
