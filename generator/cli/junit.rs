//! The results of checks as JUnit XML. A check without a verdict is an error there.

use askama::Template;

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

pub fn render(checks: &[Check]) -> Result<String> {
    let suites = checks.chunk_by(|a, b| a.design == b.design);
    let suites = suites.map(|checks| Suite {
        name: &checks[0].design,
        counts: counts(checks),
        cases: checks.iter().map(case).collect(),
    });
    Ok(Report { all: counts(checks), suites: suites.collect() }.render()?)
}

fn counts(checks: &[Check]) -> Counts {
    let (passed, failures) = check_report::tally(checks);
    Counts { tests: checks.len(), failures, errors: checks.len() - passed - failures }
}

fn case(check: &Check) -> Case {
    let (fault, message, lines) = match &check.verdict {
        Verdict::Pass => (None, "", check.coverage.clone()),
        Verdict::Fail(_) => {
            (Some("failure"), "differs from the model", check_report::explanation(&check.verdict))
        }
        Verdict::Inconclusive(reason) => (
            Some("error"),
            reason.message().lines().next().unwrap_or_default(),
            check_report::explanation(&check.verdict),
        ),
    };
    Case {
        name: format!("{} ({})", check.module, check.language),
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
