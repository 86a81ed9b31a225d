//! Comparisons and membership.

use fdm_solver::{BoolExpr, Relation};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{CompareOp, ExprId, Link};
use smallvec::SmallVec;

use super::Evaluator;
use crate::codes;
use crate::fault::{Outcome, counted};
use crate::value::Value;

pub(crate) fn relation(op: CompareOp) -> Relation {
    match op {
        CompareOp::Eq => Relation::Eq,
        CompareOp::Ne => Relation::Ne,
        CompareOp::Lt => Relation::Lt,
        CompareOp::Le => Relation::Le,
        CompareOp::Gt => Relation::Gt,
        CompareOp::Ge => Relation::Ge,
    }
}

impl Evaluator<'_> {
    pub(super) fn compare_chain(&mut self, first: ExprId, rest: &[Link<CompareOp>]) -> Outcome<Value> {
        let mut left = self.eval(first)?;
        let mut left_id = first;
        let mut is_fixed = left.is_fixed();
        let mut links: SmallVec<[BoolExpr; 2]> = SmallVec::new();
        for link in rest {
            let right = self.eval(link.operand)?;
            if let Value::Array(_) = right {
                self.check_comparable((&left, self.span(left_id)), (&right, self.span(link.operand)))?;
            }
            links.push(self.compare(&left, relation(link.op), &right)?);
            is_fixed &= right.is_fixed();
            (left, left_id) = (right, link.operand);
        }
        let truth = if let [only] = *links { only } else { self.model().all(links) };
        Ok(Value::truth(truth, is_fixed))
    }

    pub(crate) fn check_comparable(&mut self, left: (&Value, Span), right: (&Value, Span)) -> Outcome<()> {
        self.check_shapes(left, right, "arrays that are compared")?;
        self.spend(left.0.size(), right.1)
    }

    /// Refuses two of `what` that differ in shape.
    pub(crate) fn check_shapes(&self, left: (&Value, Span), right: (&Value, Span), what: &str) -> Outcome<()> {
        let Some((a, b)) = left.0.shape_difference(right.0) else { return Ok(()) };
        let has = if left.0.items().len() == right.0.items().len() { "has a row of" } else { "has" };
        let message = format!("{what} must have one shape, but one {has} {} and the other {b}", counted(a, "element"));
        let error = Diagnostic::new(codes::SHAPE_MISMATCH, right.1, message);
        if left.1 == right.1 {
            return Err(error.into());
        }
        let label = |len| format!("this {has} {}", counted(len, "element"));
        Err(error.with_label(label(b)).with_related(left.1, label(a)).into())
    }

    /// Compares two values of one type and shape. Only `int`s have an order.
    #[inline]
    pub(crate) fn compare(&mut self, left: &Value, relation: Relation, right: &Value) -> Outcome<BoolExpr> {
        let is_equality = relation == Relation::Eq;
        match (left, right) {
            (Value::Int(a), Value::Int(b)) => Ok(relation.holds(a, b).into()),
            (Value::IntExpr(a), Value::IntExpr(b)) => Ok(self.model().compare(*a, relation, *b)),
            (Value::Wildcard, _) | (_, Value::Wildcard) => Ok(is_equality.into()),
            (Value::Text(a), Value::Text(b)) => Ok(((a == b) == is_equality).into()),
            (Value::Set(a), Value::Set(b)) => Ok(((a == b) == is_equality).into()),
            (Value::Array(a), Value::Array(b)) => {
                let pairs = a.items.iter().zip(&b.items).map(|(a, b)| self.compare(a, relation, b));
                let pairs = pairs.collect::<Outcome<Vec<_>>>()?;
                Ok(if is_equality { self.model().all(pairs) } else { self.model().any(pairs) })
            }
            (Value::BoolExpr(a), Value::BoolExpr(b)) if is_equality => Ok(self.model().iff(*a, *b)),
            (Value::BoolExpr(a), Value::BoolExpr(b)) if relation == Relation::Ne => Ok(self.model().xor(*a, *b)),
            _ => match (left.as_bound(), right.as_bound()) {
                (Some(a), Some(b)) => Ok(relation.holds(&a, &b).into()),
                _ => {
                    let (a, b) = (self.operand(left)?, self.operand(right)?);
                    Ok(self.model().compare(a, relation, b))
                }
            },
        }
    }

    pub(super) fn membership(&mut self, value: ExprId, set: ExprId, negated: bool) -> Outcome<Value> {
        let span = self.span(value);
        let value = self.eval(value)?;
        let set = self.set(set)?;
        if let Some(value) = value.as_int() {
            return Ok(Value::Bool(set.contains(&value) != negated));
        }
        self.spend(value.size().max(1).saturating_mul(set.ranges().len()), span)?;
        let allowed = if negated { set.complement() } else { (*set).clone() };
        let operands = self.operands(&value)?;
        let model = self.model();
        let members: Vec<BoolExpr> =
            operands.into_iter().map(|operand| model.member(operand, allowed.clone())).collect();
        Ok(Value::truth(model.all(members), value.is_fixed()))
    }
}
