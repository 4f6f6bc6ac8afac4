//! The share of faults that `verify` catches.

use eccrtl::Verdict;
use rayon::prelude::*;

use super::faults::{self, Mutant};
use super::kinds::Kind;
use super::miter::Proof;
use super::subject::{Command, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// `verify` fails the block.
    Caught,
    /// No defined output can differ.
    Harmless,
    /// One can, and `verify` does not fail the block.
    Missed,
    /// Neither caught nor decided by the proof.
    Undecided,
}

/// A run without a verdict, as for text that does not compile, is no catch.
pub fn judge(subject: &Subject, mutant: &Mutant) -> Outcome {
    match subject.check(Command::Verify, &mutant.applied_to(&subject.files)).verdict {
        Verdict::Fail(_) => Outcome::Caught,
        _ => if_not_caught(subject, mutant),
    }
}

fn if_not_caught(subject: &Subject, mutant: &Mutant) -> Outcome {
    match subject.compare(&mutant.applied_to(&subject.files), &subject.kind.promise) {
        Proof::Same => Outcome::Harmless,
        Proof::Differs => Outcome::Missed,
        Proof::Undecided => Outcome::Undecided,
    }
}

pub struct Survey {
    pub count: usize,
    pub seed: u64,
    pub oracle_seconds: u32,
    pub audit: bool,
}

impl Survey {
    pub fn print(&self, kinds: &[Kind]) {
        println!("| kind | mutants | harmless | caught | missed | undecided | share caught |");
        println!("|---|---|---|---|---|---|---|");
        let (mut all, mut notes) = (Vec::new(), Vec::new());
        for kind in kinds {
            let (outcomes, its_notes): (Vec<_>, Vec<_>) = self.measure(kind).into_iter().unzip();
            print_row(kind.name, &outcomes);
            all.extend(outcomes);
            notes.extend(its_notes.into_iter().flatten());
        }
        print_row("all", &all);
        notes.sort();
        println!("\n{}", notes.join("\n"));
    }

    /// The outcome of each mutant, with a line of text for all but a plain catch.
    fn measure(&self, kind: &Kind) -> Vec<(Outcome, Option<String>)> {
        let subject = &Subject::new(kind, Command::Verify, self.oracle_seconds);
        let judged = |mutant| {
            let outcome = judge(subject, &mutant);
            let is_harmless = || if_not_caught(subject, &mutant) == Outcome::Harmless;
            let label = match outcome {
                Outcome::Caught if self.audit && is_harmless() => Some("FALSE ALARM"),
                Outcome::Caught => None,
                Outcome::Harmless => Some("harmless"),
                Outcome::Missed => Some("MISSED"),
                Outcome::Undecided => Some("UNDECIDED"),
            };
            let edit = mutant.describe(&subject.files);
            (outcome, label.map(|label| format!("{label}: {}: {edit}", kind.name)))
        };
        let mutants = faults::sample(&subject.own_files(), self.count, kind.seed(self.seed));
        mutants.into_par_iter().map(judged).collect()
    }
}

fn print_row(name: &str, outcomes: &[Outcome]) {
    let [harmless, caught, missed, undecided] =
        [Outcome::Harmless, Outcome::Caught, Outcome::Missed, Outcome::Undecided]
            .map(|outcome| outcomes.iter().filter(|&&other| other == outcome).count());
    // Rounded down, so that only a clean sheet shows as 100%.
    let share = (1000 * caught).checked_div(caught + missed + undecided);
    let share = share.map_or("-".to_owned(), |share| format!("{}.{}%", share / 10, share % 10));
    let all = outcomes.len();
    println!("| {name} | {all} | {harmless} | {caught} | {missed} | {undecided} | {share} |");
}
