//! Tri-state pins, as the simulation bench has them. Each inout port gets an input `…_pull`, the
//! levels of its resistors. A pin has the value that the module drives, and else that level.
//!
//! A Z is followed only through buffers and multiplexers to its pin. Anywhere else it is an X.

use itertools::{Itertools, chain};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Bit, Cell};
use super::json::{Netlist, Port};
use crate::error::{Error, Result};
use crate::sim::interface::PinType;
use crate::sim::sources::Sources;
use crate::sim::syntax;

/// How many cells before its pin a Z is looked for.
const FARTHEST: usize = 64;
const LOW: Bit = Bit::Constant('0');
const HIGH: Bit = Bit::Constant('1');

/// What a net does to a pin.
#[derive(Clone, Copy)]
struct Drive {
    value: Bit,
    enable: Bit,
}

struct Pads<'a> {
    cells: &'a mut Vec<Cell>,
    drivers: FxHashMap<Bit, Vec<usize>>,
    /// What is read from a pin is a level, never a Z.
    pins: FxHashSet<Bit>,
    drives: FxHashMap<Bit, Drive>,
    last_net: usize,
}

pub fn attach(netlist: &mut Netlist, sources: &Sources) -> Result<()> {
    let buses = netlist.outputs.iter().filter(|port| port.pin.ty == PinType::Bus).cloned();
    let buses = buses.collect_vec();
    if buses.is_empty() {
        return Ok(());
    }
    let names = buses.iter().map(|bus| bus.pin.name.as_str()).collect_vec();
    let checked = syntax::check_tri_state(&sources.reading.own_text, sources.language, &names);
    netlist.doubt = netlist.doubt.take().or(checked.err());

    let ports = || chain(&netlist.inputs, &netlist.outputs);
    let pins = buses.iter().flat_map(|bus| bus.bits.iter().copied()).collect_vec();
    if !pins.iter().all_unique() || pins.iter().any(|pin| matches!(pin, Bit::Constant(_))) {
        return Err(joined_pins());
    }
    let pulls = buses.iter().map(|bus| bus.pin.pull()).collect_vec();
    if let Some(pull) = pulls.iter().find(|it| ports().any(|port| port.pin.name == it.name)) {
        let cause = format!("the port {} has the name of a bus's resistors", pull.name);
        return Err(Error::tool(cause).fix("rename it"));
    }

    let nets = chain!(
        ports().flat_map(|port| &port.bits),
        netlist.cells.iter().flat_map(|cell| cell.connections.values().flatten()),
        netlist.inner_wires.values().flatten()
    );
    let last_net = nets.map(|bit| if let Bit::Net(net) = *bit { net } else { 0 }).max();
    let mut drivers: FxHashMap<Bit, Vec<usize>> = FxHashMap::default();
    for (index, cell) in netlist.cells.iter().enumerate() {
        cell.bits(false).for_each(|bit| drivers.entry(bit).or_default().push(index));
    }
    let mut pads = Pads {
        drivers,
        cells: &mut netlist.cells,
        pins: pins.into_iter().collect(),
        drives: FxHashMap::default(),
        last_net: last_net.unwrap_or_default(),
    };
    pads.read_at_pins()?;
    for (bus, pin) in buses.into_iter().zip(pulls) {
        let bits = bus.bits.iter().map(|_| pads.new_net()).collect_vec();
        for (&level, &pull) in bus.bits.iter().zip(&bits) {
            netlist.enables.insert(level, pads.join(level, pull));
        }
        netlist.inputs.push(Port { pin, bits, ..bus });
    }
    Ok(())
}

fn joined_pins() -> Error {
    Error::tool("a bidirectional pin is joined to another, or to a constant")
        .fix("drive each pin from a tri-state buffer of its own")
}

