//! Domains that hold only the values that occur in solutions.

use fdm_lower::{Nested, Unknown};
use fdm_solver::{Domain, Propagation, Stop, Supports, Var};

use crate::{Domains, Finding, Inference, Problem};

/// How far search got in proving each value.
pub(crate) struct Proof {
    /// Absent if it was stopped before it began.
    supports: Option<Supports>,
    stop: Option<Stop>,
}

impl Proof {
    /// The values that search has not ruled out.
    pub(crate) fn possible(&self, var: Var) -> Option<Domain> {
        self.supports.as_ref().map(|supports| supports.proved(var).union(supports.unproved(var)))
    }
}

impl Problem {
    /// Propagates, and then searches for a solution with each value. If that is stopped, the domains tell
    /// [why](Domains::stop) and which values are [unproved](Domains::unproved).
    ///
    /// What it proves is added to the problem as constraints, which change no solution.
    pub fn exact_domains(&mut self) -> Inference {
        self.require_defined_goals();
        // This comes first so that there is an answer even if the search uses up the budget.
        let mut inference = self.domains();
        let Finding::Domains(domains) = &mut inference.finding else { return inference };

        let proof = match self.ask(|solver, _| solver.supports()) {
            Ok(Some(supports)) => Proof { stop: supports.stop.clone(), supports: Some(supports) },
            Ok(None) => return Inference { finding: Finding::Unsatisfiable, ..inference },
            Err(stop) => Proof { supports: None, stop: Some(stop) },
        };
        inference.diagnostics.extend(self.diagnostics_after(proof.stop.as_ref()));
        // Less is pending under the narrower domains.
        if proof.stop.is_none()
            && self.narrow_to(&proof, domains)
            && let Ok(Propagation::Consistent(inferred)) = self.ask(|solver, _| solver.propagate())
        {
            domains.inferred = inferred;
        }
        domains.proof = Some(proof);
        inference
    }

    /// A solution has a value for each goal.
    pub(crate) fn require_defined_goals(&mut self) {
        for goal in self.instance.goals().iter().filter(|goal| self.model.is_partial(goal.expr)).collect::<Vec<_>>() {
            let defined = self.model.defined(goal.expr);
            self.model.post(defined);
        }
    }

    /// Returns whether any domain is narrower than before.
    fn narrow_to(&mut self, proof: &Proof, before: &Domains) -> bool {
        let vars = self.model.unknowns().filter_map(|var| Some((var, proof.possible(var)?)));
        let narrower: Vec<_> = vars.filter(|(var, possible)| *possible != before.of_var(self, *var)).collect();
        for (var, possible) in &narrower {
            let member = self.model.member(self.model.var_expr(*var), possible.clone());
            self.model.post(member);
        }
        !narrower.is_empty()
    }
}

impl Domains {
    /// Whether each value is known to occur in a solution.
    pub fn is_exact(&self) -> bool {
        self.proof.as_ref().is_some_and(|proof| proof.stop.is_none())
    }

    /// Why the search for exact domains ended early, if it did.
    pub fn stop(&self) -> Option<&Stop> {
        self.proof.as_ref()?.stop.as_ref()
    }

    /// For each of an unknown's cells, the values of its domain that have not been seen in a solution.
    pub fn unproved(&self, problem: &Problem, unknown: &Unknown) -> Nested<Domain> {
        unknown.cells.map(|&var| self.unproved_of_var(problem, var))
    }

    /// The name of each cell that has unproved values, and those values as text.
    pub fn unproved_cells(&self, problem: &Problem) -> Vec<(String, String)> {
        let describe = |var| {
            let values = Some(self.unproved_of_var(problem, var)).filter(|values| !values.is_empty())?;
            let cell = problem.instance.variable(var)?;
            Some((cell.name, problem.instance.domain_text(cell.kind, &values)))
        };
        problem.model.unknowns().filter_map(describe).collect()
    }

    fn unproved_of_var(&self, problem: &Problem, var: Var) -> Domain {
        let propagated = self.of_var(problem, var);
        match self.proof.as_ref().and_then(|proof| proof.supports.as_ref()) {
            Some(supports) => supports.unproved(var).intersection(&propagated),
            None => propagated,
        }
    }
}
