//! What is known of each unknown without listing solutions.

use fdm_lower::{Halt, Instance, Nested, Unknown};
use fdm_solver::{Domain, Inferred, Propagation, Stop, Var};
use fdm_syntax::{Diagnostic, FileId};

use crate::Problem;
use crate::domain_listing::DomainListing;
use crate::exact::Proof;

/// The answer to a question about domains.
#[non_exhaustive]
pub struct Inference {
    /// What was found.
    pub finding: Finding,
    /// Warnings, such as where propagation failed, and the error behind a [`Stop`].
    pub diagnostics: Vec<Diagnostic>,
}

/// What propagation found.
pub enum Finding {
    /// No contradiction, which does not prove that there is a solution.
    Domains(Domains),
    /// There is no solution.
    Unsatisfiable,
    /// Nothing yet.
    Stopped(Stop),
}

/// Sets that hold every value that occurs in a solution. Each method takes the problem that they came from.
pub struct Domains {
    pub(crate) inferred: Inferred,
    /// What search has added to propagation, if it was asked to.
    pub(crate) proof: Option<Proof>,
}

impl Problem {
    /// Propagates, without search.
    pub fn domains(&mut self) -> Inference {
        let result = self.ask(|solver, _| solver.propagate());
        let mut diagnostics = self.diagnostics_after(result.as_ref().err());
        let finding = match result {
            Ok(Propagation::Consistent(inferred)) => Finding::Domains(Domains { inferred, proof: None }),
            Ok(Propagation::Unsatisfiable(failed)) => {
                diagnostics.extend(failed.and_then(|failed| self.failure_at(failed)));
                Finding::Unsatisfiable
            }
            Err(stop) => Finding::Stopped(stop),
        };
        Inference { finding, diagnostics }
    }
}

impl Domains {
    /// What propagation alone found, with the constraints and calls that it left.
    pub fn inferred(&self) -> &Inferred {
        &self.inferred
    }

    pub(crate) fn of_var(&self, problem: &Problem, var: Var) -> Domain {
        self.inferred.domain(&problem.model, problem.model.var_expr(var))
    }

    /// The domain of each of an unknown's cells.
    pub fn of(&self, problem: &Problem, unknown: &Unknown) -> Nested<Domain> {
        unknown.cells.map(|&var| match self.proof.as_ref().and_then(|proof| proof.possible(var)) {
            Some(possible) => possible.intersection(&self.of_var(problem, var)),
            None => self.of_var(problem, var),
        })
    }

    /// The lines of the `show` statements in one text. What has no one value yet prints as its domain.
    pub fn show(&self, problem: &mut Problem, file: FileId) -> Result<String, Halt> {
        problem.instance.show_inferred(&mut problem.model, &self.inferred, file)
    }
}

/// Appends the domains of an unknown's cells, for people.
pub fn write_domains(text: &mut String, instance: &Instance, unknown: &Unknown, domains: &Nested<Domain>) {
    DomainListing { instance, unknown, domains: &domains.leaves() }.write(text);
}
