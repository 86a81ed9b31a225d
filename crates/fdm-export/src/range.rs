//! Bounds on expressions from the bounds on their operands, each worked out once.

use fdm_solver::{Bound, Domain, Int, IntExpr, Node, Operator};

use crate::flat::Flat;
use crate::graph;

/// A bound of more binary digits is given up, so that repeated squaring costs little.
const MOST_BITS: u64 = 4096;

/// Holds every value of an expression, wherever that is defined. It is never empty.
#[derive(Clone, Debug)]
pub(crate) struct Range {
    pub(crate) low: Bound,
    pub(crate) high: Bound,
}

impl Range {
    pub(crate) fn new(low: impl Into<Bound>, high: impl Into<Bound>) -> Self {
        Self { low: low.into(), high: high.into() }
    }

    pub(crate) fn hull(domain: &Domain) -> Self {
        if domain.is_empty() { Self::new(0, 0) } else { Self::new(domain.min(), domain.max()) }
    }

    pub(crate) fn around_zero(magnitude: Bound) -> Self {
        Self::new(-magnitude.clone(), magnitude)
    }

    pub(crate) fn to_domain(&self) -> Domain {
        Domain::range(self.low.clone(), self.high.clone())
    }

    pub(crate) fn magnitude(&self) -> Bound {
        self.high.clone().max(-self.low.clone())
    }

    pub(crate) fn value(&self) -> Option<&Int> {
        self.low.finite().filter(|_| self.low == self.high)
    }

    pub(crate) fn is_at_least(&self, least: i64) -> bool {
        self.low >= Bound::from(least)
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.magnitude().finite().is_some()
    }

    fn union(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    fn times(&self, other: &Self) -> Self {
        let by = |end: &Bound| Self::between(self.low.clone() * end.clone(), self.high.clone() * end.clone());
        by(&other.low).union(by(&other.high))
    }

    fn between(a: Bound, b: Bound) -> Self {
        Self::new(a.clone().min(b.clone()), a.max(b))
    }

    fn capped(self) -> Self {
        let kept = |end: Bound, open| if end.finite().is_some_and(|end| end.bits() <= MOST_BITS) { end } else { open };
        Self::new(kept(self.low, Bound::Inf), kept(self.high, Bound::Sup))
    }

    fn binary(operator: Operator, a: &Self, b: &Self) -> Self {
        let (zero, one) = (|| Bound::from(0), || Bound::from(1));
        match operator {
            Operator::Mul => a.times(b).capped(),
            Operator::Quot | Operator::Div => {
                let at = |end: &Bound| operator.apply(end.finite()?, b.value()?, MOST_BITS);
                match (at(&a.low), at(&a.high)) {
                    (Some(low), Some(high)) => Self::between(low.into(), high.into()),
                    _ if a.is_at_least(0) && b.is_at_least(0) => Self::new(0, a.high.clone()),
                    _ => Self::around_zero(a.magnitude()),
                }
            }
            Operator::Rem => {
                let most = (b.magnitude() - one()).max(zero());
                Self::new(a.low.clone().clamp(-most.clone(), zero()), a.high.clone().clamp(zero(), most))
            }
            Operator::Mod => Self::new((b.low.clone() + one()).min(zero()), (b.high.clone() - one()).max(zero())),
            _ => {
                let (base, exponent) = (a.magnitude(), b.high.clone().max(zero()));
                let power = base.finite().zip(exponent.finite()).and_then(|(base, by)| base.pow(by, MOST_BITS));
                let most = if base <= one() { one() } else { power.map_or(Bound::Sup, Bound::from) };
                let is_even = b.value().is_some_and(|exponent| !exponent.is_odd());
                if a.is_at_least(0) || is_even { Self::new(0, most) } else { Self::around_zero(most) }
            }
        }
    }
}

impl Flat<'_> {
    pub(crate) fn range(&mut self, expr: IntExpr) -> Range {
        if self.model.as_bool(expr).is_some() {
            return self.known_range(expr);
        }
        if !self.ranges.contains_key(&expr) {
            let is_done = |part| self.ranges.contains_key(&part) || self.model.as_bool(part).is_some();
            for part in graph::parts(self.model, [expr], is_done) {
                let range = self.range_from_operands(part);
                self.ranges.insert(part, range);
            }
        }
        self.known_range(expr)
    }

    /// Holds every value of the expression. For a variable it has the holes too.
    pub(crate) fn values(&mut self, expr: IntExpr) -> Domain {
        match self.model.as_var(expr) {
            Some(var) => self.domain(var),
            None => self.range(expr).to_domain(),
        }
    }

    fn known_range(&self, expr: IntExpr) -> Range {
        match (self.ranges.get(&expr), self.model.node(expr)) {
            (Some(range), _) => range.clone(),
            (None, Node::Var(var)) => Range::hull(&self.domain(*var)),
            (None, Node::Truth(truth)) => Range::new(*truth, *truth),
            (None, _) => Range::new(0, 1),
        }
    }

    fn range_from_operands(&self, expr: IntExpr) -> Range {
        let of = |operand: &IntExpr| self.known_range(*operand);
        let combined = |items: &[IntExpr], combine: fn(Range, Range) -> Range| {
            items.iter().map(of).reduce(combine).unwrap_or(Range::new(0, 0))
        };
        match self.model.node(expr) {
            Node::Var(var) => Range::hull(&self.domain(*var)),
            Node::Constant(value) => Range::new(value, value),
            Node::Sum(terms, constant) => terms.iter().fold(Range::new(constant, constant), |sum, (factor, term)| {
                let term = of(term).times(&Range::new(factor, factor));
                Range::new(sum.low + term.low, sum.high + term.high)
            }),
            Node::Binary(Operator::Mul, a, b) if a == b => Range::binary(Operator::Pow, &of(a), &Range::new(2, 2)),
            Node::Binary(operator, a, b) => Range::binary(*operator, &of(a), &of(b)),
            Node::Abs(a) => Range::new(of(a).low.max(-of(a).high).max(0.into()), of(a).magnitude()),
            Node::Min(items) => combined(items, |a, b| Range::new(a.low.min(b.low), a.high.min(b.high))),
            Node::Max(items) => combined(items, |a, b| Range::new(a.low.max(b.low), a.high.max(b.high))),
            Node::Element(position, items) => {
                let Range { low, high } = of(position);
                let can_be = |at: usize| low <= Bound::from(at) && Bound::from(at) <= high;
                let chosen = (1..).zip(items).filter(|&(at, _)| can_be(at)).map(|(_, item)| of(item));
                chosen.reduce(Range::union).unwrap_or(Range::new(0, 0))
            }
            Node::Choice(_, then, otherwise) => of(then).union(of(otherwise)),
            Node::Provided(_, value) => of(value),
            Node::Sign(_) => Range::new(-1, 1),
            Node::Undefined => Range::new(0, 0),
            _ => Range::new(Bound::Inf, Bound::Sup),
        }
    }
}
