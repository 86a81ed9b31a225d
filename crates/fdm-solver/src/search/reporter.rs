//! Passing solutions and progress on to the caller, on the caller's thread.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::job::{Halt, Job, Observer};
use super::verify::{is_sampled, verify};
use super::{Caller, Outcome, Searcher};
use crate::{Bound, Event, Model, Progress, Search, Solution, Statistics, Stop};

pub(crate) type Listener<'a> = &'a mut dyn FnMut(&Model, Event<'_>) -> ControlFlow<()>;

pub(super) struct Reporter<'a, 'h, 'u> {
    pub(super) caller: &'a mut Caller<'h, 'u>,
    pub(super) job: Job<'a>,
    pub(super) search: &'a Search<'a>,
    listener: Listener<'a>,
    /// The goal that is being optimised; `None` while solutions are being listed.
    pub(super) goal: Option<usize>,
    /// The last solution found.
    pub(super) solution: Solution,
    /// The best solution on the way to the first optimum.
    pub(super) incumbent: Option<Solution>,
    pub(super) is_optimum_proved: bool,
    pub(super) count: u64,
    pub(super) improvements: u64,
    pub(super) statistics: Statistics,
    last_progress: Instant,
}

impl<'a, 'h, 'u> Reporter<'a, 'h, 'u> {
    pub(super) fn new(
        caller: &'a mut Caller<'h, 'u>,
        job: Job<'a>,
        search: &'a Search<'a>,
        listener: Listener<'a>,
        statistics: Statistics,
    ) -> Self {
        let (solution, last_progress) = (Solution::default(), Instant::now());
        Reporter {
            caller,
            job,
            search,
            listener,
            goal: None,
            solution,
            incumbent: None,
            is_optimum_proved: false,
            count: 0,
            improvements: 0,
            statistics,
            last_progress,
        }
    }

    fn tell(listener: Listener<'_>, model: &Model, event: Event<'_>) -> Result<(), Halt> {
        listener(model, event).continue_value().ok_or(Halt::Dismissed)
    }

    /// Passes `self.solution` on, and counts it.
    #[inline]
    pub(super) fn list(&mut self, is_last: impl FnOnce() -> bool) -> Result<(), Halt> {
        if !self.search.count_only && is_sampled(self.count) {
            verify(self.caller.model, &self.solution)?;
        }
        let told = match self.search.count_only {
            true => Ok(()),
            false => Self::tell(self.listener, self.caller.model, Event::Solution(&self.solution)),
        };
        self.tally(1, is_last).and(told)
    }

    #[inline]
    pub(super) fn tally(&mut self, solutions: u64, is_last: impl FnOnce() -> bool) -> Result<(), Halt> {
        self.count += solutions;
        let Some(limit) = self.search.limit.filter(|&limit| self.count >= limit) else { return Ok(()) };
        let has_more_costs = !self.job.plan.costs.is_empty() && !self.search.only_optimal && !self.search.count_only;
        Err(Halt::Enough {
            is_complete: std::mem::replace(&mut self.count, limit) == limit && !has_more_costs && is_last(),
        })
    }

    /// Takes `self.solution` as the best so far.
    pub(super) fn improve(&mut self) -> Result<(), Halt> {
        verify(self.caller.model, &self.solution)?;
        self.improvements += 1;
        if self.is_optimum_proved {
            return Ok(());
        }
        let best = self.incumbent.insert(self.solution.clone());
        if self.search.count_only {
            Ok(())
        } else {
            Self::tell(self.listener, self.caller.model, Event::Improved(best))
        }
    }

    /// Reports progress, if it has been a while. `lower_bound` bounds the cost that is being optimised.
    pub(super) fn keep_informed(&mut self, lower_bound: Bound) -> Result<(), Halt> {
        const INTERVAL: Duration = Duration::from_millis(100);
        if self.last_progress.elapsed() < INTERVAL {
            return Ok(());
        }
        self.last_progress = Instant::now();
        let first = self.job.plan.costs.first().filter(|_| self.goal == Some(0) && !self.is_optimum_proved);
        let bound =
            first.and_then(|&(_, is_negated)| (if is_negated { -lower_bound } else { lower_bound }).finite().cloned());
        Self::tell(self.listener, self.caller.model, Event::Progress(&Progress { solutions: self.count, bound }))
    }

    pub(super) fn add_statistics(&mut self, part: &Statistics) {
        let total = &mut self.statistics;
        if total.engine.is_empty() || part.nodes > total.nodes {
            total.engine = part.engine;
        }
        total.absorb(part);
    }
}

impl Observer for Reporter<'_, '_, '_> {
    fn advance(&mut self, searcher: &mut dyn Searcher, conflict_limit: u64) -> Result<Outcome, Stop> {
        searcher.next(Some(self.caller), conflict_limit)
    }

    #[inline]
    fn found(&mut self, searcher: &dyn Searcher) -> Result<(), Halt> {
        if self.goal.is_some() || !self.search.count_only {
            self.job.read(searcher, &mut self.solution);
        } else if is_sampled(self.count) {
            self.job.read(searcher, &mut self.solution);
            verify(self.caller.model, &self.solution)?;
        }
        if self.goal.is_some() { self.improve() } else { self.list(|| searcher.is_at_end()) }
    }

    fn paused(&mut self, searcher: &mut dyn Searcher) -> Result<(), Halt> {
        self.keep_informed(self.goal.map_or(Bound::Inf, |goal| searcher.lower_bound(self.job.plan.costs[goal].0)))
    }
}
