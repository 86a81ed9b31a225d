//! The interpreter of statements, which posts constraints and goes on after an error.

mod constraint;
mod control;
mod declaration;
mod relation;

use fdm_solver::{BoolExpr, Branch, Stop};
use fdm_syntax::{Diagnostic, Span};
use fdm_types::{Binding, Slot, StmtId, StmtKind};
use rustc_hash::FxHashSet;

pub use declaration::Unknown;
pub(crate) use relation::Recursion;

use crate::answer::Output;
use crate::eval::{Body, Evaluator, Loop, Mark, Mode, deeper};
use crate::fault::{Fault, Outcome};
use crate::source_map::{SourceMap, TOP_LEVEL};

pub(crate) struct Flattener<'a> {
    pub(crate) eval: Evaluator<'a>,
    source_map: &'a mut SourceMap,
    recursion: &'a Recursion,
    /// The link of the call that is being unfolded, if any.
    outer_link: u32,
    /// The conditions on unknowns under which the current statement stands.
    path: Vec<Branch>,
    scope: Scope,
    /// The slots that the blocks around the current statement have bound, outside every relation.
    bound: Vec<u32>,
    /// The calls of relations around the current statement.
    depth: usize,
    /// Set once a recursion has not ended by itself. From then on the solver unfolds every recursive call.
    defers_all: bool,
    /// Statements that have failed once, and are not tried again in later iterations.
    failed: FxHashSet<StmtId>,
    reported: FxHashSet<(&'static str, Option<Span>)>,
    variables: usize,
    pub(crate) yielded: Yield,
}

/// What holds within a branch.
#[derive(Clone, Copy)]
struct Scope {
    /// The conjunction of the path.
    guard: BoolExpr,
    /// Whether the branch is known to fail or never to be taken.
    is_dead: bool,
}

/// What flattening gives besides the model and the origins.
#[derive(Default)]
pub(crate) struct Yield {
    pub(crate) unknowns: Vec<Unknown>,
    pub(crate) outputs: Vec<Output>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) has_skipped: bool,
    /// Set when nothing further may be flattened, with the reason unless that is among the diagnostics.
    pub(crate) end: Option<Stop>,
}

impl<'a> Flattener<'a> {
    pub(crate) fn new(eval: Evaluator<'a>, source_map: &'a mut SourceMap, recursion: &'a Recursion) -> Self {
        Self {
            eval,
            source_map,
            recursion,
            outer_link: TOP_LEVEL,
            path: Vec::new(),
            scope: Scope { guard: BoolExpr::TRUE, is_dead: false },
            bound: Vec::new(),
            depth: 0,
            defers_all: false,
            failed: FxHashSet::default(),
            reported: FxHashSet::default(),
            variables: 0,
            yielded: Yield::default(),
        }
    }

    /// Runs one piece of work, and reports its fault. Whatever it has needed is dropped.
    pub(crate) fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Option<T> {
        if self.yielded.end.is_some() {
            return None;
        }
        let mark = self.eval.mark();
        let result = work(self).map_err(|fault| self.handle(fault)).ok();
        self.eval.unwind(mark);
        result
    }

    #[cold]
    fn handle(&mut self, fault: Fault) {
        self.yielded.has_skipped = true;
        match fault {
            Fault::Error(error) => self.report(*error),
            Fault::Exhausted(error) => {
                self.report(*error);
                self.yielded.end = Some(Stop::Aborted);
            }
            Fault::Stopped(stop) => self.yielded.end = Some(*stop),
            Fault::Undefined | Fault::Skipped => {}
        }
    }

    /// Reports each fault at each place once, with the loop values and calls of its first time.
    fn report(&mut self, diagnostic: Diagnostic) {
        if self.reported.insert((diagnostic.code.id, diagnostic.span())) {
            self.yielded.diagnostics.push(self.eval.traced(diagnostic));
        }
    }

