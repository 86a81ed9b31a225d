//! Branch and bound on one cost.
//!
//! A tree search finds the first solution, in its strategy's order, of those that a bound admits. So the last
//! improvement is the first of the optimal solutions, however the bound got there.

use super::job::{Halt, Observer};
use super::{Outcome, Path, Searcher, Step};
use crate::Int;
use crate::engine::View;

/// Tells the observer of ever better solutions, until there is none.
pub(super) fn branch_and_bound(
    searcher: &mut dyn Searcher,
    cost: View,
    observer: &mut impl Observer,
) -> Result<(), Halt> {
    let mut improvements = 0u64;
    let mut suspicious = 24;
    searcher.restart(Path::new());
    while observer.seek(searcher, u64::MAX)? == Outcome::Found {
        let best = demand_better(searcher, cost);
        improvements += 1;
        if improvements == suspicious {
            gallop(searcher, cost, best, observer)?;
            searcher.restart(Path::new());
            suspicious *= 2;
        }
    }
    Ok(())
}

/// Returns the cost of the solution just found.
fn demand_better(searcher: &mut dyn Searcher, cost: View) -> Int {
    let best = searcher.value(cost);
    searcher.restrict(Step::at_most(cost, &best - 1));
    best
}

/// Many improvements suggest creeping over a wide range. So ask for ever larger ones, and after asking too much, bisect,
/// for as long as the answers come easily.
fn gallop(searcher: &mut dyn Searcher, cost: View, mut best: Int, observer: &mut impl Observer) -> Result<(), Halt> {
    let conflict_limit = searcher.statistics().failures / 8 + 250;
    let mut leap = Int::from(2);
    let mut lower_bound = None::<Int>;
    while lower_bound.as_ref().is_none_or(|lower_bound| *lower_bound < best) {
        let middle = lower_bound.as_ref().and_then(|lower_bound| (lower_bound + &best - 1).div_floor(&2.into()));
        let target = middle.unwrap_or_else(|| &best - &leap);
        searcher.restart(vec![Step::at_most(cost, target.clone())]);
        match observer.seek(searcher, conflict_limit)? {
            Outcome::Found => {
                let better = demand_better(searcher, cost);
                (leap, best) = ((&best - &better) * 2, better);
            }
            Outcome::Exhausted => {
                searcher.restrict(Step::at_least(cost, &target + 1));
                lower_bound = Some(target + 1);
            }
            Outcome::Paused => break,
        }
    }
    Ok(())
}
