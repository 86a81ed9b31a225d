//! What a search gives back.

use std::fmt;
use std::time::Duration;

use crate::{Call, Domain, Int, IntExpr, Model, Var};

/// A value for each unknown and each goal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Solution {
    /// By variable number, for every variable outside the bodies of calls.
    pub(crate) values: Vec<Int>,
    pub(crate) objective: Vec<Int>,
}

impl Solution {
    /// The value of an unknown, or of a local outside any call. A Boolean is 0 or 1.
    pub fn get(&self, var: Var) -> &Int {
        &self.values[var.index()]
    }

    /// Gives a variable another value, to try with [`Solution::value`]. The result need not be a solution.
    pub fn set(&mut self, var: Var, value: Int) {
        self.values.resize(self.values.len().max(var.index() + 1), Int::ZERO);
        self.values[var.index()] = value;
    }

    /// The value of any expression over those variables; `None` where it is undefined or too large to compute.
    pub fn value(&self, model: &Model, expr: impl Into<IntExpr>) -> Option<Int> {
        model.evaluate(expr.into(), &|var| self.get(var).clone())
    }

    /// The value of each goal.
    pub fn objective(&self) -> &[Int] {
        &self.objective
    }
}

/// News from a running search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The next solution. If the search is stopped on the way to an optimum, this is the best one found.
    Solution(&'a Solution),
    /// A solution on the way to the optimum, better than any before it.
    Improved(&'a Solution),
    /// Comes a few times a second during a long search.
    Progress(&'a Progress),
}

/// How far a running search has come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// How many solutions have been reported or counted.
    pub solutions: u64,
    /// While the first goal is being optimised, a value that no solution is better than.
    pub bound: Option<Int>,
}

/// What is known when a search ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// There is a solution. With goals, the best one was not proved to be the best.
    Satisfiable,
    /// The first solution is proved to be the best.
    Optimal,
    /// There is no solution.
    Unsatisfiable,
    /// The search stopped before it found a solution.
    Unknown,
}

/// Why work ended before its question was settled.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The [`Budget`](crate::Budget)'s deadline passed.
    Deadline,
    /// The [`Budget`](crate::Budget) was cancelled.
    Cancelled,
    /// Only variables with infinitely many values were left; this is one of them, with its domain at that point.
    Infinite(Var, Domain),
    /// This call would have been unfolded past the depth limit.
    DepthLimit(Call),
    /// A product or power went past [`Model::set_integer_limit`].
    IntegerLimit,
    /// An [`Unfolder`](crate::Unfolder) or [`Brancher`](crate::Brancher) gave up, and knows why.
    Aborted,
    /// The [`Budget`](crate::Budget)'s memory limit was reached.
    Memory,
    /// Search came to values that break the model, and held them back. This is a bug in the solver.
    WrongSolution,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Deadline => f.write_str("the time limit was reached"),
            Stop::Cancelled => f.write_str("the search was cancelled"),
            Stop::Infinite(var, domain) => write!(f, "variable {} needs bounds: it is in {domain}", var.index()),
            Stop::DepthLimit(_) => f.write_str("a relation was unfolded to the depth limit"),
            Stop::IntegerLimit => f.write_str("an integer grew past the size limit"),
            Stop::WrongSolution => f.write_str("internal error: search came to values that break the model"),
            Stop::Memory => f.write_str("the memory limit was reached"),
            Stop::Aborted => f.write_str("a callback ended the search"),
        }
    }
}

impl std::error::Error for Stop {}

/// How a search ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// What is known.
    pub status: Status,
    /// How many solutions were reported or counted.
    pub solutions: u64,
    /// Whether no further solution exists, among those that were asked for.
    pub complete: bool,
    /// Why the search ended early, unless it was settled or its listener ended it.
    pub stop: Option<Stop>,
    /// The work that it took.
    pub statistics: Statistics,
}

/// Counts of work.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The engine instance that searched, such as `word/learning`; empty if propagation settled the question.
    pub engine: &'static str,
    /// The engine's variables, helpers included.
    pub variables: u64,
    /// The engine's constraints.
    pub constraints: u64,
    /// Branches taken.
    pub nodes: u64,
    /// Dead ends.
    pub failures: u64,
    /// Runs of a propagator, or of one variable's clauses, precedences or disequalities.
    pub propagations: u64,
    /// Nogoods learnt.
    pub nogoods: u64,
    /// Restarts.
    pub restarts: u64,
    /// The time to flatten the model and propagate at the root.
    pub presolve_time: Duration,
    /// The time after that.
    pub search_time: Duration,
}

impl Statistics {
    /// Adds the counts of another searcher's work.
    pub(crate) fn absorb(&mut self, part: &Statistics) {
        self.nodes += part.nodes;
        self.failures += part.failures;
        self.propagations += part.propagations;
        self.nogoods += part.nogoods;
        self.restarts += part.restarts;
    }
}
