//! MiniZinc's `on_restart`, with which a model describes its own neighbourhoods (Dekker et al., 2018).
//!
//! Each round fixes the hooks' variables, and searches until it has a new solution, has none, or runs out of time.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use fdm_solver::{Event, Int, IntExpr, Model, Propagation, Relation, Search, Solution, Solver, Status, Stop};
use rustc_hash::FxHashMap;

use super::Run;
use crate::outcome::Ending;

/// A value that the solver gives the model for each round, or in one case takes from it.
#[derive(Clone, Copy)]
pub(crate) enum Hook<T> {
    /// How the last round ended.
    Status(T),
    /// The model makes this true to end the search.
    Complete(T),
    Uniform {
        low: T,
        high: T,
        result: T,
    },
    /// The value of `x` in the last solution.
    Solution {
        x: T,
        result: T,
    },
    /// The value that `x` last had, in a solution or by propagation.
    LastValue {
        x: T,
        result: T,
    },
}

impl<T> Hook<T> {
    pub(crate) fn map<U>(&self, mut f: impl FnMut(&T) -> U) -> Hook<U> {
        match self {
            Hook::Status(result) => Hook::Status(f(result)),
            Hook::Complete(marker) => Hook::Complete(f(marker)),
            Hook::Uniform { low, high, result } => Hook::Uniform { low: f(low), high: f(high), result: f(result) },
            Hook::Solution { x, result } => Hook::Solution { x: f(x), result: f(result) },
            Hook::LastValue { x, result } => Hook::LastValue { x: f(x), result: f(result) },
        }
    }
}

/// How a round ended, with MiniZinc's numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Round {
    Start = 1,
    Unknown = 2,
    Exhausted = 3,
    Solved = 4,
}

const FIRST_TURN: Duration = Duration::from_millis(100);

#[derive(Default)]
struct Memory {
    best: FxHashMap<IntExpr, Int>,
    last: FxHashMap<IntExpr, Int>,
}

impl Run<'_> {
    pub(super) fn search_in_rounds(&mut self, model: &Model) -> Result<Ending, Stop> {
        let hooks = &self.problem.hooks;
        let is_random = hooks.iter().any(|hook| matches!(hook, Hook::Uniform { .. }));
        let mut random = fastrand::Rng::with_seed(self.options.seed);
        let mut memory = Memory::default();
        let mut status = Round::Start;
        let mut turn = FIRST_TURN;
        // What has been tried in full since the last solution.
        let mut exhausted: Vec<Vec<(IntExpr, Int)>> = Vec::new();
        self.reach = Some(i32::MAX.into());
        loop {
            let fixed = memory.values(model, hooks, status, &mut random);
            let is_stuck = !is_random && exhausted.contains(&fixed);
            if (is_stuck || exhausted.len().is_power_of_two()) && self.has_no_news(model, turn)? {
                return Ok(Ending::Exhausted);
            } else if is_stuck {
                return Ok(Ending::Early);
            }
            let mut round = model.clone();
            for (result, value) in &fixed {
                let has_value = round.compare(*result, Relation::Eq, value);
                round.post(has_value);
            }
            memory.note_propagation(&mut round, self)?;
            self.exclude_known(&mut round);
            let is_complete;
            (status, is_complete) = self.play(round, &mut memory, turn)?;
            match status {
                _ if is_complete => return Ok(Ending::Exhausted),
                Round::Exhausted => exhausted.push(if is_random { Vec::new() } else { fixed }),
                Round::Solved => exhausted.clear(),
                _ => turn += turn / 4,
            }
            if let Some(ending) = self.settled() {
                return Ok(ending);
            }
        }
    }

    /// Also tells whether the model has declared the search complete, which it is only let do if it must.
    fn play(&mut self, mut round: Model, memory: &mut Memory, turn: Duration) -> Result<(Round, bool), Stop> {
        let marker = |hook: &Hook<IntExpr>| if let Hook::Complete(marker) = hook { Some(*marker) } else { None };
        let markers = Vec::from_iter(self.problem.hooks.iter().filter_map(marker));
        if !markers.is_empty() {
            let mut unfinished = round.clone();
            for &marker in &markers {
                let is_off = unfinished.compare(marker, Relation::Eq, 0);
                unfinished.post(is_off);
            }
            let status = self.find_one(&mut unfinished, memory, turn)?;
            if status != Round::Exhausted {
                return Ok((status, false));
            }
        }
        let status = self.find_one(&mut round, memory, turn)?;
        Ok((status, status == Round::Solved && !markers.is_empty()))
    }

    fn find_one(&mut self, round: &mut Model, memory: &mut Memory, turn: Duration) -> Result<Round, Stop> {
        let mut solver = Solver::new(round).budget(self.budget.clone().until(Instant::now() + turn));
        let report = solver.solve(self.plan(), |model, event| {
            let (Event::Solution(solution) | Event::Improved(solution)) = event else {
                return ControlFlow::Continue(());
            };
            memory.note_solution(model, &self.problem.hooks, solution);
            self.take(solution);
            ControlFlow::Break(())
        });
        self.outcome.absorb(report.statistics);
        self.budget.check()?;
        match (report.status, report.stop) {
            (Status::Unsatisfiable, _) => Ok(Round::Exhausted),
            (Status::Unknown, None | Some(Stop::Deadline)) => Ok(Round::Unknown),
            (Status::Unknown, Some(stop)) => Err(stop),
            _ => Ok(Round::Solved),
        }
    }

    /// Whether a short search shows that no values of the hooks would give a new solution.
    fn has_no_news(&self, model: &Model, turn: Duration) -> Result<bool, Stop> {
        let mut whole = model.clone();
        self.exclude_known(&mut whole);
        let mut solver = Solver::new(&mut whole).budget(self.budget.clone().until(Instant::now() + turn));
        let is_refuted = solver.solutions(Search::default()).is_ok_and(|solutions| solutions.is_empty());
        self.budget.check().map(|()| is_refuted)
    }
}

