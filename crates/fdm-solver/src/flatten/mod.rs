//! From a model's expressions to flat constraints.
//!
//! A helper variable always has a value, so helpers never lose a solution, and search never tells two apart. Where
//! an expression is undefined its helper still has a value, and a literal says that it does not count.

mod cliques;
mod costs;
mod counters;
mod counting;
mod globals;
mod implied;
mod integers;
mod long;
mod relaxation;
mod require;
mod scheduling;
mod sets;
mod truths;
mod variables;

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

pub(crate) use sets::as_unary;

use crate::engine::{Lit, View};
use crate::flat::{Constraint, Flat, Linear, Posted};
use crate::model::{Body, Role};
use crate::{BoolExpr, Budget, ConstraintId, Domain, Int, IntExpr, Model, Stop};

/// A memo that can forget its newest entries.
type Memo<K, V> = IndexMap<K, V, FxBuildHasher>;

/// An integer expression, flattened.
#[derive(Clone, Copy)]
pub(crate) struct Value {
    pub(crate) view: View,
    pub(crate) defined: Lit,
}

#[derive(Clone)]
pub(crate) struct Flattener {
    pub(crate) flat: Flat,
    /// The first contradiction that was met, with its constraint.
    pub(crate) failure: Option<Option<ConstraintId>>,
    origin: Option<ConstraintId>,
    /// The numbers of variables and constraints that an engine already has.
    settled: (usize, usize),
    aliases: Vec<variables::Alias>,
    counted: Memo<Vec<View>, Memo<Int, View>>,
    /// A copy of the model, for ground checks that have to evaluate its expressions.
    snapshot: Option<Arc<Model>>,

    values: Memo<IntExpr, Value>,
    truths: Memo<BoolExpr, Lit>,
    /// Integer expressions that were made defined, and Boolean ones that were required under a guard.
    visited: IndexSet<IntExpr, FxBuildHasher>,
    /// The choices that have been followed as links of a chain.
    chained: rustc_hash::FxHashSet<IntExpr>,
    sums: Memo<Vec<(Int, View)>, View>,
    comparisons: Memo<Linear, Lit>,
    memberships: Memo<(usize, Domain), Lit>,
    conjunctions: Memo<Vec<Lit>, Lit>,
    indicators: Memo<Lit, View>,
}

/// A point to which a flattener can return.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    settled: (usize, usize),
    memos: [usize; 8],
}

impl Flattener {
    pub(crate) fn new(model: &Model) -> Flattener {
        Flattener {
            flat: Flat::new(model.integer_bits),
            failure: None,
            origin: None,
            settled: (0, 0),
            aliases: vec![variables::Alias::of(0)],
            counted: Memo::default(),
            snapshot: None,
            values: Memo::default(),
            truths: Memo::default(),
            visited: IndexSet::default(),
            chained: Default::default(),
            sums: Memo::default(),
            comparisons: Memo::default(),
            memberships: Memo::default(),
            conjunctions: Memo::default(),
            indicators: Memo::default(),
        }
    }

    /// Adds a body's variables and constraints. Its calls are the caller's job.
    pub(crate) fn add_body(&mut self, model: &Model, body: &Body, budget: &Budget) -> Result<(), Stop> {
        for var in &body.variables {
            let variable = &model.variables[var.index()];
            let is_excused = variable.domain.is_empty() && matches!(variable.role, Role::Local(_));
            let view = if is_excused { View::ZERO } else { self.fresh(variable.domain.clone()) };
            self.values.insert(variable.expr, Value { view, defined: Lit::TRUE });
        }
        // Bounds come first, because they decide how much else is needed.
        let is_unary = |id: &ConstraintId| as_unary(model, model.constraints[id.index()]).is_some();
        let (mut unary, others): (Vec<_>, Vec<_>) = body.constraints.iter().copied().partition(is_unary);
        self.restrict_together(model, &mut unary);
        for (count, id) in unary.into_iter().chain(others).enumerate() {
            if count % 256 == 255 {
                budget.check()?;
            }
            self.origin = Some(id);
            self.require(model, model.constraints[id.index()], true, Lit::TRUE);
        }
        self.origin = None;
        for var in &body.variables {
            let variable = &model.variables[var.index()];
            if let Role::Local(scope) = variable.role {
                self.park(model, variable.expr, &variable.domain, scope);
            }
        }
        Ok(())
    }

    /// Outside its scope a local takes one value, so that search has nothing to do with it.
    fn park(&mut self, model: &Model, local: IntExpr, domain: &Domain, scope: BoolExpr) {
        let (x, scope) = (self.value(model, local).view, self.truth(model, scope));
        let mut ends = domain.ranges().iter().flat_map(|range| [&range.0, &range.1]);
        match ends.find_map(|end| end.finite()) {
            _ if domain.is_empty() => self.clause([!scope]),
            resting => {
                self.post(Constraint::Member(x, Box::new(Domain::single(resting.unwrap_or(&Int::ZERO)))), !scope)
            }
        }
    }

