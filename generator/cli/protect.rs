//! `eccrtl protect` and `eccrtl repair`.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use super::{Context, Exit, console};
use crate::error::{Error, Result};
use crate::output;
use crate::protect::{self, Failure, MAX_BLOCK, Tally};
use crate::sim::process;
use crate::text::count;

#[derive(clap::Args)]
struct Files {
    /// The file to read. It is never changed
    file: PathBuf,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

/// Add check bytes to a file, so that one damaged byte in each block can be mended
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl protect thesis.pdf -o thesis.ecc\n  \
    eccrtl protect disk.img -o disk.ecc --block 247")]
pub struct Protect {
    #[command(flatten)]
    files: Files,
    /// Data bytes in a block: 11 become 15, and 1013 become 1023
    #[arg(long, value_name = "N", default_value_t = 11,
        value_parser = clap::value_parser!(u16).range(1..=MAX_BLOCK as i64))]
    block: u16,
}

/// Get a file back from its protected form, mending damaged bytes
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    eccrtl repair thesis.ecc -o thesis.pdf\n\n\
    If the damage is beyond repair, nothing is written and the exit status is 1.")]
pub struct Repair {
    #[command(flatten)]
    files: Files,
}

impl Protect {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let work = |input: &mut dyn Read, output: &mut File| {
            protect::protect(input, output, self.block.into())
        };
        self.files.convert(context, work, |_| String::new())
    }
}

impl Repair {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let outcome = |tally: &Tally| {
            format!(", {} of them mended; the checksum agrees", tally.mended_blocks)
        };
        self.files.convert(context, |input, output| protect::repair(input, output), outcome)
    }
}

struct Interruptible<R>(R);

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        process::check_not_interrupted().map_err(io::Error::other)?;
        self.0.read(buffer)
    }
}

impl Files {
    /// The output appears only once `work` has succeeded.
    fn convert(
        &self,
        context: &Context,
        work: impl FnOnce(&mut dyn Read, &mut File) -> std::result::Result<Tally, Failure>,
        outcome: impl FnOnce(&Tally) -> String,
    ) -> Result<Exit> {
        let (Self { file, output: path }, shown) = (self, self.file.display());
        let input = File::open(file).map_err(|cause| Error::file("read", file, &cause))?;
        if path.exists()
            && (!path.is_file() || path.canonicalize().ok() == file.canonicalize().ok())
        {
            let what = if path.is_file() { "the input itself" } else { "not a plain file" };
            return Err(Error::input(format!("{} is {what}", path.display()))
                .fix("name another file with -o"));
        }
        super::interrupts::catch();
        let about = input.metadata().map_err(|cause| Error::file("read", file, &cause))?;
        let bar = ProgressBar::new(about.len());
        bar.set_style(
            ProgressStyle::with_template("{bar:40} {bytes}/{total_bytes} {eta}")
                .expect("the template is valid"),
        );
        let mut staged = output::temporary_beside(path, about.is_file().then_some(&about))?;
        let result = work(&mut Interruptible(bar.wrap_read(input)), staged.as_file_mut());
        bar.finish_and_clear();
        process::check_not_interrupted()?;
        let loss = match result {
            Ok(tally) => {
                staged.persist(path).map_err(|cause| Error::file("write", path, &cause.error))?;
                let [bytes, blocks] = [(tally.data_bytes, "data byte"), (tally.blocks, "block")]
                    .map(|(number, noun)| count(number as usize, noun));
                context.console.say(format!(
                    "wrote {}: {bytes} in {blocks}{}",
                    path.display(),
                    outcome(&tally)
                ));
                context.console.record(json!({
                    "file": path.to_string_lossy(),
                    "status": if tally.mended_blocks == 0 { "ok" } else { "corrected" },
                    "bytes": tally.data_bytes,
                    "blocks": tally.blocks,
                    "mended_blocks": tally.mended_blocks,
                }));
                return Ok(Exit::Success);
            }
            Err(Failure::Read(cause)) => return Err(Error::file("read", file, &cause)),
            Err(Failure::Write(cause)) => return Err(Error::file("write", path, &cause)),
            Err(Failure::Version(version)) => {
                return Err(Error::input(format!("{shown} has format version {version}"))
                    .fix("use a newer eccrtl"));
            }
            Err(Failure::Unknown) => {
                format!("{shown} is no protected file, or its first bytes are beyond repair")
            }
            Err(Failure::Damaged) => format!(
                "{shown} is beyond repair: bytes were lost or added, or a block has several \
                 damaged bytes"
            ),
        };
        console::report(&Error::input(loss).fix("nothing was written; try another copy"));
        context.console.record(json!({"file": null, "status": "uncorrectable"}));
        Ok(Exit::CheckFailed)
    }
}