impl Memory {
    /// The value of each hook's variable in the next round. One that has no value yet is left free.
    fn values(
        &self,
        model: &Model,
        hooks: &[Hook<IntExpr>],
        status: Round,
        random: &mut fastrand::Rng,
    ) -> Vec<(IntExpr, Int)> {
        let number = |expr| model.as_constant(expr)?.to_i64();
        let value = |hook: &Hook<IntExpr>| match *hook {
            Hook::Status(result) => Some((result, Int::from(status as i64))),
            Hook::Complete(_) => None,
            Hook::Uniform { low, high, result } => {
                let range = Some(number(low)?..=number(high)?).filter(|range| !range.is_empty())?;
                Some((result, random.i64(range).into()))
            }
            Hook::Solution { x, result } => Some((result, self.best.get(&x)?.clone())),
            Hook::LastValue { x, result } => Some((result, self.last.get(&x)?.clone())),
        };
        hooks.iter().filter_map(value).collect()
    }

    fn note_solution(&mut self, model: &Model, hooks: &[Hook<IntExpr>], solution: &Solution) {
        for hook in hooks {
            let (values, x) = match *hook {
                Hook::Solution { x, .. } => (&mut self.best, x),
                Hook::LastValue { x, .. } => (&mut self.last, x),
                _ => continue,
            };
            values.extend(solution.value(model, x).map(|value| (x, value)));
        }
    }

    /// Lets a counter of rounds go on where a round has no solution.
    fn note_propagation(&mut self, round: &mut Model, run: &Run<'_>) -> Result<(), Stop> {
        let source = |hook: &Hook<IntExpr>| if let Hook::LastValue { x, .. } = hook { Some(*x) } else { None };
        let sources = Vec::from_iter(run.problem.hooks.iter().filter_map(source));
        if !sources.is_empty()
            && let Propagation::Consistent(inferred) = Solver::new(round).budget(run.budget.clone()).propagate()?
        {
            self.last.extend(sources.into_iter().filter_map(|x| Some((x, inferred.domain(round, x).value()?.clone()))));
        }
        Ok(())
    }
}
