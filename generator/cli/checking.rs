//! What the commands that check RTL share: their options, progress bar and exit status.

use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::console::Console;
use super::inputs::Languages;
use super::{Context, Exit, check_report};
use crate::design::Design;
use crate::error::Result;
use crate::sim::process;
use crate::sim::runner::{CheckOptions, Observer};
use crate::sim::verdict::{Check, Verdict};

/// The bar's steps for one design in one language.
const STEPS: f64 = 1e6;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// Spec files, or folders of them
    #[arg(required = true, value_name = "SPEC")]
    specs: Vec<PathBuf>,
    /// Check the files in this folder as they are, not fresh RTL
    #[arg(long, value_name = "DIR")]
    dir: Option<PathBuf>,
    #[command(flatten)]
    languages: Languages,
    /// Give up on a tool that makes no progress for this long
    #[arg(long, value_name = "SECONDS", env = "ECCRTL_TIMEOUT", default_value_t = CheckOptions::default().timeout.as_secs(),
        value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    timeout: u64,
}

type Checker = fn(&[Design], &CheckOptions, &dyn Observer) -> Result<Vec<Check>>;

impl Arguments {
    pub fn options(&self) -> CheckOptions {
        let (languages, timeout) = (self.languages.chosen(), Duration::from_secs(self.timeout));
        CheckOptions { languages, dir: self.dir.clone(), timeout, ..CheckOptions::default() }
    }

    pub fn run(&self, context: &Context, options: &CheckOptions, checker: Checker) -> Result<Exit> {
        let designs = context.load(&self.specs)?;
        // Without a handler an interrupt still ends eccrtl; only the cleaning up is lost.
        ctrlc::set_handler(process::interrupt).ok();
        let bar = ProgressBar::new((designs.len() * options.languages.len()) as u64 * STEPS as u64);
        bar.set_style(
            ProgressStyle::with_template("{spinner} {bar:40} {percent}% {elapsed}")
                .expect("the template is valid"),
        );
        bar.enable_steady_tick(Duration::from_millis(120));
        let display = Display { console: &context.console, bar, seed: options.seed };
        let checks = checker(&designs, options, &display);
        display.bar.finish_and_clear();
        let checks = checks?;
        context.console.say(check_report::summary(&checks, options.seed));
        Ok(exit_status(&checks))
    }
}

/// A proven difference outranks a check without a verdict.
fn exit_status(checks: &[Check]) -> Exit {
    if checks.iter().any(|check| matches!(check.verdict, Verdict::Fail(_))) {
        Exit::CheckFailed
    } else if checks.iter().all(Check::passed) {
        Exit::Success
    } else {
        Exit::NoVerdict
    }
}

struct Display<'a> {
    console: &'a Console,
    bar: ProgressBar,
    seed: u64,
}

impl Observer for Display<'_> {
    fn advanced(&self, share: f64) {
        self.bar.inc((share * STEPS) as u64);
    }

    fn finished(&self, design: &Design, checks: &[Check]) {
        self.bar.suspend(|| {
            self.console.say_all(check_report::lines(design, checks));
            checks
                .iter()
                .for_each(|check| self.console.record(check_report::json(check, self.seed)));
        });
    }
}
