//! Answers to "why?": conflicts, redundant constraints and solve paths.
//!
//! Each is found by asking which subsets of the model's [`Clue`]s have a solution. Declared domains hold in every
//! subset. A subset may lack the bounds that make the whole model decidable, so every answer can say what it left open.

mod clue;
mod conflict;
mod exclusions;
mod oracle;
mod redundant;
mod rotation;
mod smallest_subset;
mod steps;
mod subsets;

use fdm_solver::{Solution, Stop};
use fdm_syntax::Diagnostic;

pub use self::clue::{Clue, Description};
pub use self::conflict::Conflict;
pub(crate) use self::exclusions::Exclusion;
pub use self::redundant::Redundancy;
pub use self::steps::{Narrowing, Path, PathEnd, Step};
use self::subsets::{Answer, Subsets};
use crate::{Found, Problem};

/// The answer to a question, which presumes that the model has a solution.
#[non_exhaustive]
pub struct Explained<T> {
    /// What was found out.
    pub finding: Finding<T>,
    /// Warnings from unfolding the whole model, and the error behind a stop that is the model's fault.
    pub diagnostics: Vec<Diagnostic>,
}

/// What a question came to.
pub enum Finding<T> {
    /// There is a solution, and this is the answer.
    Satisfiable(T),
    /// There is no solution, for this reason.
    Conflict(Conflict),
    /// Work ended before it was known whether there is a solution.
    Stopped(Stop),
}

impl Problem {
    /// A solution in which the instance's [facts](fdm_lower::Instance::facts) hold, or else a minimal conflict.
    pub fn explain(&self) -> Explained<Solution> {
        self.if_satisfiable(|_, solution| solution)
    }

    /// A solution that [`Problem::explain`] gave, ready to be shown.
    pub fn found<'a>(&'a self, solution: &'a Solution) -> Found<'a> {
        Found { solution, is_progress: false, instance: &self.instance, model: &self.model }
    }

    fn if_satisfiable<T>(&self, answer: impl FnOnce(&mut Subsets<'_>, Solution) -> T) -> Explained<T> {
        let mut subsets = Subsets::of(self);
        let facts: Vec<usize> = self.instance.facts().iter().map(|&fact| subsets.add(fact)).collect();
        let whole = subsets.decide_whole();
        let stop = match &whole {
            Err(stop) | Ok(Answer::Undecidable(stop)) => Some(stop.clone()),
            Ok(_) => None,
        };
        let diagnostics = self.diagnostics_after(stop.as_ref());
        let finding = match (whole, stop) {
            (_, Some(stop)) => Finding::Stopped(stop),
            (Ok(Answer::Possible(solution)), _) => Finding::Satisfiable(answer(&mut subsets, solution)),
            _ => Finding::Conflict(conflict::find(&mut subsets, &facts)),
        };
        // What unfolding says of a mere subset is not about the user's model.
        self.instance.take_diagnostics();
        Explained { finding, diagnostics }
    }
}
