//! Proves that some gates add, by rewriting their outputs as a polynomial over the inputs.
//!
//! Each gate is replaced by its operands, from the outputs back: `a AND b` is ab, and `a XOR b` is
//! a + b - 2ab. The products that an adder's sum bits bring are cancelled by those of its carries,
//! so the polynomial stays small, in whatever order the numbers are added.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Deadline;
use super::graph::{Graph, Lit, Node};
use crate::error::Result;

const MOST_TERMS: usize = 10_000;
/// Terms replaced, in all.
const MOST_STEPS: usize = 100_000;

/// Whether the sum of the weights of the true `terms` is proven to be 0 modulo 2^`width`.
pub fn vanishes(
    graph: &Graph,
    terms: &[(i64, Lit)],
    width: usize,
    deadline: Deadline,
) -> Result<bool> {
    // The first order suits adders that look ahead, and the second those that ripple.
    let attempt = |xor_cost| vanishes_in_order(graph, terms, width, xor_cost, deadline);
    Ok(attempt(8)? || attempt(1)?)
}

fn vanishes_in_order(
    graph: &Graph,
    terms: &[(i64, Lit)],
    width: usize,
    xor_cost: usize,
    deadline: Deadline,
) -> Result<bool> {
    let mut polynomial = Polynomial {
        coefficients: FxHashMap::default(),
        products_with: vec![FxHashSet::default(); graph.nodes().len()],
        mask: (1 << width) - 1,
    };
    terms.iter().for_each(|&(weight, lit)| polynomial.add(weight, &[], &[lit]));

    let operands = |index: usize| match graph.nodes()[index] {
        Node::And(a, b) | Node::Xor(a, b) => vec![a.node(), b.node()],
        Node::False | Node::Input(_) => Vec::new(),
    };
    let cone = graph.cone(&terms.iter().map(|term| term.1).collect::<Vec<_>>());
    let needed = || (0..cone.len()).filter(|&index| cone[index]);
    let mut readers = vec![0; cone.len()];
    needed().flat_map(operands).for_each(|operand| readers[operand] += 1);
    let is_gate = |index: usize| !operands(index).is_empty();
    let mut ready: BTreeSet<usize> =
        needed().filter(|&index| readers[index] == 0 && is_gate(index)).collect();
    let mut steps = 0;
    // A gate that is in many products waits, since they may yet cancel. Above all an XOR does: it
    // triples them, and leads on to the adder before.
    let cost = |polynomial: &Polynomial, gate: usize| {
        let is_xor = matches!(graph.nodes()[gate], Node::Xor(..));
        polynomial.products_with[gate].len() * if is_xor { xor_cost } else { 1 }
    };
    while let Some(&gate) = ready.iter().rev().min_by_key(|&&gate| cost(&polynomial, gate)) {
        deadline.check()?;
        steps += polynomial.replace(gate, &expansion(graph, gate));
        if steps > MOST_STEPS || polynomial.coefficients.len() > MOST_TERMS {
            return Ok(false);
        }
        ready.remove(&gate);
        for operand in operands(gate) {
            readers[operand] -= 1;
            ready.extend(Some(operand).filter(|_| readers[operand] == 0 && is_gate(operand)));
        }
    }
    Ok(polynomial.coefficients.is_empty())
}

/// A gate as a sum of products of its operands.
fn expansion(graph: &Graph, gate: usize) -> Vec<(i64, Vec<Lit>)> {
    match graph.nodes()[gate] {
        // The ORs of a carry-lookahead adder are such. Their products would multiply.
        Node::And(a, b) if excludes(graph, !a, !b) || excludes(graph, !b, !a) => {
            vec![(1, vec![a]), (1, vec![b]), (-1, vec![])]
        }
        Node::And(a, b) => vec![(1, vec![a, b])],
        Node::Xor(a, b) => vec![(1, vec![a]), (1, vec![b]), (-2, vec![a, b])],
        Node::False | Node::Input(_) => unreachable!("only a gate has operands"),
    }
}

/// Whether the nearest gates show that `other` is false whenever `given` is true.
fn excludes(graph: &Graph, given: Lit, other: Lit) -> bool {
    const DEPTH: usize = 12;
    let (mut known, mut pending) = (FxHashSet::default(), vec![given]);
    while let Some(lit) = pending.pop() {
        if let (true, false, Node::And(a, b)) =
            (known.insert(lit), lit.is_inverted(), graph.nodes()[lit.node()])
        {
            pending.extend([a, b]);
        }
    }
    is_false(graph, &known, other, DEPTH)
}

fn is_false(graph: &Graph, known: &FxHashSet<Lit>, lit: Lit, depth: usize) -> bool {
    let is_false = |lit| is_false(graph, known, lit, depth - 1);
    let differ = |a, b| {
        let plain = |lit: Lit| Lit::of_node(lit.node());
        let xor = Node::Xor(plain(a), plain(b));
        let invert = a.is_inverted() != b.is_inverted();
        known.iter().any(|lit| lit.is_inverted() == invert && graph.nodes()[lit.node()] == xor)
    };
    known.contains(&!lit)
        || match graph.nodes()[lit.node()] {
            Node::And(a, b) if depth > 0 && lit.is_inverted() => is_false(!a) && is_false(!b),
            Node::And(a, b) if depth > 0 => differ(a, b) || is_false(a) || is_false(b),
            _ => false,
        }
}

/// Nodes, in rising order.
type Product = Vec<usize>;

struct Polynomial {
    /// None is zero.
    coefficients: FxHashMap<Product, i64>,
    /// For each node, the products that have it.
    products_with: Vec<FxHashSet<Product>>,
    mask: i64,
}

impl Polynomial {
    /// Adds `weight` times `product` times each of `factors`.
    fn add(&mut self, weight: i64, product: &[usize], factors: &[Lit]) {
        let Some((&factor, others)) = factors.split_first() else {
            let old = self.take(product);
            let sum = (old + weight) & self.mask;
            if sum != 0 {
                self.coefficients.insert(product.to_vec(), sum);
                for &node in product {
                    self.products_with[node].insert(product.to_vec());
                }
            }
            return;
        };
        // An inverted node is 1 minus the node, and node 0 is 0.
        if factor.is_inverted() {
            self.add(weight, product, others);
        }
        if factor.node() != 0 {
            let mut longer = product.to_vec();
            if let Err(place) = longer.binary_search(&factor.node()) {
                longer.insert(place, factor.node());
            }
            self.add(if factor.is_inverted() { -weight } else { weight }, &longer, others);
        }
    }

    /// Removes `product`, and returns its coefficient.
    fn take(&mut self, product: &[usize]) -> i64 {
        let Some(coefficient) = self.coefficients.remove(product) else { return 0 };
        for &node in product {
            self.products_with[node].remove(product);
        }
        coefficient
    }

    /// Puts `expansion` for the node `index`. Returns how many products had it.
    fn replace(&mut self, index: usize, expansion: &[(i64, Vec<Lit>)]) -> usize {
        let products = std::mem::take(&mut self.products_with[index]);
        for product in &products {
            let weight = self.take(product);
            let rest: Product = product.iter().copied().filter(|&node| node != index).collect();
            for (factor, lits) in expansion {
                self.add(weight * factor, &rest, lits);
            }
        }
        products.len()
    }
}
