//! The values that an expression can take, given domains. The result may hold more, never fewer.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Evaluator, deeper, interval};
use crate::{BoolExpr, Bound, Domain, Global, Int, IntExpr, Model, Node, Operator, Relation, Term};

#[derive(Clone, Debug)]
pub(crate) struct Range {
    /// The values where it is defined.
    pub(crate) values: Domain,
    /// Whether it is sure to be defined.
    pub(crate) total: bool,
}

pub(crate) struct Ranges<'a> {
    known: &'a dyn Fn(IntExpr) -> Option<Domain>,
    memo: FxHashMap<IntExpr, Range>,
}

impl Model {
    /// `known` may narrow any expression. A variable that it does not know has its declared domain.
    pub(crate) fn range(&self, expr: IntExpr, known: &dyn Fn(IntExpr) -> Option<Domain>) -> Domain {
        Ranges::new(known).of(self, expr).values
    }
}

impl Relation {
    /// The values that stand in this relation to `bound`.
    pub(crate) fn set(self, bound: &Int) -> Domain {
        match self {
            Relation::Eq => Domain::single(bound),
            Relation::Ne => Domain::single(bound).complement(),
            Relation::Lt => Domain::from(..=bound - 1),
            Relation::Le => Domain::from(..=bound),
            Relation::Gt => Domain::from(bound + 1..),
            Relation::Ge => Domain::from(bound..),
        }
    }
}

impl Domain {
    /// The absolute values.
    pub(crate) fn magnitudes(&self) -> Domain {
        self.union(&self.negated()).intersection(&Domain::from(0..))
    }

    /// Holds each value times `factor`, and no others if there are at most `few` or the factor is a unit.
    pub(crate) fn scaled(&self, factor: &Int, few: usize) -> Domain {
        match factor.to_i64() {
            Some(1) => self.clone(),
            Some(-1) => self.negated(),
            _ if self.count() <= few => self.values().map(|value| value * factor).collect(),
            _ => {
                let (a, b) = (self.min() * factor.into(), self.max() * factor.into());
                Domain::range(a.clone().min(b.clone()), a.max(b))
            }
        }
    }

    /// Holds each sum of two values, and no others if there are few ranges.
    pub(crate) fn added(&self, other: &Domain) -> Domain {
        if self.ranges().len().min(other.ranges().len()) > 1 && self.ranges().len() * other.ranges().len() > 64 {
            return Domain::range(self.min() + other.min(), self.max() + other.max());
        }
        let pairs = self.ranges().iter().flat_map(|a| other.ranges().iter().map(move |b| (a, b)));
        Domain::from_ranges(pairs.map(|(a, b)| (a.0.clone() + b.0.clone(), a.1.clone() + b.1.clone())))
    }
}

fn truths(can_be_false: bool, can_be_true: bool) -> Range {
    Range { values: Domain::from(i32::from(!can_be_false)..=i32::from(can_be_true)), total: true }
}

impl Range {
    fn total(values: Domain) -> Range {
        Range { values, total: true }
    }

    fn map(self, convert: impl FnOnce(Domain) -> Domain) -> Range {
        Range { values: convert(self.values), total: self.total }
    }

    fn membership(&self, set: &Domain) -> Range {
        let inside = self.values.intersection(set);
        truths(!self.total || inside != self.values, !inside.is_empty())
    }
}

impl<'a> Ranges<'a> {
    pub(crate) fn new(known: &'a dyn Fn(IntExpr) -> Option<Domain>) -> Self {
        Ranges { known, memo: FxHashMap::default() }
    }

    pub(crate) fn of(&mut self, model: &Model, expr: IntExpr) -> Range {
        if let Node::Var(var) = model.node(expr) {
            return Range::total((self.known)(expr).unwrap_or_else(|| model.declared_domain(*var).clone()));
        }
        if let Some(range) = self.memo.get(&expr) {
            return range.clone();
        }
        let mut range = deeper(|| self.compute(model, expr));
        if let Some(known) = (self.known)(expr) {
            range.values = range.values.intersection(&known);
        }
        // A comparison is seldom shared, and a model may have millions.
        if !matches!(model.node(expr), Node::Linear(terms, ..) if terms.len() <= 3) {
            self.memo.insert(expr, range.clone());
        }
        range
    }

    /// The truth value, if the domains decide it.
    pub(crate) fn truth(&mut self, model: &Model, expr: BoolExpr) -> Option<bool> {
        self.of(model, expr.into()).values.value().map(|value| !value.is_zero())
    }

