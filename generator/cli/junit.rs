//! The results of checks as JUnit XML. A check without a verdict is an error there, but
//! for an unproved block that the user allowed, which is skipped.

use askama::Template;
use itertools::Itertools;

use super::check_report;
use crate::error::Result;
use crate::sim::verdict::{Check, Verdict};

#[derive(Template)]
#[template(path = "junit.xml")]
struct Report<'a> {
    all: Counts,
    suites: Vec<Suite<'a>>,
}

struct Suite<'a> {
    name: &'a str,
    counts: Counts,
    cases: Vec<Case>,
}

struct Counts {
    tests: usize,
    failures: usize,
    errors: usize,
}

struct Case {
    name: String,
    /// The element that reports a fault.
    fault: Option<&'static str>,
    message: String,
    details: String,
}

pub fn render(checks: &[Check], allow_unproved: bool) -> Result<String> {
    let counts = |checks: &[Check]| {
        let (passed, failures) = check_report::tally(checks);
        let skipped = checks.iter().filter(|check| allow_unproved && check.is_unproved()).count();
        Counts { tests: checks.len(), failures, errors: checks.len() - passed - failures - skipped }
    };
    // A spec's implementations may take its widths in any order.
    let by_design = checks.iter().cloned().into_group_map_by(|check| check.design.clone());
    let suites = checks.iter().map(|check| &check.design).unique().map(|name| Suite {
        name,
        counts: counts(&by_design[name]),
        cases: by_design[name].iter().map(|check| case(check, allow_unproved)).collect(),
    });
    Ok(Report { all: counts(checks), suites: suites.collect() }.render()?)
}

fn case(check: &Check, allow_unproved: bool) -> Case {
    let (fault, message, lines) = match &check.verdict {
        Verdict::Pass => (None, "", check.coverage.clone()),
        Verdict::Fail(_) => {
            (Some("failure"), "differs from the model", check_report::explanation(&check.verdict))
        }
        Verdict::Unproved(reason) => {
            (Some(if allow_unproved { "skipped" } else { "error" }), &**reason, Vec::new())
        }
        Verdict::Inconclusive(reason) => (
            Some("error"),
            reason.message().lines().next().unwrap_or_default(),
            check_report::explanation(&check.verdict),
        ),
    };
    // A spec may list one module several times.
    let entry = check.entry.as_ref().map(|(number, _)| format!(", entry {number}"));
    Case {
        name: legal(&format!("{} ({}){}", check.module, check.language, entry.unwrap_or_default())),
        fault,
        message: legal(message),
        details: legal(&lines.join("\n")),
    }
}

/// XML has no way to write most control characters, and a tool's message may hold some.
fn legal(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() && !"\n\t".contains(c) || "\u{fffe}\u{ffff}".contains(c),
        "?",
    )
}
