//! Decision diagrams of whole functions, in an order of the inputs that the caller knows.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use itertools::Itertools;

use super::Deadline;
use super::graph::{Graph, Lit, Node};
use crate::bits::Bits;
use crate::error::Result;

const LARGEST: usize = 100_000;

pub enum Comparison {
    Equal,
    DifferAt(Bits),
    /// Or it reads an input that is not in the order.
    TooLarge,
}

/// The diagram of each of `roots`, unless it is too large or reads an input outside `order`.
pub fn of(
    graph: &Graph,
    order: &[Lit],
    roots: &[Lit],
    deadline: Deadline,
) -> Result<Vec<Option<Bdd>>> {
    let variables = BddVariableSet::new_anonymous(order.len() as u16);
    let cone = graph.cone(roots);
    let nodes = || graph.nodes().iter().copied().enumerate().filter(|each| cone[each.0]);
    let mut last_reader = vec![0; cone.len()];
    for (index, node) in nodes() {
        if let Node::And(a, b) | Node::Xor(a, b) = node {
            (last_reader[a.node()], last_reader[b.node()]) = (index, index);
        }
    }
    roots.iter().for_each(|root| last_reader[root.node()] = usize::MAX);

    let mut diagrams: Vec<Option<Bdd>> = vec![None; cone.len()];
    let gate = |diagrams: &[Option<Bdd>], operator: Operator, a: Lit, b: Lit| {
        let operator = |x: Option<bool>, y: Option<bool>| {
            operator(x.map(|x| x != a.is_inverted()), y.map(|y| y != b.is_inverted()))
        };
        let (a, b) = (diagrams[a.node()].as_ref()?, diagrams[b.node()].as_ref()?);
        Bdd::binary_op_with_limit(LARGEST, a, b, operator)
    };
    for (index, node) in nodes() {
        deadline.check()?;
        diagrams[index] = match node {
            Node::False => Some(variables.mk_false()),
            Node::Input(_) => (order.iter().position(|input| input.node() == index))
                .map(|place| variables.mk_var(BddVariable::from_index(place))),
            Node::And(a, b) => gate(&diagrams, op_function::and, a, b),
            Node::Xor(a, b) => gate(&diagrams, op_function::xor, a, b),
        };
        if let Node::And(a, b) | Node::Xor(a, b) = node {
            for operand in [a.node(), b.node()] {
                diagrams[operand].take_if(|_| last_reader[operand] == index);
            }
        }
    }
    let of = |root: &Lit| {
        let diagram = diagrams[root.node()].as_ref()?;
        Some(if root.is_inverted() { diagram.not() } else { diagram.clone() })
    };
    Ok(roots.iter().map(of).collect())
}

pub fn compare(
    graph: &Graph,
    order: &[Lit],
    pairs: &[(Lit, Lit)],
    deadline: Deadline,
) -> Result<Vec<Comparison>> {
    let roots = pairs.iter().flat_map(|&(a, b)| [a, b]).collect_vec();
    let compare = |pair: &[Option<Bdd>]| {
        let [Some(a), Some(b)] = pair else { return Comparison::TooLarge };
        let Some(clause) = a.xor(b).first_clause() else { return Comparison::Equal };
        let ones = clause.to_values().into_iter().filter(|(_, is_one)| *is_one);
        let ones = ones.map(|(variable, _)| graph.index_of(order[variable.to_index()]));
        Comparison::DifferAt(Bits::from_indices(graph.input_count(), ones))
    };
    Ok(of(graph, order, &roots, deadline)?.chunks(2).map(compare).collect())
}

type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;
