//! The SAT solver, for what the algebra leaves open.

use std::cell::Cell;

use batsat::{BasicSolver, SolverInterface, lbool};

use super::Deadline;
use super::graph::{Graph, Lit, Node};
use crate::bits::Bits;
use crate::error::{Error, Result};

/// Inputs under which all of `fixed` and one of `faults` are true. Each node is replaced by its
/// entry in `representatives`, which is equal to it and comes no later.
pub fn solve(
    graph: &Graph,
    representatives: &[Lit],
    faults: &[Lit],
    fixed: &[Lit],
    deadline: Deadline,
) -> Result<Option<Bits>> {
    if faults.is_empty() {
        return Ok(None);
    }
    let mut solver = BasicSolver::default();
    let steps = Cell::new(0_usize);
    solver.cb_mut().set_stop(move || {
        steps.replace(steps.get().saturating_add(1)) > deadline.steps || deadline.check().is_err()
    });
    let mut encoder = Encoder {
        solver,
        representatives,
        variables: vec![None; graph.nodes().len()],
        undefined: Vec::new(),
    };
    let faults: Vec<batsat::Lit> = faults.iter().map(|&fault| encoder.merged(fault)).collect();
    for &lit in fixed {
        let lit = encoder.own(lit);
        encoder.require([lit]);
    }
    while let Some(index) = encoder.undefined.pop() {
        encoder.define(index, graph.nodes()[index]);
    }
    let Encoder { mut solver, variables, .. } = encoder;
    for fault in faults {
        match solver.solve_limited(&[fault]) {
            answer if answer == lbool::FALSE => drop(solver.add_clause_reuse(&mut vec![!fault])),
            answer if answer == lbool::TRUE => {
                let ones = graph.nodes().iter().zip(&variables).filter_map(|pair| match pair {
                    (Node::Input(input), Some(variable))
                        if solver.value_var(*variable) == lbool::TRUE =>
                    {
                        Some(*input)
                    }
                    _ => None,
                });
                return Ok(Some(Bits::from_indices(graph.input_count(), ones)));
            }
            _ => return deadline.check().and(Err(Error::internal("SAT stopped early"))),
        }
    }
    Ok(None)
}

struct Encoder<'a> {
    solver: BasicSolver,
    representatives: &'a [Lit],
    variables: Vec<Option<batsat::Var>>,
    /// Nodes that have a variable but no clauses yet.
    undefined: Vec<usize>,
}

impl Encoder<'_> {
    fn own(&mut self, lit: Lit) -> batsat::Lit {
        let variable = *self.variables[lit.node()].get_or_insert_with(|| {
            self.undefined.push(lit.node());
            self.solver.new_var_default()
        });
        batsat::Lit::new(variable, !lit.is_inverted())
    }

    fn merged(&mut self, lit: Lit) -> batsat::Lit {
        self.own(self.representatives[lit.node()].inverted_if(lit.is_inverted()))
    }

    fn require<const N: usize>(&mut self, clause: [batsat::Lit; N]) {
        self.solver.add_clause_reuse(&mut clause.to_vec());
    }

    fn define(&mut self, index: usize, node: Node) {
        let y = self.own(Lit::of_node(index));
        match node {
            Node::False => self.require([!y]),
            Node::Input(_) => {}
            Node::And(a, b) => {
                let (a, b) = (self.merged(a), self.merged(b));
                [[!y, a], [!y, b]].into_iter().for_each(|clause| self.require(clause));
                self.require([y, !a, !b]);
            }
            Node::Xor(a, b) => {
                let (a, b) = (self.merged(a), self.merged(b));
                [[!y, a, b], [!y, !a, !b], [y, !a, b], [y, a, !b]]
                    .into_iter()
                    .for_each(|clause| self.require(clause));
            }
        }
    }
}