    /// Tries what is evaluated later, for the errors that are plain now. By then the unknowns will have values.
    pub(crate) fn preview<T>(&mut self, work: impl FnOnce(&mut Evaluator<'a>) -> Outcome<T>) -> Outcome<Option<T>> {
        let (mark, mode) = (self.eval.mark(), std::mem::replace(&mut self.eval.mode, Mode::Preview));
        let result = work(&mut self.eval);
        self.eval.mode = mode;
        let result = match result {
            Err(fault) if fault.is_not_fixed() => None,
            result => Some(result?),
        };
        self.eval.unwind(mark);
        Ok(result)
    }

    /// Runs a statement that the loops around it are sure to run `runs` times.
    pub(crate) fn statement(&mut self, id: StmtId, runs: usize) {
        let statement = &self.eval.program[id];
        let mark = self.eval.mark();
        let scope = self.scope;
        let path = self.path.len();
        let depth = self.depth;
        let result = if statement.broken || (!self.failed.is_empty() && self.failed.contains(&id)) {
            Err(Fault::Skipped)
        } else {
            self.eval.spend(1, statement.span).and_then(|()| self.run(id, mark, runs))
        };
        let Err(fault) = result else { return };
        self.path.truncate(path);
        (self.scope, self.depth) = (scope, depth);
        if let Fault::Undefined = fault {
            self.eval.unwind(mark);
            self.attempt(|this| this.post(id, BoolExpr::FALSE));
        } else {
            self.handle(fault);
            self.eval.unwind(mark);
            self.failed.insert(id);
        }
        // What it declares must not keep its value from an earlier iteration.
        if let StmtKind::Var { items, .. } = &statement.kind {
            items.iter().for_each(|item| self.eval.unbind(item.binding));
        }
    }

    fn run(&mut self, id: StmtId, mark: Mark, runs: usize) -> Outcome<()> {
        let statement = &self.eval.program[id];
        match &statement.kind {
            StmtKind::Constraint(expr) => self.constraint(id, *expr, mark),
            StmtKind::Var { items, domain } => self.declare(id, items, *domain, mark),
            StmtKind::Let(binding, expr) => {
                self.eval.bind_let(*binding, *expr);
                self.keep_for_outputs(*binding);
                self.record_let(*binding, statement.span)
            }
            StmtKind::Call(relation, arguments) => self.call(id, *relation, arguments, mark),
            StmtKind::For(head, body) => self.repeat(id, Loop::repeated(head, Body::Block(body), runs), body, mark),
            StmtKind::If(branches, otherwise) => self.branch(id, branches, otherwise),
            StmtKind::Rule(name, body) => self.rule(id, *name, body, mark),
            StmtKind::Show(_) | StmtKind::Draw(..) => self.output(id),
            // Params are bound by the caller, who has the data.
            StmtKind::Param { .. } | StmtKind::Error => Err(Fault::Skipped),
        }
    }

    /// Gives a hover something to say of a `let` that nothing uses.
    fn record_let(&mut self, binding: Binding, span: Span) -> Outcome<()> {
        let mark = self.eval.mark();
        if self.eval.record.is_some()
            && let Err(fault @ (Fault::Stopped(_) | Fault::Exhausted(_))) = self.eval.read(binding.slot, span)
        {
            return Err(fault);
        }
        self.eval.unwind(mark);
        Ok(())
    }

    fn block(&mut self, block: &[StmtId]) -> Outcome<()> {
        self.repeated_block(block, 1)
    }

    fn repeated_block(&mut self, block: &[StmtId], runs: usize) -> Outcome<()> {
        let bound = self.bound.len();
        for &statement in block {
            if self.scope.is_dead && self.eval.mode == Mode::Unfold {
                break;
            }
            deeper(|| self.statement(statement, runs));
            if self.yielded.end.is_some() {
                return Err(Fault::Skipped);
            }
        }
        self.bound.truncate(bound);
        Ok(())
    }

    fn keep_for_outputs(&mut self, binding: Binding) {
        if let (Slot::Local(slot), 0) = (binding.slot, self.depth) {
            self.bound.push(slot);
        }
    }

    fn output(&mut self, id: StmtId) -> Outcome<()> {
        self.count_statement(id)?;
        self.preview(|eval| eval.output(id))?;
        let cells = self.bound.iter().map(|&slot| (slot, self.eval.cell(slot).clone())).collect();
        self.yielded.outputs.push(Output { statement: id, guard: self.scope.guard, cells });
        Ok(())
    }

    #[inline]
    fn count_statement(&mut self, id: StmtId) -> Outcome<()> {
        self.eval.meter.statements += 1;
        self.check_statements(self.eval.meter.statements, id)
    }

    #[inline]
    fn check_statements(&self, count: usize, id: StmtId) -> Outcome<()> {
        let within = count <= self.eval.context.limits.statements;
        if within { Ok(()) } else { Err(self.eval.too_many_statements(self.eval.program[id].span)) }
    }
}
