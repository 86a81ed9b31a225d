use std::ops::ControlFlow;
use std::time::Instant;

use crate::flatten::Flattener;
use crate::root::{self, Dead, Effort};
use crate::search::{Calls, Driver, Host, Plan};
use crate::{Budget, Event, Inferred, Model, Propagation, Report, Search, Solution, Statistics, Status, Stop, Unfolder};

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

    fn host(&mut self) -> Host<'_, 'a> {
        let Solver { model, budget, unfolder, depth_limit } = self;
        Host { model, budget, unfolder: unfolder.as_deref_mut(), depth_limit: *depth_limit, branchers: Vec::new() }
    }

    /// Narrows the domains without search. This spends more effort than the propagation that starts a search.
    pub fn propagate(&mut self) -> Result<Propagation, Stop> {
        let mut host = self.host();
        let mut calls = Calls::new(host.model, flatten(&host)?);
        match root::propagate(&mut calls, &mut host, Effort::Thorough).and_then(|_| Inferred::new(&calls, &mut host)) {
            Ok(inferred) => Ok(Propagation::Consistent(inferred)),
            Err(Dead::Failed(culprit)) => Ok(Propagation::Unsatisfiable(culprit)),
            Err(Dead::Stopped(stop)) => Err(stop),
        }
    }

    /// Searches, and tells `listener` of each solution. The listener can end the search.
    pub fn solve(&mut self, mut search: Search<'_>, mut listener: impl FnMut(&Model, Event<'_>) -> ControlFlow<()>) -> Report {
        let (start, mut host) = (Instant::now(), self.host());
        let presolved = flatten(&host).map_err(Dead::Stopped).and_then(|mut flattener| {
            let mut branchers = Vec::new();
            let mut plan = Plan::new(host.model, &mut flattener, &mut search, &mut branchers);
            let mut calls = Calls::new(host.model, flattener);
            let propagations = root::propagate(&mut calls, &mut host, Effort::Quick)?;
            plan.settle(&calls.flattener);
            Ok((calls, plan, branchers, propagations))
        });
        let presolve_time = start.elapsed();
        let mut report = match presolved {
            Ok((calls, plan, branchers, propagations)) => {
                let Host { model, budget, unfolder, depth_limit, .. } = host;
                let branchers = branchers.into_iter().map(|brancher| brancher as _).collect();
                let mut host = Host { model, budget, unfolder, depth_limit, branchers };
                let mut report = Driver::new(&mut host, &calls, &plan, &search, &mut listener).run();
                let (statistics, flat) = (&mut report.statistics, &calls.flattener.flat);
                statistics.propagations += propagations;
                statistics.variables = flat.domains.iter().filter(|domain| domain.value().is_none()).count() as u64;
                statistics.constraints = flat.constraints.len() as u64;
                report
            }
            Err(dead) => {
                let stop = if let Dead::Stopped(stop) = dead { Some(stop) } else { None };
                let status = if stop.is_some() { Status::Unknown } else { Status::Unsatisfiable };
                Report { status, solutions: 0, complete: stop.is_none(), stop, statistics: Statistics::default() }
            }
        };
        report.statistics.presolve_time = presolve_time;
        report.statistics.search_time = start.elapsed() - presolve_time;
        report
    }

    /// The solutions that `search` asks for.
    pub fn solutions(&mut self, search: Search<'_>) -> Result<Vec<Solution>, Stop> {
        let mut solutions = Vec::new();
        let report = self.solve(search, |_, event| {
            if let Event::Solution(solution) = event {
                solutions.push(solution.clone());
            }
            ControlFlow::Continue(())
        });
        report.stop.map_or(Ok(solutions), Err)
    }
}

fn flatten(host: &Host<'_, '_>) -> Result<Flattener, Stop> {
    let mut flattener = Flattener::new(host.model);
    flattener.add_body(host.model, &host.model.top, host.budget)?;
    Ok(flattener)
}
