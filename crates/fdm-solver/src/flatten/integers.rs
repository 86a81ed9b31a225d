//! Integer expressions as views.

use super::{Flattener, Value};
use crate::engine::{Lit, View};
use crate::evaluate::{deeper, interval};
use crate::flat::{Constraint, Linear};
use crate::{Bound, Domain, Int, IntExpr, Model, Node, Operator, Relation, Term};

impl Value {
    fn total(view: View) -> Value {
        Value { view, defined: Lit::TRUE }
    }
}

impl Flattener {
    pub(crate) fn value(&mut self, model: &Model, expr: IntExpr) -> Value {
        if let Some(&known) = self.values.get(&expr) {
            return known;
        }
        let value = deeper(|| self.compute(model, expr));
        self.values.insert(expr, value);
        value
    }

    /// The view of an expression that has to be defined.
    pub(crate) fn defined_value(&mut self, model: &Model, expr: IntExpr) -> View {
        self.make_defined(model, expr);
        let value = self.value(model, expr);
        self.clause([value.defined]);
        value.view
    }

    /// A view to branch on, which is 0 where the expression is undefined, and the literal that says where it is not.
    pub(crate) fn item(&mut self, model: &Model, expr: IntExpr) -> (View, Lit) {
        let Value { view, defined } = self.value(model, expr);
        if defined == Lit::TRUE {
            return (view, defined);
        }
        let index = self.indicator(defined);
        (self.element(index, vec![View::ZERO, view]), defined)
    }

    /// The views of several expressions, and the literal that says that all are defined.
    pub(super) fn views(&mut self, model: &Model, exprs: &[IntExpr]) -> (Vec<View>, Lit) {
        let values: Vec<Value> = exprs.iter().map(|&expr| self.value(model, expr)).collect();
        (values.iter().map(|value| value.view).collect(), self.all(values.iter().map(|value| value.defined)))
    }

    pub(super) fn terms(&mut self, model: &Model, terms: &[Term]) -> (Vec<(Int, View)>, Lit) {
        let (mut flat, rest) = self.gather_counts(model, terms);
        let mut conditions = Vec::new();
        for (coefficient, expr) in rest.iter() {
            let value = self.value(model, *expr);
            flat.push((coefficient.clone(), value.view));
            conditions.extend(Some(value.defined).filter(|&defined| defined != Lit::TRUE));
        }
        (flat, self.all(conditions))
    }

    fn compute(&mut self, model: &Model, expr: IntExpr) -> Value {
        match model.node(expr) {
            Node::Var(_) => unreachable!("a variable is used outside the body that declares it"),
            Node::Constant(value) => Value::total(self.constant(value)),
            Node::Undefined => Value { view: View::ZERO, defined: Lit::FALSE },
            Node::Sum(terms, constant) => {
                let (terms, defined) = self.terms(model, terms);
                Value { view: self.sum(terms, constant.clone()), defined }
            }
            Node::Binary(operator, a, b) => {
                let (xs, defined) = self.views(model, &[*a, *b]);
                let has_value = self.has_value(*operator, xs[0], xs[1]);
                Value { view: self.binary(*operator, xs[0], xs[1]), defined: self.all([defined, has_value]) }
            }
            Node::Abs(a) => {
                let value = self.value(model, *a);
                Value { view: self.abs(value.view), ..value }
            }
            Node::Sign(a) => {
                let value = self.value(model, *a);
                Value { view: self.sign(value.view), ..value }
            }
            Node::Min(items) => {
                let (xs, defined) = self.views(model, items);
                Value { view: -self.max(xs.into_iter().map(|x| -x).collect()), defined }
            }
            Node::Max(items) => {
                let (xs, defined) = self.views(model, items);
                Value { view: self.max(xs), defined }
            }
            Node::Element(position, items) => {
                let position = self.value(model, *position);
                let (index, is_inside) = self.safe_index(position.view.plus(-1), items.len());
                let chosen = self.choose(model, index, items);
                Value { defined: self.all([position.defined, is_inside, chosen.defined]), ..chosen }
            }
            Node::Choice(..) if let Some(value) = self.long_choice(model, expr) => value,
            Node::Choice(condition, then, otherwise) => {
                let index = self.value(model, (*condition).into()).view;
                self.choose(model, index, &[*otherwise, *then])
            }
            Node::Provided(condition, value) => {
                let (condition, value) = (self.truth(model, *condition), self.value(model, *value));
                Value { defined: self.all([condition, value.defined]), ..value }
            }
            _ => {
                let lit = self.truth(model, model.as_bool(expr).expect("the other nodes are Boolean"));
                Value::total(self.indicator(lit))
            }
        }
    }

    pub(super) fn sum(&mut self, terms: Vec<(Int, View)>, constant: Int) -> View {
        let linear = self.resolved(Linear { terms, relation: Relation::Eq, bound: -constant });
        let Linear { mut terms, bound, .. } = linear.collected(&self.flat);
        let (constant, is_negated) = (-bound, terms.first().is_some_and(|term| term.1.is_negated()));
        let shift = constant.to_i64().filter(|&shift| View::ZERO.shifted(shift).is_some());
        let Some(shift) = shift else { return self.define_sum(terms, constant) };
        let view = match terms.as_slice() {
            [] => View::ZERO,
            [(coefficient, x)] if *coefficient == 1 => *x,
            _ => {
                // Sums that differ in sign or constant share a variable.
                terms.iter_mut().filter(|_| is_negated).for_each(|term| term.1 = -term.1);
                let known = self.sums.get(&terms).copied();
                let total = known.unwrap_or_else(|| self.define_sum(terms.clone(), Int::ZERO));
                self.sums.insert(terms, total);
                if is_negated { -total } else { total }
            }
        };
        view.shifted(shift).unwrap_or_else(|| self.define_sum(vec![(Int::ONE, view)], constant))
    }

