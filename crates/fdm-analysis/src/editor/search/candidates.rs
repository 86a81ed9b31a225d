//! The values that occur in solutions.

use fdm_solver::{Domain, Solution, Var};
use rustc_hash::FxHashMap;

use super::Inquiry;
use crate::Problem;

/// For each unknown, the values that were seen in a solution, and those that were neither seen nor ruled out.
pub struct Candidates(FxHashMap<Var, (Domain, Domain)>);

impl Inquiry<'_> {
    /// Searches for a solution with each value, as `fdmc domains --exact` does. `None` if that did not get started.
    pub fn candidates(&self) -> Option<Candidates> {
        let mut problem = self.problem()?;
        problem.require_defined_goals();
        let supports = problem.ask(|solver, _| solver.supports()).ok()??;
        let known = |var| (var, (supports.proved(var).clone(), supports.unproved(var).clone()));
        Some(Candidates(problem.model.unknowns().map(known).collect()))
    }
}

impl Candidates {
    pub(super) fn of_all(problem: &Problem, solutions: &[Solution]) -> Self {
        let seen = |var| solutions.iter().map(|solution| solution.get(var).clone()).collect();
        Self(problem.model.unknowns().map(|var| (var, (seen(var), Domain::empty()))).collect())
    }

    /// The values of a domain that are proved, and those that are undecided. `None` for a local.
    pub(in crate::editor) fn within(&self, var: Var, domain: &Domain) -> Option<(Domain, Domain)> {
        let (proved, unproved) = self.0.get(&var)?;
        Some((proved.intersection(domain), unproved.intersection(domain)))
    }
}
