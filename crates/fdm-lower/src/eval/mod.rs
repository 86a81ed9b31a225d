//! The interpreter of expressions. It computes what is fixed, and builds the rest in the solver's model.

mod arithmetic;
mod choice;
mod collections;
mod compare;
mod defined;
mod frames;
mod index;
mod iteration_count;
mod logic;
mod loops;
mod meter;
mod outline;
mod record;
mod text;
mod trail;
mod word;
mod world;

use fdm_solver::{BoolExpr, Domain, Int, IntExpr, Model, Relation, Rows};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{Base, ExprId, ExprKind, Kind, Program};
use rustc_hash::FxHashMap;

pub(crate) use arithmetic::Total;
pub(crate) use compare::relation;
pub(crate) use frames::Cell;
pub(crate) use loops::Loop;
pub(crate) use outline::Body;
pub(crate) use record::Record;
pub(crate) use trail::{Step, Trail};
pub(crate) use world::{Mode, Settled, World};

use crate::codes;
use crate::context::{Context, Known};
use crate::fault::{Fault, Outcome};
use crate::value::Value;

pub(crate) struct Evaluator<'a> {
    pub(crate) context: &'a Context,
    pub(crate) program: &'a Program,
    pub(crate) world: &'a mut dyn World,
    pub(crate) mode: Mode,
    /// The top level's slots, then those of each call that is under way.
    pub(crate) cells: Vec<Cell>,
    /// Where the slots of the innermost call begin.
    frame: usize,
    call_depth: usize,
    results: FxHashMap<frames::ResultKey, Known>,
    /// Top-level values that hold for this evaluation only.
    own_globals: FxHashMap<u32, Known>,
    /// What the nearest enclosing `bool` expression needs, or else is false; see [`defined`].
    needs: Vec<BoolExpr>,
    definedness: FxHashMap<IntExpr, BoolExpr>,
    /// Fixed matrices by their address, each kept alive, so that the constraints over one table share its rows.
    pub(crate) tables: FxHashMap<usize, (Value, Rows)>,
    pub(crate) trail: Trail,
    pub(crate) meter: meter::Meter,
    /// Tells a loop whether a source can depend on the loop's variables.
    local_reads: std::cell::Cell<u64>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) record: Option<Record>,
}

/// The state to return to after a [`Fault`], which leaves everything as it was at the place of the fault.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    cells: usize,
    frame: usize,
    call_depth: usize,
    needs: usize,
    trail: usize,
}

