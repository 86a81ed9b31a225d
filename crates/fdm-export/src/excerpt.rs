//! A copy of some constraints, in which propagation can try out an assumption.

use fdm_solver::{BoolExpr, Budget, Inferred, IntExpr, Model, Node, Propagation, Solver, Stop};

use crate::flat::Flat;
use crate::graph::{self, Images};

pub(crate) struct Excerpt {
    pub(crate) model: Model,
    copies: Images,
}

/// What propagation says of an excerpt.
pub(crate) enum Trial {
    Refuted,
    Open(Inferred),
    /// It met a limit, such as that on the size of integers.
    Inconclusive,
}

impl Excerpt {
    /// Posts the `constraints`, and copies the `others` too. Every variable has its present domain, and needs a value.
    pub(crate) fn new(flat: &Flat<'_>, constraints: &[BoolExpr], others: &[IntExpr]) -> Self {
        let mut excerpt = Self { model: Model::new(), copies: Images::default() };
        let roots = constraints.iter().map(|&constraint| constraint.into()).chain(others.iter().copied());
        for part in graph::parts(flat.model, roots, |_| false) {
            let model = &mut excerpt.model;
            let copy = match flat.model.node(part) {
                Node::Var(var) if flat.name(*var).is_none() => model.placeholder(),
                Node::Var(var) => {
                    let domain = flat.domain(*var);
                    match domain.value() {
                        Some(value) => model.constant(value),
                        None => model.int_var(domain),
                    }
                }
                node => graph::rebuild(model, node, |operand| excerpt.copies[&operand]),
            };
            excerpt.copies.insert(part, copy);
        }
        constraints.iter().for_each(|&constraint| excerpt.assume(constraint));
        excerpt
    }

    pub(crate) fn copy(&self, expr: IntExpr) -> Option<IntExpr> {
        self.copies.get(&expr).copied()
    }

    fn assume(&mut self, truth: BoolExpr) {
        let truth = graph::truth(&mut self.model, self.copies[&truth.into()]);
        self.model.post(truth);
    }
}

pub(crate) fn propagate(model: &mut Model, budget: &Budget) -> Result<Trial, Stop> {
    match Solver::new(model).budget(budget.clone()).propagate() {
        Ok(Propagation::Consistent(inferred)) => Ok(Trial::Open(inferred)),
        Ok(Propagation::Unsatisfiable(_)) => Ok(Trial::Refuted),
        Err(_) => budget.check().map(|()| Trial::Inconclusive),
    }
}
