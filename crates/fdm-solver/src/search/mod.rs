//! Search: a plain tree search and a learning one, and the driver that lists and optimises with either.

mod activity;
mod advice;
mod calls;
mod choice;
mod decider;
mod descent;
mod driver;
mod exchange;
mod explorer;
mod job;
mod learner;
mod listing;
mod neighbourhoods;
mod oracle;
mod path;
mod plan;
mod portfolio;
mod reporter;
mod scout;
mod shard;
mod supports;
mod tree;
mod verify;
mod weights;
mod workers;

pub(crate) use calls::Calls;
pub(crate) use driver::Driver;
pub use oracle::{Oracle, Verdict};
use path::{Path, Step};
pub(crate) use plan::Plan;
pub(crate) use reporter::Listener;
pub(crate) use shard::keep_shard;
pub use supports::Supports;

use crate::engine::View;
use crate::{Bound, Brancher, Budget, Int, Model, Statistics, Stop, Unfolder};

/// What a search needs from its caller along the way.
pub(crate) struct Host<'a, 'b> {
    pub(crate) model: &'a mut Model,
    pub(crate) budget: &'a Budget,
    pub(crate) unfolder: Option<&'a mut (dyn Unfolder + 'b)>,
    pub(crate) depth_limit: usize,
    pub(crate) branchers: Vec<Box<dyn Brancher + 'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Found,
    Exhausted,
    /// The patience ran out.
    Paused,
}

trait Searcher {
    /// Starts afresh on the part of the tree that the path leaves unexplored.
    fn restart(&mut self, path: Path);

    /// Takes a step for good: from now on, and after any restart.
    fn restrict(&mut self, step: Step);

    /// Names a value that would be welcome in the next solution.
    fn suggest(&mut self, _x: View, _value: &Int) {}

    /// Goes on to the next solution, unless that takes more than `patience` failures.
    /// Only calls and custom rules need the host.
    fn next(&mut self, host: Option<&mut Host<'_, '_>>, patience: u64) -> Result<Outcome, Stop>;

    /// A value in the solution just found.
    fn value(&self, x: View) -> Int;

    /// A lower bound that holds in all that is left to search.
    fn floor(&self, x: View) -> Bound;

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
