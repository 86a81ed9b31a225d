//! The budget, and the limits on work and size.

use fdm_solver::Int;
use fdm_syntax::{Diagnostic, Span};

use super::{Evaluator, Mode};
use crate::codes;
use crate::fault::{Fault, Outcome};
use crate::value::Value;

/// The steps between two looks at the clock.
const CHECK_EVERY: u64 = 2048;

/// The distinct expressions that a model may have for each statement that it may have.
const PARTS_PER_STATEMENT: usize = 4;

#[derive(Clone, Default)]
pub(crate) struct Meter {
    pub(super) steps: u64,
    /// The unrolled statements.
    pub(crate) statements: usize,
    next_check: u64,
}

impl Evaluator<'_> {
    /// Counts work that is done for the text at `span`.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize, span: Span) -> Outcome<()> {
        self.meter.steps = self.meter.steps.saturating_add(steps as u64);
        if self.meter.steps < self.meter.next_check { Ok(()) } else { self.check(span) }
    }

    #[cold]
    fn check(&mut self, span: Span) -> Outcome<()> {
        let limits = self.context.limits;
        if self.meter.steps > limits.steps {
            let message = format!("evaluation takes more steps than the step limit of {}", limits.steps);
            let error = Diagnostic::new(codes::STEPS_LIMIT, span, message).with_label("the limit is reached here");
            return Err(Fault::Exhausted(Box::new(error)));
        }
        if self.mode.is_compile_time() && self.model().node_count() / PARTS_PER_STATEMENT > limits.statements {
            return Err(self.too_many_statements(span));
        }
        // A short evaluation during search leaves the clock to the solver.
        if self.mode.is_compile_time() || (self.mode != Mode::Answer && self.meter.next_check > 0) {
            self.context.budget.check().map_err(|stop| Fault::Stopped(Box::new(stop)))?;
        }
        self.meter.next_check = self.meter.steps.saturating_add(CHECK_EVERY).min(limits.steps.saturating_add(1));
        Ok(())
    }

    #[cold]
    pub(crate) fn too_many_statements(&self, span: Span) -> Fault {
        let limit = self.context.limits.statements;
        let message = format!("the model is larger than the limit of {limit} unrolled statements");
        Fault::Exhausted(Box::new(Diagnostic::new(codes::STATEMENTS_LIMIT, span, message)))
    }

    /// Passes an integer that is within the size limit. A large one counts as many steps.
    #[inline]
    pub(crate) fn sized(&mut self, value: Int, span: Span) -> Outcome<Int> {
        if value.to_i64().is_none() {
            if value.bits() > self.context.limits.integer_bits {
                return Err(self.integer_too_large(span));
            }
            self.spend((value.bits() / 256) as usize, span)?;
        }
        Ok(value)
    }

    #[cold]
    pub(crate) fn integer_too_large(&self, span: Span) -> Fault {
        let limit = self.context.limits.integer_bits;
        let subject = self.context.quote(span, "this integer");
        let message = format!("{subject} is larger than the integer size limit of {limit} bits");
        Diagnostic::new(codes::INTEGER_LIMIT, span, message).into()
    }

    /// Refuses `what` if its `size` is past the array size limit.
    #[inline]
    pub(crate) fn check_size(&self, size: usize, what: &str, span: Span) -> Outcome<()> {
        if size <= self.context.limits.array_size { Ok(()) } else { Err(self.too_large(what, span)) }
    }

    #[cold]
    pub(crate) fn too_large(&self, what: &str, span: Span) -> Fault {
        let message = format!("{what} is larger than the array size limit of {}", self.context.limits.array_size);
        Diagnostic::new(codes::ARRAY_LIMIT, span, message).into()
    }

    /// A new array that is indexed from 1.
    pub(crate) fn list(&mut self, items: Vec<Value>, span: Span) -> Outcome<Value> {
        self.spend(items.len(), span)?;
        let list = Value::list(items);
        self.check_size(list.size(), "this array", span).map(|()| list)
    }
}
