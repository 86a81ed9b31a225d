//! Searching for solutions that differ in what is printed, or for ever better ones.

mod rounds;
mod strategy;
mod unbounded;

use std::num::NonZeroU64;
use std::ops::ControlFlow;

use fdm_solver::{
    Budget, Event, Int, IntExpr, Model, Phase, Restarts, Search, Selection, Solution, Solver, Status, Stop,
};
use fdm_syntax::Diagnostic;
use rustc_hash::FxHashSet;

pub(crate) use self::rounds::Hook;
pub(crate) use self::strategy::{Item, Strategy, ValueChoice, VariableChoice};
use crate::codes;
use crate::outcome::{Ending, Outcome};
use crate::problem::Problem;
use crate::program::Goal;

/// What to search for, and how.
#[derive(Clone, Debug)]
pub struct Options {
    /// The most solutions of a problem without a goal; `None` for all.
    pub limit: Option<NonZeroU64>,
    /// Whether the search annotations are only advice.
    pub free: bool,
    /// The most threads to use.
    pub threads: usize,
    /// Varies free search and the random choices.
    pub seed: u64,
    /// When to restart, unless an annotation says.
    pub restarts: Option<Restarts>,
}

impl Default for Options {
    fn default() -> Self {
        Options { limit: Some(NonZeroU64::MIN), free: false, threads: 1, seed: 0, restarts: None }
    }
}

impl Problem {
    /// Gives `found` the text of each solution. With a goal, each is better than the one before.
    pub fn solve(mut self, options: &Options, budget: &Budget, mut found: impl FnMut(&str)) -> Outcome {
        if options.free && self.is_listing(options) {
            self.phases.clear();
        }
        let mut model = std::mem::take(&mut self.model);
        let mut run = Run::new(&self, &model, options, budget, &mut found);
        let result = if self.hooks.is_empty() {
            match run.search(&mut model, budget.clone()) {
                Err(Stop::Infinite(..)) => run.search_unbounded(model),
                result => result,
            }
        } else {
            run.search_in_rounds(&model)
        };
        let mut outcome = run.outcome;
        match result {
            Ok(ending) => outcome.ending = ending,
            Err(Stop::IntegerLimit) => {
                let message = format!("a product or power is past the limit of {} binary digits", Model::INTEGER_BITS);
                outcome.obstacle = Some(Diagnostic::unplaced(codes::FLATZINC_LIMIT, message));
            }
            Err(stop @ Stop::WrongSolution) => {
                outcome.obstacle = Some(Diagnostic::unplaced(codes::FLATZINC_FAULT, stop.to_string()));
            }
            Err(_) => {}
        }
        outcome
    }

    /// Whether several solutions are wanted, which must differ in what is printed.
    fn is_listing(&self, options: &Options) -> bool {
        self.goal.is_none() && options.limit != Some(NonZeroU64::MIN)
    }
}

/// The searches for one answer. There are several if a variable has no bounds, or the model has hooks.
struct Run<'a> {
    problem: &'a Problem,
    options: &'a Options,
    budget: &'a Budget,
    found: &'a mut dyn FnMut(&str),
    is_listing: bool,
    /// What is searched after the annotations' phases.
    last_phase: Vec<IntExpr>,
    /// The printed values of each solution so far, if the solver may find one twice.
    seen: Option<FxHashSet<Vec<Int>>>,
    /// Whether any solution proves that the objective is unbounded.
    has_ray: bool,
    /// How far variables without bounds are tried.
    reach: Option<i64>,
    text: String,
    outcome: Outcome,
}

impl<'a> Run<'a> {
    fn new(
        problem: &'a Problem,
        model: &Model,
        options: &'a Options,
        budget: &'a Budget,
        found: &'a mut dyn FnMut(&str),
    ) -> Self {
        let is_listing = problem.is_listing(options);
        let objective = problem.goal.map(|goal| goal.objective);
        let last_phase: Vec<IntExpr> = match is_listing {
            true => problem.layout.variables().map(|var| model.var_expr(var)).collect(),
            false => problem.decisions.iter().copied().filter(|&expr| Some(expr) != objective).collect(),
        };
        // The solver tells solutions apart by every item of a phase, printed or not.
        let may_repeat = is_listing && {
            let printed: FxHashSet<_> = last_phase.iter().collect();
            let mut items = problem.phases.iter().flat_map(|phase| &phase.0);
            !problem.unbounded.is_empty()
                || !problem.hooks.is_empty()
                || items.any(|item| !printed.contains(&item.expr))
        };
        let seen = may_repeat.then(FxHashSet::default);
        let text = String::new();
        let outcome = Outcome::default();
        Run {
            problem,
            options,
            budget,
            found,
            is_listing,
            last_phase,
            seen,
            has_ray: false,
            reach: None,
            text,
            outcome,
        }
    }

    fn plan(&self) -> Search<'a> {
        let Options { threads, seed, free, .. } = *self.options;
        let phases = self.problem.phases.iter().map(|(items, strategy)| strategy.phase(items));
        let last_phase = Phase::over(self.last_phase.iter().copied()).select(Selection::Free);
        let search = phases.chain([last_phase]).fold(Search::default(), Search::then);
        let search = match self.problem.restarts.or(self.options.restarts) {
            _ if free => search.free(),
            Some(restarts) => search.restarts(restarts),
            None => search,
        };
        let search = search.only_listed().threads(threads).seed(seed);
        let search = self.reach.into_iter().fold(search, Search::reach);
        match self.problem.goal {
            Some(Goal { objective, is_maximum: true }) => search.maximize(objective),
            Some(Goal { objective, is_maximum: false }) => search.minimize(objective),
            None if self.is_listing => search.all(),
            None => search,
        }
    }

    fn search(&mut self, model: &mut Model, budget: Budget) -> Result<Ending, Stop> {
        let mut solver = Solver::new(model).budget(budget);
        let report = solver.solve(self.plan(), |_, event| {
            if let Event::Solution(solution) | Event::Improved(solution) = event {
                self.take(solution);
            }
            if self.settled().is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.outcome.absorb(report.statistics);
        let is_exhausted = report.complete || report.status == Status::Optimal;
        match (self.settled(), report.stop) {
            (Some(ending), _) => Ok(ending),
            _ if is_exhausted => Ok(Ending::Exhausted),
            (None, stop) => stop.map_or(Ok(Ending::Early), Err),
        }
    }

    /// The ending, if the solutions so far are enough.
    fn settled(&self) -> Option<Ending> {
        let count = self.outcome.solutions;
        match self.problem.goal {
            Some(_) => (self.has_ray && count > 0).then_some(Ending::Unbounded),
            None => self.options.limit.is_some_and(|limit| count >= limit.get()).then_some(Ending::Early),
        }
    }

    /// Passes a solution on, unless it is no news.
    fn take(&mut self, solution: &Solution) {
        if let (Some(goal), [value]) = (self.problem.goal, solution.objective()) {
            if self.outcome.objective.as_ref().is_some_and(|best| !goal.improvement().holds(value, best)) {
                return;
            }
            self.outcome.objective = Some(value.clone());
        }
        let layout = &self.problem.layout;
        let printed = || layout.variables().map(|var| solution.get(var).clone()).collect();
        if self.seen.as_mut().is_none_or(|seen| seen.insert(printed())) {
            layout.fill(solution, &mut self.text);
            self.outcome.solutions += 1;
            (self.found)(&self.text);
        }
    }
}
