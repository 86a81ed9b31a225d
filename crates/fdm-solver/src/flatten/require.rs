//! Boolean expressions that have to hold, outright or under a guard. These need no literals of their own.

use super::{Flattener, sets};
use crate::engine::Lit;
use crate::evaluate::deeper;
use crate::flat::{Constraint, Linear};
use crate::{BoolExpr, Domain, IntExpr, Model, Node, Operator};

impl Flattener {
    /// `guard ==> expr == truth`
    pub(super) fn require(&mut self, model: &Model, expr: BoolExpr, truth: bool, guard: Lit) {
        let guard = self.decide(guard);
        if guard == Lit::FALSE {
            return;
        }
        let is_small = matches!(model.node(expr), Node::Linear(terms, ..) if terms.len() <= 2);
        // Reifying a shared part once keeps the work linear.
        if self.truths.contains_key(&expr) || (guard != Lit::TRUE && !is_small && !self.visited.insert(expr.into())) {
            let lit = self.truth(model, expr);
            return self.clause([!guard, lit.is(truth)]);
        }
        deeper(|| self.impose(model, expr, truth, guard));
        if guard == Lit::TRUE && !is_small {
            self.truths.insert(expr, Lit::TRUE.is(truth));
        }
    }

    fn impose(&mut self, model: &Model, expr: BoolExpr, truth: bool, guard: Lit) {
        if let Some((subject, set)) = sets::as_set(model, expr) {
            return self.require_in(model, subject, if truth { set } else { set.complement() }, guard);
        }
        let node = model.node(expr);
        if truth && guard == Lit::TRUE && matches!(node, Node::Linear(..) | Node::Member(..)) {
            node.for_each_operand(|operand| self.make_defined(model, operand));
        }
        match node {
            Node::Not(inner) => self.require(model, *inner, !truth, guard),
            Node::And(items) | Node::Or(items) if matches!(node, Node::And(_)) == truth => {
                items.iter().for_each(|&item| self.require(model, item, truth, guard));
            }
            Node::And(items) | Node::Or(items) => self.require_one(model, items, truth, guard),
            Node::Iff(a, b) => {
                let a = self.truth(model, *a).is(truth);
                if a == Lit::TRUE || a == Lit::FALSE {
                    return self.require(model, *b, a == Lit::TRUE, guard);
                }
                let b = self.truth(model, *b);
                self.equate(a, b, guard);
            }
            Node::Linear(terms, relation, bound) => {
                let (terms, defined) = self.terms(model, terms);
                let linear = Linear { terms, relation: *relation, bound: bound.clone() };
                let guard = self.where_defined(defined, truth, guard);
                self.post_linear(if truth { linear } else { linear.negated() }, guard);
            }
            Node::Member(subject, set) => {
                let value = self.value(model, *subject);
                let guard = self.where_defined(value.defined, truth, guard);
                self.post(
                    Constraint::Member(value.view, if truth { set.clone() } else { set.complement().into() }),
                    guard,
                );
            }
            Node::Global(global) if truth => self.require_global(model, global, guard),
            _ => {
                let lit = self.truth(model, expr);
                self.clause([!guard, lit.is(truth)]);
            }
        }
    }

    /// The guard for a comparison: to be true it must be defined, and undefined it is false already.
    pub(super) fn where_defined(&mut self, defined: Lit, truth: bool, guard: Lit) -> Lit {
        if !truth {
            return self.all([guard, defined]);
        }
        if defined != Lit::TRUE {
            self.clause([!guard, defined]);
        }
        guard
    }

    /// Some item has this truth. The heaviest one is required where the others fail, which spares reifying it.
    fn require_one(&mut self, model: &Model, items: &[BoolExpr], truth: bool, guard: Lit) {
        let weight = |&item: &BoolExpr| {
            let (inner, truth) = if let Node::Not(inner) = model.node(item) { (*inner, !truth) } else { (item, truth) };
            match model.node(inner) {
                _ if self.truths.contains_key(&inner) || sets::as_set(model, inner).is_some() => 0,
                Node::Global(_) if truth => 3,
                node @ (Node::And(_) | Node::Or(_)) if matches!(node, Node::And(_)) == truth => 2,
                Node::Linear(..) if items.len() == 2 && guard == Lit::TRUE => 1,
                _ => 0,
            }
        };
        let heaviest = items.iter().copied().filter(|item| weight(item) > 0).max_by_key(weight);
        let mut lits = vec![!guard];
        for &item in items.iter().filter(|&&item| Some(item) != heaviest) {
            lits.push(self.truth(model, item).is(truth));
            if lits.last() == Some(&Lit::TRUE) {
                return;
            }
        }
        match heaviest {
            Some(item) => {
                let guard = self.all(lits.into_iter().map(|lit| !lit));
                self.require(model, item, truth, guard);
            }
            None => self.clause(lits),
        }
    }

    /// Narrows divisors and indices of an expression that has to be defined, so that it needs no helpers to say so.
    pub(crate) fn make_defined(&mut self, model: &Model, expr: IntExpr) {
        if !model.is_partial(expr) || !self.visited.insert(expr) {
            return;
        }
        let (operand, allowed) = match model.node(expr) {
            Node::Choice(..) => return,
            Node::Provided(condition, value) => {
                self.require(model, *condition, true, Lit::TRUE);
                return deeper(|| self.make_defined(model, *value));
            }
            Node::Element(position, items) => {
                deeper(|| self.make_defined(model, *position));
                (*position, Domain::from(1..=items.len()))
            }
            node => {
                node.for_each_operand(|operand| deeper(|| self.make_defined(model, operand)));
                match node {
                    Node::Binary(Operator::Mul | Operator::Pow, ..) => return,
                    Node::Binary(_, _, divisor) => (*divisor, Domain::single(0).complement()),
                    _ => return,
                }
            }
        };
        let x = self.value(model, operand).view;
        self.restrict(x, &allowed);
    }
}
