//! Measures a block of ours or of a peer.

use std::fmt;

use itertools::Itertools;
use serde_json::Value;

use crate::support::Workspace;

/// Each device with the `target` that suits it, in the order of `recorded.txt`.
pub const TARGETS: [(&str, &str); 3] = [("ice40", "lut4"), ("xc7", "lut6"), ("gates", "gates")];

#[derive(Clone, Copy)]
pub struct Size {
    pub cells: u64,
    pub depth: u64,
    pub fmax: Option<f64>,
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.cells, self.depth)
    }
}

fn size(work: &Workspace, arguments: &str) -> Size {
    let row = work.synth(arguments);
    let cells = row["luts"].as_u64().or(row["gates"].as_u64()).unwrap();
    Size { cells, depth: row["depth"].as_u64().unwrap(), fmax: row["fmax_mhz"].as_f64() }
}

#[derive(Clone)]
pub struct Case {
    pub title: String,
    pub keys: String,
    pub block: &'static str,
    /// Its name in `recorded.txt`.
    pub recorded: String,
}

impl Case {
    fn workspace(&self) -> Workspace {
        let work = Workspace::new();
        work.write("m.yaml", &format!("{{{}}}", self.keys));
        work
    }

    pub fn measure(&self, options: &str) -> Size {
        size(&self.workspace(), &format!("m.yaml --block {} {options}", self.block))
    }

    fn key(&self, name: &str) -> &str {
        self.keys
            .split(", ")
            .find_map(|setting| setting.strip_prefix(name)?.strip_prefix(": "))
            .unwrap()
    }

    /// Measures `peer.v`, once it is proven to be the same block.
    fn measure_peer(&self, work: &Workspace, device: &str) -> Size {
        work.run(&format!("eccrtl equiv m.yaml --block {} --top peer --rtl peer.v", self.block));
        size(work, &format!("--top peer --rtl peer.v --target {device} --no-fmax"))
    }

    fn records(&self) -> impl Iterator<Item = Vec<&'static str>> {
        let rows = include_str!("recorded.txt").lines().map(|line| line.split(' ').collect_vec());
        rows.filter(|row| row[..2] == [&self.recorded, self.block])
    }
}

/// A Python environment with the peers that are measured in this run.
pub struct Peers(Workspace);

impl Peers {
    pub fn install() -> Self {
        let work = Workspace::new();
        work.run(
            "python3 -m venv env && env/bin/pip install --quiet crcgen \
            'amaranth[builtin-yosys]==0.5.*'",
        );
        Self(work)
    }

    pub fn program(&self, name: &str) -> String {
        format!("'{}'", self.0.path("env/bin").join(name).display())
    }

    /// The fewest cells of any peer, and the least depth of any.
    pub fn best(&self, case: &Case, flow: usize) -> Size {
        let figures = |part: usize| {
            case.records()
                .filter_map(move |row| row[3 + flow].split('/').nth(part)?.parse::<u64>().ok())
        };
        let live = (case.block == "step" && flow < 2).then(|| self.crcgen(case, TARGETS[flow].0));
        let cells = figures(0).chain(live.map(|size| size.cells)).min().unwrap();
        Size {
            cells,
            depth: figures(1).chain(live.map(|size| size.depth)).min().unwrap(),
            fmax: None,
        }
    }

    pub fn fastest(&self, case: &Case) -> Option<f64> {
        case.records().filter_map(|row| row[6].parse().ok()).reduce(f64::max)
    }

    pub fn crcgen(&self, case: &Case, device: &str) -> Size {
        let work = case.workspace();
        let presets = work.run("eccrtl list presets --json");
        let mut presets = presets.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let name = case.key("preset");
        let preset = presets
            .find(|preset| {
                preset["name"] == name
                    || preset["aliases"].as_array().unwrap().contains(&name.into())
            })
            .unwrap();
        let (polynomial, width) = (preset["polynomial"].as_str().unwrap(), &preset["width"]);
        let shift = if preset["reflect_in"] == true { "-R" } else { "-L" };
        let options =
            format!("-m -n peer -P {polynomial} -B {width} {shift} -b {}", case.key("data_width"));
        work.run(&format!("{} {options} > peer.v", self.program("crcgen")));
        case.measure_peer(&work, device)
    }

    /// Its CRC-32 engine, which has the same ports as ours.
    pub fn amaranth(&self, case: &Case) -> Size {
        let work = case.workspace();
        let script = format!(
            "from amaranth.back import verilog; from amaranth.lib.crc import catalog; \
             p = catalog.CRC32_ETHERNET({}).create(); \
             print(verilog.convert(p, name=\"peer\", ports=[p.start, p.valid, p.data, p.crc, \
             p.match_detected]))",
            case.key("data_width")
        );
        work.run(&format!(
            "AMARANTH_USE_YOSYS=builtin {} -c '{script}' > peer.v",
            self.program("python")
        ));
        case.measure_peer(&work, "ice40")
    }
}
