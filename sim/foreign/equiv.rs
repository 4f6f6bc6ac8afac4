//! Proves a module equal to one block of a design.

use super::rtl::ForeignRtl;
use super::{buses, guess, mapping, port_text};
use crate::design::Design;
use crate::error::{Error, ErrorKind, Result};
use crate::sim::blocks::{self, engine};
use crate::sim::interface::{self, Block, Pin};
use crate::sim::netlist::{self, Netlist};
use crate::sim::prove::{self, Subject};
use crate::sim::runner::CheckOptions;
use crate::sim::sources::Sources;
use crate::sim::syntax::Files;
use crate::sim::verdict::{Check, Method, Verdict};
use crate::spec::keys::{self, Key};
use crate::text::{alternatives, shortened};

/// Proves `rtl` equal to the block of `design` that is called `block`, such as "encoder".
///
/// `Ok` only means that the check ran: look at its verdict.
pub fn equiv(
    design: &Design,
    block: &str,
    rtl: &ForeignRtl,
    options: &CheckOptions,
) -> Result<Check> {
    let block = block_named(design, block)?;
    check_mappable(design, &block)?;
    let files = rtl.read_files()?;
    match Loaded::new(rtl, &files, &block.inputs, options) {
        Ok(loaded) => compare(design, &block, rtl, &loaded, options),
        Err(reason) if reason.kind() == ErrorKind::Input => Err(reason),
        Err(reason) => Ok(Check {
            module: rtl.top.clone(),
            verdict: Verdict::Inconclusive(reason),
            ..Check::new(design, &block, files.language, Method::Proof)
        }),
    }
}

/// Refuses a CRC's blocks whose ports or timing the mapping knows nothing of.
fn check_mappable(design: &Design, block: &Block) -> Result<()> {
    let spec = &design.spec;
    let unknown: &[(&Key, bool)] = &[
        (keys::KEEP, spec.has_keep()),
        (keys::LATENCY, spec.timing.latency > 0),
        (keys::CLOCK_ENABLE, spec.timing.clock_enable),
    ];
    match (block.kind, unknown.iter().find(|key| key.1)) {
        _ if block.has_input("s_axis_tkeep") => {
            let cause = format!("`equiv` cannot compare the stream block `{}`", block.kind);
            Err(Error::input(cause).fix("`eccrtl verify --dir` simulates RTL that has its ports"))
        }
        (engine::NAME, Some(&(key, _))) => Err(spec
            .error(key, format!("`equiv` cannot compare an engine with `{key}`"))
            .fix("remove the key, or use `--block step`")),
        _ => Ok(()),
    }
}

/// The module's sources in their scratch folder, and the netlist that they give.
pub struct Loaded {
    sources: Sources,
    pub netlist: Netlist,
}

impl Loaded {
    pub fn new(
        rtl: &ForeignRtl,
        files: &Files,
        inputs: &[Pin],
        options: &CheckOptions,
    ) -> Result<Self> {
        let sources = rtl.stage(files, inputs, options.timeout)?;
        let netlist = netlist::read(&sources, &sources.reading.top, options.timeout)?;
        buses::check_wanted(&netlist, inputs)?;
        Ok(Self { sources, netlist })
    }
}

pub fn block_named(design: &Design, name: &str) -> Result<Block> {
    let blocks = blocks::of(design);
    let fix = format!("use {}", alternatives(blocks.iter().map(|block| block.kind)));
    let found = blocks.into_iter().find(|block| block.kind.eq_ignore_ascii_case(name));
    found.ok_or_else(|| {
        Error::input(format!("{} has no block `{}`", design.title(), shortened(name))).fix(fix)
    })
}

pub fn compare(
    design: &Design,
    block: &Block,
    rtl: &ForeignRtl,
    loaded: &Loaded,
    options: &CheckOptions,
) -> Result<Check> {
    let Loaded { sources, netlist } = loaded;
    let rtl = &buses::with_pulls(block, netlist, rtl)?;
    let top = &sources.reading.top;
    let ports = guess::complete(design, block, netlist, rtl)?;
    let block = &mapping::narrowed(design, block, &ports)?;
    buses::check_mapped(block, netlist, &ports)?;
    let wiring = mapping::wiring(block, netlist, &ports, &rtl.ties)?;
    let mut check = Check {
        module: rtl.top.clone(),
        ..Check::new(design, block, sources.language, Method::Proof)
    };
    let port_text = Some(port_text::written as _);
    match prove::judge(
        design,
        &design.model(),
        &Subject { block, sources, top, netlist, wiring: &wiring, options, port_text },
        &mut check,
    ) {
        Err(reason) if reason.kind() == ErrorKind::Input => return Err(reason),
        Err(reason) => check.verdict = Verdict::Inconclusive(reason),
        Ok(()) => {}
    }
    let assumed = block.held.iter().map(|(name, _)| match name.as_str() {
        interface::VALID => format!("{name} is always high"),
        "crc_i" => format!("{name} is always `init`"),
        _ => format!("{name} never acts"),
    });
    check.coverage.extend(assumed);
    check.ports = ports;
    Ok(check)
}
