//! Running a search from start to end, with solutions in the order of their goals.

use super::branch_and_bound::branch_and_bound;
use super::explorer::Explorer;
use super::job::{Halt, Job, Observer};
use super::listing::Lister;
use super::reporter::{Listener, Reporter};
use super::{Caller, Path, Plan, Searcher, Step, portfolio, workers};
use crate::calls::Calls;
use crate::{Int, Report, Search, Solution, Statistics, Status};

pub(crate) struct Driver<'a, 'h, 'u> {
    pub(super) job: Job<'a>,
    pub(super) reporter: Reporter<'a, 'h, 'u>,
    lister: Lister<'a>,
}

impl<'a, 'h, 'u> Driver<'a, 'h, 'u> {
    pub(crate) fn new(
        caller: &'a mut Caller<'h, 'u>,
        root: &'a Calls,
        plan: &'a Plan,
        search: &'a Search<'a>,
        listener: Listener<'a>,
        statistics: Statistics,
    ) -> Self {
        let job = Job::new(root, plan, caller.budget.clone());
        Driver {
            reporter: Reporter::new(caller, job.clone(), search, listener, statistics),
            lister: Lister::new(job.clone()),
            job,
        }
    }

    pub(crate) fn run(mut self) -> Report {
        let search = self.reporter.search;
        let outcome = match search.limit {
            Some(0) => Err(Halt::Dismissed),
            _ if !self.job.plan.costs.is_empty() && (search.only_optimal || !search.count_only) => {
                self.list_by_cost(Path::new(), 0, None)
            }
            _ => self.list(Path::new()),
        };
        let mut reporter = self.reporter;
        let is_stopped = matches!(outcome, Err(Halt::Stopped(_)));
        let owes_a_solution = reporter.count == 0 && !search.count_only;
        if is_stopped
            && owes_a_solution
            && let Some(best) = &reporter.incumbent
        {
            reporter.solution = best.clone();
            // The search has ended, whatever the listener says.
            let _ = reporter.list(|| false);
        }
        self.lister.statistics().for_each(|part| reporter.add_statistics(&part));
        let status = match outcome {
            _ if reporter.is_optimum_proved => Status::Optimal,
            _ if reporter.count > 0 || reporter.incumbent.is_some() => Status::Satisfiable,
            Ok(()) => Status::Unsatisfiable,
            Err(_) => Status::Unknown,
        };
        let complete = matches!(outcome, Ok(()) | Err(Halt::Enough { is_complete: true }));
        let stop = if let Err(Halt::Stopped(stop)) = outcome { Some(stop) } else { None };
        Report { status, solutions: reporter.count, complete, stop, statistics: reporter.statistics }
    }

    fn list(&mut self, region: Path) -> Result<(), Halt> {
        let search = self.reporter.search;
        // Listing by cost makes many small searches, which threads would only slow.
        let is_one_search = region.is_empty() || search.only_optimal;
        if search.threads > 1 && self.job.may_learn() && search.limit == Some(1) {
            portfolio::run(&mut self.reporter, &region)
        } else if self.job.may_learn() && search.limit == Some(1) && region.is_empty() {
            self.find_one()
        } else if search.threads > 1 && is_one_search && self.job.is_divisible() {
            workers::list(&mut self.reporter, region)
        } else {
            self.lister.list(region, &mut self.reporter)
        }
    }

    fn find_one(&mut self) -> Result<(), Halt> {
        let Some(mut explorer) = Explorer::new(&self.job, None, None)? else { return Ok(()) };
        let outcome = self.reporter.seek(&mut explorer, u64::MAX);
        self.reporter.add_statistics(&explorer.statistics());
        outcome.map(drop)
    }

    /// Lists a region in which the goals before `goal` are fixed. `first` is its first solution, if that is known.
    fn list_by_cost(&mut self, region: Path, goal: usize, mut first: Option<Solution>) -> Result<(), Halt> {
        let Some(&(cost, _)) = self.job.plan.costs.get(goal) else {
            self.reporter.is_optimum_proved = true;
            let Some(first) = first.filter(|_| self.reporter.search.limit == Some(1)) else { return self.list(region) };
            self.reporter.solution = first;
            return self.reporter.list(|| false);
        };
        let within = |steps: &[Step]| [&region, steps].concat();
        let costing = |value: &Int| within(&[Step::at_least(cost, value.clone()), Step::at_most(cost, value.clone())]);
        let mut rest = region.clone();
        while let Some(best) = self.optimise(rest, goal, first.take())? {
            let mut value = self.job.cost_of(&best, goal);
            let mut listed = self.reporter.count;
            self.list_by_cost(costing(&value), goal + 1, Some(best))?;
            if self.reporter.search.only_optimal {
                break;
            }
            // Where costs follow each other closely, looking at the next one is quicker than optimising.
            while std::mem::replace(&mut listed, self.reporter.count) < self.reporter.count {
                value = value + 1;
                self.list_by_cost(costing(&value), goal + 1, None)?;
            }
            rest = within(&[Step::at_least(cost, value + 1)]);
        }
        Ok(())
    }

    /// The best solution of a region by one goal, given any solution of it that is known.
    fn optimise(&mut self, mut region: Path, goal: usize, known: Option<Solution>) -> Result<Option<Solution>, Halt> {
        let (cost, before) = (self.job.plan.costs[goal].0, self.reporter.improvements);
        region.extend(known.iter().map(|known| Step::at_most(cost, self.job.cost_of(known, goal) - 1)));
        self.reporter.goal = Some(goal);
        let outcome = if self.job.may_learn() && self.reporter.search.threads > 1 && !self.reporter.is_optimum_proved {
            portfolio::run(&mut self.reporter, &region)
        } else {
            self.descend_alone(region, goal)
        };
        self.reporter.goal = None;
        outcome.map(|()| if self.reporter.improvements > before { Some(self.reporter.solution.clone()) } else { known })
    }

    fn descend_alone(&mut self, region: Path, goal: usize) -> Result<(), Halt> {
        let cost = self.job.plan.costs[goal].0;
        let searcher: Option<Box<dyn Searcher>> = match self.job.may_learn() {
            true => Explorer::new(&self.job, Some(cost), None)?.map(|explorer| Box::new(explorer) as _),
            false => self.job.searcher(false)?.map(|tree| tree as _),
        };
        let Some(mut searcher) = searcher else { return Ok(()) };
        region.into_iter().for_each(|step| searcher.restrict(step));
        let outcome = branch_and_bound(&mut *searcher, cost, &mut self.reporter);
        self.reporter.add_statistics(&searcher.statistics());
        outcome
    }
}
