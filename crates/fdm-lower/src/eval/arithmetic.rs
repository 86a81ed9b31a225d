//! Sums, products and powers.

use fdm_solver::{Bound, Int, IntExpr, Node, Operator};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{ExprId, Link, ProductOp, SumOp};
use smallvec::SmallVec;

use super::Evaluator;
use crate::codes;
use crate::fault::{Fault, Outcome, abridged};
use crate::value::Value;

/// A sum that is being added up.
#[derive(Default)]
pub(crate) struct Total {
    terms: SmallVec<[(i64, IntExpr); 4]>,
    constant: Int,
    /// Whether `inf` and `sup` are among the terms.
    open: [bool; 2],
}

impl Total {
    /// Adds an `int`, or subtracts it if `sign` is -1.
    #[inline]
    pub(crate) fn add(&mut self, sign: i64, value: &Value) {
        if let Some(value) = value.as_int() {
            self.constant = if sign < 0 { &self.constant - value } else { &self.constant + value };
        } else if let Some(expr) = value.as_expr() {
            self.terms.push((sign, expr));
        } else {
            self.open[usize::from(matches!(value, Value::Sup) == (sign > 0))] = true;
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.terms.len()
    }
}

impl Evaluator<'_> {
    #[inline]
    pub(crate) fn finish_sum(&mut self, total: Total, span: Span) -> Outcome<Value> {
        match total.open {
            [true, true] => Err(Fault::Undefined),
            [true, false] => Ok(Value::Inf),
            [false, true] => Ok(Value::Sup),
            _ if total.terms.is_empty() => self.sized(total.constant, span).map(Value::Int),
            _ => {
                let sum = self.model().linear(total.terms, total.constant);
                self.sized_sum(sum, span)
            }
        }
    }

    /// Counts the work of a long sum, which the model copies into each sum that it is a term of.
    fn sized_sum(&mut self, expr: IntExpr, span: Span) -> Outcome<Value> {
        if let Node::Sum(terms, constant) = self.model().node(expr) {
            let widest =
                terms.iter().map(|term| &term.0).fold(constant, |a, b| if b.bits() > a.bits() { b } else { a });
            let (len, widest) = (terms.len(), widest.clone());
            self.sized(widest, span)?;
            self.spend(2 * len, span)?;
        }
        Ok(Value::IntExpr(expr))
    }

    pub(super) fn sum(&mut self, first: ExprId, rest: &[Link<SumOp>], span: Span) -> Outcome<Value> {
        let mut total = Total::default();
        total.add(1, &self.eval(first)?);
        for link in rest {
            total.add(if link.op == SumOp::Add { 1 } else { -1 }, &self.eval(link.operand)?);
        }
        self.finish_sum(total, span)
    }

    pub(super) fn negate(&mut self, operand: ExprId, span: Span) -> Outcome<Value> {
        let mut total = Total::default();
        total.add(-1, &self.eval(operand)?);
        self.finish_sum(total, span)
    }

    pub(super) fn product(&mut self, first: ExprId, rest: &[Link<ProductOp>], span: Span) -> Outcome<Value> {
        rest.iter().try_fold(self.eval(first)?, |left, link| {
            let operator = match link.op {
                ProductOp::Mul => Operator::Mul,
                ProductOp::Quot => Operator::Quot,
                ProductOp::Div => Operator::Div,
                ProductOp::Mod => Operator::Mod,
                ProductOp::Rem => Operator::Rem,
            };
            let right = self.eval(link.operand)?;
            self.operate(operator, &left, &right, span, self.span(link.operand))
        })
    }

    pub(super) fn power(&mut self, base: ExprId, exponent: ExprId, span: Span) -> Outcome<Value> {
        let (left, right) = (self.eval(base)?, self.eval(exponent)?);
        self.operate(Operator::Pow, &left, &right, span, self.span(exponent))
    }

    pub(crate) fn multiply(&mut self, left: &Value, right: &Value, span: Span) -> Outcome<Value> {
        self.operate(Operator::Mul, left, right, span, span)
    }

    /// The operation is at `span`, and its right operand, which alone can make it undefined, at `culprit`.
    fn operate(
        &mut self,
        operator: Operator,
        left: &Value,
        right: &Value,
        span: Span,
        culprit: Span,
    ) -> Outcome<Value> {
        match (left.as_bound(), right.as_bound()) {
            (Some(Bound::Finite(left)), Some(Bound::Finite(right))) => {
                if !operator.is_defined(&left, &right) {
                    return Err(self.undefined(no_result(operator, &left, &right, culprit)));
                }
                match operator.apply(&left, &right, self.context.limits.integer_bits) {
                    Some(result) => self.sized(result, span).map(Value::Int),
                    None => Err(self.integer_too_large(span)),
                }
            }
            (Some(left), Some(right)) if operator == Operator::Mul => Ok((left * right).into()),
            _ => {
                let (left, right) = (self.operand(left)?, self.operand(right)?);
                let result = self.model().binary(operator, left, right);
                self.sized_sum(result, span)
            }
        }
    }
}

#[cold]
fn no_result(operator: Operator, left: &Int, right: &Int, culprit: Span) -> Diagnostic {
    let error = if operator == Operator::Pow {
        let message = format!("{} to the power of {} is not an integer", abridged(left), abridged(right));
        Diagnostic::new(codes::NEGATIVE_EXPONENT, culprit, message).with_help("only 1 and -1 have negative powers")
    } else {
        Diagnostic::new(codes::DIVISION_BY_ZERO, culprit, "division by zero")
            .with_help("guard it with a fixed condition, as in `d != 0 ==> n // d == q`")
    };
    error.with_label(format!("this is {}", abridged(right)))
}
