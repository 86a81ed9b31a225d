//! `sum`, `count`, `all` and `any`, directly inside which a filter may depend on unknowns.

use fdm_solver::BoolExpr;
use fdm_syntax::Span;
use fdm_types::{ExprId, ExprKind};

use crate::eval::{Evaluator, Loop, Total};
use crate::fault::Outcome;
use crate::value::Value;

impl Evaluator<'_> {
    /// Visits each element at any depth, with the filter that keeps it if that is not fixed.
    /// `visit` tells how many terms it holds. Tells whether all filters were fixed.
    fn each_kept(
        &mut self,
        items: ExprId,
        mut visit: impl FnMut(&mut Self, Option<BoolExpr>, &Value) -> Outcome<usize>,
    ) -> Outcome<bool> {
        let span = self.span(items);
        // Fixed elements take no room. But once one is held, the `least` that are sure to come all count.
        let mut visit_all = |this: &mut Self, filter, value: &Value, least: usize| {
            let mut visit_one = |this: &mut Self, leaf: &Value| match visit(this, filter, leaf)? {
                0 => Ok(()),
                held => this.check_size(held.max(least), "this list of terms", span),
            };
            let Value::Array(_) = value else { return visit_one(this, value) };
            this.spend(value.size(), span)?;
            value.leaves().into_iter().try_for_each(|leaf| visit_one(this, leaf))
        };
        let ExprKind::Comprehension(element, head) = &self.program[items].kind else {
            let array = self.eval(items)?;
            return visit_all(self, None, &array, 0).map(|()| true);
        };
        let mut looping = Loop::new(head, *element);
        let mut are_fixed = true;
        while let Some(kept) = self.advance(&mut looping)? {
            if kept.is_fixed() {
                let value = self.eval(*element)?;
                visit_all(self, None, &value, looping.least_kept())?;
                continue;
            }
            are_fixed = false;
            let (filter, known) = (self.truth_of(&kept)?, self.apart(*element)?);
            let needs = known.as_ref().map_or(BoolExpr::FALSE, |known| known.needs);
            if needs != BoolExpr::TRUE {
                let needs = self.model().implies(filter, needs);
                self.need(needs);
            }
            known.map_or(Ok(()), |known| visit_all(self, Some(filter), &known.value, 0))?;
        }
        Ok(are_fixed)
    }

    pub(super) fn add_up(&mut self, items: ExprId, span: Span) -> Outcome<Value> {
        let mut total = Total::default();
        let filters_are_fixed = self.each_kept(items, |this, filter, item| {
            match (filter, item.as_truth()) {
                (None, _) => total.add(1, item),
                (Some(filter), Some(truth)) => total.add(1, &Value::BoolExpr(this.model().all([filter, truth]))),
                (Some(filter), None) => {
                    let term = this.operand(item)?;
                    total.add(1, &Value::IntExpr(this.model().choice(filter, term, 0)));
                }
            }
            Ok(total.len())
        })?;
        let sum = self.finish_sum(total, span)?;
        if filters_are_fixed { Ok(sum) } else { self.operand(&sum).map(Value::IntExpr) }
    }

    /// Whether `every` element holds, or else whether some element does.
    pub(super) fn quantify(&mut self, items: ExprId, every: bool) -> Outcome<Value> {
        let mut truths = Vec::new();
        let mut are_fixed = true;
        let filters_are_fixed = self.each_kept(items, |this, filter, item| {
            are_fixed &= item.is_fixed();
            let truth = match (filter, this.truth_of(item)?) {
                (None, truth) => truth,
                (Some(filter), truth) if every => this.model().implies(filter, truth),
                (Some(filter), truth) => this.model().all([filter, truth]),
            };
            truths.extend((truth != every.into()).then_some(truth));
            Ok(truths.len())
        })?;
        let truth = if every { self.model().all(truths) } else { self.model().any(truths) };
        Ok(Value::truth(truth, are_fixed && filters_are_fixed))
    }
}
