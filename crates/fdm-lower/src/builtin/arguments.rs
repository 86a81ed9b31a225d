//! The arguments of a built-in, and the checks that several built-ins make of them.

use std::ops::Index;
use std::sync::Arc;

use fdm_solver::{Int, IntExpr, Rows};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{Builtin, ExprId, ExprKind};
use smallvec::SmallVec;

use crate::codes;
use crate::eval::Evaluator;
use crate::fault::{Fault, Outcome, counted};
use crate::value::Value;

/// The arguments in the order of the built-in's parameters. Indexing gives a value.
pub(crate) struct Arguments {
    pub(crate) builtin: Builtin,
    /// The whole call.
    pub(crate) span: Span,
    ids: SmallVec<[Option<ExprId>; 4]>,
    /// A wildcard stands for an argument that is left out, a comparison or a lambda.
    values: SmallVec<[Value; 4]>,
}

impl Index<usize> for Arguments {
    type Output = Value;

    fn index(&self, position: usize) -> &Value {
        &self.values[position]
    }
}

impl Arguments {
    pub(crate) fn id(&self, position: usize) -> Outcome<ExprId> {
        self.ids[position].ok_or(Fault::Skipped)
    }

    pub(crate) fn has(&self, position: usize) -> bool {
        self.ids[position].is_some()
    }

    pub(crate) fn values(&self) -> &[Value] {
        &self.values
    }

    pub(crate) fn are_fixed(&self) -> bool {
        self.values.iter().all(Value::is_fixed)
    }

    fn name(&self, position: usize) -> &'static str {
        self.builtin.entry().params[position].name
    }
}

impl Evaluator<'_> {
    pub(crate) fn builtin_arguments(
        &mut self,
        builtin: Builtin,
        ids: impl IntoIterator<Item = Option<ExprId>>,
        span: Span,
    ) -> Outcome<Arguments> {
        let mut args = Arguments { builtin, span, ids: ids.into_iter().collect(), values: SmallVec::new() };
        for &id in &args.ids {
            let id = id.filter(|&id| !matches!(self.program[id].kind, ExprKind::Comparison(_) | ExprKind::Lambda(_)));
            let value = id.map_or(Ok(Value::Wildcard), |id| self.eval(id))?;
            self.spend(value.reading_steps(), span)?;
            args.values.push(value);
        }
        Ok(args)
    }

    pub(crate) fn argument_span(&self, args: &Arguments, position: usize) -> Span {
        args.ids[position].map_or(args.span, |id| self.span(id))
    }

    pub(crate) fn bad_argument(&self, args: &Arguments, position: usize, message: String) -> Fault {
        Diagnostic::new(codes::BAD_ARGUMENT, self.argument_span(args, position), message).into()
    }

    /// Refuses arrays at these `positions` that differ in length.
    pub(crate) fn check_parallel(&self, args: &Arguments, positions: &[usize]) -> Outcome<()> {
        let (first, len) = (positions[0], |position: usize| args[position].items().len());
        let Some(&other) = positions.iter().find(|&&other| len(other) != len(first)) else { return Ok(()) };
        let has = |position| counted(len(position), "element");
        let message = format!(
            "`{}` needs arrays of one length, but `{}` has {} and `{}` has {}",
            args.builtin.name(),
            args.name(first),
            has(first),
            args.name(other),
            len(other)
        );
        Err(Diagnostic::new(codes::LENGTH_MISMATCH, self.argument_span(args, other), message)
            .with_label(format!("this has {}", has(other)))
            .with_related(self.argument_span(args, first), format!("this has {}", has(first)))
            .into())
    }

    /// Refuses a matrix with a row whose length is not `width`, which is the length of `model`.
    pub(crate) fn check_width(&self, args: &Arguments, position: usize, width: usize, model: &str) -> Outcome<()> {
        let lengths = args[position].items().iter().map(|row| row.items().len());
        let Some((row, len)) = (1usize..).zip(lengths).find(|&(_, len)| len != width) else { return Ok(()) };
        let span = self.argument_span(args, position);
        let matrix = self.context.quote(span, &format!("`{}`", args.name(position)));
        let (name, has) = (args.builtin.name(), counted(len, "element"));
        let message = format!("in `{name}`, row {row} of {matrix} has {has}, but {model} has {width}");
        Err(Diagnostic::new(codes::LENGTH_MISMATCH, span, message).into())
    }

    /// The one length of a matrix's rows.
    pub(crate) fn width(&self, args: &Arguments, position: usize) -> Outcome<usize> {
        let width = args[position].items().first().map_or(0, |row| row.items().len());
        self.check_width(args, position, width, "the first").map(|()| width)
    }

    pub(crate) fn exprs(&mut self, args: &Arguments, position: usize) -> Outcome<Vec<IntExpr>> {
        self.operands(&args[position])
    }

    fn check_fixed(&self, args: &Arguments, position: usize) -> Outcome<()> {
        if args[position].is_fixed() {
            return Ok(());
        }
        let what = format!("the `{}` of `{}`", args.name(position), args.builtin.name());
        Err(self.not_fixed(self.argument_span(args, position), &what).into())
    }

    pub(crate) fn fixed_list(&self, args: &Arguments, position: usize) -> Outcome<Vec<Int>> {
        self.check_fixed(args, position)?;
        integers(&args[position])
    }

    pub(crate) fn fixed_rows(&mut self, args: &Arguments, position: usize) -> Outcome<Rows> {
        self.check_fixed(args, position)?;
        let matrix = &args[position];
        // Only a matrix that something else holds on to can come again.
        let address = match matrix {
            Value::Array(array) if Arc::strong_count(array) > 1 => Some(Arc::as_ptr(array).addr()),
            _ => None,
        };
        if let Some((_, rows)) = address.and_then(|address| self.tables.get(&address)) {
            return Ok(rows.clone());
        }
        self.spend(matrix.size(), args.span)?;
        let rows: Rows = matrix.items().iter().map(integers).collect::<Outcome<_>>()?;
        self.tables.extend(address.map(|address| (address, (matrix.clone(), rows.clone()))));
        Ok(rows)
    }
}

fn integers(list: &Value) -> Outcome<Vec<Int>> {
    list.items().iter().map(|item| item.as_int().ok_or(Fault::Undefined)).collect()
}
