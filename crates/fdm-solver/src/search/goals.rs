//! Optimisation by branch and bound, and listing solutions in the order of their goals.
//!
//! A tree search finds the first solution, in its strategy's order, of those that a bound admits. So the last
//! improvement is the first of the optimal solutions, however the bound got there.

use super::driver::{Driver, Halt};
use super::{Outcome, Path, Searcher, Step};
use crate::engine::View;
use crate::{Int, Solution};

/// One run of branch and bound.
struct Descent<'a> {
    searcher: &'a mut dyn Searcher,
    goal: usize,
    cost: View,
    best: Option<Solution>,
}

impl Driver<'_, '_, '_> {
    fn cost_of(&self, solution: &Solution, goal: usize) -> Int {
        let value = &solution.objective[goal];
        if self.plan.costs[goal].1 { -value } else { value.clone() }
    }

    /// Lists a region in which the goals before `goal` are fixed. `first` is its first solution, if that is known.
    pub(super) fn list_by_cost(&mut self, region: Path, goal: usize, mut first: Option<Solution>) -> Result<(), Halt> {
        let Some(&(cost, _)) = self.plan.costs.get(goal) else {
            self.is_optimum_proved = true;
            return match first {
                Some(first) if self.search.limit == Some(1) => {
                    self.solution = first;
                    self.report(|| false)
                }
                _ => self.list(region),
            };
        };
        let within = |steps: &[Step]| [&region, steps].concat();
        let costing = |value: &Int| within(&[Step::at_least(cost, value.clone()), Step::at_most(cost, value.clone())]);
        let mut rest = region.clone();
        while let Some(best) = self.optimise(rest, goal, first.take())? {
            let mut value = self.cost_of(&best, goal);
            let mut listed = self.count;
            self.list_by_cost(costing(&value), goal + 1, Some(best))?;
            if self.search.only_optimal {
                break;
            }
            // Where costs follow each other closely, looking at the next one is quicker than optimising.
            while std::mem::replace(&mut listed, self.count) < self.count {
                value = value + 1;
                self.list_by_cost(costing(&value), goal + 1, None)?;
            }
            rest = within(&[Step::at_least(cost, value + 1)]);
        }
        Ok(())
    }

    /// The best solution of a region by one goal, given any solution of it that is known.
    fn optimise(&mut self, region: Path, goal: usize, known: Option<Solution>) -> Result<Option<Solution>, Halt> {
        let Some(mut searcher) = self.searcher(self.may_learn())? else { return Ok(None) };
        let cost = self.plan.costs[goal].0;
        let better = known.iter().map(|known| Step::at_most(cost, self.cost_of(known, goal) - 1));
        region.into_iter().chain(better).for_each(|step| searcher.restrict(step));
        searcher.restart(Path::new());
        let mut descent = Descent { searcher: &mut *searcher, goal, cost, best: known };
        let outcome = self.descend(&mut descent).map(|()| descent.best);
        self.retire(&*searcher);
        outcome
    }

    fn descend(&mut self, descent: &mut Descent<'_>) -> Result<(), Halt> {
        let (mut improvements, mut suspicious) = (0u64, 24);
        while descent.searcher.next(self.host, u64::MAX)? == Outcome::Found {
            let cost = self.improve(descent)?;
            improvements += 1;
            if improvements == suspicious {
                self.gallop(descent, cost)?;
                descent.searcher.restart(Path::new());
                suspicious *= 2;
            }
        }
        Ok(())
    }

    /// Takes the solution just found as the best, and returns its cost.
    fn improve(&mut self, descent: &mut Descent<'_>) -> Result<Int, Halt> {
        self.read_solution(descent.searcher);
        let cost = self.cost_of(&self.solution, descent.goal);
        descent.searcher.restrict(Step::at_most(descent.cost, &cost - 1));
        descent.best = Some(self.solution.clone());
        if !self.is_optimum_proved {
            self.report_improvement()?;
        }
        Ok(cost)
    }

    /// Many improvements suggest creeping over a wide range. So ask for ever larger ones, and after asking too much,
    /// bisect, for as long as the answers come easily.
    fn gallop(&mut self, descent: &mut Descent<'_>, mut best: Int) -> Result<(), Halt> {
        let patience = descent.searcher.statistics().failures / 4 + 1000;
        let (mut leap, mut floor) = (Int::from(2), None::<Int>);
        while floor.as_ref().is_none_or(|floor| *floor < best) {
            let middle = floor.as_ref().and_then(|floor| (floor + &best - 1).div_floor(&2.into()));
            let target = middle.unwrap_or_else(|| &best - &leap);
            descent.searcher.restart(vec![Step::at_most(descent.cost, target.clone())]);
            match descent.searcher.next(self.host, patience)? {
                Outcome::Found => {
                    let cost = self.improve(descent)?;
                    (leap, best) = ((&best - &cost) * 2, cost);
                }
                Outcome::Exhausted => {
                    descent.searcher.restrict(Step::at_least(descent.cost, &target + 1));
                    floor = Some(target + 1);
                }
                Outcome::Paused => break,
            }
        }
        Ok(())
    }
}
