//! How many solutions there are, or what the best one is worth.

use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use fdm_solver::{Report, Solution, Status, Stop};

use super::{Candidates, Inquiry, Solved};
use crate::editor::Analysis;
use crate::editor::wording::abridged;
use crate::{Finding, Outcome, Problem, Question};

/// Counting ends just past this.
const MOST_COUNTED: u64 = 1_000;
/// The values that are kept, over all solutions. More solutions are found again if they are asked for.
const MOST_KEPT_VALUES: usize = 200_000;
const LONGEST_CAUSE: usize = 100;
/// For the solution of another search.
const LEAST_TIME_TO_CHECK: Duration = Duration::from_secs(10);

/// The outcome of a search for the solutions.
pub struct SolutionCount {
    summary: String,
    status: Status,
    /// Whether a longer search could tell no more.
    is_settled: bool,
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
    pub fn solution_count(&self, analysis: Option<&Analysis>) -> Option<SolutionCount> {
        let undecided =
            |cause: &str| Some(SolutionCount::without_solutions(Status::Unknown, format!("undecided: {cause}")));
        let Some(analysis) = analysis.filter(|analysis| analysis.is_flattened) else {
            let is_too_large = analysis.is_some_and(|it| matches!(it.finding, Finding::Stopped(Stop::Memory)));
            return undecided(if is_too_large { "out of memory" } else { "the analysis did not finish" });
        };
        if matches!(analysis.finding, Finding::Unsatisfiable) {
            return Some(SolutionCount::without_solutions(Status::Unsatisfiable, "no solution".to_owned()));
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
        Some(SolutionCount {
            summary,
            status: report.status,
            is_settled: report.complete || report.status == Status::Optimal,
            listing,
        })
    }

    /// A count from another search, if that is about this very model and tells more than `own`.
    pub fn adopt(&self, solved: &Solved, own: &SolutionCount) -> Option<SolutionCount> {
        if own.is_settled {
            return None;
        }
        let mut problem = self.problem_within(&self.lifetime).filter(|problem| solved.is_about(problem))?;
        problem.budget = self.lifetime.clone().until(Instant::now() + self.time.max(LEAST_TIME_TO_CHECK));
        let known = own.listing().map(|listing| listing.solutions.clone()).unwrap_or_default();
        let found = solved.solution(&mut problem);
        let is_better = |found: &Solution| {
            let Some(best) = known.first() else { return true };
            let mut goals = problem.instance.goals().iter().zip(found.objective().iter().zip(best.objective()));
            goals.find(|(_, (new, old))| new != old).is_some_and(|(goal, (new, old))| (new > old) == goal.maximize)
        };
        let is_settled = solved.complete || solved.status == Status::Optimal;
        if !is_settled && !found.as_ref().is_some_and(is_better) {
            return None;
        }
        let has_goals = !problem.instance.goals().is_empty();
        let summary = verdict(solved.status, solved.solutions, solved.complete, found.as_ref(), "Solve ended there");
        let solutions = if found.is_some() && (has_goals || known.is_empty()) { Vec::from_iter(found) } else { known };
        let is_complete = solved.complete && solved.solutions == solutions.len() as u64;
        let listing = (!solutions.is_empty()).then(|| Mutex::new(Listing { problem, solutions, is_complete }));
        Some(SolutionCount { summary, status: solved.status, is_settled, listing })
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
    // A count that reached its limit says only that, even if the search happened to end there.
    verdict(*status, *solutions, *complete && *solutions <= MOST_COUNTED, first, &cause)
}

/// `cause` tells why a search went no further.
fn verdict(status: Status, solutions: u64, complete: bool, first: Option<&Solution>, cause: &str) -> String {
    match (status, first.and_then(objective), solutions) {
        (Status::Unsatisfiable, ..) => "no solution".to_owned(),
        (Status::Optimal, Some(best), _) => format!("optimum {best}"),
        (_, Some(best), _) => format!("undecided, best found {best}: {cause}"),
        (_, _, count) if count > MOST_COUNTED && !complete => format!("more than {} solutions", grouped(MOST_COUNTED)),
        (_, _, 0) => format!("undecided: {cause}"),
        (_, _, 1) if complete => "unique solution".to_owned(),
        (_, _, 1) => format!("undecided, at least 1 solution: {cause}"),
        (_, _, count) if complete => format!("{} solutions", grouped(count)),
        (_, _, count) => format!("undecided, at least {} solutions: {cause}", grouped(count)),
    }
}

/// The values of the goals, if there are any.
pub(super) fn objective(solution: &Solution) -> Option<String> {
    let values: Vec<String> = solution.objective().iter().map(|value| abridged(&value.to_string(), 40)).collect();
    (!values.is_empty()).then(|| values.join(", "))
}

fn grouped(count: u64) -> String {
    if count < 1_000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1_000), count % 1_000) }
}

impl SolutionCount {
    fn without_solutions(status: Status, summary: String) -> Self {
        Self { summary, status, is_settled: status == Status::Unsatisfiable, listing: None }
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

    /// The values that occur in solutions, if the count has seen them all.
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
