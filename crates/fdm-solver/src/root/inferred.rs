//! What propagation alone can tell.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::sums::SumLimits;
use super::{RootFailure, residual::residual};
use crate::caller::Caller;
use crate::calls::Calls;
use crate::{BoolExpr, Call, ConstraintId, Domain, IntExpr, Model, Node};

/// The result of propagation without search.
#[derive(Clone, Debug)]
pub enum Propagation {
    /// No contradiction was found, which does not prove that there is a solution.
    Consistent(Inferred),
    /// There is no solution. This is the constraint that failed, if one can be named.
    Unsatisfiable(Option<ConstraintId>),
}

/// Domains after propagation, and what is still pending.
#[derive(Clone, Debug)]
pub struct Inferred {
    /// For the expressions that the engine has a variable or a literal for.
    domains: FxHashMap<IntExpr, Domain>,
    residual: Vec<(ConstraintId, BoolExpr)>,
    pending_calls: Vec<Call>,
    constraints: Box<[BoolExpr]>,
    /// What those say of each sum, of which the engine has only the terms. Few ask, so it is built on demand.
    sums: OnceLock<Box<SumLimits>>,
}

impl Inferred {
    pub(crate) fn new(calls: &Calls, caller: &mut Caller<'_, '_>) -> Result<Inferred, RootFailure> {
        let domains: FxHashMap<IntExpr, Domain> = calls.flattener.domains().collect();
        let is_var: Vec<bool> =
            (0..caller.model.node_count() as u32).map(|at| caller.model.as_var(IntExpr(at)).is_some()).collect();
        let of_variable = |expr: IntExpr| domains.get(&expr).filter(|_| is_var[expr.index()]).cloned();
        let ids: Vec<ConstraintId> = calls.constraints(caller.model).collect();
        let constraints = ids.iter().map(|id| caller.model.constraints[id.index()]).collect();
        let residual = residual(caller.model, ids, &of_variable, caller.budget)?;
        Ok(Inferred { domains, residual, pending_calls: calls.pending().collect(), constraints, sums: OnceLock::new() })
    }

    /// A set that holds every value that the expression has in any solution.
    pub fn domain(&self, model: &Model, expr: impl Into<IntExpr>) -> Domain {
        let known = |expr| self.domains.get(&expr).cloned();
        let limited = |expr| match model.node(expr) {
            Node::Sum(terms, constant) if terms.len() > 1 => {
                let limit =
                    self.sums.get_or_init(|| Box::new(SumLimits::of(model, &self.constraints))).on(terms, constant);
                limit.map(|limit| limit.intersection(&model.range(expr, &known))).or_else(|| known(expr))
            }
            _ => known(expr),
        };
        model.range(expr.into(), &limited)
    }

    /// What is left of each constraint that the domains do not already entail, in the order of posting.
    /// With the domains and the pending calls, these have exactly the model's solutions. They mention no fixed
    /// variable, and one constraint may leave several.
    pub fn residual(&self) -> &[(ConstraintId, BoolExpr)] {
        &self.residual
    }

    /// The calls whose paths are not yet decided.
    pub fn pending_calls(&self) -> &[Call] {
        &self.pending_calls
    }
}
