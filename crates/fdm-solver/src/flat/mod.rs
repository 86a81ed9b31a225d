//! A model as an engine takes it: domains, and simple constraints over views. Any instance can be loaded from it.

mod linear;
mod relaxation;
mod width;

use std::sync::Arc;

use smallvec::SmallVec;

pub(crate) use linear::Linear;
pub(crate) use relaxation::{Column, LinearRelaxation};
pub(crate) use width::Width;

use crate::engine::{Lit, View};
use crate::{Bound, ConstraintId, Domain, Global, Int, Operator};

/// Where an operation is undefined, its result here is 0. Flattening keeps track of definedness apart.
#[derive(Clone)]
pub(crate) enum Constraint {
    Clause(Vec<Lit>),
    AtMost(View, View),
    Differ(View, View),
    Equal(View, View),
    Linear(Box<Linear>),
    Member(View, Box<Domain>),
    /// The literal is true exactly when the view has the value. Never guarded.
    Flag(Lit, View, Int),
    /// `x op y == z`
    Binary(Operator, [View; 3]),
    /// `abs(x) == z`
    Abs(View, View),
    /// `max(xs) == z`
    Max(Box<[View]>, View),
    /// `xs[index] == z`, counting from 0.
    Element(View, Box<[View]>, View),
    Occurrences(Box<Occurrences>),
    /// Values that name positions count from 0 here. An automaton has no counters, and a cardinality no cost.
    Global(Box<Global<View>>),
    /// The values differ, and are too many to remove each from all the others. Never guarded.
    Claims(Box<[View]>),
    /// Of each two tasks, one ends no later than the other starts.
    /// If it is paired, precedences under order literals say the same.
    Disjunctive {
        tasks: Box<[Task]>,
        is_paired: bool,
    },
    /// The running tasks, each with its demand, stay within the limit.
    Cumulative(Box<[(Task, View)]>, View),
    /// Of each two rectangles, one ends no later than the other starts on one of the two axes.
    Disjoint(Box<[[Task; 2]]>),
    Costs(Box<Costs>),
    LinearRelaxation(Box<LinearRelaxation>),
    Check(Box<Check>),
}

/// Other constraints say that `start + duration == end`, and that the duration is not negative.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub(crate) start: View,
    pub(crate) duration: View,
    pub(crate) end: View,
}

impl Task {
    pub(crate) fn views(self) -> [View; 3] {
        [self.start, self.duration, self.end]
    }

    /// The task with time running backwards, by which a rule for starts serves for ends.
    pub(crate) fn mirrored(self) -> Task {
        Task { start: -self.end, end: -self.start, ..self }
    }

    fn views_mut(&mut self) -> [&mut View; 3] {
        [&mut self.start, &mut self.duration, &mut self.end]
    }
}

/// Each of the distinct keys occurs among `xs` as often as its count says.
#[derive(Clone)]
pub(crate) struct Occurrences {
    pub(crate) xs: Vec<View>,
    pub(crate) counts: Vec<(Int, View)>,
}

/// The values are distinct positions from 0, and `weights[i][xs[i]]` sum to at most the budget. Always redundant.
#[derive(Clone)]
pub(crate) struct Costs {
    pub(crate) xs: Vec<View>,
    pub(crate) weights: Arc<[Vec<i64>]>,
    pub(crate) budget: View,
    /// Whether the values are also successors on one cycle.
    pub(crate) is_circuit: bool,
}

pub(crate) type Test = Arc<dyn Fn(&[Int]) -> bool + Send + Sync>;

/// The literal is true exactly when the values pass the test.
#[derive(Clone)]
pub(crate) struct Check {
    pub(crate) truth: Lit,
    pub(crate) over: Vec<View>,
    pub(crate) test: Test,
}

#[derive(Clone)]
pub(crate) struct Posted {
    pub(crate) constraint: Constraint,
    /// The constraint has to hold only where this does.
    pub(crate) guard: Lit,
    pub(crate) origin: Option<ConstraintId>,
}

