//! Named values, and calls of functions.

use fdm_solver::Int;
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{Binding, ExprId, FunctionId, Slot};
use smallvec::SmallVec;

use super::{Evaluator, Mode, Settled, Step, deeper};
use crate::codes;
use crate::context::Known;
use crate::fault::{Fault, Outcome};
use crate::value::Value;

/// A call takes about as long as this many loop iterations.
const STEPS_PER_CALL: usize = 4;

const MOST_RESULTS: usize = 1 << 20;

/// A function and its fixed arguments.
pub(super) type ResultKey = (FunctionId, SmallVec<[Int; 2]>);

/// The contents of a local slot.
#[derive(Clone, Debug, Default)]
pub(crate) enum Cell {
    /// Its declaration was skipped.
    #[default]
    Empty,
    Value(Value),
    /// A `let`, which is evaluated when first used, since a use may be guarded.
    Let(ExprId, Option<Known>),
}

impl Evaluator<'_> {
    #[inline]
    pub(crate) fn cell(&mut self, slot: u32) -> &mut Cell {
        &mut self.cells[self.frame + slot as usize]
    }

    #[inline]
    pub(crate) fn bind(&mut self, binding: Binding, value: Value) {
        match binding.slot {
            Slot::Local(slot) => *self.cell(slot) = Cell::Value(value),
            Slot::Global(slot) => _ = self.context.globals[slot as usize].known.set(value.into()),
        }
    }

    pub(crate) fn unbind(&mut self, binding: Binding) {
        if let Slot::Local(slot) = binding.slot {
            *self.cell(slot) = Cell::Empty;
        }
    }

    pub(crate) fn bind_let(&mut self, binding: Binding, expr: ExprId) {
        match binding.slot {
            Slot::Local(slot) => *self.cell(slot) = Cell::Let(expr, None),
            Slot::Global(slot) => _ = self.context.globals[slot as usize].expr.set(expr),
        }
    }

    #[inline]
    pub(crate) fn read(&mut self, slot: Slot, span: Span) -> Outcome<Value> {
        let known = match slot {
            Slot::Local(slot) => {
                self.local_reads.update(|reads| reads + 1);
                match self.cell(slot) {
                    Cell::Value(value) => return Ok(value.clone()),
                    Cell::Let(_, Some(known)) => known.clone(),
                    &mut Cell::Let(expr, None) => {
                        let known = self.expand(expr, Step::Let { span, is_global: false })?;
                        *self.cell(slot) = Cell::Let(expr, Some(known.clone()));
                        known
                    }
                    Cell::Empty => return Err(Fault::Skipped),
                }
            }
            Slot::Global(slot) => match self.context.globals[slot as usize].known.get() {
                Some(known) if self.mode != Mode::Answer => known.clone(),
                _ => self.own_global(slot, span)?,
            },
        };
        self.need(known.needs);
        Ok(known.value)
    }

    fn own_global(&mut self, slot: u32, span: Span) -> Outcome<Known> {
        let global = &self.context.globals[slot as usize];
        let is_constant = |known: &Known| known.value.is_fixed() && known.needs == true.into();
        if let Some(known) = global.known.get().filter(|known| is_constant(known)).or(self.own_globals.get(&slot)) {
            return Ok(known.clone());
        }
        let known = if let Some(&expr) = global.expr.get() {
            let frame = std::mem::take(&mut self.frame);
            let known = self.expand(expr, Step::Let { span, is_global: true })?;
            self.frame = frame;
            known
        } else {
            self.settle(&global.known.get().ok_or(Fault::Skipped)?.value)?.into()
        };
        // During search, an expression is built in what may be one of several clones of the model.
        if self.mode.is_compile_time() || (self.mode != Mode::Answer && is_constant(&known)) {
            _ = global.known.set(known.clone());
        } else {
            self.own_globals.insert(slot, known.clone());
        }
        Ok(known)
    }

    fn expand(&mut self, expr: ExprId, step: Step) -> Outcome<Known> {
        let mark = self.mark();
        self.trail.push(step);
        let value = deeper(|| self.eval(expr))?;
        self.trail.pop();
        Ok(Known { value, needs: self.take_needs(mark) })
    }

    /// Replaces each part that has one value in the answer by that value.
    pub(crate) fn settle(&self, value: &Value) -> Outcome<Value> {
        if let (Value::Array(array), false) = (value, value.is_fixed()) {
            let items = array.items.iter().map(|item| self.settle(item)).collect::<Outcome<_>>()?;
            return Ok(Value::array(array.first.clone(), items));
        }
        match value.as_expr().map_or(Settled::Open, |expr| self.world.settle(expr)) {
            Settled::Value(settled) if value.as_truth().is_some() => Ok(Value::Bool(!settled.is_zero())),
            Settled::Value(settled) => Ok(Value::Int(settled)),
            Settled::Undefined => Err(Fault::Undefined),
            Settled::Open => Ok(value.clone()),
        }
    }

    pub(crate) fn arguments(&mut self, arguments: &[ExprId]) -> Outcome<SmallVec<[Value; 4]>> {
        arguments.iter().map(|&argument| self.strict(argument)).collect()
    }

    /// Opens the frame of a call, until [`Evaluator::unwind`] closes it, and tells where it begins.
    pub(crate) fn enter(&mut self, arguments: impl IntoIterator<Item = Value>, frame_size: u32) -> usize {
        self.frame = self.cells.len();
        self.cells.extend(arguments.into_iter().map(Cell::Value));
        self.cells.resize_with(self.frame + frame_size as usize, Cell::default);
        self.frame
    }

    pub(super) fn call(&mut self, id: FunctionId, arguments: &[ExprId], call: ExprId) -> Outcome<Value> {
        let (function, span) = (&self.program[id], self.span(call));
        if function.broken {
            return Err(Fault::Skipped);
        }
        let arguments = self.arguments(arguments)?;
        self.spend(STEPS_PER_CALL, span)?;
        let key = self.result_key(id, &arguments);
        if let Some(Known { value, needs }) = key.as_ref().and_then(|key| self.results.get(key)).cloned() {
            self.need(needs);
            return Ok(value);
        }
        if self.call_depth >= self.context.limits.call_depth {
            return Err(self.too_deep(id, span));
        }
        let (mark, frame) = (self.mark(), self.enter(arguments, function.frame_size));
        self.call_depth += 1;
        self.trail.push(Step::Function { call, frame });
        let known = Known { value: self.eval(function.body)?, needs: self.take_needs(mark) };
        self.unwind(mark);
        self.need(known.needs);
        if let Some(key) = key.filter(|_| self.results.len() < MOST_RESULTS) {
            self.results.insert(key, known.clone());
        }
        Ok(known.value)
    }

    /// Results are kept only of calls inside calls, where a recursion such as Fibonacci's would repeat them.
    fn result_key(&self, id: FunctionId, arguments: &[Value]) -> Option<ResultKey> {
        if self.call_depth < 2 {
            return None;
        }
        Some((id, arguments.iter().map(Value::as_int).collect::<Option<_>>()?))
    }

    #[cold]
    fn too_deep(&self, id: FunctionId, span: Span) -> Fault {
        let (name, limit) = (&self.program[self.program[id].definition].name, self.context.limits.call_depth);
        Diagnostic::new(
            codes::CALL_DEPTH_LIMIT,
            span,
            format!("`{name}` is called past the call depth limit of {limit}"),
        )
        .with_help("a fixed condition must end the recursion of a `fn`; to recurse on unknowns, write a `rel`")
        .into()
    }
}
