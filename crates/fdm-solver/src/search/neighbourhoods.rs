//! Large neighbourhood search (Shaw, 1998): keep most of the best solution, and solve for the rest afresh.
//!
//! A kept variable keeps its value, unless it is a time. Times keep their order instead (Godard et al., 2005), since a
//! schedule improves only if its tasks can shift.

use super::exchange::{Assignment, value_in};
use super::job::Job;
use super::learner::Learner;
use super::{Outcome, Searcher, Step};
use crate::engine::{Lit, View};
use crate::flat::{Constraint, Flat, Posted, Task};
use crate::{Bound, Domain, Statistics, Stop};

/// The conflicts that one neighbourhood may take.
const CONFLICT_LIMIT: u64 = 150;

/// How the variables to set free are picked.
#[derive(Clone, Copy)]
enum Shape {
    Random,
    /// Close in value, such as the tasks of one span of time.
    Window,
    /// Declared side by side, such as a row or a job.
    Block,
    /// Those of a few wide constraints, such as the tasks of some machines.
    Constraints,
}

pub(super) struct Neighbourhoods<'a> {
    job: Job<'a>,
    cost: View,
    unknowns: Vec<usize>,
    is_time: Vec<bool>,
    /// The unknowns of each wide constraint.
    scopes: Vec<Vec<usize>>,
    /// Each shape with the share of unknowns that it frees, which keeps it about as hard as the conflict limit allows.
    shapes: [(Shape, f64); 4],
    random: fastrand::Rng,
    pub(super) statistics: Statistics,
}

/// The variables that are the times of tasks or in a conditional precedence, and those that precede or follow them.
fn times(flat: &Flat) -> Vec<bool> {
    let mut is_time = vec![false; flat.domains.len()];
    let mut linked = vec![Vec::new(); flat.domains.len()];
    let mut pending = Vec::new();
    for posted in &flat.constraints {
        pending.extend(tasks_of(&posted.constraint).iter().flat_map(|task| [task.start.var(), task.end.var()]));
        match posted.constraint {
            Constraint::AtMost(x, y) if posted.guard != Lit::TRUE => pending.extend([x.var(), y.var()]),
            Constraint::AtMost(x, y) => [(x, y), (y, x)].into_iter().for_each(|(x, y)| linked[x.var()].push(y.var())),
            _ => {}
        }
    }
    while let Some(var) = pending.pop() {
        if !std::mem::replace(&mut is_time[var], true) {
            pending.append(&mut linked[var]);
        }
    }
    is_time
}

pub(super) fn tasks_of(constraint: &Constraint) -> Vec<Task> {
    match constraint {
        Constraint::Disjunctive { tasks, .. } => tasks.to_vec(),
        Constraint::Cumulative(tasks, _) => tasks.iter().map(|task| task.0).collect(),
        _ => Vec::new(),
    }
}

/// Precedences that keep the order which these tasks have in a solution, without those that others imply.
fn order_of(mut tasks: Vec<Task>, values: &[i64]) -> Vec<Constraint> {
    let at = |x| value_in(values, x);
    tasks.retain(|task| at(task.start) < at(task.end));
    tasks.sort_by_key(|task| at(task.end));
    let mut precedences = Vec::new();
    for task in &tasks {
        let mut latest_start = i64::MIN;
        for earlier in tasks[..tasks.partition_point(|other| at(other.end) <= at(task.start))].iter().rev() {
            if at(earlier.end) <= latest_start {
                break;
            }
            latest_start = latest_start.max(at(earlier.start));
            precedences.push(Constraint::AtMost(earlier.end, task.start));
        }
    }
    precedences
}

impl<'a> Neighbourhoods<'a> {
    pub(super) fn new(job: &Job<'a>, cost: View, thread: usize) -> Self {
        let flat = job.flat();
        let mut is_unknown = vec![false; flat.domains.len()];
        let vars = job.plan.variables.iter().map(|(_, x)| x.var());
        let is_open = |&var: &usize| var != cost.var() && flat.domains[var].value().is_none();
        let unknowns = vars.filter(is_open).filter(|&var| !std::mem::replace(&mut is_unknown[var], true)).collect();
        let scope = |posted: &Posted| {
            posted.views().into_iter().map(View::var).filter(|&var| is_unknown[var]).collect::<Vec<_>>()
        };
        Neighbourhoods {
            job: job.clone(),
            cost,
            unknowns,
            is_time: times(flat),
            scopes: flat.constraints.iter().map(scope).filter(|scope| scope.len() > 2).collect(),
            shapes: [Shape::Window, Shape::Random, Shape::Constraints, Shape::Block].map(|shape| (shape, 0.2)),
            random: fastrand::Rng::with_seed(job.plan.seed ^ thread as u64),
            statistics: Statistics::default(),
        }
    }

