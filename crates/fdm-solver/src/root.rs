//! What propagation alone can tell.

use crate::{BoolExpr, Call, ConstraintId, Domain, IntExpr, Model};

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
    /// By expression number, for the expressions that the engine has a variable for.
    pub(crate) domains: Vec<Option<Domain>>,
    pub(crate) residual: Vec<(ConstraintId, BoolExpr)>,
    pub(crate) pending_calls: Vec<Call>,
}

impl Inferred {
    /// A set that holds every value that the expression has in any solution.
    pub fn domain(&self, model: &Model, expr: impl Into<IntExpr>) -> Domain {
        model.range(expr.into(), &|expr| self.domains.get(expr.index()).cloned().flatten())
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
