//! `eccrtl identify`.

use std::path::PathBuf;

use clap::ArgGroup;
use serde_json::{Map, json};

use super::{Context, Exit, checking, foreign};
use crate::error::Result;
use crate::samples::finding::Outcome;
use crate::samples::{self, capture};
use crate::sim::foreign::identify;
use crate::sim::runner::CheckOptions;
use crate::spec::files;

/// Print the spec of an undocumented encoder, CRC step or CRC engine, or of captured frames
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl identify --top ecc_enc --rtl ecc_enc.v > ecc.yaml\n  \
    eccrtl identify --top crc --rtl crc.vhd --param WIDTH=32\n  \
    eccrtl identify --top enc --rtl enc.v --port 'code_o={parity,data}'\n  \
    eccrtl identify --sample 05010401024463 --sample '05 00 02 01 00 34 8a'\n  \
    eccrtl identify --samples capture.txt > found.yaml")]
#[command(
    mut_group("module", |group| group.required(false)),
    group(ArgGroup::new("subject").args(["top", "function", "sample", "samples"])
        .required(true).multiple(true)),
)]
pub struct Arguments {
    #[command(flatten)]
    rtl: foreign::Rtl,
    /// A frame in hex that ends in its CRC or BCH check, in place of RTL; repeat it for more
    #[arg(long, value_name = "HEX", conflicts_with = "Rtl")]
    sample: Vec<String>,
    /// A file of such frames, one a line
    #[arg(long, value_name = "FILE", conflicts_with = "Rtl")]
    samples: Vec<PathBuf>,
    #[command(flatten)]
    patience: checking::Patience,
    #[command(flatten)]
    reasoning: checking::Reasoning,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Result<Exit> {
        if self.sample.is_empty() && self.samples.is_empty() {
            super::with_programs(|| self.of_rtl(context))
        } else {
            self.of_samples(context)
        }
    }

    fn of_samples(self, context: &Context) -> Result<Exit> {
        let mut frames: Vec<_> =
            self.sample.iter().map(|it| capture::frame(it)).collect::<Result<_>>()?;
        for path in &self.samples {
            frames.extend(capture::frames(&path.display().to_string(), &files::read(path)?)?);
        }
        let finding = samples::identify(&frames)?;
        context.console.say(finding.text().trim_end());
        context.console.record(finding.json());
        Ok(match finding.outcome() {
            Outcome::Settled => Exit::Success,
            Outcome::Unsettled => Exit::NoVerdict,
            Outcome::NoFit => Exit::CheckFailed,
        })
    }

    fn of_rtl(self, context: &Context) -> Result<Exit> {
        let options = self.reasoning.apply(self.patience.apply(CheckOptions::default()));
        super::interrupts::catch();
        let found = identify(&self.rtl.described(), &options)?;
        context.console.say(found.spec.trim_end());
        let ports =
            Map::from_iter(found.ports.into_iter().map(|(ours, theirs)| (ours, theirs.into())));
        context.console.record(json!({
            "spec": found.spec,
            "block": found.block,
            "ports": ports,
            "left_out": found.left_out,
            "distance": found.distance,
            "presets": found.presets,
        }));
        Ok(Exit::Success)
    }
}