    fn compute(&mut self, model: &Model, expr: IntExpr) -> Range {
        match model.node(expr) {
            Node::Var(_) => self.of(model, expr),
            Node::Constant(value) => Range::total(Domain::single(value)),
            Node::Undefined => Range { values: Domain::empty(), total: false },
            Node::Sum(terms, constant) => self.sum(model, terms).map(|values| values.shifted(constant)),
            Node::Binary(operator, a, b) => self.binary(model, *operator, *a, *b),
            Node::Abs(a) => self.of(model, *a).map(|values| values.magnitudes()),
            Node::Sign(a) => self.of(model, *a).map(|values| {
                let signs = [(-1, Relation::Lt), (0, Relation::Eq), (1, Relation::Gt)].into_iter();
                signs
                    .filter(|sign| !values.intersection(&sign.1.set(&Int::ZERO)).is_empty())
                    .map(|sign| sign.0)
                    .collect()
            }),
            Node::Min(items) => self.extreme(model, items, Ordering::Less),
            Node::Max(items) => self.extreme(model, items, Ordering::Greater),
            Node::Element(position, items) => {
                let position = self.of(model, *position);
                let valid = position.values.intersection(&Domain::from(1..=items.len()));
                let chosen = valid.values().filter_map(|at| at.to_usize()).map(|at| items[at - 1]);
                let range = self.any_of(model, chosen);
                Range { total: range.total && position.total && valid == position.values, ..range }
            }
            Node::Choice(condition, then, otherwise) => self.choice(model, *condition, *then, *otherwise),
            Node::Provided(condition, value) => self.choice(model, *condition, *value, IntExpr::UNDEFINED),
            Node::Truth(truth) => truths(!truth, *truth),
            Node::Linear(terms, relation, bound) => self.sum(model, terms).membership(&relation.set(bound)),
            Node::Member(a, set) => self.of(model, *a).membership(set),
            Node::Not(a) => self.of(model, (*a).into()).map(|values| values.negated().shifted(&Int::ONE)),
            Node::And(items) | Node::Or(items) => {
                let items: Vec<IntExpr> = items.iter().map(|&item| item.into()).collect();
                let is_and = matches!(model.node(expr), Node::And(_));
                self.extreme(model, &items, if is_and { Ordering::Less } else { Ordering::Greater })
            }
            Node::Iff(a, b) => match (self.truth(model, *a), self.truth(model, *b)) {
                (Some(a), Some(b)) => truths(a != b, a == b),
                _ => truths(true, true),
            },
            Node::Global(global) => self.global(model, expr, global),
        }
    }

    fn sum(&mut self, model: &Model, terms: &[Term]) -> Range {
        terms.iter().fold(Range::total(Domain::single(0)), |sum, (coefficient, expr)| {
            let term = self.of(model, *expr);
            Range { values: sum.values.added(&term.values.scaled(coefficient, 16)), total: sum.total && term.total }
        })
    }

    fn binary(&mut self, model: &Model, operator: Operator, left: IntExpr, right: IntExpr) -> Range {
        let (a, b) = (self.of(model, left), self.of(model, right));
        let always_defined = match operator {
            Operator::Mul => true,
            Operator::Pow => b.values.min() >= 0.into() || a.values.is_subset(&Domain::from_iter([-1, 1])),
            _ => !b.values.contains(&Int::ZERO),
        };
        let tried = (a.values.count().max(1).saturating_mul(b.values.count().max(1)) <= 64).then(|| {
            let pairs = a.values.values().flat_map(|x| b.values.values().map(move |y| (x.clone(), y)));
            let pairs = pairs.filter(|(x, y)| operator.is_defined(x, y) && (left != right || x == y));
            pairs.map(|(x, y)| operator.apply(&x, &y, model.integer_bits)).collect::<Option<Domain>>()
        });
        let values = tried.flatten().unwrap_or_else(|| interval::image(operator, &a.values, &b.values, left == right));
        Range { values, total: a.total && b.total && always_defined }
    }

    fn any_of(&mut self, model: &Model, items: impl Iterator<Item = IntExpr>) -> Range {
        let items: Vec<Range> = items.map(|item| self.of(model, item)).collect();
        let values = Domain::from_ranges(items.iter().flat_map(|item| item.values.ranges()).cloned());
        Range { values, total: items.iter().all(|item| item.total) }
    }

    fn choice(&mut self, model: &Model, condition: BoolExpr, then: IntExpr, otherwise: IntExpr) -> Range {
        /// Each tail of a chain of `else if` would otherwise list the values of all its branches.
        const MOST_RANGES: usize = 128;
        let Some(truth) = self.truth(model, condition) else {
            let Range { values, total } = self.any_of(model, [then, otherwise].into_iter());
            let is_ragged = values.ranges().len() > MOST_RANGES;
            return Range { values: if is_ragged { Domain::range(values.min(), values.max()) } else { values }, total };
        };
        self.of(model, if truth { then } else { otherwise })
    }

    fn extreme(&mut self, model: &Model, items: &[IntExpr], side: Ordering) -> Range {
        let mut least_high = Bound::Sup;
        let mut greatest_low = Bound::Inf;
        for &item in items {
            let values = self.of(model, item).values;
            (least_high, greatest_low) = (least_high.min(values.max()), greatest_low.max(values.min()));
        }
        let reach =
            if side.is_lt() { Domain::range(Bound::Inf, least_high) } else { Domain::range(greatest_low, Bound::Sup) };
        self.any_of(model, items.iter().copied()).map(|values| values.intersection(&reach))
    }

    fn global(&mut self, model: &Model, expr: IntExpr, global: &Global) -> Range {
        if let Global::AllDifferent(xs) | Global::AllDistinct(xs) = global {
            let items: Vec<Range> = xs.iter().map(|&x| self.of(model, x)).collect();
            let mut ranges: Vec<_> = items.iter().flat_map(|item| item.values.ranges()).collect();
            ranges.sort();
            if items.iter().all(|item| item.total) && ranges.windows(2).all(|pair| pair[0].1 < pair[1].0) {
                return truths(false, true);
            }
        }
        let fixed = |var| self.of(model, model.var_expr(var)).values.value().map(|value| (var, value.clone()));
        let point: Option<FxHashMap<_, _>> = model.variables_in(expr).into_iter().map(fixed).collect();
        let truth = point.and_then(|point| Evaluator::new(model, &|var| point[&var].clone()).truth(expr).ok());
        truths(truth != Some(true), truth != Some(false))
    }
}