impl Pads<'_> {
    /// To Yosys a pin and what is assigned to it are one signal, so a process that reads the pin
    /// may be wired to its driver. Such readers are moved back to the pin.
    fn read_at_pins(&mut self) -> Result<()> {
        let (mut pin_of, mut buffers) = (FxHashMap::default(), FxHashSet::default());
        for &pin in &self.pins {
            let source = |net: &Bit| {
                let cell = &self.cells[self.driver(*net)?];
                let from = *cell.pin("A").first().filter(|_| cell.kind == "$_BUF_")?;
                (!self.pins.contains(&from)).then_some(from)
            };
            let nets = std::iter::successors(Some(pin), source).take(FARTHEST).collect_vec();
            let (&first, buffered) = nets.split_last().expect("it starts with the pin");
            let kind = self.driver(first).map(|cell| self.cells[cell].kind.as_str());
            if matches!(kind, Some("$_TBUF_" | "$_MUX_")) {
                buffers.extend(buffered.iter().filter_map(|&net| self.driver(net)));
                if nets.into_iter().any(|net| pin_of.insert(net, pin).is_some()) {
                    return Err(joined_pins());
                }
            }
        }
        let readers = self.cells.iter_mut().enumerate().filter(|(at, _)| !buffers.contains(at));
        for bit in readers.flat_map(|(_, cell)| cell.bits_mut(true)) {
            *bit = pin_of.get(bit).copied().unwrap_or(*bit);
        }
        Ok(())
    }

    /// The cell that drives `net`, if just one does.
    fn driver(&self, net: Bit) -> Option<usize> {
        self.drivers.get(&net)?.iter().copied().exactly_one().ok()
    }

    /// Makes `pin` the level of its pad. Returns whether the module drives it.
    fn join(&mut self, pin: Bit, pull: Bit) -> Bit {
        let Drive { value, enable } = match self.drivers.remove(&pin).as_deref() {
            None => Drive { value: LOW, enable: LOW },
            Some(&[cell]) => {
                let own = self.new_net();
                self.cells[cell].bits_mut(false).filter(|it| **it == pin).for_each(|it| *it = own);
                self.drivers.insert(own, vec![cell]);
                self.drive(own, FARTHEST)
            }
            // They stay, so that whatever reads the pin is refused.
            Some(_) => return pin,
        };
        self.cells.push(Cell::gate("$_MUX_", &[("S", enable), ("B", value), ("A", pull)], pin));
        enable
    }

    fn drive(&mut self, net: Bit, reach: usize) -> Drive {
        let always = Drive { value: net, enable: HIGH };
        if let Some(&known) = self.drives.get(&net) {
            return known;
        }
        let cell = match self.driver(net) {
            Some(cell) if reach > 0 && !self.pins.contains(&net) => &self.cells[cell],
            _ => return always,
        };
        let drive = match (cell.kind.as_str(), ["A", "B", "S", "E"].map(|name| cell.pin(name))) {
            ("$_TBUF_", [&[value], _, _, &[enable]]) => Drive { value, enable },
            ("$_BUF_", [&[from], ..]) => self.drive(from, reach - 1),
            ("$_MUX_", [&[a], &[b], &[select], _]) => {
                match [a, b].map(|arm| self.drive(arm, reach - 1)) {
                    [a, b] if a.enable == HIGH && b.enable == HIGH => always,
                    [a, b] => Drive {
                        value: self.choice(select, b.value, a.value),
                        enable: self.choice(select, b.enable, a.enable),
                    },
                }
            }
            _ => always,
        };
        self.drives.insert(net, drive);
        drive
    }

    fn choice(&mut self, select: Bit, when_high: Bit, when_low: Bit) -> Bit {
        let net = self.new_net();
        let inputs = [("S", select), ("B", when_high), ("A", when_low)];
        self.cells.push(Cell::gate("$_MUX_", &inputs, net));
        net
    }

    fn new_net(&mut self) -> Bit {
        self.last_net += 1;
        Bit::Net(self.last_net)
    }
}
