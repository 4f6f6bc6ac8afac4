//! How a module's ports stand for those of one of our blocks.

use itertools::chain;

use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::hdl::Language;
use crate::sim::interface::{Block, Pin, PinType};
use crate::sim::logic::{Graph, Lit};
use crate::sim::netlist::{Netlist, Port, Ternary, Unfolding};

/// What drives one bit of one of their inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Ours {
        pin: usize,
        bit: usize,
        inverted: bool,
    },
    Tied(bool),
    /// Nothing does, so the proof must hold for both of its values.
    Spare,
}

/// One bit of one of their ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tap {
    pub is_input: bool,
    pub port: usize,
    pub bit: usize,
    pub inverted: bool,
}

impl Tap {
    /// Each bit of a port, from bit 0.
    pub fn all_of(netlist: &Netlist, is_input: bool, port: usize) -> impl Iterator<Item = Self> {
        let width = netlist.ports(is_input)[port].pin.width;
        (0..width).map(move |bit| Self { is_input, port, bit, inverted: false })
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        Self { inverted: self.inverted != invert, ..self }
    }

    /// The same bit, read as it is.
    pub fn plain(self) -> Self {
        Self { inverted: false, ..self }
    }
}

/// `--flag 'name=value'`, for a user to paste into a shell.
pub fn option(flag: &str, name: &str, value: &str) -> String {
    let setting = format!("{name}={value}");
    // No shell of Windows knows `'\''`.
    if setting.contains('\'') && !setting.contains(['"', '$', '`', '\\', '!']) {
        return format!("--{flag} \"{setting}\"");
    }
    format!("--{flag} '{}'", setting.replace('\'', r"'\''"))
}

#[derive(Clone, Debug)]
pub struct Wiring {
    /// For each bit of each of their inputs.
    pub sources: Vec<Vec<Source>>,
    /// For each of our outputs that they have, and each bit of it, the taps whose OR it is.
    pub taps: Vec<Option<Vec<Vec<Tap>>>>,
}

impl Wiring {
    /// For a module that must have exactly the ports of `block`.
    pub fn by_name(block: &Block, netlist: &Netlist, language: Language) -> Result<Self> {
        let is_named = |pin: &Pin, port: &Port| {
            let name = netlist.renamed.port(&pin.name);
            name == port.pin.name
                || language == Language::Vhdl && name.eq_ignore_ascii_case(&port.pin.name)
        };
        let same = |pin: &Pin, port: &Port| {
            let is_bus = |pin: &Pin| pin.ty == PinType::Bus;
            is_named(pin, port) && pin.width == port.pin.width && is_bus(pin) == is_bus(&port.pin)
        };
        let source = |port: &Port| {
            let pin = block.inputs.iter().position(|pin| same(pin, port))?;
            Some(
                (0..port.pin.width).map(|bit| Source::Ours { pin, bit, inverted: false }).collect(),
            )
        };
        let taps = |pin: &Pin| {
            let port = netlist.outputs.iter().position(|port| same(pin, port))?;
            Some(Some(Tap::all_of(netlist, false, port).map(|tap| vec![tap]).collect()))
        };
        let sources: Option<_> = netlist.inputs.iter().map(source).collect();
        let counts_agree = (netlist.inputs.len(), netlist.outputs.len())
            == (block.inputs.len(), block.outputs.len());
        match (sources, block.outputs.iter().map(taps).collect()) {
            (Some(sources), Some(taps)) if counts_agree => Ok(Self { sources, taps }),
            _ => {
                let ports = || chain(&netlist.inputs, &netlist.outputs);
                let mut pins = chain(&block.inputs, &block.outputs);
                let missing = pins.find(|pin| !ports().any(|port| is_named(pin, port)));
                let missing = missing.map_or(String::new(), |pin| {
                    format!(": the module has no {}", netlist.renamed.port(&pin.name))
                });
                Err(Error::tool(format!("the ports are not those of the spec{missing}"))
                    .fix("run `eccrtl generate` again, or use `eccrtl equiv`"))
            }
        }
    }

