//! Connectives. A fixed operand of `and`, `or` or `==>` that decides the result guards those after it.

use fdm_solver::{BoolExpr, Model};
use fdm_types::{ExprId, Link, OrOp};
use smallvec::{SmallVec, smallvec};

use super::{Evaluator, Mode};
use crate::fault::Outcome;
use crate::value::Value;

impl Evaluator<'_> {
    /// A `bool` expression, and whether it is fixed.
    #[inline]
    pub(crate) fn condition(&mut self, id: ExprId) -> Outcome<(BoolExpr, bool)> {
        const DEEPEST_PREVIEW: usize = 8;
        let value = self.eval(id)?;
        // This may be the condition that ends a recursion, once the unknowns have values.
        if self.call_depth > DEEPEST_PREVIEW && self.mode == Mode::Preview && !value.is_fixed() {
            return Err(self.not_fixed(self.span(id), "the end of a recursion").into());
        }
        Ok((self.truth_of(&value)?, value.is_fixed()))
    }

    pub(super) fn negation(&mut self, operand: ExprId) -> Outcome<Value> {
        let (truth, is_fixed) = self.condition(operand)?;
        Ok(Value::truth(self.model().not(truth), is_fixed))
    }

    pub(super) fn conjunction(&mut self, operands: &[ExprId]) -> Outcome<Value> {
        let mut open: SmallVec<[BoolExpr; 4]> = SmallVec::new();
        for &operand in operands {
            match self.condition(operand)? {
                (BoolExpr::FALSE, true) => return Ok(Value::truth(BoolExpr::FALSE, open.is_empty())),
                (_, true) => {}
                (truth, false) => open.push(truth),
            }
        }
        Ok(if open.is_empty() { Value::Bool(true) } else { Value::BoolExpr(self.model().all(open)) })
    }

    pub(super) fn disjunction(&mut self, first: ExprId, rest: &[Link<OrOp>]) -> Outcome<Value> {
        let (truth, mut all_fixed) = self.condition(first)?;
        // The operands of the current run of `or`s, and whether a fixed one is true.
        let mut run: SmallVec<[BoolExpr; 4]> = smallvec![truth];
        let mut is_decided = all_fixed && truth == BoolExpr::TRUE;
        for link in rest {
            if is_decided && link.op == OrOp::Or {
                continue;
            }
            let (mut truth, mut is_fixed) = self.condition(link.operand)?;
            all_fixed &= is_fixed;
            if link.op == OrOp::Xor {
                let left = self.model().any(run.drain(..));
                (truth, is_fixed) = (self.model().xor(left, truth), all_fixed);
            }
            is_decided = is_fixed && truth == BoolExpr::TRUE;
            run.push(truth);
        }
        Ok(Value::truth(self.model().any(run), all_fixed))
    }

    pub(super) fn implication(&mut self, condition: ExprId, consequence: ExprId) -> Outcome<Value> {
        match self.condition(condition)? {
            (BoolExpr::FALSE, true) => Ok(Value::Bool(true)),
            (condition, is_fixed) => {
                let (consequence, also_fixed) = self.condition(consequence)?;
                Ok(Value::truth(self.model().implies(condition, consequence), is_fixed && also_fixed))
            }
        }
    }

    /// A connective that needs both of its operands.
    pub(super) fn connective(
        &mut self,
        a: ExprId,
        b: ExprId,
        combine: fn(&mut Model, BoolExpr, BoolExpr) -> BoolExpr,
    ) -> Outcome<Value> {
        let ((a, is_fixed), (b, also_fixed)) = (self.condition(a)?, self.condition(b)?);
        Ok(Value::truth(combine(self.model(), a, b), is_fixed && also_fixed))
    }
}
