//! Running a search from start to end: choosing searchers, listing solutions, and reporting.

use std::ops::ControlFlow;

use super::learner::Learner;
use super::tree::Tree;
use super::{Calls, Host, Outcome, Path, Plan, Searcher};
use crate::engine::{Exact, Plain};
use crate::flat::Width;
use crate::{Event, Int, Model, Report, Search, Solution, Statistics, Status, Stop};

/// Why a search ends before its tree is exhausted.
pub(super) enum Halt {
    /// Enough solutions have been found, and it is known whether they are all.
    Enough {
        is_complete: bool,
    },
    Dismissed,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

pub(super) type Boxed<'a> = Box<dyn Searcher + 'a>;
pub(crate) type Listener<'a> = &'a mut dyn FnMut(&Model, Event<'_>) -> ControlFlow<()>;

pub(crate) struct Driver<'a, 'h, 'u> {
    pub(super) host: &'a mut Host<'h, 'u>,
    pub(super) root: &'a Calls,
    pub(super) plan: &'a Plan,
    pub(super) search: &'a Search<'a>,
    listener: Listener<'a>,
    width: Width,
    /// The searchers that list solutions, plain and learning, once they have been needed.
    listers: [Option<Boxed<'a>>; 2],
    pub(super) solution: Solution,
    /// The best solution on the way to the first optimum.
    pub(super) incumbent: Option<Solution>,
    pub(super) is_optimum_proved: bool,
    pub(super) count: u64,
    statistics: Statistics,
}

impl<'a, 'h, 'u> Driver<'a, 'h, 'u> {
    pub(crate) fn new(
        host: &'a mut Host<'h, 'u>,
        root: &'a Calls,
        plan: &'a Plan,
        search: &'a Search<'a>,
        listener: Listener<'a>,
        statistics: Statistics,
    ) -> Self {
        let length = plan.variables.iter().map(|(var, _)| var.index() + 1).max().unwrap_or(0);
        Driver {
            host,
            root,
            plan,
            search,
            listener,
            width: if root.pending().next().is_some() { Width::Exact } else { root.flattener.flat.width() },
            listers: [None, None],
            solution: Solution { values: vec![Int::ZERO; length], objective: Vec::new() },
            incumbent: None,
            is_optimum_proved: false,
            count: 0,
            statistics,
        }
    }

    pub(crate) fn run(mut self) -> Report {
        let is_ranked = !self.plan.costs.is_empty() && (self.search.only_optimal || !self.search.count_only);
        let outcome = match self.search.limit {
            Some(0) => Err(Halt::Dismissed),
            _ if is_ranked => self.list_by_cost(Path::new(), 0, None),
            _ => self.list(Path::new()),
        };
        if let (Err(Halt::Stopped(_)), 0, Some(best)) = (&outcome, self.count, &self.incumbent)
            && !self.search.count_only
        {
            self.count = 1;
            let _ = (self.listener)(self.host.model, Event::Solution(best));
        }
        std::mem::take(&mut self.listers).into_iter().flatten().for_each(|searcher| self.retire(&*searcher));
        let status = match outcome {
            _ if self.is_optimum_proved => Status::Optimal,
            _ if self.count > 0 || self.incumbent.is_some() => Status::Satisfiable,
            Ok(()) => Status::Unsatisfiable,
            Err(_) => Status::Unknown,
        };
        let complete = matches!(outcome, Ok(()) | Err(Halt::Enough { is_complete: true }));
        let stop = if let Err(Halt::Stopped(stop)) = outcome { Some(stop) } else { None };
        Report { status, solutions: self.count, complete, stop, statistics: self.statistics }
    }

    pub(super) fn may_learn(&self) -> bool {
        self.plan.is_free && self.width == Width::Narrow
    }

    /// `None` if there is no solution.
    pub(super) fn searcher(&self, learns: bool) -> Result<Option<Boxed<'a>>, Stop> {
        fn boxed<'a>(searcher: impl Searcher + 'a) -> Boxed<'a> {
            Box::new(searcher)
        }
        Ok(match self.width {
            _ if learns => Learner::new(&self.root.flattener.flat, self.plan, self.host.budget).map(boxed),
            Width::Exact => Tree::<Exact>::new(self.root, self.plan, self.host)?.map(boxed),
            _ => Tree::<Plain>::new(self.root, self.plan, self.host)?.map(boxed),
        })
    }

    pub(super) fn retire(&mut self, searcher: &dyn Searcher) {
        let (total, part) = (&mut self.statistics, searcher.statistics());
        if total.engine.is_empty() || part.nodes > total.nodes {
            total.engine = part.engine;
        }
        total.nodes += part.nodes;
        total.failures += part.failures;
        total.propagations += part.propagations;
        total.nogoods += part.nogoods;
        total.restarts += part.restarts;
    }

    /// Reports each solution within a region. A free search learns where solutions are scarce, and is plain where they
    /// are dense, because there speed per node counts for more.
    pub(super) fn list(&mut self, region: Path) -> Result<(), Halt> {
        let (mut learns, mut remaining) = (self.may_learn(), Some(region));
        while let Some(path) = remaining {
            let kept = self.listers[usize::from(learns)].take();
            let Some(mut searcher) = kept.map_or_else(|| self.searcher(learns), |kept| Ok(Some(kept)))? else { break };
            searcher.restart(path);
            let outcome = self.list_with(&mut *searcher, learns);
            self.listers[usize::from(learns)] = Some(searcher);
            (learns, remaining) = (!learns, outcome?);
        }
        Ok(())
    }

    /// Returns what is left, when the other kind of searcher would do better.
    fn list_with(&mut self, searcher: &mut dyn Searcher, learns: bool) -> Result<Option<Path>, Halt> {
        const BATCH: u64 = 16;
        const DENSE_CONFLICTS: u64 = 100 * BATCH;
        const PLAIN_PATIENCE: u64 = 50_000;
        let patience = if self.may_learn() && !learns { PLAIN_PATIENCE } else { u64::MAX };
        let (mut found, mut conflicts) = (0, searcher.statistics().failures);
        loop {
            match searcher.next(self.host, patience)? {
                Outcome::Exhausted => return Ok(None),
                Outcome::Paused => return Ok(searcher.hand_over()?),
                Outcome::Found => found += 1,
            }
            if !self.search.count_only || cfg!(debug_assertions) {
                self.read_solution(searcher);
            }
            self.report(|| searcher.is_at_end())?;
            if learns && found % BATCH == 0 {
                let before = std::mem::replace(&mut conflicts, searcher.statistics().failures);
                if conflicts - before < DENSE_CONFLICTS {
                    return Ok(searcher.hand_over()?);
                }
            }
        }
    }

    pub(super) fn read_solution(&mut self, searcher: &dyn Searcher) {
        let Solution { values, objective } = &mut self.solution;
        self.plan.variables.iter().for_each(|&(var, x)| values[var.index()] = searcher.value(x));
        objective.clear();
        objective.extend(
            self.plan.costs.iter().map(|&(cost, is_negated)| searcher.value(if is_negated { -cost } else { cost })),
        );
        if cfg!(debug_assertions) {
            let (model, value_of) = (&*self.host.model, |var: crate::Var| values[var.index()].clone());
            let mut evaluator = crate::evaluate::Evaluator::new(model, &value_of);
            let broken = model.constraints().find(|&(_, constraint)| evaluator.truth(constraint) == Ok(false));
            assert!(broken.is_none(), "{values:?} breaks {broken:?}");
        }
    }

    /// Counts `self.solution`, and passes it on.
    #[inline]
    pub(super) fn report(&mut self, is_last: impl FnOnce() -> bool) -> Result<(), Halt> {
        self.count += 1;
        if !self.search.count_only && (self.listener)(self.host.model, Event::Solution(&self.solution)).is_break() {
            return Err(Halt::Dismissed);
        }
        if Some(self.count) == self.search.limit {
            let has_more_costs = !self.plan.costs.is_empty() && !self.search.only_optimal && !self.search.count_only;
            return Err(Halt::Enough { is_complete: !has_more_costs && is_last() });
        }
        Ok(())
    }

    pub(super) fn report_improvement(&mut self) -> Result<(), Halt> {
        let best = self.incumbent.insert(self.solution.clone());
        match self.search.count_only || (self.listener)(self.host.model, Event::Improved(best)).is_continue() {
            true => Ok(()),
            false => Err(Halt::Dismissed),
        }
    }
}
