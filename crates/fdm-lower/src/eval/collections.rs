//! Building arrays and sets.

use std::sync::Arc;

use fdm_solver::{Bound, Domain};
use fdm_syntax::Span;
use fdm_types::{Base, ExprId, LoopHead, Type};

use super::{Evaluator, Loop};
use crate::fault::{Fault, Outcome};
use crate::value::Value;

impl Evaluator<'_> {
    pub(super) fn array_literal(&mut self, elements: &[ExprId], span: Span) -> Outcome<Value> {
        let items = elements.iter().map(|&element| self.strict(element)).collect::<Outcome<_>>()?;
        self.list(items, span)
    }

    pub(super) fn comprehension(&mut self, element: ExprId, head: &LoopHead, span: Span) -> Outcome<Value> {
        let mut looping = Loop::new(head, element);
        let mut items = Vec::new();
        let mut size = 0;
        while let Some(kept) = self.advance(&mut looping)? {
            if let (Some(filter), false) = (head.filter, kept.is_fixed()) {
                let help = "a filter may depend on unknowns in a `for` statement, and directly inside `sum`, `count`, \
                            `all` and `any`";
                return Err(self.not_fixed(self.span(filter), "this filter").with_help(help).into());
            }
            let item = self.strict(element)?;
            size += 1 + item.size();
            self.check_size(size.max(looping.least_kept()), "this array", span)?;
            items.push(item);
        }
        Ok(Value::list(items))
    }

    pub(super) fn join_arrays(&mut self, parts: &[ExprId], span: Span) -> Outcome<Value> {
        let mut items = Vec::new();
        for &part in parts {
            items.extend_from_slice(self.eval(part)?.items());
            self.check_size(items.len(), "this array", span)?;
        }
        self.list(items, span)
    }

    /// Only a conversion to a set changes the value.
    pub(super) fn convert(&mut self, operand: ExprId, to: Type) -> Outcome<Value> {
        let value = self.eval(operand)?;
        match (self.program[operand].ty.base, to.base) {
            (Base::Scalar(_) | Base::Nothing, Base::Set(_)) => self.singletons(&value, self.span(operand)),
            _ => Ok(value),
        }
    }

    fn singletons(&mut self, value: &Value, span: Span) -> Outcome<Value> {
        let Value::Array(array) = value else {
            return match value {
                Value::Wildcard => Ok(Value::Wildcard),
                _ => Ok(Value::set(Domain::single(self.fixed_int(value, span, "a set")?))),
            };
        };
        self.spend(array.items.len(), span)?;
        let items = array.items.iter().map(|item| self.singletons(item, span)).collect::<Outcome<_>>()?;
        Ok(Value::array(array.first.clone(), items))
    }

    pub(crate) fn set(&mut self, id: ExprId) -> Outcome<Arc<Domain>> {
        match self.eval(id)? {
            Value::Set(set) => Ok(set),
            value => Ok(Arc::new(Domain::single(self.fixed_int(&value, self.span(id), "a set")?))),
        }
    }

    pub(super) fn set_literal(&mut self, elements: &[ExprId]) -> Outcome<Value> {
        let ranges = elements.iter().map(|&element| {
            let value = self.bound(element, "a set", "write `x == a or x == b` for `x in {a, b}`")?;
            Ok((value.clone(), value))
        });
        Ok(Value::set(Domain::from_ranges(ranges.collect::<Outcome<Vec<_>>>()?)))
    }

    pub(super) fn range(&mut self, low: Option<ExprId>, high: Option<ExprId>) -> Outcome<Value> {
        let help = "use a fixed range and a condition: `a <= x <= b`, or `for i in 1..n if i <= k`";
        let low = low.map_or(Ok(Bound::Inf), |low| self.bound(low, "a range", help))?;
        let high = high.map_or(Ok(Bound::Sup), |high| self.bound(high, "a range", help))?;
        Ok(Value::set(Domain::range(low, high)))
    }

    fn bound(&mut self, id: ExprId, what: &str, help: &str) -> Outcome<Bound> {
        let bound = self.eval(id)?.as_bound();
        bound.ok_or_else(|| Fault::from(self.not_fixed(self.span(id), what).with_help(help)))
    }

    pub(super) fn union(&mut self, sets: &[ExprId], span: Span) -> Outcome<Value> {
        let mut ranges = Vec::new();
        for &set in sets {
            ranges.extend_from_slice(self.set(set)?.ranges());
        }
        self.spend(ranges.len(), span)?;
        Ok(Value::set(Domain::from_ranges(ranges)))
    }
}
