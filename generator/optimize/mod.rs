//! Makes circuits small and fast: XOR networks for the linear blocks, LUT networks for the
//! correctors, and the cuts of a pipeline.
//!
//! Every search is bounded by a number of steps and uses whole numbers and our own random
//! generator, so its result is the same on every machine.

mod anneal;
pub mod cuts;
mod editor;
mod factor;
pub mod flags;
pub mod gates;
mod greedy;
pub mod luts;
mod network;
mod population;
pub mod predecode;
pub mod progress;
mod rewire;
pub mod shift_register;
mod sum_graph;

use self::editor::Editor;
pub use self::network::Network;
use self::sum_graph::Limits;
pub use self::sum_graph::SumGraph;
use crate::error::{Error, Result};
use crate::math::matrix::Matrix;
use crate::random::Random;

/// The greedy search keeps a column in one number.
pub const MOST_ROWS_TO_SHARE: usize = 128;
/// The annealing steps for each 1 in a matrix, and the most for a whole matrix.
const STEPS_PER_ONE: usize = 6_000;
const MOST_STEPS: usize = 3_000_000;
/// Short runs from several starts beat one long run, up to this many steps for each 1.
const STEPS_PER_ONE_IN_A_RUN: usize = 1_500;
/// The brief searches that take as long as a short one.
const BRIEF_IN_SHORT: usize = 16;
/// Each gives a greedy start: what using up all of a row's depth costs, in terms.
const DEPTH_COSTS: [i64; 3] = [8, 0, 48];

/// How deep an XOR network may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Least,
    /// One level more, if the heaviest row nearly fills the least depth and so could share little.
    Relaxed,
    /// Any depth up to this, which must be no less than `least_depth`.
    AtMost(usize),
}

/// How long to search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Length {
    /// A part of the short search, for a block that has many networks.
    Brief,
    Short,
    /// Goes on from the short search's result, so it is never larger. It is no deeper either,
    /// unless the depth is `AtMost`.
    Long,
}

/// The fewest cells of `fan_in` inputs that were found for `matrix`. `start` is a network for the
/// same matrix that is worth trying too.
pub fn xor_network(
    matrix: &Matrix,
    fan_in: usize,
    depth: Depth,
    length: Length,
    start: Option<SumGraph>,
) -> Result<Network> {
    let least = Limits { fan_in, depth: least_depth(matrix, fan_in) };
    let leaves = least.leaves(least.depth);
    let nearly_full_eighths = if leaves <= 36 { 7 } else { 5 };
    let is_tight = least.depth > 1 && heaviest(matrix) * 8 > leaves * nearly_full_eighths;
    let most = match depth {
        Depth::Least => least.depth,
        Depth::Relaxed => least.depth + usize::from(is_tight),
        Depth::AtMost(most) => most,
    };
    let mut limits = Limits { fan_in, depth: most };
    // Of equally small networks the first, which is the shallowest, is taken.
    let mut best = (least.depth..=most)
        .filter(|&depth| depth <= least.depth + 1 || depth == most)
        .map(|depth| search(matrix, Limits { fan_in, depth }, length, start.as_ref()))
        .min_by_key(|graph| graph.cells(limits))
        .ok_or_else(|| Error::internal("a network was asked for with too little depth"))?;
    if length == Length::Long && can_share(matrix) {
        if depth == Depth::Relaxed {
            limits.depth = Network::of(&best, limits).depth();
        }
        best = population::improve(matrix, best, limits);
    }
    checked(Network::of(&best, limits), matrix, limits)
}

/// The levels that the heaviest row of `matrix` needs.
pub fn least_depth(matrix: &Matrix, fan_in: usize) -> usize {
    Limits { fan_in, depth: 0 }.level(heaviest(matrix))
}

fn heaviest(matrix: &Matrix) -> u64 {
    matrix.rows().iter().map(|row| row.weight() as u64).max().unwrap_or(0)
}

fn can_share(matrix: &Matrix) -> bool {
    matrix.height() <= MOST_ROWS_TO_SHARE
        && matrix.columns().iter().filter(|column| column.weight() > 1).count() >= 2
}

/// The cells that `matrix` takes with nothing shared.
pub fn flat_cells(matrix: &Matrix, fan_in: usize) -> usize {
    SumGraph::flat(matrix).cells(Limits { fan_in, depth: 0 })
}

fn checked(network: Network, matrix: &Matrix, limits: Limits) -> Result<Network> {
    if network.multiplied_out() == *matrix && network.depth() <= limits.depth {
        return Ok(network);
    }
    Err(Error::internal("the optimised network does not compute its matrix within its depth"))
}

