//! All that ties a model to the program that it came from.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fdm_solver::{
    BoolExpr, Call, ConstraintId, Domain, Inferred, Int, IntExpr, Model, Search, Solution, Stop, Unfolder, Var,
};
use fdm_syntax::{Diagnostic, FileId, Span};
use fdm_types::{ExprKind, Kind, Program, Slot, StmtKind};

use crate::answer::{Output, Propagated, Rendered, Solved, render};
use crate::context::Context;
use crate::eval::{Evaluator, Mode, Record, World};
use crate::search::Strategy;
use crate::source_map::SourceMap;
use crate::statement::{Flattener, Recursion};
use crate::{Drawing, Goal, Halt, Nested, Origin, PendingCall, Scalar, Site, Unknown, Variable};

/// A value that is not an array, as flattening saw it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Recorded {
    /// It was computed from no unknown.
    Fixed(Scalar),
    /// It is this expression of the model, with this type.
    Expr(IntExpr, Kind),
}

/// The names, origins, search and output of a model.
///
/// Every method takes `&self`, so that one solver can use the search, the unfolder and `show` at once. It serves the
/// model's clones too, one solver at a time.
pub struct Instance {
    pub(crate) context: Context,
    pub(crate) recursion: Recursion,
    pub(crate) source_map: Mutex<SourceMap>,
    pub(crate) unknowns: Vec<Unknown>,
    pub(crate) outputs: Vec<Output>,
    pub(crate) strategy: Strategy,
    pub(crate) facts: Vec<BoolExpr>,
    pub(crate) record: Record,
    /// What has been raised during search, each with whether it has been taken.
    pub(crate) raised: Mutex<Vec<(Diagnostic, bool)>>,
}

