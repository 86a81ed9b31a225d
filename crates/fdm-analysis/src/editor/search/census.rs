//! How many solutions there are, or what the best one is worth.

use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};

use fdm_solver::{Report, Solution, Status, Stop};

use super::{Candidates, Inquiry};
use crate::editor::Analysis;
use crate::editor::wording::abridged;
use crate::{Finding, Outcome, Problem, Question};

/// Counting ends just past this.
const MOST_COUNTED: u64 = 1_000;
/// The values that are kept, over all solutions. More solutions are found again if they are asked for.
const MOST_KEPT_VALUES: usize = 200_000;
const LONGEST_CAUSE: usize = 100;

/// The outcome of a search for the solutions.
pub struct Census {
    summary: String,
    status: Status,
    listing: Option<Mutex<Listing>>,
}

/// The first solutions, of which there is at least one.
pub(super) struct Listing {
    pub(super) problem: Problem,
    pub(super) solutions: Vec<Solution>,
    /// Whether there are no others.
    pub(super) is_complete: bool,
}

impl Inquiry<'_> {
    /// Counts the solutions, or finds the best. `None` for a text with nothing to solve, such as a library.
    pub fn census(&self, analysis: Option<&Analysis>) -> Option<Census> {
        let undecided = |cause: &str| Some(Census::without_solutions(Status::Unknown, format!("undecided: {cause}")));
        let Some(analysis) = analysis.filter(|analysis| analysis.is_flattened) else {
            return undecided("the analysis did not finish");
        };
        if matches!(analysis.finding, Finding::Unsatisfiable) {
            return Some(Census::without_solutions(Status::Unsatisfiable, "no solution".to_owned()));
        } else if let Some(gap) = analysis.gap() {
            return undecided(gap);
        } else if analysis.problem.model.variables().is_empty() {
            return None;
        }
        // `show` and `draw` run under the budget of flattening, and are asked for long after the search.
        let mut problem = self.problem_within(&self.lifetime)?;
        problem.budget = self.budget();
        let limit = if problem.instance.goals().is_empty() { MOST_COUNTED + 1 } else { 1 };
        let most_kept = (MOST_KEPT_VALUES / problem.model.variables().len().max(1)).max(1);
        let mut solutions = Vec::new();
        let outcome = problem.solve(&Question { limit: Some(limit), ..Question::default() }, |found| {
            if !found.is_progress && solutions.len() < most_kept {
                solutions.push(found.solution.clone());
            }
            ControlFlow::Continue(())
        });
        let (summary, report) = (summary(&outcome, solutions.first()), &outcome.report);
        let is_complete = report.complete && report.solutions == solutions.len() as u64;
        let listing = (!solutions.is_empty()).then(|| Mutex::new(Listing { problem, solutions, is_complete }));
        Some(Census { summary, status: report.status, listing })
    }
}

fn summary(Outcome { report, diagnostics }: &Outcome, first: Option<&Solution>) -> String {
    let Report { status, solutions, complete, stop, .. } = report;
    let cause = match (diagnostics.iter().find(|diagnostic| diagnostic.is_error()), stop) {
        (Some(error), _) => abridged(&error.message, LONGEST_CAUSE),
        (None, Some(Stop::Memory)) => "out of memory".to_owned(),
        (None, None | Some(Stop::Deadline)) => "out of time".to_owned(),
        (None, Some(stop)) => stop.to_string(),
    };
    match (status, first.and_then(objective), *solutions) {
        (Status::Unsatisfiable, ..) => "no solution".to_owned(),
        (Status::Optimal, Some(best), _) => format!("optimum {best}"),
        (_, Some(best), _) => format!("undecided, best found {best}: {cause}"),
        (_, _, count) if count > MOST_COUNTED => format!("more than {} solutions", grouped(MOST_COUNTED)),
        (_, _, 0) => format!("undecided: {cause}"),
        (_, _, 1) if *complete => "unique solution".to_owned(),
        (_, _, 1) => format!("undecided, at least 1 solution: {cause}"),
        (_, _, count) if *complete => format!("{} solutions", grouped(count)),
        (_, _, count) => format!("undecided, at least {} solutions: {cause}", grouped(count)),
    }
}

/// The values of the goals, if there are any.
pub(super) fn objective(solution: &Solution) -> Option<String> {
    let values: Vec<String> = solution.objective().iter().map(|value| abridged(&value.to_string(), 40)).collect();
    (!values.is_empty()).then(|| values.join(", "))
}

/// A count below a million.
fn grouped(count: u64) -> String {
    if count < 1_000 { count.to_string() } else { format!("{},{:03}", count / 1_000, count % 1_000) }
}

impl Census {
    fn without_solutions(status: Status, summary: String) -> Self {
        Self { summary, status, listing: None }
    }

    /// A few words, such as "unique solution" or "optimum 34".
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// Whether it is proved that there is no solution.
    pub fn is_unsatisfiable(&self) -> bool {
        self.status == Status::Unsatisfiable
    }

    /// Whether a solution was found.
    pub fn has_solution(&self) -> bool {
        self.listing.is_some()
    }

    /// The values that occur in solutions, if the census has seen them all.
    pub fn candidates(&self, analysis: &Analysis) -> Option<Candidates> {
        if self.is_unsatisfiable() {
            return Some(Candidates::of_all(&analysis.problem, &[]));
        }
        let listing = self.listing().filter(|listing| listing.is_complete)?;
        // Under `solve only`, one solution stands for many values of the other unknowns.
        let is_projected = listing.problem.instance.program().solve.as_ref().is_some_and(|solve| solve.only);
        (!is_projected).then(|| Candidates::of_all(&listing.problem, &listing.solutions))
    }

    pub(super) fn listing(&self) -> Option<MutexGuard<'_, Listing>> {
        Some(self.listing.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
