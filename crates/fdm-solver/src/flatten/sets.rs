//! Conditions on one expression, as sets of its values.

use super::{Flattener, Memo};
use crate::engine::{Lit, View};
use crate::flat::{Constraint, Linear};
use crate::{BoolExpr, Bound, ConstraintId, Domain, Int, IntExpr, Model, Node, Relation, Var};

/// The condition as `expr in set`, where `expr` is always defined.
pub(super) fn as_set(model: &Model, condition: BoolExpr) -> Option<(IntExpr, Domain)> {
    const DEEPEST: usize = 4;
    set_within(model, condition, DEEPEST).filter(|(expr, _)| !model.is_partial(*expr))
}

/// The condition as `var in set`.
pub(crate) fn as_unary(model: &Model, condition: BoolExpr) -> Option<(Var, Domain)> {
    as_set(model, condition).and_then(|(expr, set)| Some((model.as_var(expr)?, set)))
}

fn set_within(model: &Model, condition: BoolExpr, depth: usize) -> Option<(IntExpr, Domain)> {
    match model.node(condition) {
        Node::Var(_) => Some((condition.into(), Domain::single(1))),
        Node::Member(expr, set) => Some((*expr, (**set).clone())),
        Node::Linear(terms, relation, bound) => match &**terms {
            [(coefficient, expr)] if *coefficient == 1 => Some((*expr, relation.set(bound))),
            [(coefficient, expr)] if *coefficient == -1 => Some((*expr, relation.set(bound).negated())),
            _ => None,
        },
        Node::Not(inner) => set_within(model, *inner, depth).map(|(expr, set)| (expr, set.complement())),
        node @ (Node::And(items) | Node::Or(items)) => {
            let flip = |set: Domain| if matches!(node, Node::And(_)) { set.complement() } else { set };
            let mut subject = None;
            let mut ranges = Vec::new();
            for &item in items {
                let (expr, set) = set_within(model, item, depth.checked_sub(1)?)?;
                if *subject.get_or_insert(expr) != expr {
                    return None;
                }
                ranges.extend_from_slice(flip(set).ranges());
            }
            Some((subject?, flip(Domain::from_ranges(ranges))))
        }
        _ => None,
    }
}

impl Flattener {
    /// Applies all the constraints on a variable at once if they are many, since each might copy its domain. Those that
    /// leave no value stay in the list, so that the failure gets its place.
    pub(super) fn restrict_together(&mut self, model: &Model, unary: &mut Vec<ConstraintId>) {
        const FEW: usize = 32;
        if unary.len() <= FEW {
            return;
        }
        let set_of = |id: &ConstraintId| as_unary(model, model.constraints[id.index()]);
        let mut by_var = Memo::<Var, Vec<ConstraintId>>::default();
        for (id, (var, _)) in unary.iter().filter_map(|id| Some((*id, set_of(id)?))) {
            by_var.entry(var).or_default().push(id);
        }
        by_var.retain(|&var, ids| {
            if ids.len() <= FEW {
                return false;
            }
            let excluded = ids.iter().filter_map(set_of).flat_map(|(_, set)| set.complement().ranges().to_vec());
            let x = self.value(model, model.var_expr(var)).view;
            let left = self.domain(x).difference(&Domain::from_ranges(excluded));
            if !left.is_empty() {
                self.origin = ids.last().copied();
                self.restrict(x, &left);
            }
            !left.is_empty()
        });
        if !by_var.is_empty() {
            unary.retain(|id| set_of(id).is_none_or(|(var, _)| !by_var.contains_key(&var)));
        }
    }

    /// The literal `x in set`.
    pub(crate) fn membership(&mut self, x: View, set: &Domain) -> Lit {
        let x = self.resolve(x);
        let (var, domain) = (View::of(x.var()), &self.flat.domains[x.var()]);
        let inside = domain.intersection(&set.behind(x));
        let outside = domain.difference(&inside);
        if inside.is_empty() || outside.is_empty() {
            return Lit::TRUE.is(outside.is_empty());
        }
        for (upper, lower, truth) in [(&inside, &outside, true), (&outside, &inside, false)] {
            if let Some(least) = upper.min().to_i64().filter(|least| least.unsigned_abs() < Lit::REACH as u64)
                && upper.min() > lower.max()
            {
                return var.at_least(least).is(truth);
            }
        }
        let is_inside = (inside.size(), inside.min()) < (outside.size(), outside.min());
        let (smaller, larger) = if is_inside { (inside, outside) } else { (outside, inside) };
        if let Some(known) = self.memberships.get(&(x.var(), smaller.clone())) {
            return known.is(is_inside);
        }
        let lit = self.fresh_lit();
        if let Some(value) = smaller.value() {
            self.push(Constraint::Flag(lit, var, value.clone()), Lit::TRUE);
        } else {
            self.push(Constraint::Member(var, Box::new(smaller.clone())), lit);
            self.push(Constraint::Member(var, Box::new(larger)), !lit);
        }
        self.memberships.insert((x.var(), smaller), lit);
        lit.is(is_inside)
    }

    /// `guard ==> expr in set`, for an expression that is always defined. Where it can, this spares the expression a
    /// variable: `abs(x - y) != 3` becomes two disequalities.
    pub(super) fn require_in(&mut self, model: &Model, expr: IntExpr, set: Domain, guard: Lit) {
        const MOST_MISSING: usize = 4;
        match model.node(expr) {
            _ if self.values.contains_key(&expr) => {}
            Node::Abs(inner) => {
                let magnitudes = set.intersection(&Domain::from(0..));
                let signed = magnitudes.union(&magnitudes.negated());
                if self.spares_a_variable(model, *inner, &signed, MOST_MISSING) {
                    return self.require_in(model, *inner, signed, guard);
                }
            }
            Node::Sum(terms, constant) if self.spares_a_variable(model, expr, &set, MOST_MISSING) => {
                let (terms, set) = (self.terms(model, terms).0, set.shifted(&-constant));
                let linear = |relation, bound: &Int| Linear { terms: terms.clone(), relation, bound: bound.clone() };
                if let Some(value) = set.value() {
                    return self.post_linear(linear(Relation::Eq, value), guard);
                }
                let missing = Domain::range(set.min(), set.max()).difference(&set);
                missing.values().for_each(|value| self.post_linear(linear(Relation::Ne, &value), guard));
                if let Bound::Finite(min) = set.min() {
                    self.post_linear(linear(Relation::Le, &(min - 1)).negated(), guard);
                }
                if let Bound::Finite(max) = set.max() {
                    self.post_linear(linear(Relation::Le, &max), guard);
                }
                return;
            }
            _ => {}
        }
        let x = self.value(model, expr).view;
        self.post(Constraint::Member(x, Box::new(set)), guard);
    }

    fn spares_a_variable(&self, model: &Model, expr: IntExpr, set: &Domain, most_missing: usize) -> bool {
        let is_simple = !set.is_empty() && Domain::range(set.min(), set.max()).difference(set).count() <= most_missing;
        match model.node(expr) {
            Node::Sum(terms, _) => is_simple && (terms.len() > 1 && set.size() != 2.into() || set.value().is_some()),
            Node::Var(_) => true,
            _ => false,
        }
    }
}
