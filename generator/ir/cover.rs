//! Gates gathered into cells of a few inputs, as synthesis will gather them into LUTs.

use std::cmp::Reverse;

use itertools::Itertools;

use super::flat::{Flat, Net, Node};
use super::{Expr, Gate};

/// A cell's function.
#[derive(Clone)]
pub enum Tree {
    /// The `node` of this net is a cell.
    Leaf(Net),
    Gate {
        gate: Gate,
        operands: Vec<Tree>,
        inverted: bool,
    },
}

impl Tree {
    fn inverted_if(mut self, invert: bool) -> Self {
        let (Self::Leaf(Net { inverted, .. }) | Self::Gate { inverted, .. }) = &mut self;
        *inverted ^= invert;
        self
    }

    pub fn expression(&self, cell: &impl Fn(usize) -> Expr) -> Expr {
        match self {
            Self::Leaf(net) => cell(net.node).inverted_if(net.inverted),
            Self::Gate { gate, operands, inverted } => {
                let operands = operands.iter().map(|operand| operand.expression(cell));
                Expr::gate(*gate, operands).inverted_if(*inverted)
            }
        }
    }
}

#[derive(Clone)]
pub struct Cell {
    pub tree: Tree,
    /// The cells that it reads.
    pub support: Vec<usize>,
    pub level: usize,
}

pub struct Cover {
    /// The constant and the inputs keep their numbers, and have level 0.
    pub cells: Vec<Cell>,
    /// For each node, the cell whose output it is, if there is one.
    pub cell_of: Vec<Option<Net>>,
    fan_in: usize,
}

impl Cover {
    /// A cell gives the inverse of its node where `prefers_inverse` says so.
    pub fn of(flat: &Flat, fan_in: usize, prefers_inverse: impl Fn(usize) -> bool) -> Self {
        let mut readers = vec![0; flat.nodes.len()];
        // An output counts twice, so that it always gets a cell of its own.
        flat.outputs.iter().flat_map(|bus| &bus.1).for_each(|net| readers[net.node] += 2);
        for (index, node) in flat.nodes.iter().enumerate().rev() {
            if let (Node::Gate(_, operands), 1..) = (node, readers[index]) {
                operands.iter().for_each(|net| readers[net.node] += 1);
            }
        }
        let mut cover = Self { cells: Vec::new(), cell_of: vec![None; readers.len()], fan_in };
        // A term is a cell that may still be merged into its only reader.
        let mut terms: Vec<Option<Cell>> = vec![None; readers.len()];
        for (index, node) in flat.nodes.iter().enumerate() {
            let own = Net { node: cover.cells.len(), inverted: false };
            let Node::Gate(gate, operands) = node else {
                cover.cells.push(Cell { tree: Tree::Leaf(own), support: Vec::new(), level: 0 });
                cover.cell_of[index] = Some(own);
                continue;
            };
            if readers[index] == 0 {
                continue;
            }
            let term = |net: &Net| {
                let term = terms[net.node].take();
                let term = term.or_else(|| Some(cover.leaf(cover.cell_of[net.node]?)));
                term.map(|term| Cell { tree: term.tree.inverted_if(net.inverted), ..term })
            };
            let operands = operands.iter().filter_map(term).collect();
            let term = cover.join(*gate, operands);
            if readers[index] == 1 {
                terms[index] = Some(term);
            } else {
                let inverted = prefers_inverse(index);
                cover.cell_of[index] = Some(Net { node: cover.cells.len(), inverted });
                cover.cells.push(Cell { tree: term.tree.inverted_if(inverted), ..term });
            }
        }
        cover
    }

    pub fn depth(&self) -> usize {
        self.cells.iter().map(|cell| cell.level).max().unwrap_or(0)
    }

    /// For each level, a rough delay: that of a cell, and more the more widely its inputs fan out.
    pub fn delays(&self) -> Vec<usize> {
        const CELL: usize = 4;
        let readers = self.cells.iter().flat_map(|cell| &cell.support).counts();
        let mut delays = vec![0; self.depth()];
        for cell in &self.cells {
            for read in &cell.support {
                let delay = &mut delays[cell.level - 1];
                *delay = (*delay).max(CELL + readers[read].ilog2() as usize);
            }
        }
        delays
    }

    fn leaf(&self, net: Net) -> Cell {
        Cell {
            tree: Tree::Leaf(net),
            support: vec![net.node],
            level: self.cells[net.node].level + 1,
        }
    }

    /// One term for a gate. While its operands read too many cells, the earliest become a cell.
    fn join(&mut self, gate: Gate, mut terms: Vec<Cell>) -> Cell {
        while support(&terms).len() > self.fan_in {
            terms.sort_by_key(|term| (term.level, Reverse(term.support.len())));
            let is_leaf = matches!(terms[0].tree, Tree::Leaf(_));
            let latest = terms[usize::from(is_leaf)].level;
            let (mut group, mut rest) = (Vec::new(), Vec::new());
            for term in terms {
                let fits = support(group.iter().chain([&term])).len() <= self.fan_in;
                if fits && term.level <= latest { group.push(term) } else { rest.push(term) }
            }
            if is_leaf && group.len() == 1 {
                std::mem::swap(&mut group[0], &mut rest[0]);
            }
            self.cells.push(merged(gate, group));
            rest.push(self.leaf(Net { node: self.cells.len() - 1, inverted: false }));
            terms = rest;
        }
        merged(gate, terms)
    }
}

fn support<'a>(terms: impl IntoIterator<Item = &'a Cell>) -> Vec<usize> {
    terms.into_iter().flat_map(|term| &term.support).copied().sorted().dedup().collect()
}

fn merged(gate: Gate, terms: Vec<Cell>) -> Cell {
    let (support, level) =
        (support(&terms), terms.iter().map(|term| term.level).max().unwrap_or(0));
    let tree = match <[Cell; 1]>::try_from(terms) {
        Ok([only]) => only.tree,
        Err(terms) => {
            let operands = terms.into_iter().map(|term| term.tree).collect();
            Tree::Gate { gate, operands, inverted: false }
        }
    };
    Cell { tree, support, level }
}
