//! A plain tree search beside the learner. Where nogoods prune little, it ends first by its speed for each node.
//!
//! Its share of the work follows how near its end seems: the fewer open choices it has left untouched while its work
//! doubled, the fewer doublings are to come.

use super::exchange::Assignment;
use super::job::Job;
use super::tree::Tree;
use super::{Outcome, Path, Searcher, Step};
use crate::engine::{Plain, View};
use crate::{Statistics, Stop};

/// Its turn, in failures.
const TURN: u64 = 256;
/// The least and the most work that it gets for each unit of the learner's.
const RATES: (f64, f64) = (1.0 / 32.0, 4.0);

pub(super) struct FixedSearch<'a> {
    job: Job<'a>,
    /// Made for its first turn.
    tree: Option<Tree<'a, Plain>>,
    credit: f64,
    rate: f64,
    /// The work at which to set the rate anew.
    next_review: u64,
}

impl<'a> FixedSearch<'a> {
    pub(super) fn new(job: &Job<'a>) -> Self {
        let loading = 8.0 * job.flat().constraints.len() as f64;
        FixedSearch { job: job.clone(), tree: None, credit: -loading, rate: 0.125, next_review: 0 }
    }

    pub(super) fn earn(&mut self, work: u64) {
        self.credit += self.rate * work as f64;
    }

    /// Takes a turn, if there is credit for one. No restriction may be looser than in an earlier turn.
    pub(super) fn search(&mut self, restrictions: &[Step]) -> Result<Option<Outcome>, Stop> {
        if self.credit <= 0.0 {
            return Ok(None);
        }
        if self.tree.is_none() {
            self.tree = Tree::new(self.job.root, self.job.plan.advised(), &self.job.budget)?;
            self.tree.iter_mut().for_each(|tree| tree.restart(Path::new()));
        }
        let Some(tree) = &mut self.tree else { return Ok(Some(Outcome::Exhausted)) };
        restrictions.iter().for_each(|step| tree.restrict(step.clone()));
        let before = tree.work();
        let outcome = tree.next(None, TURN)?;
        self.credit -= (tree.work() - before) as f64;
        if outcome == Outcome::Paused && tree.work() >= self.next_review {
            self.next_review = 2 * tree.work();
            self.rate = (16.0 * 0.5f64.powf(tree.take_untouched_choices().into())).clamp(RATES.0, RATES.1);
        }
        Ok(Some(outcome))
    }

    /// The solution just found. A helper that the plain engine did without has some value of its domain.
    pub(super) fn assignment(&self) -> Assignment {
        let values = |tree: &Tree<'a, Plain>| {
            (0..self.job.flat().domains.len()).filter_map(|var| tree.value(View::of(var)).to_i64()).collect()
        };
        self.tree.as_ref().map(values).expect("a solution has been found")
    }

    pub(super) fn statistics(&self) -> Option<Statistics> {
        self.tree.as_ref().map(Searcher::statistics)
    }
}
