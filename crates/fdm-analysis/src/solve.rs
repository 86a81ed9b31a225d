//! Search.

use std::ops::ControlFlow;
use std::sync::Arc;

use fdm_lower::{Halt, Instance};
use fdm_solver::{Event, Model, Progress, Report, Search, Solution, Stop};
use fdm_syntax::Diagnostic;

use crate::{Problem, Shard, listing};

/// Which solutions are wanted, and how to look for them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// How many at most; `None` is all. The default is one.
    pub limit: Option<u64>,
    /// Leaves out those that are not optimal.
    pub only_optimal: bool,
    /// Counts them without reporting them.
    pub count_only: bool,
    /// Lets the solver choose the strategy, whatever the model says.
    pub free: bool,
    /// Varies the choices of free search.
    pub seed: u64,
    /// The most threads to use.
    pub threads: usize,
    /// Searches only this part, as if it were the whole.
    pub shard: Option<Shard>,
}

impl Default for Question {
    fn default() -> Self {
        Self { limit: Some(1), only_optimal: false, count_only: false, free: false, seed: 0, threads: 1, shard: None }
    }
}

impl Question {
    fn refine<'a>(&self, search: Search<'a>) -> Search<'a> {
        let mut search = match self.limit {
            Some(limit) => search.at_most(limit),
            None => search.all(),
        };
        if self.only_optimal {
            search = search.only_optimal();
        }
        if self.count_only {
            search = search.count_only();
        }
        if self.free {
            search = search.free();
        }
        if let Some(shard) = self.shard {
            search = search.shard(shard.number() - 1, shard.count());
        }
        search.seed(self.seed).threads(self.threads)
    }
}

/// A solution, as the search finds it.
#[non_exhaustive]
pub struct Found<'a> {
    /// The values.
    pub solution: &'a Solution,
    /// Whether this is only a step on the way to the optimum.
    pub is_progress: bool,
    /// Gives the values their names and types.
    pub instance: &'a Arc<Instance>,
    pub(crate) model: &'a Model,
}

impl Found<'_> {
    /// Appends the lines that the model's `show` statements print, or else a listing of the unknowns.
    /// A `compact` listing puts a few single unknowns on one line.
    pub fn write_text(&self, text: &mut String, compact: bool) -> Result<(), Box<Diagnostic>> {
        if self.instance.has_show() {
            match self.instance.show(self.model, self.solution) {
                Ok(shown) => {
                    text.push_str(&shown);
                    return Ok(());
                }
                Err(Halt::Error(error)) => return Err(error),
                // The listing takes no time, and the solution must not be lost.
                Err(Halt::Stopped(_)) => {}
            }
        }
        self.write_listing(text, compact);
        Ok(())
    }

    /// Appends a listing of the unknowns, whatever the model would show.
    pub fn write_listing(&self, text: &mut String, compact: bool) {
        listing::solution(text, self.instance, self.solution, compact);
    }

    /// Gives that listing later, on any thread.
    pub fn deferred_listing(&self, compact: bool) -> impl FnOnce() -> String + Send + 'static {
        let (instance, solution) = (Arc::clone(self.instance), self.solution.clone());
        move || {
            let mut text = String::new();
            listing::solution(&mut text, &instance, &solution, compact);
            text
        }
    }

    /// The unknowns and cells that have another value in `other`, each as `x (3 or 4)` with that value first.
    pub fn differences(&self, other: &Solution) -> Vec<String> {
        let vars = self.instance.unknowns().iter().flat_map(|unknown| unknown.cells.leaves());
        let differing = vars.filter(|&&var| self.solution.get(var) != other.get(var));
        let describe = |&var| {
            let cell = self.instance.variable(var)?;
            let [there, here] =
                [other, self.solution].map(|solution| self.instance.scalar(cell.kind, solution.get(var)));
            Some(format!("{} ({there} or {here})", cell.name))
        };
        differing.filter_map(describe).collect()
    }
}

/// How a search ended.
#[non_exhaustive]
pub struct Outcome {
    /// What is known, and the work that it took.
    pub report: Report,
    /// Warnings from the search, and the error behind a [`Stop`] that is the model's fault.
    pub diagnostics: Vec<Diagnostic>,
}

/// A goal, for a message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GoalName {
    /// Whether more is better.
    pub maximize: bool,
    /// The expression as it is written, or a stand-in if that is long.
    pub text: String,
}

impl Problem {
    /// Searches, and tells `listener` of each solution as it is found. The listener may end the search.
    pub fn solve(&mut self, question: &Question, listener: impl FnMut(Found<'_>) -> ControlFlow<()>) -> Outcome {
        self.solve_watched(question, listener, |_| {})
    }

    /// Like [`solve`](Self::solve), and tells `watcher` a few times a second how far the search has come.
    pub fn solve_watched(
        &mut self,
        question: &Question,
        mut listener: impl FnMut(Found<'_>) -> ControlFlow<()>,
        mut watcher: impl FnMut(&Progress),
    ) -> Outcome {
        let report = self.ask(|solver, instance| {
            solver.solve(question.refine(instance.search()), |model, event| match event {
                Event::Solution(solution) => listener(Found { solution, is_progress: false, instance, model }),
                Event::Improved(solution) => listener(Found { solution, is_progress: true, instance, model }),
                Event::Progress(progress) => {
                    watcher(progress);
                    ControlFlow::Continue(())
                }
                _ => ControlFlow::Continue(()),
            })
        });
        Outcome { diagnostics: self.diagnostics_after(report.stop.as_ref()), report }
    }

    /// The goals, in the order of [`Solution::objective`].
    pub fn goals(&self) -> Vec<GoalName> {
        const LONGEST: usize = 40;
        let goals = self.instance.goals();
        let name = |(position, goal): (usize, &fdm_lower::Goal)| {
            let written = self.sources.slice(goal.span);
            let keyword = if goal.maximize { "maximize" } else { "minimize" };
            let expression =
                written.strip_prefix(keyword).filter(|rest| rest.starts_with([' ', '\t', '\r', '\n', '(']));
            let text = match expression.unwrap_or(written).trim() {
                text if text.len() <= LONGEST && !text.contains(char::is_control) => text.to_owned(),
                _ if goals.len() == 1 => "objective".to_owned(),
                _ => format!("objective {}", position + 1),
            };
            GoalName { maximize: goal.maximize, text }
        };
        goals.iter().enumerate().map(name).collect()
    }
}

/// Whether a stop is a fault of the model, which more time, memory or depth would not mend.
pub fn is_fault(stop: &Stop) -> bool {
    !matches!(stop, Stop::Deadline | Stop::Cancelled | Stop::Memory | Stop::DepthLimit(_))
}