/// Nothing here is left half changed by a panic.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Instance {
    /// The program that was flattened.
    pub fn program(&self) -> &Arc<Program> {
        &self.context.program
    }

    /// The top-level unknowns, in the order of their declaration.
    pub fn unknowns(&self) -> &[Unknown] {
        &self.unknowns
    }

    /// The names and values of the params that have one, in the order of their declaration.
    pub fn params(&self) -> Vec<(String, Nested<Recorded>)> {
        let program = self.program();
        let params = program.statements.iter().filter_map(|&statement| {
            let StmtKind::Param { binding, .. } = program[statement].kind else { return None };
            let Slot::Global(slot) = binding.slot else { return None };
            let (definition, known) = (&program[binding.definition], self.context.globals[slot as usize].known.get()?);
            Some((definition.name.to_string(), self.context.describe(&known.value, definition.ty.base)))
        });
        params.collect()
    }

    /// The search that the `solve` statement asks for.
    pub fn search(&self) -> Search<'_> {
        self.strategy.search(self)
    }

    /// For each phase of the program's `solve` statement, the items that it lists, if it has a list.
    pub fn phase_lists(&self) -> &[Option<Vec<IntExpr>>] {
        &self.strategy.lists
    }

    /// The goals of the `solve` statement.
    pub fn goals(&self) -> &[Goal] {
        &self.strategy.goals
    }

    /// The program's [facts](Program::facts), which are not posted.
    pub fn facts(&self) -> &[BoolExpr] {
        &self.facts
    }

    /// Supplies the bodies of the recursive calls in the model.
    pub fn unfolder(&self) -> impl Unfolder + '_ {
        Bodies(self)
    }

    /// The warnings raised during search since the last call, and the error behind a [`Stop::Aborted`].
    pub fn take_diagnostics(&self) -> Vec<Diagnostic> {
        let mut raised = lock(&self.raised);
        let new = raised
            .iter_mut()
            .filter_map(|(diagnostic, taken)| (!std::mem::replace(taken, true)).then(|| diagnostic.clone()));
        new.collect()
    }

    /// A warning is given once for each place, and an error each time that it ends a search.
    pub(crate) fn raise(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        let mut raised = lock(&self.raised);
        for new in diagnostics {
            match raised.iter_mut().find(|(old, _)| old.code == new.code && old.span() == new.span()) {
                Some((_, taken)) => *taken &= !new.is_error(),
                None => raised.push((new, false)),
            }
        }
    }

    /// Whether the program has a `show`, even if only in a loop or a branch that gives no line.
    pub fn has_show(&self) -> bool {
        self.program().statements.iter().any(|&statement| self.program()[statement].shows)
    }

    /// The lines that `show` gives for a solution, each with its line end.
    pub fn show(&self, model: &Model, solution: &Solution) -> Result<String, Halt> {
        self.lines(&mut Solved { model, solution, scratch: Model::new() }, None)
    }

    /// The lines that the `show`s in `file` give after propagation alone. An open value prints as its domain.
    pub fn show_inferred(&self, model: &mut Model, inferred: &Inferred, file: FileId) -> Result<String, Halt> {
        self.lines(&mut Propagated { model, inferred }, Some(file))
    }

    /// The pictures of a solution.
    pub fn draw(&self, model: &Model, solution: &Solution) -> Result<Vec<Drawing>, Halt> {
        let mut world = Solved { model, solution, scratch: Model::new() };
        let rendered = render(&self.context, &mut world, self.outputs.iter().filter(|output| !self.is_show(output)))?;
        Ok(rendered
            .into_iter()
            .filter_map(|one| if let Rendered::Drawing(drawing) = one { Some(drawing) } else { None })
            .collect())
    }

    fn lines(&self, world: &mut dyn World, file: Option<FileId>) -> Result<String, Halt> {
        let is_wanted = |output: &&Output| file.is_none_or(|file| file == self.program()[output.statement].span.file);
        let shows = self.outputs.iter().filter(|output| self.is_show(output)).filter(is_wanted);
        let rendered = render(&self.context, world, shows)?;
        Ok(rendered
            .into_iter()
            .filter_map(|one| if let Rendered::Lines(lines) = one { Some(lines) } else { None })
            .collect())
    }

    fn is_show(&self, output: &Output) -> bool {
        matches!(self.program()[output.statement].kind, StmtKind::Show(_))
    }

    /// An unknown's value in a solution.
    pub fn value(&self, unknown: &Unknown, solution: &Solution) -> Nested<Scalar> {
        unknown.cells.map(|&var| self.scalar(unknown.kind, solution.get(var)))
    }

    /// An unknown or a local, also one that unfolding has made. `None` for a variable that no `var` declares.
    pub fn variable(&self, var: Var) -> Option<Variable> {
        lock(&self.source_map).variable(&self.context, var)
    }

    /// Where a constraint came from. The origin is empty for one that was posted by someone else.
    pub fn origin(&self, constraint: ConstraintId) -> Origin {
        lock(&self.source_map).origin(&self.context, constraint).unwrap_or_default()
    }

    /// The [`Origin::span`] of a constraint, which costs far less than the whole origin.
    pub fn span_of(&self, constraint: ConstraintId) -> Span {
        let source_map = lock(&self.source_map);
        source_map.place(constraint).map(|place| source_map.span_at(self.program(), place)).unwrap_or_default()
    }

    /// What posted a constraint. `None` for one that was posted by someone else.
    pub fn site(&self, constraint: ConstraintId) -> Option<Site> {
        lock(&self.source_map).place(constraint).map(Site)
    }

    /// What deferred a call. `None` for one that was deferred by someone else.
    pub fn call_site(&self, call: Call) -> Option<Site> {
        lock(&self.source_map).calls.get(&call).map(|deferred| Site(deferred.place))
    }

    /// The outermost call of a recursive relation around a site, if there is one.
    pub fn recursion_around(&self, site: Site) -> Option<Site> {
        lock(&self.source_map).recursion_around(&self.context, site.0).map(Site)
    }

    /// Whether a site is a `var` statement.
    pub fn is_declaration(&self, site: Site) -> bool {
        matches!(self.program()[site.0.statement].kind, StmtKind::Var { .. })
    }

    /// Where a site is.
    pub fn origin_at(&self, site: Site) -> Origin {
        lock(&self.source_map).origin_at(&self.context, site.0)
    }

    /// Whether the program has a `draw`.
    pub fn has_draw(&self) -> bool {
        self.outputs.iter().any(|output| !self.is_show(output))
    }

    /// A recursive call. It is empty for one that was deferred by someone else.
    pub fn call(&self, call: Call) -> PendingCall {
        lock(&self.source_map).call(&self.context, call).unwrap_or_default()
    }

    /// With [`Options::record_values`](crate::Options::record_values), what the expression at exactly `span` stood
    /// for, each time that it was evaluated to something new. Nothing is kept of a very large model.
    pub fn recorded(&self, span: Span) -> Vec<Nested<Recorded>> {
        let program = self.program();
        let written = self.record.values.iter().filter(|(id, _)| program[**id].span == span);
        // What the checker wraps around an expression has that expression's span.
        let innermost = written.min_by_key(|(id, _)| (matches!(program[**id].kind, ExprKind::Convert(_)), **id));
        let Some((&id, values)) = innermost else { return Vec::new() };
        values.iter().map(|value| self.context.describe(value, program[id].ty.base)).collect()
    }

    /// A set in FDM's syntax: `1..3 | 7`, `false | true` or `red | blue`.
    pub fn domain_text(&self, kind: Kind, domain: &Domain) -> String {
        self.context.domain_text(kind, domain)
    }

    /// The value of this type that an integer stands for.
    pub fn scalar(&self, kind: Kind, value: &Int) -> Scalar {
        self.context.scalar(kind, value)
    }
}

struct Bodies<'i>(&'i Instance);

impl Unfolder for Bodies<'_> {
    fn unfold(&mut self, model: &mut Model, call: Call) -> Result<(), Stop> {
        let instance = self.0;
        let mut source_map = lock(&self.0.source_map);
        let eval = Evaluator::new(&instance.context, model, Mode::Unfold);
        let mut flattener = Flattener::new(eval, &mut source_map, &instance.recursion);
        flattener.attempt(|flattener| flattener.unfold(call));
        let Flattener { eval, yielded, .. } = flattener;
        instance.raise(eval.warnings.into_iter().chain(yielded.diagnostics));
        yielded.end.or(yielded.has_skipped.then_some(Stop::Aborted)).map_or(Ok(()), Err)
    }
}
