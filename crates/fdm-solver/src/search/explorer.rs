//! A learner that takes turns with neighbourhood search and fixed search, and trades with a portfolio's other threads.

use super::exchange::{Assignment, Exchange, value_in};
use super::fixed_search::FixedSearch;
use super::job::Job;
use super::learner::Learner;
use super::neighbourhoods::Neighbourhoods;
use super::{Caller, Outcome, Path, Searcher, Step};
use crate::engine::View;
use crate::{Bound, Int, Statistics, Stop};

/// The learner's turn, in conflicts.
const TURN: u64 = 128;
/// A problem that the learner finishes within this much work is spared the cost of the others.
const HEAD_START: u64 = 1 << 18;

pub(super) struct Explorer<'a> {
    job: Job<'a>,
    learner: Learner<'a>,
    cost: Option<View>,
    /// The exchange and this thread's number, and how many of its nogoods have been read.
    team: Option<(&'a Exchange, usize)>,
    read: usize,
    best: Option<Assignment>,
    restrictions: Vec<Step>,
    /// Whether the path asks for more than an improvement, which a neighbourhood need not give.
    is_probing: bool,
    neighbourhoods: Option<Neighbourhoods<'a>>,
    /// The work that neighbourhoods may do, which the learner earns for them at a rate that follows their success.
    credit: f64,
    rate: f64,
    /// One thread has one.
    fixed_search: Option<FixedSearch<'a>>,
}

impl<'a> Explorer<'a> {
    /// `None` if there is no solution.
    pub(super) fn new(
        job: &Job<'a>,
        cost: Option<View>,
        team: Option<(&'a Exchange, usize)>,
    ) -> Result<Option<Self>, Stop> {
        let variant = team.map_or(0, |team| team.1);
        let Some(mut learner) = Learner::new(job.flat(), job.plan, &job.budget, variant)? else { return Ok(None) };
        learner.shared_vars = team.map_or(0, |_| job.flat().domains.len());
        let fixed_search = team.is_none_or(|team| team.1 == 1).then(|| FixedSearch::new(job));
        let (job, restrictions) = (job.clone(), Vec::new());
        Ok(Some(Explorer {
            job,
            learner,
            cost,
            team,
            read: 0,
            best: None,
            restrictions,
            is_probing: false,
            neighbourhoods: None,
            credit: 0.0,
            rate: 0.5,
            fixed_search,
        }))
    }

    fn trade(&mut self) {
        let Some((exchange, thread)) = self.team else { return };
        let theirs = exchange.trade(thread, &mut self.learner.outbox, &mut self.learner.inbox, &mut self.read);
        if let (Some(theirs), Some(cost)) = (theirs, self.cost)
            && self.best.as_ref().is_none_or(|best| value_in(&theirs, cost) < value_in(best, cost))
        {
            self.restrict(Step::at_most(cost, value_in(&theirs, cost) - 1));
            self.adopt(theirs);
        }
    }

    fn adopt(&mut self, values: Assignment) {
        self.learner.guide_towards(&values);
        self.best = Some(values);
    }

    /// Tries one neighbourhood of the best solution, if there is credit for that.
    fn explore(&mut self) -> Result<Option<Outcome>, Stop> {
        const RATES: (f64, f64) = (0.03, 8.0);
        let (Some(best), Some(cost), true) = (&self.best, self.cost, self.credit > 0.0 && !self.is_probing) else {
            return Ok(None);
        };
        let thread = self.team.map_or(0, |team| team.1);
        let neighbourhoods = self.neighbourhoods.get_or_insert_with(|| Neighbourhoods::new(&self.job, cost, thread));
        let (better, work) = neighbourhoods.search(best, &self.restrictions)?;
        self.credit -= work as f64;
        self.rate = (self.rate * if better.is_some() { 2.0 } else { 0.85 }).clamp(RATES.0, RATES.1);
        Ok(Some(better.map_or(Outcome::Paused, |better| {
            self.adopt(better);
            Outcome::Found
        })))
    }

    /// Gives the fixed search a turn, if it has credit for one.
    fn fixed_search(&mut self) -> Result<Option<Outcome>, Stop> {
        let Some(fixed_search) = self.fixed_search.as_mut().filter(|_| !self.is_probing) else { return Ok(None) };
        let outcome = fixed_search.search(&self.restrictions)?;
        if outcome == Some(Outcome::Found) {
            let values = fixed_search.assignment();
            self.adopt(values);
        }
        Ok(outcome)
    }

    /// Gives the learner a turn, by which the others earn theirs.
    fn learn(&mut self) -> Result<Outcome, Stop> {
        let before = self.learner.work();
        let outcome = self.learner.next(None, TURN)?;
        if self.learner.work() > HEAD_START {
            let work = self.learner.work() - before;
            self.credit += if self.best.is_some() { self.rate * work as f64 } else { 0.0 };
            self.fixed_search.iter_mut().for_each(|fixed_search| fixed_search.earn(work));
        }
        if outcome == Outcome::Found {
            self.adopt(self.learner.assignment(self.job.flat().domains.len()));
        }
        Ok(outcome)
    }
}

impl Searcher for Explorer<'_> {
    fn restart(&mut self, path: Path) {
        self.is_probing = !path.is_empty();
        self.learner.restart(path);
    }

    fn restrict(&mut self, step: Step) {
        self.restrictions.retain(|older| older.x != step.x || older.least > step.least);
        self.restrictions.push(step.clone());
        self.learner.restrict(step);
    }

    fn next(&mut self, _: Option<&mut Caller<'_, '_>>, conflict_limit: u64) -> Result<Outcome, Stop> {
        for _ in 0..=conflict_limit / TURN {
            self.trade();
            let outcome = match self.explore()? {
                Some(outcome) => outcome,
                None => self.fixed_search()?.map_or_else(|| self.learn(), Ok)?,
            };
            if outcome != Outcome::Paused {
                return Ok(outcome);
            }
        }
        Ok(Outcome::Paused)
    }

    fn value(&self, x: View) -> Int {
        value_in(self.best.as_ref().expect("a solution has been found"), x).into()
    }

    fn lower_bound(&self, x: View) -> Bound {
        self.learner.lower_bound(x)
    }

    fn is_at_end(&self) -> bool {
        self.learner.is_at_solution() && self.learner.is_at_end()
    }

    fn statistics(&self) -> Statistics {
        let mut statistics = self.learner.statistics();
        self.neighbourhoods.iter().for_each(|neighbourhoods| statistics.absorb(&neighbourhoods.statistics));
        self.fixed_search.iter().filter_map(FixedSearch::statistics).for_each(|part| statistics.absorb(&part));
        statistics
    }
}
