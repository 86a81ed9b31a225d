//! Boolean expressions as literals: full reification.

use super::{Flattener, sets};
use crate::engine::{Lit, View};
use crate::evaluate::deeper;
use crate::flat::{Constraint, Linear};
use crate::{BoolExpr, Domain, Model, Node, Relation};

impl Flattener {
    /// A literal that is true exactly when the expression is.
    pub(crate) fn truth(&mut self, model: &Model, expr: BoolExpr) -> Lit {
        if let Some(&known) = self.truths.get(&expr) {
            return self.decide(known);
        }
        let lit = deeper(|| self.reify(model, expr));
        self.truths.insert(expr, lit);
        self.decide(lit)
    }

    fn reify(&mut self, model: &Model, expr: BoolExpr) -> Lit {
        if let Some((subject, set)) = sets::as_set(model, expr) {
            let x = self.value(model, subject).view;
            return self.membership(x, &set);
        }
        match model.node(expr) {
            Node::Truth(truth) => Lit::TRUE.is(*truth),
            Node::Not(inner) => !self.truth(model, *inner),
            node @ (Node::And(items) | Node::Or(items)) => {
                let is_and = matches!(node, Node::And(_));
                let lits: Vec<Lit> = items.iter().map(|&item| self.truth(model, item).is(is_and)).collect();
                self.all(lits).is(is_and)
            }
            Node::Iff(a, b) => {
                let a = self.truth(model, *a);
                let b = self.truth(model, *b);
                let same = self.fresh_lit();
                self.equate(a, b, same);
                self.equate(a, !b, !same);
                same
            }
            Node::Member(subject, set) => {
                let value = self.value(model, *subject);
                let inside = self.membership(value.view, set);
                self.all([value.defined, inside])
            }
            Node::Linear(terms, relation, bound) => {
                let (terms, defined) = self.terms(model, terms);
                let holds = self.comparison(Linear { terms, relation: *relation, bound: bound.clone() });
                self.all([defined, holds])
            }
            Node::Global(global) => self.reify_global(model, expr, global),
            _ => unreachable!("a Boolean expression has a Boolean node"),
        }
    }

    /// The form that a linear constraint shares with its negation, and whether that is the negation.
    /// The error is a simpler constraint, if it has fewer than two variables.
    pub(super) fn canonical(&self, linear: Linear) -> Result<(Linear, bool), Constraint> {
        let simplified = self.resolved(linear).simplified(&self.flat);
        let linear = simplified.as_linear().ok_or(simplified)?.collected(&self.flat);
        let is_negated = linear.terms[0].1.is_negated();
        let is_flipped = if linear.relation == Relation::Le { is_negated } else { linear.relation == Relation::Ne };
        Ok((if is_flipped { linear.negated() } else { linear }, is_flipped))
    }

    /// The literal of a linear constraint.
    pub(super) fn comparison(&mut self, linear: Linear) -> Lit {
        let (linear, is_flipped) = match self.canonical(linear) {
            Ok(canonical) => canonical,
            Err(Constraint::Member(x, set)) => return self.membership(x, &set),
            Err(constant) => return Lit::TRUE.is(matches!(constant, Constraint::Clause(lits) if lits == [Lit::TRUE])),
        };
        if let Some(known) = self.comparisons.get(&linear) {
            return known.is(!is_flipped);
        }
        let lit = self.fresh_lit();
        self.post_linear(linear.clone(), lit);
        self.post_linear(linear.clone().negated(), !lit);
        self.comparisons.insert(linear, lit);
        lit.is(!is_flipped)
    }

    /// The conjunction.
    pub(super) fn all(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let open = lits.into_iter().filter(|&lit| lit != Lit::TRUE).map(|lit| self.decide(lit));
        let mut lits: Vec<Lit> = open.filter(|&lit| lit != Lit::TRUE).collect();
        lits.sort_unstable();
        lits.dedup();
        match lits[..] {
            [] => return Lit::TRUE,
            [only] => return only,
            _ if lits.contains(&Lit::FALSE) => return Lit::FALSE,
            _ => {}
        }
        if let Some(&known) = self.conjunctions.get(&lits) {
            return known;
        }
        let all = self.fresh_lit();
        lits.iter().for_each(|&lit| self.clause([!all, lit]));
        self.clause(lits.iter().map(|&lit| !lit).chain([all]));
        self.conjunctions.insert(lits, all);
        all
    }

    /// `guard ==> (a <==> b)`
    pub(super) fn equate(&mut self, a: Lit, b: Lit, guard: Lit) {
        if self.decide(guard) == Lit::TRUE
            && let (Some(a), Some(b)) = (self.as_bit(a), self.as_bit(b))
            && self.merge(a, b)
        {
            return;
        }
        for (a, b) in [(a, b), (b, a)] {
            self.clause([!guard, !a, b]);
        }
    }

    /// The literal as 0 or 1, if its variable has just the two values on either side of it.
    fn as_bit(&self, lit: Lit) -> Option<View> {
        let bit = match self.decide(lit) {
            Lit::TRUE => return Some(View::ZERO.plus(1)),
            Lit::FALSE => return Some(View::ZERO),
            lit => lit.view().shifted(1 - lit.value())?,
        };
        (self.domain(bit) == Domain::from(0..=1)).then_some(bit)
    }

    /// The literal as 0 or 1.
    pub(crate) fn indicator(&mut self, lit: Lit) -> View {
        if let Some(bit) = self.as_bit(lit).or_else(|| self.indicators.get(&lit).copied()) {
            return bit;
        }
        let bit = self.fresh_lit();
        self.equate(bit, lit, Lit::TRUE);
        self.indicators.insert(lit, bit.view());
        bit.view()
    }
}
