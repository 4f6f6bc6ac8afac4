//! Area, depth and clock rate, measured with Yosys, nextpnr and ABC.

pub mod bitstream;
pub mod liberty;
mod timing;

use std::time::Duration;

use askama::Template;
use itertools::{Either, Itertools};
use rustc_hash::FxHashMap;

use self::liberty::{Cost, Library};
use super::netlist::{self, Bit, Cell, Netlist};
use super::process::scratch_error;
use super::scripts;
use super::sources::Sources;
use super::tools::{Need, Tool};
use crate::error::{Error, Result};
use crate::hdl::Language;

const SCRIPT: &str = "eccrtl-synth.ys";
const MAPPED_VERILOG: &str = "eccrtl-mapped.v";
const MAPPED_JSON: &str = "eccrtl-mapped.json";
/// The parameter that the script gives to a library's flip-flops.
const REGISTER: &str = "ECCRTL_REGISTER";

/// What a circuit is mapped to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Ice40,
    Ecp5,
    Xc7,
    Gates,
}

impl Device {
    pub const ALL: [Self; 4] = [Self::Ice40, Self::Ecp5, Self::Xc7, Self::Gates];

    pub fn key(self) -> &'static str {
        match self {
            Self::Ice40 => "ice40",
            Self::Ecp5 => "ecp5",
            Self::Xc7 => "xc7",
            Self::Gates => "gates",
        }
    }

    /// Carry chains, wide multiplexers and DSPs are off, so that all logic is in one unit.
    fn flow(self) -> &'static str {
        match self {
            Self::Ice40 => "synth_ice40 -flatten -nocarry",
            Self::Ecp5 => "synth_ecp5 -noccu2 -nowidelut -nodsp",
            Self::Xc7 => "synth_xilinx -flatten -noiopad -noclkbuf -nocarry -nowidelut -nodsp",
            Self::Gates => "synth -flatten -noabc\nabc -g AND,NAND,OR,NOR,XOR,XNOR,ANDNOT,ORNOT",
        }
    }
}

#[derive(Template)]
#[template(path = "sim/synth.ys", escape = "none")]
struct Script<'a> {
    files: String,
    top: &'a str,
    flow: &'a str,
    has_library: bool,
    verilog: &'a str,
    json: &'a str,
}

pub struct Measurement {
    /// LUTs, or gates. An inverter counts as one.
    pub cells: usize,
    pub flip_flops: usize,
    pub block_rams: usize,
    /// RAM cells made of LUTs, which Xilinx devices use for a small memory.
    pub lut_rams: usize,
    /// LUTs that a Xilinx device uses in place of a chain of up to 32 flip-flops.
    pub shift_registers: usize,
    /// The cells on the longest path between ports, registers and RAMs.
    pub depth: usize,
    /// In MHz, if it was asked for and the device can be placed and routed.
    pub fmax: Option<Result<f64>>,
    /// If it was mapped to a library.
    pub cost: Option<Cost>,
    pub tools: String,
}

