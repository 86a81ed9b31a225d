use std::ops::ControlFlow;

use crate::{Budget, Event, Model, Propagation, Report, Search, Solution, Statistics, Status, Stop, Unfolder};

/// Answers questions about a model.
pub struct Solver<'a> {
    model: &'a mut Model,
    budget: Budget,
    unfolder: Option<&'a mut dyn Unfolder>,
    depth_limit: usize,
}

impl<'a> Solver<'a> {
    /// The default for [`Solver::depth_limit`].
    pub const DEPTH_LIMIT: usize = 100_000;

    /// A solver with no limit on time.
    pub fn new(model: &'a mut Model) -> Self {
        Solver { model, budget: Budget::default(), unfolder: None, depth_limit: Solver::DEPTH_LIMIT }
    }

    /// Sets when to give up.
    pub fn budget(self, budget: Budget) -> Self {
        Solver { budget, ..self }
    }

    /// Sets what supplies the bodies of the model's calls.
    pub fn unfolder(self, unfolder: &'a mut dyn Unfolder) -> Self {
        Solver { unfolder: Some(unfolder), ..self }
    }

    /// Sets how deep calls may nest.
    pub fn depth_limit(self, depth_limit: usize) -> Self {
        Solver { depth_limit, ..self }
    }

    /// Narrows the domains without search.
    pub fn propagate(&mut self) -> Result<Propagation, Stop> {
        Err(Stop::Aborted)
    }

    /// Searches, and tells `listener` of each solution.
    pub fn solve(&mut self, _search: Search<'_>, _listener: impl FnMut(&Model, Event<'_>) -> ControlFlow<()>) -> Report {
        let (statistics, stop) = (Statistics::default(), Some(Stop::Aborted));
        Report { status: Status::Unknown, solutions: 0, complete: false, stop, statistics }
    }

    /// The solutions that `search` asks for.
    pub fn solutions(&mut self, _search: Search<'_>) -> Result<Vec<Solution>, Stop> {
        Err(Stop::Aborted)
    }
}
