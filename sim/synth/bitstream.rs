//! An iCE40 bitstream, through Yosys, nextpnr and icepack.

use std::fs;
use std::time::Duration;

use super::timing::achieved;
use crate::error::{Error, Result};
use crate::output::GeneratedFile;
use crate::sim::process::{self, scratch_error};
use crate::sim::scripts;
use crate::sim::tools::{Need, Tool};

const DESIGN: &str = "design.json";
const REPORT: &str = "report.json";
const ROUTED: &str = "routed.asc";
const PACKED: &str = "packed.bin";

pub struct Job<'a> {
    pub top: &'a str,
    /// They include the Verilog and `TOP.pcf`.
    pub files: &'a [GeneratedFile],
    pub part: &'a str,
    pub package: &'a str,
    pub megahertz: f64,
    /// Lines for the bitstream's comment, which the FPGA skips.
    pub comment: &'a [String],
    /// Someone else's may be SystemVerilog, be empty, or have a latch, which is a loop of LUTs.
    pub has_foreign_rtl: bool,
}

pub struct Built {
    /// In MHz.
    pub fmax: f64,
    /// There is none if timing is not met.
    pub bitstream: Option<Vec<u8>>,
}

pub fn build(job: &Job, limit: Duration) -> Result<Built> {
    let yosys = Tool::Yosys.find_for(Need::Basics)?;
    let (nextpnr, icepack) = (Tool::Nextpnr.find()?, Tool::Icepack.find()?);
    let scratch = tempfile::tempdir().map_err(scratch_error)?;
    let (dir, top) = (scratch.path(), job.top);
    for file in job.files {
        fs::write(dir.join(file.file_name()), &file.text).map_err(scratch_error)?;
    }
    let verilog = job.files.iter().filter(|file| file.extension == "v");
    let script = format!("synth_ice40 -top {top}; delete t:$scopeinfo; write_json {DESIGN}");
    let names: Vec<String> = verilog.map(GeneratedFile::file_name).collect();
    let mut arguments = vec!["-p", &script];
    if job.has_foreign_rtl {
        arguments.extend(["-f", "verilog -sv -noblackbox"]);
    }
    arguments.extend(names.iter().map(String::as_str));
    scripts::in_yosys(yosys, dir, &arguments, limit)?;

    let mut command = nextpnr.command(dir);
    command
        .args(["-q", &format!("--{}", job.part), "--package", job.package, "--seed", "1"])
        .args(["--pcf", &format!("{top}.pcf"), "--json", DESIGN, "--asc", ROUTED])
        .args(["--timing-allow-fail", "--report", REPORT])
        .args(job.has_foreign_rtl.then_some("--ignore-loops"));
    process::run(&mut command, limit)?;
    let fmax = achieved(&dir.join(REPORT))?;
    if fmax < job.megahertz {
        return Ok(Built { fmax, bitstream: None });
    }

    let routed = fs::read_to_string(dir.join(ROUTED)).map_err(scratch_error)?;
    let device = routed.find(".device").ok_or_else(|| Error::tool("nextpnr gave no layout"))?;
    let commented = format!(".comment\n{}\n{}", job.comment.join("\n"), &routed[device..]);
    fs::write(dir.join(ROUTED), commented).map_err(scratch_error)?;
    process::run(icepack.command(dir).args([ROUTED, PACKED]), limit)?;
    let bitstream = fs::read(dir.join(PACKED)).ok().filter(|bytes| !bytes.is_empty());
    let bitstream = bitstream.ok_or_else(|| Error::tool("icepack gave no bitstream"))?;
    Ok(Built { fmax, bitstream: Some(bitstream) })
}