/// Runs one level of a recursion that the user's model drives, on a stack that grows as needed.
#[inline]
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, level)
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(context: &'a Context, world: &'a mut dyn World, mode: Mode) -> Self {
        Self::with_cells(context, world, mode, Vec::new())
    }

    /// Reuses the `cells` of an earlier evaluator.
    pub(crate) fn with_cells(context: &'a Context, world: &'a mut dyn World, mode: Mode, mut cells: Vec<Cell>) -> Self {
        cells.resize_with(context.program.frame_size as usize, Cell::default);
        Self {
            context,
            program: &context.program,
            world,
            mode,
            cells,
            frame: 0,
            call_depth: 0,
            results: FxHashMap::default(),
            own_globals: FxHashMap::default(),
            needs: Vec::new(),
            definedness: FxHashMap::default(),
            tables: FxHashMap::default(),
            trail: Trail::default(),
            meter: meter::Meter::default(),
            local_reads: 0.into(),
            warnings: Vec::new(),
            record: None,
        }
    }

    #[inline]
    pub(crate) fn model(&mut self) -> &mut Model {
        self.world.model()
    }

    #[inline]
    pub(crate) fn span(&self, id: ExprId) -> Span {
        self.program[id].span
    }

    #[inline]
    pub(crate) fn mark(&self) -> Mark {
        let Self { cells, frame, call_depth, needs, trail, .. } = self;
        Mark { cells: cells.len(), frame: *frame, call_depth: *call_depth, needs: needs.len(), trail: trail.len() }
    }

    pub(crate) fn unwind(&mut self, mark: Mark) {
        self.cells.truncate(mark.cells);
        self.needs.truncate(mark.needs);
        self.trail.truncate(mark.trail);
        (self.frame, self.call_depth) = (mark.frame, mark.call_depth);
    }

    #[inline]
    pub(crate) fn eval(&mut self, id: ExprId) -> Outcome<Value> {
        // The short cut neither records parts nor reads an answer's values.
        if self.record.is_none()
            && self.mode != Mode::Answer
            && let Some(value) = self.word_value(id)
        {
            return Ok(value);
        }
        let expr = &self.program[id];
        let value = match expr.kind {
            ExprKind::Int(value) => return Ok(Value::Int(value.into())),
            ExprKind::Value(slot) => self.read(slot, expr.span)?,
            _ if expr.ty.base == Base::Scalar(Kind::Bool) && expr.ty.rank == 0 => deeper(|| self.total(id))?,
            _ => deeper(|| self.compute(id))?,
        };
        if let Some(record) = &mut self.record {
            record.add(id, &value);
        }
        Ok(value)
    }

    fn compute(&mut self, id: ExprId) -> Outcome<Value> {
        let expr = &self.program[id];
        match &expr.kind {
            ExprKind::Int(_) | ExprKind::Value(_) => self.eval(id),
            ExprKind::BigInt(value) => self.sized(Int::from((**value).clone()), expr.span).map(Value::Int),
            ExprKind::Bool(truth) => Ok(Value::Bool(*truth)),
            ExprKind::EnumValue(_, position) => Ok(Value::Int((*position).into())),
            ExprKind::EnumSet(declared) => Ok(Value::set(Domain::from(1..=self.program[*declared].values.len()))),
            ExprKind::BoolSet => Ok(Value::set(Domain::from(0..=1))),
            ExprKind::String(parts) => self.string(parts, expr.span),
            ExprKind::Convert(operand) => self.convert(*operand, expr.ty),
            ExprKind::Wildcard => Ok(Value::Wildcard),
            ExprKind::Array(elements) => self.array_literal(elements, expr.span),
            ExprKind::Set(elements) => self.set_literal(elements),
            ExprKind::Comprehension(element, head) => self.comprehension(*element, head, expr.span),
            ExprKind::Range(low, high) => self.range(*low, *high),
            ExprKind::Union(sets) => self.union(sets, expr.span),
            ExprKind::Concat(parts) if expr.ty.rank == 0 => self.join_strings(parts, expr.span),
            ExprKind::Concat(parts) => self.join_arrays(parts, expr.span),
            ExprKind::Negate(operand) => self.negate(*operand, expr.span),
            ExprKind::Sum(first, rest) => self.sum(*first, rest, expr.span),
            ExprKind::Product(first, rest) => self.product(*first, rest, expr.span),
            ExprKind::Power(base, exponent) => self.power(*base, *exponent, expr.span),
            ExprKind::Compare(first, rest) => self.compare_chain(*first, rest),
            ExprKind::In { value, set, negated } => self.membership(*value, *set, *negated),
            ExprKind::Not(operand) => self.negation(*operand),
            ExprKind::And(operands) => self.conjunction(operands),
            ExprKind::Or(first, rest) => self.disjunction(*first, rest),
            ExprKind::Implies(condition, consequence) => self.implication(*condition, *consequence),
            ExprKind::ImpliedBy(consequence, condition) => {
                self.connective(*consequence, *condition, |model, a, b| model.implies(b, a))
            }
            ExprKind::Iff(a, b) => self.connective(*a, *b, Model::iff),
            ExprKind::If(branches, otherwise) => self.conditional(branches, *otherwise, expr.ty),
            ExprKind::Index(array, subscripts) => self.index(*array, subscripts, expr.ty),
            ExprKind::Call(function, arguments) => self.call(*function, arguments, id),
            ExprKind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments, expr.span),
            // The built-in that takes a comparison or a lambda reads it itself.
            ExprKind::Error | ExprKind::Comparison(_) | ExprKind::Lambda(_) => Err(Fault::Skipped),
        }
    }

    /// An `int` as an expression of the model. An open end, which reflection can give, is undefined.
    #[inline]
    pub(crate) fn operand(&mut self, value: &Value) -> Outcome<IntExpr> {
        match value.as_expr() {
            Some(expr) => Ok(expr),
            None => value.as_int().map(|value| self.model().constant(value)).ok_or(Fault::Undefined),
        }
    }

    /// The `int`s at any depth as expressions of the model.
    pub(crate) fn operands(&mut self, value: &Value) -> Outcome<Vec<IntExpr>> {
        value.leaves().into_iter().map(|leaf| self.operand(leaf)).collect()
    }

    #[inline]
    pub(crate) fn truth_of(&mut self, value: &Value) -> Outcome<BoolExpr> {
        match value.as_truth() {
            Some(truth) => Ok(truth),
            None => self.operand(value).map(|expr| self.model().compare(expr, Relation::Eq, 1)),
        }
    }

    /// The error for an expression that depends on unknowns, though it is `what` must not.
    #[cold]
    pub(crate) fn not_fixed(&self, span: Span, what: &str) -> Diagnostic {
        let message = format!("{what} must be fixed, but {} depends on unknowns", self.context.quote(span, "this"));
        Diagnostic::new(codes::NOT_FIXED, span, message).with_label("this is not fixed")
    }

    pub(crate) fn fixed_int(&self, value: &Value, span: Span, what: &str) -> Outcome<Int> {
        match value.as_int() {
            Some(value) => Ok(value),
            None if value.is_fixed() => Err(Fault::Undefined),
            None => Err(self.not_fixed(span, what).into()),
        }
    }
}
