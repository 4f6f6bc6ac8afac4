//! An optimised XOR network as equations.

use itertools::Itertools;

use super::terms::Built;
use crate::bits::Bits;
use crate::ir::Expr;
use crate::optimize::Network;

/// A signal's expression, and whether that is the inverse of its plain XOR.
type Value = (Expr, bool);

/// An expression for each row of `network`, inverted where `inverted` has a one.
///
/// Without `preserve`, the cells that several others use are named and the rest stay in brackets.
/// With it, every cell but a row's last goes into the module of its level.
pub fn equations(
    built: &mut Built,
    inputs: &[Expr],
    network: &Network,
    inverted: &Bits,
    preserve: bool,
) -> Vec<Expr> {
    let count = network.inputs + network.cells.len();
    let (mut feeds, mut rows) = (vec![0; count], vec![Vec::new(); count]);
    network.cells.iter().flat_map(|cell| &cell.terms).for_each(|&term| feeds[term] += 1);
    network
        .outputs
        .iter()
        .zip(inverted.iter())
        .for_each(|(output, invert)| output.iter().for_each(|&signal| rows[signal].push(invert)));

    let mut values: Vec<Option<Value>> =
        inputs.iter().map(|input| Some((input.clone(), false))).collect();
    values.resize(count, None);
    for level in 1..=network.depth() {
        let mut named = Vec::new();
        for signal in (network.inputs..count)
            .filter(|&signal| network.level(signal) == level)
            .sorted_by_key(|&signal| &network.cells[signal - network.inputs].terms)
        {
            let terms = network.cells[signal - network.inputs]
                .terms
                .iter()
                .filter_map(|&term| values[term].clone());
            let (terms, flips): (Vec<Expr>, Vec<bool>) = terms.unzip();
            // A row's last cell takes the row's inversion, which would cost a cell of its own.
            let wanted = rows[signal].first().copied().unwrap_or(false);
            let sum = Expr::xor(terms)
                .inverted_if(flips.into_iter().fold(wanted, |flip, other| flip ^ other));
            if feeds[signal] + rows[signal].len() > 1 || preserve && feeds[signal] > 0 {
                named.push(signal);
            }
            values[signal] = Some((sum, wanted));
        }
        let sums = named.iter().filter_map(|&signal| Some(values[signal].clone()?.0)).collect_vec();
        for (signal, name) in named.into_iter().zip(name_level(built, level, sums, preserve)) {
            values[signal].iter_mut().for_each(|value| value.0 = name.clone());
        }
    }
    let row = |(output, invert): (&Option<usize>, bool)| {
        let (sum, is_inverted) =
            output.and_then(|signal| values[signal].clone()).unwrap_or((Expr::Level(false), false));
        sum.inverted_if(is_inverted != invert)
    };
    network.outputs.iter().zip(inverted.iter()).map(row).collect()
}

fn name_level(built: &mut Built, level: usize, sums: Vec<Expr>, preserve: bool) -> Vec<Expr> {
    if sums.is_empty() {
        return sums;
    }
    if preserve {
        return built.add_level("Partial XORs.", sums);
    }
    let module = &mut built.module;
    module.section(&match module.signals.is_empty() {
        true => format!("Shared XORs at level {level}. A bit that enters a row twice cancels out."),
        false => format!("Shared XORs at level {level}."),
    });
    // The numbers go on from those of any earlier network in the module.
    let stem = format!("t{level}_");
    let taken = module.signals.iter().filter(|signal| signal.name.starts_with(&stem)).count();
    sums.into_iter()
        .zip(taken..)
        .map(|(sum, index)| module.define(&format!("{stem}{index}"), sum).into())
        .collect()
}
