//! Wires a module up as `--port` and `--tie` say.

use itertools::Itertools;

use super::port_text::{ABSENT, joined, list};
use crate::error::{Error, Result};
use crate::sim::interface::{Block, Pin, START};
use crate::sim::netlist::Netlist;
use crate::sim::prove::{Source, Tap, Wiring};
use crate::spec::number;
use crate::text::{count, shortened};

/// `ports` must have an entry for each pin of `block`.
pub fn wiring(
    block: &Block,
    netlist: &Netlist,
    ports: &[(String, String)],
    ties: &[(String, String)],
) -> Result<Wiring> {
    let theirs = |pin: &Pin| {
        ports
            .iter()
            .find(|(ours, _)| *ours == pin.name)
            .map_or(ABSENT, |(_, theirs)| theirs.as_str())
    };
    let mut sources = tied(netlist, ties)?;
    for (index, pin) in block.inputs.iter().enumerate() {
        if theirs(pin) == ABSENT && pin.name == START {
            continue;
        }
        if theirs(pin) == ABSENT {
            return Err(Error::input(format!(
                "{} is an input, so it cannot be left out",
                pin.name
            ))
            .fix("name the port that takes it"));
        }
        for (bit, taps) in bits_of(pin, theirs(pin), netlist)?.iter().enumerate() {
            taps.iter().try_for_each(|tap| {
                drive(
                    &mut sources,
                    netlist,
                    tap,
                    Source::Ours { pin: index, bit, inverted: tap.inverted },
                )
            })?;
        }
    }
    let taps =
        |pin: &Pin| (theirs(pin) != ABSENT).then(|| bits_of(pin, theirs(pin), netlist)).transpose();
    let taps: Vec<Option<Vec<Vec<Tap>>>> = block.outputs.iter().map(taps).try_collect()?;
    if taps.iter().flatten().flatten().flatten().all(|tap| tap.is_input) {
        return Err(Error::input(
            "none of the module's outputs is mapped, so there is nothing to prove",
        )
        .fix("map at least one with --port"));
    }
    Ok(Wiring { sources, taps })
}

/// What drives each input bit when only `ties` do.
pub fn tied(netlist: &Netlist, ties: &[(String, String)]) -> Result<Vec<Vec<Source>>> {
    let mut sources =
        netlist.inputs.iter().map(|port| vec![Source::Spare; port.pin.width]).collect_vec();
    for (port, typed) in ties {
        let taps = joined(port, netlist)?;
        let value = number(typed)
            .filter(|value| value.significant_width() <= taps.len())
            .ok_or_else(|| {
                Error::input(format!(
                    "`{}` is no value for the {} of {port}",
                    shortened(typed),
                    count(taps.len(), "bit")
                ))
                .fix("give a number such as 0, 1 or 0xff")
            })?;
        let levels = value.resized(taps.len());
        taps.iter().zip(levels.iter()).try_for_each(|(tap, level)| {
            drive(&mut sources, netlist, tap, Source::Tied(level != tap.inverted))
        })?;
    }
    Ok(sources)
}

fn drive(sources: &mut [Vec<Source>], netlist: &Netlist, tap: &Tap, source: Source) -> Result<()> {
    if !tap.is_input {
        let name = &netlist.outputs[tap.port].pin.name;
        return Err(
            Error::input(format!("{name} is an output, so it cannot be driven")).fix(list(netlist))
        );
    }
    match std::mem::replace(&mut sources[tap.port][tap.bit], source) {
        Source::Spare => Ok(()),
        _ => Err(Error::input(format!("{} is driven twice", netlist.inputs[tap.port].pin.name))
            .fix("map or tie each bit once")),
    }
}

/// For each bit of `pin`, the taps that `text` gives it.
fn bits_of(pin: &Pin, text: &str, netlist: &Netlist) -> Result<Vec<Vec<Tap>>> {
    let mut bits = vec![Vec::new(); pin.width];
    for alternative in text.split('|') {
        let taps = joined(alternative, netlist)?;
        if taps.len() != pin.width {
            let (ours, theirs) = (count(pin.width, "bit"), taps.len());
            return Err(Error::input(format!(
                "{} has {ours}, but `{}` has {theirs}",
                pin.name,
                shortened(alternative)
            ))
            .fix(format!("check the spec's widths and any --param; {}", list(netlist))));
        }
        bits.iter_mut().zip(taps).for_each(|(bit, tap)| bit.push(tap));
    }
    Ok(bits)
}