    fn define_sum(&mut self, mut terms: Vec<(Int, View)>, constant: Int) -> View {
        let start = Domain::single(&constant);
        let range = match terms.as_slice() {
            [(coefficient, x)] => start.added(&self.domain(*x).scaled(coefficient, 256)),
            _ => terms.iter().fold(start, |sum, (coefficient, x)| {
                let term = self.domain(*x).scaled(coefficient, 0);
                Domain::range(sum.min() + term.min(), sum.max() + term.max())
            }),
        };
        let total = self.fresh(range);
        terms.push((Int::ONE, -total));
        self.post_linear(Linear { terms, relation: Relation::Eq, bound: -constant }, Lit::TRUE);
        total
    }

    fn has_value(&mut self, operator: Operator, x: View, y: View) -> Lit {
        match operator {
            Operator::Mul => Lit::TRUE,
            Operator::Pow if self.decide(y.at_least(0)) == Lit::TRUE => Lit::TRUE,
            Operator::Pow => {
                let is_unit = self.membership(x, &Domain::from_iter([-1, 1]));
                !self.all([!y.at_least(0), !is_unit])
            }
            _ => !self.membership(y, &Domain::single(0)),
        }
    }

    pub(super) fn binary(&mut self, operator: Operator, x: View, y: View) -> View {
        let (x, y) = (self.resolve(x), self.resolve(y));
        if operator == Operator::Pow && self.fixed(y) == Some(2.into()) {
            return self.binary(Operator::Mul, x, x);
        }
        for (factor, other) in [(x, y), (y, x)].into_iter().filter(|_| operator == Operator::Mul) {
            if let Some(factor) = self.fixed(factor) {
                return self.sum(vec![(factor, other)], Int::ZERO);
            } else if self.domain(factor) == Domain::from(0..=1) {
                return self.element(factor, vec![View::ZERO, other]);
            }
        }
        let z = self.fresh(interval::image(operator, &self.domain(x), &self.domain(y), x == y));
        self.push(Constraint::Binary(operator, [x, y, z]), Lit::TRUE);
        z
    }

    fn abs(&mut self, x: View) -> View {
        if let Some(magnitude) = [x, -x].into_iter().find(|x| self.decide(x.at_least(0)) == Lit::TRUE) {
            return magnitude;
        }
        let z = self.fresh(self.domain(x).magnitudes());
        self.push(Constraint::Abs(x, z), Lit::TRUE);
        z
    }

    fn sign(&mut self, x: View) -> View {
        let z = self.fresh(Domain::from(-1..=1));
        for set in [Domain::from(1..), Domain::from(0..), Domain::single(0)] {
            let (a, b) = (self.membership(x, &set), self.membership(z, &set));
            self.equate(a, b, Lit::TRUE);
        }
        z
    }

    pub(super) fn max(&mut self, xs: Vec<View>) -> View {
        let xs = self.shortened_maximum(xs);
        let floor = xs.iter().map(|&x| self.domain(x).min()).max().unwrap_or(Bound::Inf);
        let z = self.fresh(self.union(&xs).intersection(&Domain::range(floor, Bound::Sup)));
        self.push(Constraint::Max(xs.into(), z), Lit::TRUE);
        z
    }

    pub(super) fn union(&self, xs: &[View]) -> Domain {
        Domain::from_ranges(xs.iter().flat_map(|&x| self.domain(x).ranges().to_vec()))
    }

    /// An index that equals `index` where that is below `length`, and the literal that says when it is.
    fn safe_index(&mut self, index: View, length: usize) -> (View, Lit) {
        let valid = self.domain(index).intersection(&Domain::from(0..=length - 1));
        let is_inside = self.membership(index, &valid);
        if is_inside == Lit::TRUE || is_inside == Lit::FALSE {
            return (if is_inside == Lit::TRUE { index } else { View::ZERO }, is_inside);
        }
        let safe = self.witness(valid, is_inside);
        self.post(Constraint::Equal(safe, index), is_inside);
        (safe, is_inside)
    }

    /// The item at a valid index. Items that it cannot reach are not flattened.
    pub(super) fn choose(&mut self, model: &Model, index: View, items: &[IntExpr]) -> Value {
        let reachable = self.domain(index);
        let item = |(position, &item): (usize, &IntExpr)| match reachable.contains(&Int::from(position)) {
            true => self.value(model, item),
            false => Value::total(View::ZERO),
        };
        let values: Vec<Value> = items.iter().enumerate().map(item).collect();
        let view = self.element(index, values.iter().map(|value| value.view).collect());
        if values.iter().all(|value| value.defined == Lit::TRUE) {
            return Value::total(view);
        }
        let defined = values.iter().map(|value| self.indicator(value.defined)).collect();
        Value { view, defined: self.element(index, defined).at_least(1) }
    }

    pub(super) fn element(&mut self, index: View, items: Vec<View>) -> View {
        let reachable = self.domain(index).intersection(&Domain::from(0..=items.len() - 1));
        let candidates: Vec<View> = reachable.values().filter_map(|at| at.to_usize()).map(|at| items[at]).collect();
        if let [only] = candidates[..] {
            return only;
        }
        let z = self.fresh(self.union(&candidates));
        self.push(Constraint::Element(index, items.into(), z), Lit::TRUE);
        z
    }
}
