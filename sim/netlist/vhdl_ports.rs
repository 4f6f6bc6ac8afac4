//! Gives a netlist's ports the types and indices that their entity declares.

use std::collections::HashMap;
use std::time::Duration;

use itertools::Itertools;

use super::json::Netlist;
use crate::error::{Error, Result};
use crate::sim::interface::PinType;
use crate::sim::process::{self, scratch_error};
use crate::sim::sources::Sources;
use crate::sim::syntax::PortKind;
use crate::sim::tools::{GHDL_OPTIONS, Tool};
use crate::text::pattern;

const PROBE: &str = "eccrtl-ranges.vhd";
/// A library of its own, where the probe cannot be taken for the entity's architecture.
const LIBRARY: &str = "eccrtl-ranges";

pub fn describe(
    netlist: &mut Netlist,
    sources: &Sources,
    top: &str,
    limit: Duration,
) -> Result<()> {
    let ranges = ranges(sources, top, limit)?;
    for port in netlist.inputs.iter_mut().chain(&mut netlist.outputs) {
        let name = port.pin.name.to_lowercase();
        let declared = sources.reading.ports.iter().find(|declared| declared.name == name);
        let declared = declared
            .ok_or_else(|| Error::tool(format!("GHDL made a port {name}, which {top} lacks")))?;
        let (left, right) = ranges.get(&name).copied().unwrap_or((port.pin.width as i64 - 1, 0));
        let step = if left < right { -1 } else { 1 };
        port.declared_indices = (0..port.pin.width as i64).map(|bit| right + step * bit).collect();
        port.pin.ty = match declared.kind.clone()? {
            _ if port.pin.ty == PinType::Bus => PinType::Bus,
            PortKind::Logic => PinType::Wire,
            PortKind::LogicVector => PinType::Vector,
            PortKind::LogicArray => PinType::Array { left, right },
            PortKind::Bit => PinType::Bit,
            PortKind::BitVector => PinType::BitVector { left, right },
            PortKind::Boolean => PinType::Boolean,
            PortKind::Integer => PinType::Integer,
        };
    }
    Ok(())
}

/// The left and right index of each port that does not count down to 0. They may depend on
/// generics, so an architecture of our own reports them.
pub fn ranges(
    sources: &Sources,
    top: &str,
    limit: Duration,
) -> Result<HashMap<String, (i64, i64)>> {
    let ports = sources.reading.ports.iter().filter(|port| port.has_own_indices);
    let report = |name: &str| {
        format!(
            "assert false report \"range {name} \" & integer'image({name}'left) & \" \" & \
             integer'image({name}'right) severity note;"
        )
    };
    let reports = ports.map(|port| report(&port.name)).join("\n");
    if reports.is_empty() {
        return Ok(HashMap::new());
    }
    sources
        .write(PROBE, format!("architecture eccrtl_ranges of {top} is begin\n{reports}\nend;\n"))?;
    std::fs::create_dir_all(sources.dir().join(LIBRARY)).map_err(scratch_error)?;
    let ghdl = |mode: &str, operands: &[&str]| {
        let mut command = Tool::Ghdl.find()?.command(sources.dir());
        command.arg(mode).args(GHDL_OPTIONS).arg(format!("--workdir={LIBRARY}"));
        process::run(command.args(operands), limit)
    };
    ghdl("-i", &sources.names.iter().map(String::as_str).chain([PROBE]).collect_vec())?;
    ghdl("-m", &[top, "eccrtl_ranges"])?;
    let log = ghdl("-r", &[top, "eccrtl_ranges", "--ieee-asserts=disable"])?;
    let range = |[name, left, right]: [&str; 3]| {
        Some((name.to_owned(), (left.parse().ok()?, right.parse().ok()?)))
    };
    let reported = pattern(r"range (\w+) (-?\d+) (-?\d+)");
    let ranges: HashMap<_, _> =
        reported.captures_iter(&log).filter_map(|found| range(found.extract().1)).collect();
    match ranges.len() == reports.lines().count() {
        true => Ok(ranges),
        false => Err(Error::tool(format!("GHDL gave no port ranges{}", process::excerpt(&log)))),
    }
}
