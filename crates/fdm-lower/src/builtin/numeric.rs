//! The built-ins that compute an integer from their arguments, and reflection.

use fdm_solver::{Bound, Domain, Int};
use fdm_syntax::Diagnostic;
use fdm_types::Builtin;

use super::Arguments;
use crate::codes;
use crate::eval::{Evaluator, Total};
use crate::fault::{Fault, Outcome};
use crate::value::Value;

impl Evaluator<'_> {
    pub(super) fn absolute(&mut self, args: &Arguments) -> Outcome<Value> {
        if let Some(value) = args[0].as_bound() {
            return Ok((-value.clone()).max(value).into());
        }
        let operand = self.operand(&args[0])?;
        Ok(Value::IntExpr(self.model().abs(operand)))
    }

    pub(super) fn extreme(&mut self, args: &Arguments, greatest: bool) -> Outcome<Value> {
        let leaves: Vec<&Value> = args.values().iter().flat_map(Value::leaves).collect();
        if !args.are_fixed() {
            let operands = leaves.into_iter().map(|leaf| self.operand(leaf)).collect::<Outcome<Vec<_>>>()?;
            return Ok(Value::IntExpr(if greatest { self.model().max(operands) } else { self.model().min(operands) }));
        }
        let best =
            leaves.into_iter().filter_map(Value::as_bound).reduce(if greatest { Bound::max } else { Bound::min });
        best.map(Value::from).ok_or_else(|| {
            let message = format!("`{}` of an empty array has no value", args.builtin.name());
            let error = Diagnostic::new(codes::EMPTY_EXTREME, self.argument_span(args, 0), message);
            self.undefined(error.with_label("this is empty").with_help("give it a last resort, as in `xs ++ [0]`"))
        })
    }

    pub(super) fn multiply_all(&mut self, args: &Arguments) -> Outcome<Value> {
        args[0]
            .leaves()
            .into_iter()
            .try_fold(Value::Int(Int::ONE), |product, factor| self.multiply(&product, factor, args.span))
    }

    pub(super) fn scalar_product(&mut self, args: &Arguments) -> Outcome<Value> {
        self.check_parallel(args, &[0, 1])?;
        let mut total = Total::default();
        for (coefficient, item) in args[0].items().iter().zip(args[1].items()) {
            total.add(1, &self.multiply(coefficient, item, args.span)?);
        }
        self.finish_sum(total, args.span)
    }

    pub(super) fn zcompare(&mut self, args: &Arguments) -> Outcome<Value> {
        if let (Some(a), Some(b)) = (args[0].as_bound(), args[1].as_bound()) {
            return Ok(Value::Int((a.cmp(&b) as i32).into()));
        }
        let (a, b) = (self.operand(&args[0])?, self.operand(&args[1])?);
        let difference = self.model().sub(a, b);
        Ok(Value::IntExpr(self.model().sign(difference)))
    }

    pub(super) fn reflect(&mut self, args: &Arguments) -> Outcome<Value> {
        let domain = match args[0].as_expr() {
            None => Domain::single(args[0].as_int().ok_or(Fault::Undefined)?),
            Some(expr) => self.world.domain(expr).ok_or_else(|| {
                let message = format!("`{}` has no domain to read before search", args.builtin.name());
                Diagnostic::new(codes::NOT_FIXED, args.span, message)
            })?,
        };
        Ok(match args.builtin {
            _ if domain.is_empty() => return Err(Fault::Undefined),
            Builtin::FdVar => Value::Bool(domain.value().is_none()),
            Builtin::FdInf => domain.min().into(),
            Builtin::FdSup => domain.max().into(),
            Builtin::FdSize => domain.size().into(),
            _ => Value::set(domain),
        })
    }
}