/// The cells of a `library` take the place of generic gates.
pub fn measure(
    sources: &Sources,
    top: &str,
    device: Device,
    library: Option<&Library>,
    with_fmax: bool,
    limit: Duration,
) -> Result<Measurement> {
    let is_basic = matches!(device, Device::Ice40 | Device::Gates);
    let yosys = Tool::Yosys.find_for(if is_basic { Need::Basics } else { Need::All })?;
    library.map(|library| library.stage(sources.dir())).transpose()?;
    let (files, top) = match sources.language {
        Language::Vhdl => netlist::vhdl_as_verilog(sources, top, limit)?,
        _ => (sources.yosys_arguments(), top.to_owned()),
    };
    let script = Script {
        files,
        top: &top,
        flow: device.flow(),
        has_library: library.is_some(),
        verilog: MAPPED_VERILOG,
        json: MAPPED_JSON,
    };
    sources.write(SCRIPT, script.render()?)?;
    scripts::in_yosys(yosys, sources.dir(), &["-s", SCRIPT], limit).map_err(|error| {
        if let Some(library) = library {
            return library.explain(error, &top);
        }
        // Of the styles that an array may ask for, an iCE40 lacks only this one.
        let asks_for_luts = |texts: Vec<String>| texts.concat().contains("\"distributed\"");
        let is_unmapped = device == Device::Ice40 && error.message().contains("no valid mapping");
        match is_unmapped && sources.texts().is_ok_and(asks_for_luts) {
            true => Error::input(format!("{top} asks for LUT RAM, which an iCE40 does not have"))
                .fix("use `--target xc7`, or `--set ram_style=auto`"),
            false => error,
        }
    })?;
    let netlist = Netlist::parse(
        &std::fs::read(sources.dir().join(MAPPED_JSON)).map_err(scratch_error)?,
        yosys.label(),
    )?;

    let cells = netlist.cells.iter().filter(|cell| cell.kind != "$scopeinfo");
    let kind = if library.is_some() { Kind::in_library } else { Kind::of };
    let sorted = cells.map(|cell| Ok((kind(cell)?, cell))).collect::<Result<Vec<_>>>()?;
    let count = |kind: Kind| sorted.iter().filter(|each| each.0 == kind).count();
    let (logic, clocked): (Vec<&Cell>, Vec<&Cell>) =
        sorted.iter().partition_map(|&(kind, cell)| {
            if kind == Kind::Logic { Either::Left(cell) } else { Either::Right(cell) }
        });
    let chip = timing::Chip::of(device).filter(|_| with_fmax);
    Ok(Measurement {
        cells: logic.len(),
        flip_flops: count(Kind::FlipFlop),
        block_rams: count(Kind::BlockRam),
        lut_rams: count(Kind::LutRam),
        shift_registers: count(Kind::ShiftRegister),
        depth: depth(&logic)?,
        fmax: chip.map(|chip| chip.fmax(sources, &netlist, &clocked, limit)),
        cost: library.map(|library| library.cost(sources.dir(), &logic, limit)).transpose()?,
        tools: netlist.tools.clone(),
    })
}

/// What a mapped cell counts as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Logic,
    FlipFlop,
    BlockRam,
    LutRam,
    ShiftRegister,
}

impl Kind {
    fn in_library(cell: &Cell) -> Result<Self> {
        match cell.kind.starts_with('$') {
            true => Self::of(cell),
            false => Ok(if cell.is_set(REGISTER) { Self::FlipFlop } else { Self::Logic }),
        }
    }

    fn of(cell: &Cell) -> Result<Self> {
        let name = &cell.kind;
        let starts = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
        if name.contains("DFF") || starts(&["FD", "TRELLIS_FF"]) {
            Ok(Self::FlipFlop)
        } else if starts(&["SB_RAM40_4K", "RAMB", "DP16KD", "PDPW16KD"]) {
            Ok(Self::BlockRam)
        } else if starts(&["RAM", "TRELLIS_DPR"]) {
            Ok(Self::LutRam)
        } else if starts(&["SRL"]) {
            Ok(Self::ShiftRegister)
        // A `MUXF` joins the parts of a long shift register, even with wide multiplexers off.
        } else if starts(&["SB_LUT4", "LUT", "INV", "MUXF", "$_"]) && !name.contains("LATCH") {
            Ok(Self::Logic)
        } else {
            Err(Error::tool(format!(
                "synthesis gave a `{name}` cell, which is neither logic, a register nor a RAM"
            )))
        }
    }
}

/// Peels off the cells whose inputs are all settled, level by level.
fn depth(logic: &[&Cell]) -> Result<usize> {
    let mut unsettled: FxHashMap<Bit, &Cell> =
        logic.iter().flat_map(|&cell| cell.bits(false).map(move |bit| (bit, cell))).collect();
    let mut levels = 0;
    while !unsettled.is_empty() {
        let waits = |cell: &Cell| cell.bits(true).any(|bit| unsettled.contains_key(&bit));
        let later: FxHashMap<Bit, &Cell> = unsettled
            .iter()
            .filter(|(_, cell)| waits(cell))
            .map(|(&bit, &cell)| (bit, cell))
            .collect();
        if later.len() == unsettled.len() {
            return Err(Error::tool("the circuit has a combinational loop"));
        }
        (unsettled, levels) = (later, levels + 1);
    }
    Ok(levels)
}