fn search(matrix: &Matrix, limits: Limits, length: Length, start: Option<&SumGraph>) -> SumGraph {
    let flat = SumGraph::flat(matrix);
    let ones: usize = flat.sums.iter().map(Vec::len).sum();
    if !can_share(matrix) {
        return flat;
    }
    let steps = (ones * STEPS_PER_ONE).min(MOST_STEPS);
    let steps = if length == Length::Brief { steps / BRIEF_IN_SHORT } else { steps };
    let runs = (steps / (ones * STEPS_PER_ONE_IN_A_RUN)).max(1);
    let greedy = DEPTH_COSTS.into_iter().take(if runs > 1 || ones < 5000 { 3 } else { 1 });
    let mut starts: Vec<SumGraph> =
        greedy.map(|cost| greedy::share(matrix, limits, cost)).collect();
    starts.sort_by_key(|graph| graph.cells(limits));
    // A start that is too deep must be flattened, which only pays on a small matrix.
    if let Some(start) = start.filter(|_| runs > 1) {
        starts.insert(1, Editor::new(start, limits).graph());
    }
    let temperature = anneal::start_temperature(steps / runs / ones);
    let annealed = starts.iter().cycle().take(runs).zip(0..).map(|(start, seed)| {
        anneal::anneal(Editor::new(start, limits), steps / runs, temperature, Random::new(seed))
    });
    std::iter::once(flat)
        .chain(annealed)
        .min_by_key(|graph| graph.cells(limits))
        .expect("there is the flat one")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::Bits;

    #[test]
    fn random_matrices_come_out_right_and_no_larger() {
        for seed in 0..40 {
            let mut random = Random::new(seed);
            let (width, fan_in) = (1 + random.below(14), [2, 4, 6][random.below(3)]);
            let mut rows: Vec<Bits> =
                (0..1 + random.below(6)).map(|_| random.bits(width)).collect();
            rows.push(rows[0].clone());
            let matrix = Matrix::from_rows(width, rows);
            let network = xor_network(&matrix, fan_in, Depth::Least, Length::Short, None).unwrap();
            let input = random.bits(width);
            let mut values: Vec<bool> = input.iter().collect();
            for cell in &network.cells {
                assert!((2..=fan_in).contains(&cell.terms.len()));
                values.push(cell.terms.iter().fold(false, |sum, &term| sum ^ values[term]));
            }
            assert_eq!(
                network
                    .outputs
                    .iter()
                    .map(|output| output.is_some_and(|signal| values[signal]))
                    .collect::<Bits>(),
                matrix.apply(&input)
            );
            assert!(network.cells.len() <= flat_cells(&matrix, fan_in));
            let heaviest = matrix.rows().iter().map(Bits::weight).max().unwrap();
            assert!(
                network.depth() == 0 || fan_in.pow(network.depth() as u32 - 1) < heaviest,
                "seed {seed}"
            );
        }
    }

    /// Equal rows invite loops, and equal columns cancel each other.
    #[test]
    fn the_long_search_is_right_and_no_worse() {
        for seed in 0..12 {
            let mut random = Random::new(seed);
            let mut rows: Vec<Bits> = (0..3).map(|_| random.bits(5)).collect();
            rows.extend([rows[0].clone(), rows[0].clone(), Bits::zeros(5)]);
            let twinned = rows.iter().map(|row| row.joined(&row.slice(0..2))).collect();
            let (matrix, fan_in) = (Matrix::from_rows(7, twinned), [2, 4, 6][seed as usize % 3]);
            let depth = if seed % 2 == 0 { Depth::Relaxed } else { Depth::AtMost(16) };
            let [short, long] = [Length::Short, Length::Long]
                .map(|length| xor_network(&matrix, fan_in, depth, length, None).unwrap());
            assert_eq!(long.multiplied_out(), matrix);
            assert!(long.cells.len() <= short.cells.len(), "seed {seed}");
            assert!(depth != Depth::Relaxed || long.depth() <= short.depth(), "seed {seed}");
        }
    }

    #[test]
    fn a_wrong_network_is_caught() {
        let matrix = Matrix::from_rows(8, vec![Bits::from_u128(8, 0xb7), Bits::from_u128(8, 0xed)]);
        let mut network = xor_network(&matrix, 4, Depth::Least, Length::Short, None).unwrap();
        network.cells[0].terms.pop();
        assert!(checked(network, &matrix, Limits { fan_in: 4, depth: 2 }).is_err());
    }
}
