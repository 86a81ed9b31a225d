//! Undefined values.
//!
//! The model knows when an integer expression is undefined, and makes a comparison of it false. It knows nothing of
//! arrays and calls, which are undefined if any element or argument is, even one that is never read. So those add a
//! condition to `needs`, and the nearest enclosing `bool` expression collects them.

use fdm_solver::{BoolExpr, Domain, IntExpr, Node, Operator};
use fdm_syntax::{Diagnostic, Severity};
use fdm_types::ExprId;

use super::{Evaluator, Mark, Mode, deeper};
use crate::codes;
use crate::context::Known;
use crate::fault::{Fault, Outcome};
use crate::value::Value;

impl Evaluator<'_> {
    /// Evaluates a `bool` expression, which is false where a part of it is undefined.
    pub(super) fn total(&mut self, id: ExprId) -> Outcome<Value> {
        let mark = self.mark();
        match self.compute(id) {
            Ok(value) if self.needs.len() == mark.needs => Ok(value),
            Ok(value) => {
                let truth = self.truth_of(&value)?;
                self.needs.push(truth);
                Ok(Value::BoolExpr(self.take_needs(mark)))
            }
            Err(Fault::Undefined) => {
                self.unwind(mark);
                Ok(Value::Bool(false))
            }
            Err(fault) => Err(fault),
        }
    }

    /// Evaluates an expression that is needed only sometimes. `None` if it is never defined.
    pub(crate) fn apart(&mut self, id: ExprId) -> Outcome<Option<Known>> {
        let mark = self.mark();
        match self.eval(id) {
            Ok(value) => Ok(Some(Known { value, needs: self.take_needs(mark) })),
            Err(Fault::Undefined) => {
                self.unwind(mark);
                Ok(None)
            }
            Err(fault) => Err(fault),
        }
    }

    /// Removes what has been needed since `mark`, and gives it as one condition.
    #[inline]
    pub(crate) fn take_needs(&mut self, mark: Mark) -> BoolExpr {
        if self.needs.len() == mark.needs {
            BoolExpr::TRUE
        } else {
            self.world.model().all(self.needs.drain(mark.needs..))
        }
    }

    #[inline]
    pub(crate) fn need(&mut self, condition: BoolExpr) {
        if condition != BoolExpr::TRUE {
            self.needs.push(condition);
        }
    }

    /// Evaluates an element of an array or an argument of a call.
    #[inline]
    pub(crate) fn strict(&mut self, id: ExprId) -> Outcome<Value> {
        let value = self.eval(id)?;
        if let Value::IntExpr(expr) = value {
            let defined = self.definedness(expr);
            self.need(defined);
        }
        Ok(value)
    }

    /// Where `expr` has a value, in terms that the solver can use without computing that value.
    pub(crate) fn definedness(&mut self, expr: IntExpr) -> BoolExpr {
        let model = self.world.model();
        if !model.is_partial(expr) {
            return BoolExpr::TRUE;
        }
        if let Some(&known) = self.definedness.get(&expr) {
            return known;
        }
        let mut operands = Vec::new();
        let mut conditions = match model.node(expr) {
            node @ (Node::Sum(..) | Node::Abs(_) | Node::Min(_) | Node::Max(_) | Node::Binary(Operator::Mul, ..)) => {
                node.for_each_operand(|operand| operands.push(operand));
                Vec::new()
            }
            &Node::Binary(Operator::Quot | Operator::Rem | Operator::Div | Operator::Mod, dividend, divisor) => {
                operands.push(dividend);
                vec![self.within(divisor, Domain::single(0).complement())]
            }
            Node::Element(position, items) if !items.iter().any(|&item| model.is_partial(item)) => {
                let (position, positions) = (*position, Domain::from(1..=items.len()));
                vec![self.within(position, positions)]
            }
            _ => vec![model.defined(expr)],
        };
        conditions.extend(operands.into_iter().map(|operand| deeper(|| self.definedness(operand))));
        let defined = self.model().all(conditions);
        self.definedness.insert(expr, defined);
        defined
    }

    /// `expr in set`, which is plainly true of an unknown that was declared within the set.
    pub(super) fn within(&mut self, expr: IntExpr, set: Domain) -> BoolExpr {
        let model = self.model();
        let is_sure = model.as_var(expr).is_some_and(|var| model.declared_domain(var).is_subset(&set));
        if is_sure { BoolExpr::TRUE } else { model.member(expr, set) }
    }

    /// An operation on fixed operands has no value. That is an error only while the model is flattened.
    #[cold]
    pub(crate) fn undefined(&mut self, error: Diagnostic) -> Fault {
        if self.mode.is_compile_time() {
            return error.into();
        }
        if self.mode == Mode::Unfold && self.warnings.iter().all(|warning| warning.span() != error.span()) {
            let mut warning = self.traced(error);
            (warning.code, warning.severity) = (codes::UNDEFINED_IN_SEARCH, Severity::Warning);
            self.warnings.push(warning.with_note("this was met during search, so the condition around it is false"));
        }
        Fault::Undefined
    }
}
