//! Listing the solutions of a region on one thread.
//!
//! A free search learns where solutions are scarce, and is plain where they are dense, because there speed per node
//! counts for more.

use super::job::{Boxed, Halt, Job, Observer};
use super::{Outcome, Path, Relay};
use crate::Statistics;

/// Solutions are dense if a batch of them takes fewer conflicts than this, and scarce after this many failures.
const BATCH: u64 = 16;
const DENSE_CONFLICTS: u64 = 100 * BATCH;
const PLAIN_PATIENCE: u64 = 50_000;

pub(super) struct Lister<'a> {
    job: Job<'a>,
    /// The plain searcher and the learning one, once they have been needed.
    searchers: [Option<Boxed<'a>>; 2],
}

impl<'a> Lister<'a> {
    pub(super) fn new(job: Job<'a>) -> Self {
        Lister { job, searchers: [None, None] }
    }

    pub(super) fn list(&mut self, region: Path, observer: &mut impl Observer) -> Result<(), Halt> {
        let may_learn = self.job.may_learn() && self.job.plan.branches_on_bounds();
        let mut learns = may_learn;
        let mut remaining = Some(region);
        while let Some(path) = remaining {
            let slot = &mut self.searchers[usize::from(learns)];
            if slot.is_none() {
                *slot = self.job.searcher(learns)?;
            }
            let Some(searcher) = slot else { break };
            searcher.restart(path);
            let conflict_limit = if may_learn && !learns { PLAIN_PATIENCE } else { u64::MAX };
            (learns, remaining) = (!learns, list_with(&mut **searcher, learns, conflict_limit, observer)?);
        }
        Ok(())
    }

    pub(super) fn statistics(&self) -> impl Iterator<Item = Statistics> {
        self.searchers.iter().flatten().map(|searcher| searcher.statistics())
    }
}

/// Returns what is left, when the other kind of searcher would do better.
fn list_with(
    searcher: &mut dyn Relay,
    learns: bool,
    conflict_limit: u64,
    observer: &mut impl Observer,
) -> Result<Option<Path>, Halt> {
    let mut found = 0u64;
    let mut conflicts = searcher.statistics().failures;
    loop {
        match observer.seek(searcher, conflict_limit)? {
            Outcome::Exhausted => return Ok(None),
            Outcome::Paused => return Ok(searcher.hand_over()?),
            Outcome::Found => found += 1,
        }
        if found.is_multiple_of(if learns { BATCH } else { 8 * BATCH }) {
            observer.paused(searcher)?;
            let before = std::mem::replace(&mut conflicts, searcher.statistics().failures);
            if learns && conflicts - before < DENSE_CONFLICTS {
                return Ok(searcher.hand_over()?);
            }
        }
    }
}