    /// Readies what is new for an engine, and returns the first new variable and constraint.
    pub(crate) fn settle(&mut self) -> (usize, usize) {
        self.post_counts();
        let start = self.settled;
        self.rewrite(start.1);
        if start == (0, 0) {
            self.merge_cliques();
            let before = self.flat.constraints.len();
            self.bound_differences();
            self.post_costs();
            self.rewrite(before);
        }
        self.settled = (self.flat.domains.len(), self.flat.constraints.len());
        start
    }

    /// Replaces merged variables in the constraints from `start` on, and simplifies those.
    fn rewrite(&mut self, start: usize) {
        let mut constraints = std::mem::take(&mut self.flat.constraints);
        constraints[start..].iter_mut().for_each(|posted| posted.rewrite(&mut |x| self.resolve(x)));
        self.flat.constraints = constraints;
        self.flat.simplify(start);
    }

    /// Call this after narrowing the flat model's domains.
    pub(crate) fn simplify(&mut self) {
        self.flat.simplify(0);
        self.settled.1 = self.flat.constraints.len();
    }

    /// The view that stands for an expression, if it has been flattened.
    pub(crate) fn view_of(&self, expr: IntExpr) -> Option<View> {
        self.values.get(&expr).map(|value| self.resolve(value.view))
    }

    /// The domain of each expression that has a variable, and of each condition that is decided.
    pub(crate) fn domains(&self) -> impl Iterator<Item = (IntExpr, Domain)> + '_ {
        let truths =
            self.truths.iter().filter_map(|(&expr, &lit)| Some((expr, self.flat.truth(self.resolve_lit(lit))?)));
        let values = self.values.iter().map(|(&expr, value)| (expr, self.domain(value.view)));
        truths.map(|(expr, truth)| (expr.into(), Domain::single(truth))).chain(values)
    }

    /// Call this only when everything is settled.
    pub(crate) fn mark(&self) -> Mark {
        let memos = [
            self.values.len(),
            self.truths.len(),
            self.visited.len(),
            self.sums.len(),
            self.comparisons.len(),
            self.memberships.len(),
            self.conjunctions.len(),
            self.indicators.len(),
        ];
        Mark { settled: self.settled, memos }
    }

    pub(crate) fn undo(&mut self, Mark { settled, memos }: Mark) {
        (self.settled, self.failure) = (settled, None);
        self.flat.domains.truncate(settled.0);
        self.aliases.truncate(settled.0);
        self.flat.constraints.truncate(settled.1);
        self.values.truncate(memos[0]);
        self.truths.truncate(memos[1]);
        self.visited.truncate(memos[2]);
        self.sums.truncate(memos[3]);
        self.comparisons.truncate(memos[4]);
        self.memberships.truncate(memos[5]);
        self.conjunctions.truncate(memos[6]);
        self.indicators.truncate(memos[7]);
    }

    /// Adds a constraint, in a simpler form if there is one.
    fn post(&mut self, constraint: Constraint, guard: Lit) {
        let guard = self.decide(guard);
        match constraint {
            _ if guard == Lit::FALSE => {}
            Constraint::Clause(lits) => self.clause(lits.into_iter().chain([!guard])),
            Constraint::Member(x, set) if guard == Lit::TRUE => self.restrict(x, &set),
            Constraint::Member(x, set) => {
                let inside = self.membership(x, &set);
                self.clause([!guard, inside]);
            }
            Constraint::Equal(x, y) if guard == Lit::TRUE && self.merge(x, y) => {}
            _ => self.push(constraint, guard),
        }
    }

    fn post_linear(&mut self, linear: Linear, guard: Lit) {
        match self.resolved(linear).simplified(&self.flat) {
            Constraint::Linear(linear) if self.is_long_sum(&linear) => self.post_long_sum(*linear, guard),
            constraint => self.post(constraint, guard),
        }
    }

    fn push(&mut self, constraint: Constraint, guard: Lit) {
        self.flat.constraints.push(Posted { constraint, guard, origin: self.origin });
    }

    pub(crate) fn clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        let mut lits: Vec<Lit> =
            lits.into_iter().map(|lit| self.decide(lit)).filter(|&lit| lit != Lit::FALSE).collect();
        lits.sort_unstable();
        lits.dedup();
        match lits[..] {
            _ if lits.contains(&Lit::TRUE) => {}
            [] => self.fail(),
            [only] => self.restrict(only.view(), &Domain::from(only.value()..)),
            _ => match self.shortened_clause(&lits) {
                Some(parts) => self.clause(parts),
                None => self.push(Constraint::Clause(lits), Lit::TRUE),
            },
        }
    }

    fn fail(&mut self) {
        self.failure.get_or_insert(self.origin);
    }
}