    /// By flat variable, whether it is free.
    fn pick(&mut self, shape: Shape, share: f64, best: &[i64]) -> Vec<bool> {
        let mut order = self.unknowns.clone();
        let count = ((share * order.len() as f64) as usize + 2).min(order.len());
        match shape {
            Shape::Window => order.sort_by_key(|&var| best[var]),
            Shape::Block => {}
            Shape::Random | Shape::Constraints => self.random.shuffle(&mut order),
        }
        let start = self.random.usize(..=order.len()).saturating_sub(count / 2).min(order.len() - count);
        let scopes = if matches!(shape, Shape::Constraints) { self.scopes.len() } else { 0 };
        let mut from_scopes: Vec<usize> = Vec::new();
        for _ in 0..scopes.min(count) {
            let mut scope = self.scopes[self.random.usize(..scopes)].clone();
            self.random.shuffle(&mut scope);
            from_scopes.append(&mut scope);
        }
        let mut is_free = vec![false; best.len()];
        let candidates = from_scopes.iter().chain(&order[start..]);
        candidates.filter(|&&var| !std::mem::replace(&mut is_free[var], true)).take(count).for_each(drop);
        is_free
    }

    /// `None` if nothing is left of it.
    fn narrowed(&self, best: &[i64], is_free: &[bool], restrictions: &[Step]) -> Option<Flat> {
        let mut flat = self.job.flat().clone();
        let mut restrict = |x: View, set: Domain| {
            let domain = &mut flat.domains[x.var()];
            *domain = domain.intersection(&set.behind(x));
            (!domain.is_empty()).then_some(())
        };
        restrictions.iter().try_for_each(|step| restrict(step.x, Domain::range(step.least.clone(), Bound::Sup)))?;
        for &var in self.unknowns.iter().filter(|&&var| !is_free[var] && !self.is_time[var]) {
            restrict(View::of(var), Domain::single(best[var]))?;
        }
        let mut added = Vec::new();
        for Posted { constraint, guard, .. } in &self.job.flat().constraints {
            if value_in(best, guard.view()) < guard.value() {
                continue;
            } else if let Constraint::AtMost(x, y) = constraint
                && *guard != Lit::TRUE
                && !is_free[x.var()]
                && !is_free[y.var()]
            {
                restrict(guard.view(), Domain::from(guard.value()..))?;
            } else if !matches!(constraint, Constraint::Disjunctive { is_paired: true, .. }) {
                added.extend(order_of(
                    tasks_of(constraint).into_iter().filter(|task| !is_free[task.start.var()]).collect(),
                    best,
                ));
            }
        }
        flat.constraints.extend(added.into_iter().map(|constraint| Posted {
            constraint,
            guard: Lit::TRUE,
            origin: None,
        }));
        flat.simplify(0);
        Some(flat)
    }

    /// Searches one neighbourhood. Returns a better solution if it finds one, and the work that it took.
    pub(super) fn search(&mut self, best: &[i64], restrictions: &[Step]) -> Result<(Option<Assignment>, u64), Stop> {
        self.job.budget.check()?;
        // The first shape has three lots, and each other has one.
        let lot = self.random.usize(..self.shapes.len() + 2);
        let turn = if lot < self.shapes.len() { lot } else { 0 };
        let (shape, share) = self.shapes[turn];
        let is_free = self.pick(shape, share, best);
        let mut better = None;
        let mut work = 8 * self.job.flat().constraints.len() as u64 + 1000;
        let mut outcome = Outcome::Exhausted;
        if let Some(flat) = self.narrowed(best, &is_free, restrictions)
            && let Some(learner) = Learner::new(&flat, self.job.plan, &self.job.budget, 0)?
        {
            let mut learner = learner.unadvised();
            learner.guide_towards(best);
            for leap in (0..32).map(|improvements| 1 << (improvements / 4)) {
                outcome = learner.next(None, CONFLICT_LIMIT.saturating_sub(learner.statistics().failures / 2))?;
                if outcome != Outcome::Found {
                    break;
                }
                let values = better.insert(learner.assignment(best.len()));
                learner.guide_towards(values);
                learner.restrict(Step::at_most(self.cost, value_in(values, self.cost) - leap));
            }
            work += learner.work();
            self.statistics.absorb(&learner.statistics());
        }
        self.shapes[turn].1 = (share * if outcome == Outcome::Exhausted { 1.12 } else { 0.88 }).clamp(0.001, 0.95);
        Ok((better, work))
    }
}