#[derive(Clone)]
pub(crate) struct Flat {
    /// By variable. None is empty, and the first is 0.
    pub(crate) domains: Vec<Domain>,
    pub(crate) constraints: Vec<Posted>,
    /// By variable, whether a search reads it or branches on it. Beyond the end, every variable counts as exposed.
    pub(crate) is_exposed: Vec<bool>,
    /// The variables that propagation left without bounds, in order. Any that they have now came from elimination.
    pub(crate) loose: Vec<usize>,
    pub(crate) integer_bits: u64,
}

impl Constraint {
    pub(crate) fn constant(truth: bool) -> Constraint {
        Constraint::Clause(vec![Lit::TRUE.is(truth)])
    }
}

impl Posted {
    pub(crate) fn views(&self) -> SmallVec<[View; 4]> {
        let mut views = SmallVec::new();
        self.clone().rewrite(&mut |x| {
            views.push(x);
            x
        });
        views
    }

    /// Replaces each view, in the guard and other literals too.
    pub(crate) fn rewrite(&mut self, replace: &mut impl FnMut(View) -> View) {
        let mut lit = |lit: &mut Lit| *lit = replace(lit.view()).at_least(lit.value());
        lit(&mut self.guard);
        match &mut self.constraint {
            Constraint::Clause(lits) => lits.iter_mut().for_each(lit),
            Constraint::Flag(truth, ..) => lit(truth),
            Constraint::Check(check) => lit(&mut check.truth),
            _ => {}
        }
        let mut view = |x: &mut View| *x = replace(*x);
        match &mut self.constraint {
            Constraint::Clause(_) => {}
            Constraint::AtMost(x, y) | Constraint::Differ(x, y) | Constraint::Equal(x, y) | Constraint::Abs(x, y) => {
                [x, y].into_iter().for_each(view);
            }
            Constraint::Linear(linear) => linear.terms.iter_mut().for_each(|term| view(&mut term.1)),
            Constraint::Member(x, _) | Constraint::Flag(_, x, _) => view(x),
            Constraint::Binary(_, xs) => xs.iter_mut().for_each(view),
            Constraint::Claims(xs) => xs.iter_mut().for_each(view),
            Constraint::Max(xs, z) => xs.iter_mut().chain([z]).for_each(view),
            Constraint::Element(index, xs, z) => xs.iter_mut().chain([index, z]).for_each(view),
            Constraint::Occurrences(occurrences) => {
                let counts = occurrences.counts.iter_mut().map(|count| &mut count.1);
                occurrences.xs.iter_mut().chain(counts).for_each(view);
            }
            Constraint::Global(global) => **global = global.map(|&x| replace(x)),
            Constraint::Disjunctive { tasks, .. } => tasks.iter_mut().flat_map(Task::views_mut).for_each(view),
            Constraint::Cumulative(tasks, limit) => {
                let views = tasks.iter_mut().flat_map(|(task, demand)| task.views_mut().into_iter().chain([demand]));
                views.chain([limit]).for_each(view);
            }
            Constraint::Disjoint(rectangles) => {
                rectangles.iter_mut().flatten().flat_map(Task::views_mut).for_each(view)
            }
            Constraint::Costs(costs) => costs.xs.iter_mut().chain([&mut costs.budget]).for_each(view),
            Constraint::LinearRelaxation(relaxation) => {
                relaxation.columns.iter_mut().map(Column::view_mut).for_each(view)
            }
            Constraint::Check(check) => check.over.iter_mut().for_each(view),
        }
    }
}

impl Flat {
    pub(crate) fn new(integer_bits: u64) -> Flat {
        Flat {
            domains: vec![Domain::single(0)],
            constraints: Vec::new(),
            is_exposed: Vec::new(),
            loose: Vec::new(),
            integer_bits,
        }
    }

    pub(crate) fn domain(&self, x: View) -> Domain {
        self.domains[x.var()].clone().seen_through(x)
    }

    pub(crate) fn value(&self, x: View) -> Option<Int> {
        self.domains[x.var()].value().map(|value| if x.is_negated() { -value } else { value.clone() } + x.offset)
    }

