//! `show` and `draw`: noted during flattening, and evaluated for each answer.

use fdm_solver::{BoolExpr, Domain, Inferred, Int, IntExpr, Model, Solution, Stop};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{Builtin, ExprId, StmtId, StmtKind};

use crate::builtin::Arguments;
use crate::context::Context;
use crate::eval::{Cell, Evaluator, Mode, Settled, World};
use crate::fault::{Fault, Outcome, abridged};
use crate::value::Value;
use crate::{Nested, Recorded, Scalar, codes};

/// Why a `show` or `draw` gave nothing.
#[derive(Clone, Debug)]
pub enum Halt {
    /// The statement is at fault, or past a limit.
    Error(Box<Diagnostic>),
    /// It needs a statement that was skipped, which has been reported.
    Stopped(Stop),
}

/// A `draw` statement's picture of one solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drawing {
    /// The statement.
    pub span: Span,
    /// What to draw.
    pub picture: Picture,
}

/// What to draw. Lists that run in parallel have one length.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text names its fields")]
pub enum Picture {
    /// Rows of cells, which may differ in length.
    Grid(Vec<Vec<Scalar>>),
    /// Tasks with their `starts` and `durations`, and the labels of their `rows`.
    Gantt { starts: Vec<Int>, durations: Vec<Int>, rows: Vec<Scalar> },
    /// Rectangles with their lowest corners at `xs` and `ys`, and their `widths` and `heights`.
    Rectangles { xs: Vec<Int>, widths: Vec<Int>, ys: Vec<Int>, heights: Vec<Int> },
    /// Points at `xs` and `ys`, each with the position of the `next`, counted from 0.
    Tour { next: Vec<usize>, xs: Vec<Int>, ys: Vec<Int> },
}

/// One `show` or `draw`, with its loops unrolled.
pub(crate) struct Output {
    pub(crate) statement: StmtId,
    /// Where its branch is taken.
    pub(crate) guard: BoolExpr,
    /// The local slots that are in scope.
    pub(crate) cells: Vec<(u32, Cell)>,
}

pub(crate) enum Rendered {
    Lines(String),
    Drawing(Drawing),
}

/// A solution, in which every unknown has a value.
pub(crate) struct Solved<'a> {
    pub(crate) model: &'a Model,
    pub(crate) solution: &'a Solution,
    /// Where a global constraint on those values is built to be decided.
    pub(crate) scratch: Model,
}

impl World for Solved<'_> {
    fn model(&mut self) -> &mut Model {
        &mut self.scratch
    }

    fn settle(&self, expr: IntExpr) -> Settled {
        match self.model.as_var(expr) {
            Some(var) => Settled::Value(self.solution.get(var).clone()),
            None => self.solution.value(self.model, expr).map_or(Settled::Undefined, Settled::Value),
        }
    }
}

/// The domains after propagation.
pub(crate) struct Propagated<'a> {
    pub(crate) model: &'a mut Model,
    pub(crate) inferred: &'a Inferred,
}

impl World for Propagated<'_> {
    fn model(&mut self) -> &mut Model {
        self.model
    }

    fn domain(&self, expr: IntExpr) -> Option<Domain> {
        Some(self.inferred.domain(self.model, expr))
    }

    fn settle(&self, expr: IntExpr) -> Settled {
        let domain = self.inferred.domain(self.model, expr);
        domain.value().filter(|_| !self.model.is_partial(expr)).cloned().map_or(Settled::Open, Settled::Value)
    }
}

/// Evaluates those of the `outputs` whose branch is taken.
pub(crate) fn render<'o>(
    context: &Context,
    world: &mut dyn World,
    outputs: impl Iterator<Item = &'o Output>,
) -> Result<Vec<Rendered>, Halt> {
    let mut eval = Evaluator::new(context, world, Mode::Answer);
    let mut rendered = Vec::new();
    for output in outputs {
        match eval.replay(output) {
            Ok(result) => rendered.extend(result),
            Err(Fault::Error(error) | Fault::Exhausted(error)) => {
                return Err(Halt::Error(Box::new(eval.traced(*error))));
            }
            Err(Fault::Undefined) => {
                let (span, message) = (context.program[output.statement].span, "a value to draw is undefined");
                return Err(Halt::Error(Box::new(Diagnostic::new(codes::BAD_ARGUMENT, span, message))));
            }
            Err(Fault::Stopped(stop)) => return Err(Halt::Stopped(*stop)),
            Err(Fault::Skipped) => return Err(Halt::Stopped(Stop::Aborted)),
        }
    }
    Ok(rendered)
}

impl Evaluator<'_> {
    fn replay(&mut self, output: &Output) -> Outcome<Option<Rendered>> {
        if output.guard != BoolExpr::TRUE && !matches!(self.settle(&Value::BoolExpr(output.guard))?, Value::Bool(true))
        {
            return Ok(None);
        }
        for (slot, cell) in &output.cells {
            *self.cell(*slot) = match cell {
                Cell::Value(value) => self.settle(value).map_or(Cell::Empty, Cell::Value),
                Cell::Let(expr, _) => Cell::Let(*expr, None),
                Cell::Empty => Cell::Empty,
            };
        }
        self.output(output.statement).map(Some)
    }

    pub(crate) fn output(&mut self, id: StmtId) -> Outcome<Rendered> {
        let statement = &self.program[id];
        match &statement.kind {
            StmtKind::Show(expr) => Ok(Rendered::Lines(self.shown(*expr)?.grid() + "\n")),
            StmtKind::Draw(builtin, ids) => {
                let picture = self.picture(*builtin, ids, statement.span)?;
                Ok(Rendered::Drawing(Drawing { span: statement.span, picture }))
            }
            _ => Err(Fault::Skipped),
        }
    }

    fn picture(&mut self, builtin: Builtin, ids: &[ExprId], span: Span) -> Outcome<Picture> {
        let args = &self.builtin_arguments(builtin, ids.iter().copied().map(Some), span)?;
        self.check_parallel(args, &[0, 1, 2, 3][..ids.len()])?;
        let list = |position| self.fixed_list(args, position);
        Ok(match builtin {
            Builtin::Gantt => {
                Picture::Gantt { starts: list(0)?, durations: list(1)?, rows: self.labels(&args[2], ids[2]) }
            }
            Builtin::Rectangles => {
                Picture::Rectangles { xs: list(0)?, widths: list(1)?, ys: list(2)?, heights: list(3)? }
            }
            Builtin::Tour => Picture::Tour { next: self.successors(args)?, xs: list(1)?, ys: list(2)? },
            _ => Picture::Grid(args[0].items().iter().map(|row| self.labels(row, ids[0])).collect()),
        })
    }

    fn labels(&self, list: &Value, source: ExprId) -> Vec<Scalar> {
        let label = |item: &Value| match self.context.describe(item, self.program[source].ty.base) {
            Nested::One(Recorded::Fixed(scalar)) => scalar,
            _ => Scalar::Undefined,
        };
        list.items().iter().map(label).collect()
    }

    fn successors(&self, args: &Arguments) -> Outcome<Vec<usize>> {
        let (next, first) = (self.fixed_list(args, 0)?, self.first_index(&args[0], args.id(0)?)?);
        let position = |index: &Int| {
            (index - first).to_usize().filter(|&at| at < next.len()).ok_or_else(|| {
                self.bad_argument(
                    args,
                    0,
                    format!("the tour leads to {}, which is not one of its points", abridged(index)),
                )
            })
        };
        next.iter().map(position).collect()
    }
}
