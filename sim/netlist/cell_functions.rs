//! What Yosys's combinational cells compute.

use super::cell::Cell;
use super::rom::ROM;
use super::ternary::Ternary;
use crate::sim::logic::{Graph, Lit};

/// The outputs of `cell`, whose input pins have the values that `pin` gives.
pub fn outputs(
    cell: &Cell,
    pin: impl Fn(&str) -> Vec<Ternary>,
    graph: &mut Graph,
) -> Option<Vec<Ternary>> {
    let bit = |name: &str| pin(name).first().copied();
    let gate = |graph: &mut Graph, name: &str| match name {
        "BUF" => bit("A"),
        "AND" => Some(bit("A")?.and(bit("B")?, graph)),
        "OR" => Some(bit("A")?.or(bit("B")?, graph)),
        "XOR" => Some(bit("A")?.xor(bit("B")?, graph)),
        "ANDNOT" => Some(bit("A")?.and(!bit("B")?, graph)),
        "ORNOT" => Some(bit("A")?.or(!bit("B")?, graph)),
        "MUX" => Some(bit("S")?.select(bit("B")?, bit("A")?, graph)),
        _ => None,
    };
    let width = cell.pin("Y").len();
    let output = match cell.kind.as_str() {
        "$anyseq" => return Some(vec![Ternary::X; width]),
        "$pmux" => return Some(one_hot_choice(&pin("A"), &pin("B"), &pin("S"), graph)),
        "$shiftx" => {
            return Some(part_select(&pin("A"), &pin("B"), cell.is_set("B_SIGNED"), width, graph));
        }
        ROM => return Some(look_up(&pin("CONTENTS"), &pin("ADDR"), cell.pin("DATA").len(), graph)),
        kind if kind.starts_with("$_DLATCH_") => {
            latch(kind.trim_start_matches("$_DLATCH_"), bit, graph)?
        }
        "$_TBUF_" => bit("E")?.select(bit("A")?, Ternary::X, graph),
        "$_NOT_" => !gate(graph, "BUF")?,
        "$_NAND_" => !gate(graph, "AND")?,
        "$_NOR_" => !gate(graph, "OR")?,
        "$_XNOR_" => !gate(graph, "XOR")?,
        "$_NMUX_" => !gate(graph, "MUX")?,
        kind => gate(graph, kind.strip_prefix("$_")?.strip_suffix('_')?)?,
    };
    Some(vec![output])
}

/// What a latch holds is unknown, so only one that is always open can be part of a proof. `variant`
/// has the polarity of its enable, then those of any reset and the value that it gives.
fn latch(
    variant: &str,
    bit: impl Fn(&str) -> Option<Ternary>,
    graph: &mut Graph,
) -> Option<Ternary> {
    let control = |name: &str, polarity: u8| {
        bit(name).map(|level| if polarity == b'P' { level } else { !level })
    };
    let passed = control("E", *variant.as_bytes().first()?)?.select(bit("D")?, Ternary::X, graph);
    Some(match *variant.as_bytes() {
        [_, polarity, value, _] => {
            control("R", polarity)?.select(Lit::constant(value == b'1').into(), passed, graph)
        }
        _ => passed,
    })
}

/// The word at `address`, and X past the end.
fn look_up(
    contents: &[Ternary],
    address: &[Ternary],
    width: usize,
    graph: &mut Graph,
) -> Vec<Ternary> {
    let column = |bit: usize| contents.iter().skip(bit).step_by(width).copied().collect::<Vec<_>>();
    (0..width).flat_map(|bit| part_select(&column(bit), address, false, 1, graph)).collect()
}

/// The arm whose select is high, `default` if none is, and X if several are.
fn one_hot_choice(
    default: &[Ternary],
    arms: &[Ternary],
    selects: &[Ternary],
    graph: &mut Graph,
) -> Vec<Ternary> {
    let (mut taken, mut clash) = (Lit::FALSE, Lit::FALSE);
    let mut chosen = default.to_vec();
    for (select, arm) in selects.iter().zip(arms.chunks(default.len().max(1))) {
        let again = graph.and(taken, select.value);
        clash = graph.any([clash, again, select.unknown]);
        taken = graph.or(taken, select.value);
        chosen = arm.iter().zip(chosen).map(|(&new, old)| select.select(new, old, graph)).collect();
    }
    chosen.into_iter().map(|bit| Ternary { unknown: graph.or(bit.unknown, clash), ..bit }).collect()
}

/// `width` bits of `word` from the bit that `offset` names, and X outside it.
fn part_select(
    word: &[Ternary],
    offset: &[Ternary],
    signed: bool,
    width: usize,
    graph: &mut Graph,
) -> Vec<Ternary> {
    let shifter = Shifter { word, offset, signed };
    (0..width).map(|bit| shifter.pick(bit as i128, offset.len(), graph)).collect()
}

struct Shifter<'a> {
    word: &'a [Ternary],
    offset: &'a [Ternary],
    signed: bool,
}

impl Shifter<'_> {
    /// The bit at `base` plus the value of the low `levels` bits of the offset.
    fn pick(&self, base: i128, levels: usize, graph: &mut Graph) -> Ternary {
        /// Offsets that need more bits than this are out of range.
        const WIDEST_OFFSET: usize = 100;
        let is_sign = self.signed && levels == self.offset.len();
        if levels > WIDEST_OFFSET
            || !is_sign && (base >= self.word.len() as i128 || base + (1 << levels) <= 0)
        {
            return Ternary::X;
        }
        let Some(level) = levels.checked_sub(1) else {
            return usize::try_from(base)
                .ok()
                .and_then(|index| self.word.get(index).copied())
                .unwrap_or(Ternary::X);
        };
        let step = if is_sign { -(1 << level) } else { 1 << level };
        let (far, near) = (self.pick(base + step, level, graph), self.pick(base, level, graph));
        self.offset[level].select(far, near, graph)
    }
}
