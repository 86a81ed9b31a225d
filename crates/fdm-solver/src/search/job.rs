//! What every searcher of one search shares, on whichever thread it runs.

use super::learner::Learner;
use super::plan::Latitude;
use super::tree::Tree;
use super::{Outcome, Plan, Relay, Searcher};
use crate::calls::Calls;
use crate::engine::{Exact, Plain};
use crate::flat::{Flat, Width};
use crate::{Budget, Int, Solution, Stop};

/// Why a search ends before its tree is exhausted.
pub(super) enum Halt {
    /// Enough solutions have been found, and it is known whether they are all.
    Enough {
        is_complete: bool,
    },
    /// Nobody listens any more.
    Dismissed,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

pub(super) type Boxed<'a> = Box<dyn Relay + 'a>;

#[derive(Clone)]
pub(super) struct Job<'a> {
    pub(super) root: &'a Calls,
    pub(super) plan: &'a Plan,
    pub(super) budget: Budget,
    width: Width,
}

impl<'a> Job<'a> {
    pub(super) fn new(root: &'a Calls, plan: &'a Plan, budget: Budget) -> Self {
        let flat = &root.flattener.flat;
        let width =
            if root.pending().next().is_some() || flat.needs_elimination() { Width::Exact } else { flat.width() };
        Job { root, plan, budget, width }
    }

    pub(super) fn flat(&self) -> &'a Flat {
        &self.root.flattener.flat
    }

    pub(super) fn may_learn(&self) -> bool {
        self.plan.latitude != Latitude::Fixed && self.width == Width::Narrow
    }

    /// Whether the tree can be cut into parts that other threads search, with no help from the caller.
    pub(super) fn is_divisible(&self) -> bool {
        let is_finite = self.plan.projected_items().all(|x| self.flat().domains[x.var()].is_finite());
        is_finite && self.plan.branches_on_bounds() && self.root.pending().next().is_none()
    }

    /// `None` if there is no solution.
    pub(super) fn searcher(&self, learns: bool) -> Result<Option<Boxed<'a>>, Stop> {
        fn boxed<'a>(searcher: impl Relay + 'a) -> Boxed<'a> {
            Box::new(searcher)
        }
        Ok(match self.width {
            _ if learns => Learner::new(self.flat(), self.plan, &self.budget, 0)?.map(boxed),
            Width::Exact => Tree::<Exact>::new(self.root, self.plan, &self.budget)?.map(boxed),
            _ => Tree::<Plain>::new(self.root, self.plan, &self.budget)?.map(boxed),
        })
    }

    /// Overwrites a solution with the one that the searcher has just found.
    pub(super) fn read(&self, searcher: &dyn Searcher, Solution { values, objective }: &mut Solution) {
        values.resize(self.plan.variables.last().map_or(0, |(var, _)| var.index() + 1), Int::ZERO);
        self.plan.variables.iter().for_each(|&(var, x)| values[var.index()] = searcher.value(x));
        objective.clear();
        let goals = self.plan.costs.iter().map(|&(cost, is_negated)| if is_negated { -cost } else { cost });
        objective.extend(goals.map(|goal| searcher.value(goal)));
    }

    pub(super) fn cost_of(&self, solution: &Solution, goal: usize) -> Int {
        let value = &solution.objective[goal];
        if self.plan.costs[goal].1 { -value } else { value.clone() }
    }
}

/// Drives a searcher, and hears how it goes.
pub(super) trait Observer {
    fn advance(&mut self, searcher: &mut dyn Searcher, conflict_limit: u64) -> Result<Outcome, Stop> {
        searcher.next(None, conflict_limit)
    }

    fn found(&mut self, searcher: &dyn Searcher) -> Result<(), Halt>;

    /// Called every few milliseconds.
    fn paused(&mut self, searcher: &mut dyn Searcher) -> Result<(), Halt>;

    /// Goes on to the next solution, unless that takes more than `conflict_limit` failures.
    #[inline]
    fn seek(&mut self, searcher: &mut dyn Searcher, mut conflict_limit: u64) -> Result<Outcome, Halt> {
        const SLICE: u64 = 256;
        loop {
            match self.advance(searcher, conflict_limit.min(SLICE))? {
                Outcome::Paused if conflict_limit > SLICE => self.paused(searcher)?,
                Outcome::Found => return self.found(searcher).map(|()| Outcome::Found),
                outcome => return Ok(outcome),
            }
            conflict_limit -= SLICE;
        }
    }
}
