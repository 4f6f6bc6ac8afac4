//! Reads what `--port` and `--tie` say about a module's ports.
//!
//! Their side is `-`, or alternatives joined by `|`. Each is a part or `{part, part}`, and a part is
//! a port with an optional `~` before it and an optional `[bit]` or `[left:right]` after it.

use std::sync::LazyLock;

use itertools::Itertools;
use regex::Regex;

use crate::error::{Error, Result};
use crate::sim::interface::{Block, Pin, START};
use crate::sim::netlist::{Netlist, Port};
use crate::sim::prove::{Source, Tap, Wiring};
use crate::spec::number;
use crate::text::{count, pattern, shortened};

pub const ABSENT: &str = "-";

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

/// The bits that `text` names, in any alternative.
pub fn mentioned(text: &str, netlist: &Netlist) -> Result<Vec<Tap>> {
    text.split('|')
        .filter(|_| text != ABSENT)
        .map(|alternative| joined(alternative, netlist))
        .flatten_ok()
        .collect()
}

/// The bits of a part or a concatenation, from the rightmost.
fn joined(text: &str, netlist: &Netlist) -> Result<Vec<Tap>> {
    let text = text.trim();
    let parts = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
    parts.rsplit(',').map(|text| part(text.trim(), netlist)).flatten_ok().collect()
}

fn part(text: &str, netlist: &Netlist) -> Result<Vec<Tap>> {
    static PART: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"^([~!]?)([\w$]+)(?:[\[(](-?[0-9]{1,9})(?:(?::| downto | to )(-?[0-9]{1,9}))?[\])])?$",
        )
    });
    let shown = shortened(text);
    let found = PART.captures(text).ok_or_else(|| {
        Error::input(format!("`{shown}` is not a port"))
            .fix("write it like err_o, err_o[1], ~rst_n or {ecc_o,data_i[7:0]}")
    })?;
    let sides = || [(true, &netlist.inputs), (false, &netlist.outputs)].into_iter();
    let all = || {
        sides().flat_map(|(is_input, ports)| {
            ports.iter().enumerate().map(move |(index, port)| (is_input, index, port))
        })
    };
    let named = all()
        .find(|each| each.2.pin.name == found[2])
        .or_else(|| all().find(|each| each.2.pin.name.eq_ignore_ascii_case(&found[2])));
    let (is_input, port, Port { indices, .. }) = named.ok_or_else(|| {
        Error::input(format!("the module has no port `{}`", shortened(&found[2])))
            .fix(list(netlist))
    })?;

    let bit_at = |index: regex::Match| {
        let position = indices.iter().position(|own| index.as_str().parse() == Ok(*own));
        position.ok_or_else(|| {
            Error::input(format!("`{shown}` is outside the port")).fix(list(netlist))
        })
    };
    let left = found.get(3).map_or(Ok(indices.len() - 1), bit_at)?;
    let right = found.get(4).or(found.get(3)).map_or(Ok(0), bit_at)?;
    let bits = if right <= left {
        (right..=left).collect_vec()
    } else {
        (left..=right).rev().collect_vec()
    };
    Ok(bits
        .into_iter()
        .map(|bit| Tap { is_input, port, bit, inverted: !found[1].is_empty() })
        .collect())
}

/// The text that names `taps`, which are given from the rightmost.
pub fn written(taps: &[Tap], netlist: &Netlist) -> String {
    let follows =
        |a: &Tap, b: &Tap, step: isize| *b == Tap { bit: a.bit.wrapping_add_signed(step), ..*a };
    if taps.is_empty() {
        return ABSENT.to_owned();
    }
    let falls = taps.len() > 1 && taps.iter().tuple_windows().all(|(a, b)| follows(a, b, -1));
    let part = |run: &[Tap]| {
        let (right, left) = (run[0], run[run.len() - 1]);
        let Port { pin, indices, .. } =
            &if right.is_input { &netlist.inputs } else { &netlist.outputs }[right.port];
        let range = match run.len() {
            whole if whole == pin.width && !falls => String::new(),
            1 => format!("[{}]", indices[right.bit]),
            _ => format!("[{}:{}]", indices[left.bit], indices[right.bit]),
        };
        format!("{}{}{range}", if right.inverted { "~" } else { "" }, pin.name)
    };
    let mut parts = taps
        .chunk_by(|a, b| follows(a, b, if falls { -1 } else { 1 }))
        .rev()
        .map(part)
        .collect_vec();
    if parts.len() == 1 { parts.remove(0) } else { format!("{{{}}}", parts.join(",")) }
}

/// The module's ports, for a message.
pub fn list(netlist: &Netlist) -> String {
    let shown = |port: &Port| match port.indices[..] {
        [right, .., left] => format!("{}[{left}:{right}]", port.pin.name),
        _ => port.pin.name.clone(),
    };
    let [inputs, outputs] = [&netlist.inputs, &netlist.outputs].map(|ports| {
        if ports.is_empty() { "none".to_owned() } else { ports.iter().map(shown).join(", ") }
    });
    format!("its inputs are {inputs}, and its outputs {outputs}")
}
