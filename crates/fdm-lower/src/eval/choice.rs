//! `if` expressions.

use fdm_solver::{BoolExpr, Int};
use fdm_syntax::Span;
use fdm_types::{Base, ExprId, Kind, Type};

use super::Evaluator;
use crate::context::Known;
use crate::fault::{Fault, Outcome};
use crate::value::Value;

/// The first index of whichever array is chosen, if they all have the same.
pub(super) fn common_first<'v>(options: impl IntoIterator<Item = &'v Value>) -> Option<Int> {
    let mut firsts =
        options.into_iter().map(|option| if let Value::Array(array) = option { array.first.as_ref() } else { None });
    let first = firsts.next()??;
    firsts.all(|other| other == Some(first)).then(|| first.clone())
}

impl Evaluator<'_> {
    pub(super) fn conditional(&mut self, branches: &[(ExprId, ExprId)], otherwise: ExprId, ty: Type) -> Outcome<Value> {
        let mut open = Vec::new();
        let mut last = otherwise;
        for &(condition, value) in branches {
            match self.condition(condition)? {
                (BoolExpr::FALSE, true) => {}
                (_, true) => {
                    last = value;
                    break;
                }
                (_, false) if matches!(ty.base, Base::String | Base::Set(_)) => {
                    return Err(self.not_fixed(self.span(condition), "a choice between sets or strings").into());
                }
                (truth, false) => open.push((truth, self.apart(value)?, self.span(value))),
            }
        }
        if open.is_empty() {
            return self.eval(last);
        }
        let mut rest = self.apart(last)?;
        for (truth, then, span) in open.into_iter().rev() {
            rest = self.merge(truth, (then, span), (rest, self.span(last)), ty.base)?;
        }
        let chosen = rest.ok_or(Fault::Undefined)?;
        self.need(chosen.needs);
        Ok(chosen.value)
    }

    /// Chooses between two branches, of which one that is never defined is `None`.
    fn merge(
        &mut self,
        condition: BoolExpr,
        (then, then_span): (Option<Known>, Span),
        (otherwise, span): (Option<Known>, Span),
        base: Base,
    ) -> Outcome<Option<Known>> {
        let (Some(a), Some(b)) = (then.as_ref().or(otherwise.as_ref()), otherwise.as_ref().or(then.as_ref())) else {
            return Ok(None);
        };
        self.check_shapes((&a.value, then_span), (&b.value, span), "arrays that an unknown condition chooses between")?;
        self.spend(a.value.size(), span)?;
        let value = self.choose(condition, &a.value, &b.value, base)?;
        let [a, b] = [then, otherwise].map(|branch| branch.map_or(BoolExpr::FALSE, |known| known.needs));
        Ok(Some(Known { value, needs: self.choose_truth(condition, a, b) }))
    }

    fn choose(&mut self, condition: BoolExpr, then: &Value, otherwise: &Value, base: Base) -> Outcome<Value> {
        if let Value::Array(array) = then {
            let items = array.items.iter().zip(otherwise.items()).map(|(a, b)| self.choose(condition, a, b, base));
            Ok(Value::array(common_first([then, otherwise]), items.collect::<Outcome<_>>()?))
        } else if base == Base::Scalar(Kind::Bool) {
            let (then, otherwise) = (self.truth_of(then)?, self.truth_of(otherwise)?);
            Ok(Value::BoolExpr(self.choose_truth(condition, then, otherwise)))
        } else {
            let (then, otherwise) = (self.operand(then)?, self.operand(otherwise)?);
            Ok(Value::IntExpr(self.model().choice(condition, then, otherwise)))
        }
    }

    fn choose_truth(&mut self, condition: BoolExpr, then: BoolExpr, otherwise: BoolExpr) -> BoolExpr {
        if then == otherwise {
            return then;
        }
        let model = self.model();
        let cases = [model.implies(condition, then), model.any([condition, otherwise])];
        model.all(cases)
    }
}
