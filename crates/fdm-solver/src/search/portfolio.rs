//! Free search on several threads: differently tuned learners race on the whole problem, and help each other.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};

use super::branch_and_bound::branch_and_bound;
use super::exchange::Exchange;
use super::explorer::Explorer;
use super::job::{Halt, Job, Observer};
use super::reporter::Reporter;
use super::{Path, Searcher};
use crate::engine::View;
use crate::{Bound, Solution, Statistics};

enum Message {
    Found(Solution),
    Floor(Bound),
    /// A worker has settled the question, or had to stop.
    Ended(Result<(), Halt>),
}

struct Worker<'a> {
    job: &'a Job<'a>,
    cost: Option<View>,
    news: Sender<Message>,
    exchange: &'a Exchange,
}

impl Observer for Worker<'_> {
    fn found(&mut self, searcher: &dyn Searcher) -> Result<(), Halt> {
        let mut solution = Solution::default();
        self.job.read(searcher, &mut solution);
        self.news.send(Message::Found(solution)).map_err(|_| Halt::Dismissed)?;
        // Only now, so that the news of a solution comes before that of any proof that rests on it.
        let values = (0..self.job.flat().domains.len()).filter_map(|var| searcher.value(View::of(var)).to_i64());
        self.cost.into_iter().for_each(|cost| self.exchange.offer_solution(cost, values.clone().collect()));
        Ok(())
    }

    fn paused(&mut self, searcher: &mut dyn Searcher) -> Result<(), Halt> {
        self.news
            .send(Message::Floor(self.cost.map_or(Bound::Inf, |cost| searcher.lower_bound(cost))))
            .map_err(|_| Halt::Dismissed)
    }
}

impl Worker<'_> {
    fn race(mut self, region: &Path, variant: usize) -> Option<Statistics> {
        let mut explorer = None;
        let started = Explorer::new(self.job, self.cost, Some((self.exchange, variant)));
        let outcome = started.map_err(Halt::from).and_then(|started| {
            explorer = started;
            let Some(explorer) = &mut explorer else { return Ok(()) };
            region.iter().for_each(|step| explorer.restrict(step.clone()));
            match self.cost {
                Some(cost) => branch_and_bound(explorer, cost, &mut self),
                None => self.seek(explorer, u64::MAX).map(drop),
            }
        });
        // Sending fails only when the race is over.
        let _ = self.news.send(Message::Ended(outcome));
        explorer.map(|explorer| explorer.statistics())
    }
}

/// Optimises the reporter's goal within a region, or without a goal finds one solution.
pub(super) fn run(reporter: &mut Reporter<'_, '_, '_>, region: &Path) -> Result<(), Halt> {
    let is_over = Arc::new(AtomicBool::new(false));
    let exchange = Exchange::default();
    let (news, heard) = channel();
    let mut job = reporter.job.clone();
    job.budget = job.budget.cancelled_by(Arc::clone(&is_over));
    let cost = reporter.goal.map(|goal| job.plan.costs[goal].0);
    std::thread::scope(|scope| {
        let start = |variant| {
            let worker = Worker { job: &job, cost, news: news.clone(), exchange: &exchange };
            scope.spawn(move || worker.race(region, variant))
        };
        let racers: Vec<_> = (0..reporter.search.threads).map(start).collect();
        drop(news);
        let outcome = follow(reporter, heard);
        is_over.store(true, Ordering::Relaxed);
        for worker in racers {
            let part = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            part.iter().for_each(|part| reporter.add_statistics(part));
        }
        outcome
    })
}

fn follow(reporter: &mut Reporter<'_, '_, '_>, heard: Receiver<Message>) -> Result<(), Halt> {
    let mut best = None;
    let mut lower_bound = Bound::Inf;
    for news in heard {
        match (news, reporter.goal) {
            (Message::Found(solution), None) => {
                reporter.solution = solution;
                return reporter.list(|| false);
            }
            (Message::Found(solution), Some(goal)) => {
                let cost = reporter.job.cost_of(&solution, goal);
                if best.as_ref().is_none_or(|best| cost < *best) {
                    (best, reporter.solution) = (Some(cost), solution);
                    reporter.improve()?;
                }
            }
            (Message::Floor(proved), _) => {
                lower_bound = lower_bound.max(proved);
                reporter.keep_informed(lower_bound.clone())?;
            }
            (Message::Ended(outcome), _) => return outcome,
        }
    }
    Err(Halt::Dismissed)
}