    /// The truth of a literal, if the domains decide it.
    pub(crate) fn truth(&self, lit: Lit) -> Option<bool> {
        let holds = |lit: Lit| {
            let domain = &self.domains[lit.var()];
            (if lit.view().is_negated() { -domain.max() } else { domain.min() }) >= lit.value().into()
        };
        if holds(lit) { Some(true) } else { holds(!lit).then_some(false) }
    }

    /// Brings the constraints from `start` on into their simplest forms, after variables have been fixed or merged.
    pub(crate) fn simplify(&mut self, start: usize) {
        let mut newer =
            if start == 0 { std::mem::take(&mut self.constraints) } else { self.constraints.split_off(start) };
        newer.retain_mut(|posted| self.simplify_one(posted));
        if start == 0 { self.constraints = newer } else { self.constraints.append(&mut newer) }
    }

    /// Returns whether the constraint is still needed.
    fn simplify_one(&self, posted: &mut Posted) -> bool {
        match self.truth(posted.guard) {
            Some(false) => return false,
            Some(true) => posted.guard = Lit::TRUE,
            None => {}
        }
        let is_plain = |x: &View, y: &View| x.var() != y.var() && self.value(*x).or(self.value(*y)).is_none();
        match &posted.constraint {
            Constraint::AtMost(x, y) | Constraint::Differ(x, y) | Constraint::Equal(x, y) if is_plain(x, y) => {}
            other => {
                if let Some(linear) = other.as_linear() {
                    posted.constraint = linear.simplified(self);
                }
            }
        }
        match &posted.constraint {
            Constraint::Clause(lits) => lits.iter().all(|&lit| self.truth(lit) != Some(true)),
            Constraint::Member(x, set) => !self.domain(*x).is_subset(set),
            _ => true,
        }
    }

    /// Turns each `all_different` into claims, if one dive would remove more values than a trail should hold.
    ///
    /// A search that chooses by the domains is not `blind`, and then sees larger ones than removals would leave. So it
    /// gets claims only where removals would take gigabytes, and no item is in a second such constraint, as with queens.
    pub(crate) fn claim_values(&mut self, is_blind: bool) -> bool {
        let most_removals: usize = if is_blind { 1 << 22 } else { 1 << 24 };
        let mut huge = Vec::new();
        const WIDEST: u64 = 1 << 26;
        for position in 0..self.constraints.len() {
            let Posted { constraint: Constraint::Global(global), guard: Lit::TRUE, .. } = &self.constraints[position]
            else {
                continue;
            };
            let Global::AllDifferent(xs) = &**global else { continue };
            let open = xs.iter().filter(|&&x| self.value(x).is_none()).count();
            let removals = || xs.iter().map(|x| self.domains[x.var()].count().min(open)).sum::<usize>();
            let is_near_zero = |end: Bound| end.to_i64().is_some_and(|end| end.unsigned_abs() < WIDEST);
            let is_compact = |&x: &View| is_near_zero(self.domain(x).min()) && is_near_zero(self.domain(x).max());
            if removals() > most_removals && xs.iter().all(is_compact) {
                huge.push((position, xs.clone()));
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        if !is_blind && !huge.iter().flat_map(|(_, xs)| xs).all(|x| seen.insert(x.var())) {
            return false;
        }
        for (position, xs) in &huge {
            self.constraints[*position].constraint = Constraint::Claims(xs.as_slice().into());
        }
        !huge.is_empty()
    }

    /// For each variable, the number of constraints that it takes part in.
    pub(crate) fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.domains.len()];
        self.constraints.iter().flat_map(Posted::views).for_each(|x| degrees[x.var()] += 1);
        degrees
    }

    /// Says that a search needs no other variables than these.
    pub(crate) fn expose(&mut self, views: impl Iterator<Item = View>) {
        self.is_exposed = vec![false; self.domains.len()];
        views.for_each(|x| self.is_exposed[x.var()] = true);
    }
}
