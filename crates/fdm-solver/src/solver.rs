use std::ops::ControlFlow;
use std::time::Instant;

use crate::caller::Caller;
use crate::calls::Calls;
use crate::flatten::Flattener;
use crate::root::{self, Effort, RootFailure};
use crate::search::{Driver, Listener, Plan, keep_shard};
use crate::{
    BoolExpr, Budget, Event, Inferred, Model, Oracle, Propagation, Report, Search, Solution, Statistics, Status, Stop,
    Supports, Unfolder,
};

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

    fn caller(&mut self) -> Caller<'_, 'a> {
        let Solver { model, budget, unfolder, depth_limit } = self;
        Caller { model, budget, unfolder: unfolder.as_deref_mut(), depth_limit: *depth_limit, branchers: Vec::new() }
    }

    /// Narrows the domains without search. This spends more effort than the propagation that starts a search.
    pub fn propagate(&mut self) -> Result<Propagation, Stop> {
        let mut caller = self.caller();
        let mut calls = Calls::new(caller.model, flatten(&caller)?);
        match root::propagate(&mut calls, &mut caller, Effort::Thorough)
            .and_then(|_| Inferred::new(&calls, &mut caller))
        {
            Ok(inferred) => Ok(Propagation::Consistent(inferred)),
            Err(RootFailure::Failed(culprit)) => Ok(Propagation::Unsatisfiable(culprit)),
            Err(RootFailure::Stopped(stop)) => Err(stop),
        }
    }

    /// Flattens and propagates, and lets `drive` search what is left.
    fn presolve<T>(
        &mut self,
        mut search: Search<'_>,
        assumptions: &[BoolExpr],
        listener: Listener<'_>,
        drive: impl FnOnce(Driver<'_, '_, '_>) -> T,
    ) -> Result<T, RootFailure> {
        let start = Instant::now();
        let mut caller = self.caller();
        let mut branchers = Vec::new();
        let mut flattener = flatten(&caller).map_err(RootFailure::Stopped)?;
        let mut plan = Plan::new(caller.model, &mut flattener, &mut search, &mut branchers);
        plan.assumptions = assumptions.iter().map(|&assumption| flattener.truth(caller.model, assumption)).collect();
        let mut calls = Calls::new(caller.model, flattener);
        let mut propagations = root::propagate(&mut calls, &mut caller, Effort::Quick)?;
        plan.settle(&mut calls.flattener);
        if search.shard.1 > 1 {
            keep_shard(&mut calls.flattener, &plan, search.shard, caller.budget).map_err(RootFailure::Stopped)?;
            calls.flattener.flat.is_exposed.clear();
            propagations += root::propagate(&mut calls, &mut caller, Effort::Quick)?;
            plan.settle(&mut calls.flattener);
        }
        if calls.pending().next().is_none() && (search.only_optimal || !search.count_only) {
            plan.bound_cost(&mut calls.flattener);
        }
        let Caller { model, budget, unfolder, depth_limit, .. } = caller;
        let branchers = branchers.into_iter().map(|brancher| brancher as _).collect();
        let mut caller = Caller { model, budget, unfolder, depth_limit, branchers };
        let flat = &calls.flattener.flat;
        let statistics = Statistics {
            variables: flat.domains.iter().filter(|domain| domain.value().is_none()).count() as u64,
            constraints: flat.constraints.len() as u64,
            propagations,
            presolve_time: start.elapsed(),
            ..Statistics::default()
        };
        Ok(drive(Driver::new(&mut caller, &calls, &plan, &search, listener, statistics)))
    }

    /// Searches, and tells `listener` of each solution. The listener can end the search.
    pub fn solve(
        &mut self,
        search: Search<'_>,
        mut listener: impl FnMut(&Model, Event<'_>) -> ControlFlow<()>,
    ) -> Report {
        let start = Instant::now();
        let mut report = self.presolve(search, &[], &mut listener, |driver| driver.run()).unwrap_or_else(|dead| {
            let stop = if let RootFailure::Stopped(stop) = dead { Some(stop) } else { None };
            let status = if stop.is_some() { Status::Unknown } else { Status::Unsatisfiable };
            let statistics = Statistics { presolve_time: start.elapsed(), ..Statistics::default() };
            Report { status, solutions: 0, complete: stop.is_none(), stop, statistics }
        });
        report.statistics.search_time = start.elapsed() - report.statistics.presolve_time;
        report
    }

    /// The values of each unknown that occur in some solution; `None` if there is no solution. A search that has to
    /// stop leaves some values unproved. The error means that it stopped before the search began.
    pub fn supports(&mut self) -> Result<Option<Supports>, Stop> {
        match self.presolve(Search::default(), &[], &mut |_, _| ControlFlow::Continue(()), |driver| driver.supports()) {
            Err(RootFailure::Stopped(stop)) => Err(stop),
            outcome => Ok(outcome.ok().flatten()),
        }
    }

    /// Lets `ask` question an [`Oracle`] about any subsets of these assumptions. To find which constraints conflict,
    /// post `switch ==> constraint` for each, with a [`Model::local_bool`] as its switch, and assume the switches.
    /// The error means that work stopped before `ask` was called.
    pub fn assuming<T>(&mut self, assumptions: &[BoolExpr], ask: impl FnOnce(&mut Oracle<'_>) -> T) -> Result<T, Stop> {
        let mut ask = Some(ask);
        let mut ask = |oracle: &mut Oracle<'_>| ask.take().expect("the oracle is handed over once")(oracle);
        match self.presolve(Search::default(), assumptions, &mut |_, _| ControlFlow::Continue(()), |driver| {
            driver.consult(&mut ask)
        }) {
            Ok(answer) => answer,
            Err(RootFailure::Failed(_)) => Ok(ask(&mut Oracle::hopeless())),
            Err(RootFailure::Stopped(stop)) => Err(stop),
        }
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

fn flatten(caller: &Caller<'_, '_>) -> Result<Flattener, Stop> {
    let mut flattener = Flattener::new(caller.model);
    flattener.add_body(caller.model, &caller.model.top, caller.budget)?;
    Ok(flattener)
}
