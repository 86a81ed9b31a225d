//! What the threads of a portfolio tell each other: the best solution, and short nogoods.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::engine::{Lit, View};

/// The oldest nogoods are dropped beyond this many, whether or not every thread has read them.
const MOST_NOGOODS: usize = 4096;

/// A value for each flat variable.
pub(super) type Assignment = Arc<[i64]>;

pub(super) fn value_in(values: &[i64], x: View) -> i64 {
    (if x.is_negated() { -values[x.var()] } else { values[x.var()] }) + x.offset()
}

#[derive(Default)]
struct Shared {
    best: Option<Assignment>,
    /// Each with the thread that learnt it.
    nogoods: VecDeque<(usize, Vec<Lit>)>,
    dropped: usize,
}

#[derive(Default)]
pub(super) struct Exchange(Mutex<Shared>);

impl Exchange {
    fn shared(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn offer_solution(&self, cost: View, values: Assignment) {
        let best = &mut self.shared().best;
        if best.as_ref().is_none_or(|best| value_in(&values, cost) < value_in(best, cost)) {
            *best = Some(values);
        }
    }

    /// Gives this thread's nogoods, takes the others' from `read` on, and returns the best solution.
    pub(super) fn trade(
        &self,
        thread: usize,
        given: &mut Vec<Vec<Lit>>,
        taken: &mut Vec<Vec<Lit>>,
        read: &mut usize,
    ) -> Option<Assignment> {
        let shared = &mut *self.shared();
        let unread = shared.nogoods.iter().skip(read.saturating_sub(shared.dropped));
        taken.extend(unread.filter(|nogood| nogood.0 != thread).map(|nogood| nogood.1.clone()));
        shared.nogoods.extend(given.drain(..).map(|lits| (thread, lits)));
        *read = shared.dropped + shared.nogoods.len();
        let excess = shared.nogoods.len().saturating_sub(MOST_NOGOODS);
        shared.nogoods.drain(..excess);
        shared.dropped += excess;
        shared.best.clone()
    }
}
