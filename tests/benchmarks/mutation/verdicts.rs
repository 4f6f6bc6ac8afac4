//! Whether the verdicts of `prove` are true.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use eccrtl::{Mismatch, Verdict};
use itertools::Itertools;
use rayon::prelude::*;

use super::cases::{self, Case};
use super::kinds::Kind;
use super::miter::Proof;
use super::replay::Sighting;
use super::subject::{Command, Subject};

/// The time limit for a block as it is.
const PATIENCE: Duration = Duration::from_secs(120);
/// A hidden fault mostly uses up its time, and so gets only this share of the limit.
const HIDDEN_SHARE: u32 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Score {
    Proved(Truth),
    Different(Truth),
    Inconclusive,
}

/// What the independent check makes of a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    True,
    False,
    Unchecked,
}

impl Score {
    pub fn is_false(self) -> bool {
        self.truth() == Some(Truth::False)
    }

    fn truth(self) -> Option<Truth> {
        match self {
            Self::Proved(truth) | Self::Different(truth) => Some(truth),
            Self::Inconclusive => None,
        }
    }
}

/// The score of `verdict`, with a remark.
pub fn score(subject: &Subject, case: &Case, verdict: &Verdict) -> (Score, String) {
    let reason = match (verdict, &subject.kind.proved_part) {
        (Verdict::Pass, _) | (Verdict::Unproved(_), Some(_)) => {
            let (truth, remark) = check_proof(subject, case, verdict);
            return (Score::Proved(truth), remark.to_owned());
        }
        (Verdict::Fail(mismatch), _) => {
            let (truth, remark) = check_counterexample(subject, case, mismatch);
            return (Score::Different(truth), format!("{remark} ({})", mismatch.context));
        }
        (Verdict::Unproved(reason), None) => reason.as_str(),
        (Verdict::Inconclusive(error), _) => error.message(),
    };
    // The miter would fare no better on a hidden fault.
    let proof = case.eased.is_none().then(|| subject.compare(&case.files, &subject.kind.promise));
    let nature = match proof {
        None => "hidden",
        Some(Proof::Same) => "harmless",
        Some(Proof::Differs) => "faulty",
        Some(Proof::Undecided) => "undecided",
    };
    (Score::Inconclusive, format!("{nature} ({})", reason.lines().next().unwrap_or_default()))
}

fn check_proof(subject: &Subject, case: &Case, verdict: &Verdict) -> (Truth, &'static str) {
    let part = subject.kind.proved_part.as_ref().filter(|_| !matches!(verdict, Verdict::Pass));
    let compare = |files| subject.compare(files, part.unwrap_or(&subject.kind.promise));
    match compare(&case.files) {
        Proof::Same => (Truth::True, "harmless"),
        Proof::Differs => (Truth::False, "ABC finds a difference"),
        Proof::Undecided if case.eased.as_deref().map(compare) == Some(Proof::Differs) => {
            (Truth::False, "ABC finds a difference once the fault is easier to reach")
        }
        Proof::Undecided => (Truth::Unchecked, "ABC does not decide"),
    }
}

fn check_counterexample(subject: &Subject, case: &Case, found: &Mismatch) -> (Truth, &'static str) {
    match subject.replay(&case.files, found) {
        None => (Truth::Unchecked, "the miter does not compile"),
        Some(Sighting::Nothing) => (Truth::False, "the trace shows no difference"),
        Some(Sighting::Difference) => (Truth::True, "the trace shows it"),
        Some(Sighting::Doubtful) => match subject.compare(&case.files, &subject.kind.promise) {
            Proof::Differs => (Truth::True, "the trace shows an X or is not legal, and ABC agrees"),
            Proof::Same => (Truth::False, "ABC proves the mutant harmless"),
            Proof::Undecided => (Truth::Unchecked, "the trace shows an X or is not legal"),
        },
    }
}

pub struct Survey {
    /// Which of each kind's mutants.
    pub numbers: Range<usize>,
    pub seed: u64,
    pub oracle_seconds: u32,
    pub time_limit: Duration,
}

impl Survey {
    /// Prints a table by kind and one by family, and logs each mutant on standard error.
    pub fn print(&self, kinds: &[Kind]) -> Vec<Score> {
        let mut families = BTreeMap::<_, Vec<_>>::new();
        print_head("kind");
        for kind in kinds {
            let subject = &Subject::new(kind, Command::Prove(PATIENCE), self.oracle_seconds);
            let cases = cases::sample(subject, self.numbers.end, kind.seed(self.seed));
            let judge = |(number, case): (usize, &Case)| {
                let limit = self.time_limit / if case.eased.is_some() { HIDDEN_SHARE } else { 1 };
                let check = subject.check(Command::Prove(limit), &case.files);
                let (score, remark) = score(subject, case, &check.verdict);
                let (name, family, edit) = (kind.name, case.family.name(), &case.description);
                eprintln!("{score:?}\t{name}\t{number}\t{family}\t{remark}\t{edit}");
                (case.family, score)
            };
            let judged: Vec<_> =
                cases.par_iter().enumerate().skip(self.numbers.start).map(judge).collect();
            print_row(kind.name, &judged.iter().map(|it| it.1).collect_vec());
            judged.into_iter().for_each(|(it, score)| families.entry(it).or_default().push(score));
        }
        let all = families.values().flatten().copied().collect_vec();
        print_row("all", &all);
        println!();
        print_head("family");
        families.iter().for_each(|(family, scores)| print_row(family.name(), scores));
        all
    }
}

fn print_head(first: &str) {
    println!("| {first} | mutants | proved | different | inconclusive | false | unchecked |");
    println!("|---|---|---|---|---|---|---|");
}

fn print_row(name: &str, scores: &[Score]) {
    let columns: [fn(Score) -> bool; 6] = [
        |_| true,
        |score| matches!(score, Score::Proved(_)),
        |score| matches!(score, Score::Different(_)),
        |score| score == Score::Inconclusive,
        Score::is_false,
        |score| score.truth() == Some(Truth::Unchecked),
    ];
    let counts = columns.map(|counts| scores.iter().filter(|&&score| counts(score)).count());
    println!("| {name} | {} |", counts.iter().join(" | "));
}
