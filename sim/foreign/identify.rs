//! Recovers the spec of an encoder, a CRC step or a CRC engine. The circuit is probed as if it were
//! affine, and the spec that fits is then proven equal to it.

use itertools::Itertools;

use super::{
    ForeignRtl, Loaded, block_named, compare, guess, identify_crc, identify_encoder,
    identify_engine, mapping, port_text,
};
use crate::design::{Design, Loader};
use crate::error::{Error, Result};
use crate::hdl::names;
use crate::sim::logic::Graph;
use crate::sim::netlist::{self, FlipFlop, Netlist, Unfolding};
use crate::sim::prove::{Affine, Source, Tap, Wiring};
use crate::sim::runner::CheckOptions;
use crate::sim::verdict::Verdict;

/// A spec that is proven equal to some RTL.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Identified {
    /// The spec as YAML, with what else was found in its comments.
    pub spec: String,
    /// The block of it that the RTL is: "encoder", "step" or "engine".
    pub block: &'static str,
    /// The `--port` settings that `equiv` needs beyond what it guesses.
    pub ports: Vec<(String, String)>,
    /// For an encoder, a lower bound on the code's minimum distance; see `spec` for whether it is
    /// exact.
    pub distance: Option<usize>,
    /// The catalogue's CRCs that fit.
    pub presets: Vec<&'static str>,
}

/// A module's outputs as a function of its inputs, each joined from the first port's bit 0.
pub struct Probed<'a> {
    pub netlist: &'a Netlist,
    pub inputs: Vec<Tap>,
    pub outputs: Vec<Tap>,
    pub function: Affine,
}

/// A spec that fits the probes.
pub struct Candidate {
    pub keys: Vec<(&'static str, String)>,
    pub block: &'static str,
    pub ports: Vec<(&'static str, Vec<Tap>)>,
    pub remarks: Vec<String>,
    pub presets: Vec<&'static str>,
}

pub fn yaml(keys: &[(&str, String)]) -> String {
    keys.iter().map(|(key, value)| format!("{key}: {value}\n").replace(": \n", ":\n")).collect()
}

pub fn design_of(keys: &[(&str, String)]) -> Result<Design> {
    Ok(Loader::new().parse("identified.yaml", &yaml(keys))?.remove(0))
}

pub fn unidentified(cause: impl std::fmt::Display) -> Error {
    Error::tool(format!("no spec was found: {cause}"))
        .fix("identify takes an encoder, or a CRC step or engine; --tie fixes any further inputs")
}

/// Finds and proves the spec of `rtl`.
pub fn identify(rtl: &ForeignRtl, options: &CheckOptions) -> Result<Identified> {
    let (sources, top) = rtl.stage()?;
    let netlist = netlist::read(&sources, &top, options.timeout)?;
    let mut candidate = if FlipFlop::all_of(&netlist).is_empty() {
        let probed = probe(&netlist, rtl)?;
        match probed.inputs.iter().map(|tap| tap.port).dedup().count() {
            1 => identify_encoder::candidate(&probed),
            2 => identify_crc::candidate(&probed),
            _ => Err(unidentified(format!(
                "an encoder has one input and a CRC step two, but {}",
                port_text::list(&netlist)
            ))),
        }
    } else {
        identify_engine::candidate(&netlist, rtl)
    }?;
    candidate.keys.insert(0, ("name", names::legalised(&top.module)));
    let design = design_of(&candidate.keys).map_err(|refusal| unidentified(refusal.message()))?;
    let block = block_named(&design, candidate.block)?;

    let mut ports = candidate
        .ports
        .iter()
        .map(|(ours, taps)| ((*ours).to_owned(), port_text::written(taps, &netlist)))
        .collect_vec();
    if guess::complete(&design, &block, &netlist, &ForeignRtl { ports: Vec::new(), ..rtl.clone() })
        .is_ok_and(|guessed| guessed == ports)
    {
        ports.clear();
    }
    let check = compare(
        &design,
        &block,
        &ForeignRtl { ports: ports.clone(), ..rtl.clone() },
        &Loaded { sources, top, netlist },
        options,
    )?;
    match check.verdict {
        Verdict::Pass => {}
        Verdict::Inconclusive(reason) => return Err(reason),
        Verdict::Unproved(reason) => return Err(Error::tool(reason)),
        Verdict::Fail(mismatch) => {
            let inputs =
                mismatch.inputs.iter().map(|(port, value)| format!("{port} = {value}")).join(", ");
            return Err(unidentified(format!(
                "it acts as {} on simple inputs, but not at {inputs}",
                design.title()
            )));
        }
    }

    let distance = match &design.code {
        crate::code::Code::Block(code) => Some(code.distance),
        _ => None,
    };
    let title = design.title()
        + &distance.map(|distance| format!(", distance {distance}")).unwrap_or_default();
    let mut remarks =
        vec![format!("{title}. Its {} is proven equal to {}.", candidate.block, rtl.top)];
    remarks.extend(candidate.remarks);
    if !ports.is_empty() {
        remarks.push(format!(
            "For equiv, add: {}",
            ports.iter().map(|(ours, theirs)| format!("--port '{ours}={theirs}'")).join(" ")
        ));
    }
    let spec = remarks.iter().map(|remark| format!("# {remark}\n")).collect::<String>()
        + &yaml(&candidate.keys);
    Ok(Identified {
        spec,
        block: candidate.block,
        ports,
        distance: distance.map(|distance| distance.at_least),
        presets: candidate.presets,
    })
}

fn probe<'a>(netlist: &'a Netlist, rtl: &ForeignRtl) -> Result<Probed<'a>> {
    let taps_of = |is_input: bool| {
        (0..netlist.ports(is_input).len())
            .flat_map(move |port| Tap::all_of(netlist, is_input, port))
    };
    let outputs = taps_of(false).collect_vec();
    let wiring = Wiring {
        sources: mapping::tied(netlist, &rtl.ties)?,
        taps: vec![Some(outputs.iter().map(|&tap| vec![tap]).collect())],
    };
    let inputs = taps_of(true)
        .filter(|tap| wiring.sources[tap.port][tap.bit] == Source::Spare)
        .collect_vec();
    if outputs.is_empty() || inputs.len() > crate::spec::limits::MAX_BLOCK_DATA_WIDTH {
        return Err(unidentified(port_text::list(netlist)));
    }
    let mut graph = Graph::new();
    let variables = graph.inputs(inputs.len());
    let mut unfolding = Unfolding::new(netlist, &wiring.feed(&[], &variables), [])?;
    let values = wiring
        .read(netlist, &mut unfolding, &mut graph)?
        .into_iter()
        .flatten()
        .flatten()
        .map(|bit| bit.value)
        .collect_vec();
    let function = Affine::from_values(
        graph.evaluate_all(&Affine::probes(inputs.len()).collect_vec(), &values).into_iter(),
    );
    Ok(Probed { netlist, inputs, outputs, function })
}