    pub fn spare_count(&self) -> usize {
        self.sources.iter().flatten().filter(|source| **source == Source::Spare).count()
    }

    /// For a pipeline, each output and bit that is mapped to an input alone. It stands for that
    /// input as the word entered, since the module does not pass it on.
    pub fn bypasses(&self) -> impl Iterator<Item = (usize, usize)> {
        // The first output is `valid_o`.
        self.taps.iter().enumerate().skip(1).flat_map(|(pin, bits)| {
            let bits = bits.iter().flatten().enumerate();
            bits.filter(|(_, taps)| taps.iter().all(|tap| tap.is_input))
                .map(move |bit| (pin, bit.0))
        })
    }

    /// The values on their inputs, from those on `ours` and on the `spare` bits.
    pub fn feed(&self, ours: &[Vec<Lit>], spare: &[Lit]) -> Vec<Vec<Lit>> {
        let mut spare = spare.iter().copied();
        let mut value = |source: &Source| match *source {
            Source::Ours { pin, bit, inverted } => ours[pin][bit].inverted_if(inverted),
            Source::Tied(level) => Lit::constant(level),
            Source::Spare => spare.next().expect("there is a value for each spare bit"),
        };
        self.sources.iter().map(|port| port.iter().map(&mut value).collect()).collect()
    }

    /// [`Self::feed`] on constants.
    pub fn feed_values(&self, ours: &[Bits], spare: &Bits) -> Vec<Bits> {
        let constants = |word: &Bits| word.iter().map(Lit::constant).collect::<Vec<_>>();
        let fed = self.feed(&ours.iter().map(constants).collect::<Vec<_>>(), &constants(spare));
        fed.into_iter().map(|port| port.into_iter().map(|lit| lit == Lit::TRUE).collect()).collect()
    }

    /// The pin of `block` behind each of their inputs, if every one is a whole pin as it stands.
    pub fn whole_pins(&self, block: &Block) -> Option<Vec<usize>> {
        let pin_of = |sources: &Vec<Source>| {
            let Source::Ours { pin, .. } = *sources.first()? else { return None };
            let bits = 0..block.inputs[pin].width;
            let whole = bits.map(|bit| Source::Ours { pin, bit, inverted: false });
            whole.eq(sources.iter().copied()).then_some(pin)
        };
        self.sources.iter().map(pin_of).collect()
    }

    /// Their port behind each of our outputs, if every one is a whole output as it stands.
    pub fn whole_ports(&self, netlist: &Netlist) -> Option<Vec<usize>> {
        let port_of = |taps: &Option<Vec<Vec<Tap>>>| {
            let taps = taps.as_ref()?;
            let port = taps.first()?.first().filter(|tap| !tap.is_input)?.port;
            let whole = Tap::all_of(netlist, false, port).map(|tap| vec![tap]);
            whole.eq(taps.iter().cloned()).then_some(port)
        };
        self.taps.iter().map(port_of).collect()
    }

    /// Our outputs, as far as they have them.
    pub fn read(
        &self,
        netlist: &Netlist,
        unfolding: &mut Unfolding,
        graph: &mut Graph,
    ) -> Result<Vec<Option<Vec<Ternary>>>> {
        let mut bit = |taps: &Vec<Tap>| {
            taps.iter().try_fold(Ternary::from(Lit::FALSE), |sum, tap| {
                let bit = netlist.ports(tap.is_input)[tap.port].bits[tap.bit];
                let value = unfolding.value(bit, graph)?;
                Ok(sum.or(if tap.inverted { !value } else { value }, graph))
            })
        };
        self.taps
            .iter()
            .map(|pin| pin.as_ref().map(|bits| bits.iter().map(&mut bit).collect()).transpose())
            .collect()
    }
}
