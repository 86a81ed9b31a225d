//! Unfolding the calls of recursive relations into a running engine, and taking them out again.

use std::sync::Arc;

use crate::caller::Caller;
use crate::engine::{Change, Engine, Extent, Lit, Mode, View};
use crate::flatten::{Flattener, Mark};
use crate::model::Body;
use crate::{Call, Model, Stop, Var};

#[derive(Clone)]
struct OpenCall {
    call: Call,
    depth: usize,
    /// Each condition, with the truth to try first.
    path: Arc<[(Lit, bool)]>,
}

/// A flat model, with the state of its calls.
#[derive(Clone)]
pub(crate) struct Calls {
    pub(crate) flattener: Flattener,
    /// The calls whose paths are not yet decided, oldest first.
    open: Vec<OpenCall>,
    /// The calls that have been unfolded, and the variables of their bodies.
    pub(crate) unfolded: Vec<Call>,
    pub(crate) locals: Vec<(Var, View)>,
}

/// A point to which the calls and their engine can return.
pub(crate) struct Scope {
    extent: Extent,
    mark: Mark,
    open: Vec<OpenCall>,
    unfolded: usize,
    locals: usize,
}

impl Calls {
    pub(crate) fn new(model: &Model, flattener: Flattener) -> Calls {
        let mut calls = Calls { flattener, open: Vec::new(), unfolded: Vec::new(), locals: Vec::new() };
        calls.register(model, &model.top.calls, 1);
        calls
    }

    fn register(&mut self, model: &Model, calls: &[Call], depth: usize) {
        for &call in calls {
            let path = model.calls[call.index()].path.iter();
            let path = path.map(|branch| (self.flattener.truth(model, branch.condition), branch.try_first)).collect();
            self.open.push(OpenCall { call, depth, path });
        }
    }

    pub(crate) fn pending(&self) -> impl Iterator<Item = Call> + '_ {
        self.open.iter().map(|open| open.call)
    }

    /// The literal to try first on the way to the oldest open call.
    pub(crate) fn next_condition<M: Mode>(&self, engine: &Engine<M>) -> Option<Lit> {
        let mut conditions =
            self.open.first()?.path.iter().map(|&(lit, truth)| (self.flattener.resolve_lit(lit), truth));
        conditions.find(|(lit, _)| !engine.store.is_true(*lit)).map(|(lit, truth)| lit.is(truth))
    }

    /// Propagates, and unfolds each call whose path is true, until neither has more to do.
    pub(crate) fn propagate<M: Mode>(&mut self, engine: &mut Engine<M>, caller: &mut Caller<'_, '_>) -> Change {
        engine.propagate()?;
        // The newest call comes first, so that few are open at a time.
        let mut position = self.open.len();
        let mut has_unfolded = false;
        loop {
            if position == 0 {
                if !std::mem::take(&mut has_unfolded) || self.open.is_empty() {
                    return Ok(());
                }
                position = self.open.len();
            }
            position -= 1;
            let mut path = self.open[position].path.iter().map(|branch| self.flattener.resolve_lit(branch.0));
            if path.clone().any(|lit| engine.store.is_false(lit)) {
                self.open.remove(position);
            } else if path.all(|lit| engine.store.is_true(lit)) {
                let call = self.open.remove(position);
                self.unfold(&call, caller).map_err(|stop| engine.store.abort(stop))?;
                let start = self.flattener.settle();
                if let Some(origin) = self.flattener.failure {
                    engine.culprit = origin;
                    return Err(engine.store.fail(|_| ()));
                }
                engine.extend(&self.flattener.flat, start)?;
                engine.propagate()?;
                (position, has_unfolded) = (self.open.len(), true);
            }
        }
    }

    fn unfold(&mut self, &OpenCall { call, depth, .. }: &OpenCall, caller: &mut Caller<'_, '_>) -> Result<(), Stop> {
        caller.budget.check()?;
        if depth > caller.depth_limit {
            return Err(Stop::DepthLimit(call));
        }
        if caller.model.calls[call.index()].body.is_none() {
            caller.model.unfolding = Some(Body::default());
            let outcome =
                caller.unfolder.as_mut().map_or(Err(Stop::Aborted), |unfolder| unfolder.unfold(caller.model, call));
            let body = caller.model.unfolding.take();
            outcome?;
            caller.model.calls[call.index()].body = body;
        }
        let model = &*caller.model;
        let body = model.calls[call.index()].body.as_ref().expect("the body has been supplied");
        self.flattener.add_body(model, body, caller.budget)?;
        self.register(model, &body.calls, depth + 1);
        self.unfolded.push(call);
        self.locals
            .extend(body.variables.iter().map(|&var| (var, self.flattener.value(model, model.var_expr(var)).view)));
        Ok(())
    }

    pub(crate) fn scope<M: Mode>(&self, engine: &Engine<M>) -> Box<Scope> {
        let (unfolded, locals) = (self.unfolded.len(), self.locals.len());
        Box::new(Scope {
            extent: engine.extent(),
            mark: self.flattener.mark(),
            open: self.open.clone(),
            unfolded,
            locals,
        })
    }

    /// Call this after the engine has backtracked to the scope's level.
    pub(crate) fn restore<M: Mode>(&mut self, engine: &mut Engine<M>, scope: &Scope) {
        engine.shrink(scope.extent);
        self.flattener.undo(scope.mark);
        self.open.clone_from(&scope.open);
        self.unfolded.truncate(scope.unfolded);
        self.locals.truncate(scope.locals);
    }
}
