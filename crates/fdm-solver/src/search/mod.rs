//! Search: a plain tree search and a learning one, and the driver that lists and optimises with either.

mod activity;
mod activity_brancher;
mod advice;
mod branch_and_bound;
mod choice;
mod driver;
mod exchange;
mod explorer;
mod fixed_search;
mod job;
mod learner;
mod listing;
mod neighbourhoods;
mod oracle;
mod path;
mod plan;
mod portfolio;
mod reporter;
mod shard;
mod supports;
mod tree;
mod verify;
mod weights;
mod workers;

pub(crate) use driver::Driver;
pub use oracle::{Oracle, Verdict};
use path::{Path, Step};
pub(crate) use plan::Plan;
pub(crate) use reporter::Listener;
pub(crate) use shard::keep_shard;
pub use supports::Supports;

use crate::caller::Caller;
use crate::engine::View;
use crate::{Bound, Int, Statistics, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Found,
    Exhausted,
    /// The conflict limit ran out.
    Paused,
}

trait Searcher {
    /// Starts afresh on the part of the tree that the path leaves unexplored.
    fn restart(&mut self, path: Path);

    /// Takes a step for good: from now on, and after any restart.
    fn restrict(&mut self, step: Step);

    /// Names a value that would be welcome in the next solution.
    fn suggest(&mut self, _x: View, _value: &Int) {}

    /// Goes on to the next solution, unless that takes more than `conflict_limit` failures.
    /// Only calls and custom rules need the caller.
    fn next(&mut self, caller: Option<&mut Caller<'_, '_>>, conflict_limit: u64) -> Result<Outcome, Stop>;

    /// A value in the solution just found.
    fn value(&self, x: View) -> Int;

    /// A lower bound that holds in all that is left to search.
    fn lower_bound(&self, x: View) -> Bound;

    /// Whether the solution just found is known to be the last.
    fn is_at_end(&self) -> bool {
        false
    }

    /// Gives up the oldest open branch, for another searcher to explore.
    fn give_away(&mut self) -> Option<Path> {
        None
    }

    /// When a path of closed steps has no solution: the positions of some steps that have none either.
    fn core(&self) -> Option<&[usize]> {
        None
    }

    /// The work done so far.
    fn statistics(&self) -> Statistics;
}

/// A searcher that can pass a listing on to another.
trait Relay: Searcher {
    /// What is left to explore, if anything. The searcher needs a restart afterwards.
    fn hand_over(&mut self) -> Result<Option<Path>, Stop>;
}
