//! The model on its way to a target.

use std::sync::Arc;

use fdm_analysis::Problem;
use fdm_lower::Instance;
use fdm_solver::{
    BoolExpr, Bound, Budget, Call, ConstraintId, Domain, Inferred, Int, IntExpr, Model, Node, Relation, Var,
};
use fdm_syntax::{Sources, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph;
use crate::range::Range;
use crate::strategy::Strategy;

#[derive(Clone)]
pub(crate) struct Constraint {
    pub(crate) truth: BoolExpr,
    pub(crate) span: Span,
    /// What the model posted, if this comes straight from there.
    pub(crate) id: Option<ConstraintId>,
}

/// The solutions are the values of the unknowns for which the other variables have values that satisfy the constraints.
pub(crate) struct Flat<'p> {
    /// Only its expressions count, and not what is posted to it.
    pub(crate) model: &'p mut Model,
    pub(crate) instance: &'p Instance,
    pub(crate) sources: Arc<Sources>,
    pub(crate) budget: &'p Budget,
    /// `None` if there is no solution.
    pub(crate) inferred: Option<&'p Inferred>,
    /// None is a conjunction, and none occurs twice.
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) strategy: Strategy<'p>,
    /// For the locals of calls that were written out, where the call takes effect.
    pub(crate) call_guards: FxHashMap<Var, BoolExpr>,
    pub(crate) ranges: FxHashMap<IntExpr, Range>,
    posted: FxHashSet<BoolExpr>,
    narrowed: FxHashMap<Var, Domain>,
    /// The variables that decompositions add, each with a word for what it is.
    helpers: FxHashMap<Var, &'static str>,
}

impl<'p> Flat<'p> {
    pub(crate) fn new(problem: &'p mut Problem, inferred: Option<&'p Inferred>, budget: &'p Budget) -> Self {
        let sources = problem.sources().clone();
        let (model, instance) = problem.model_mut();
        let strategy = Strategy::of(model, instance);
        let (constraints, call_guards, ranges, posted, narrowed, helpers) = Default::default();
        let mut flat = Self {
            model,
            instance,
            sources,
            budget,
            inferred,
            constraints,
            strategy,
            call_guards,
            ranges,
            posted,
            narrowed,
            helpers,
        };
        for &(id, truth) in inferred.map_or(&[][..], Inferred::residual) {
            flat.add(Constraint { truth, span: instance.origin(id).span, id: Some(id) });
        }
        if inferred.is_none() {
            flat.post(BoolExpr::FALSE, Span::default());
        }
        flat
    }

    pub(crate) fn pending_calls(&self) -> &'p [Call] {
        self.inferred.map_or(&[], Inferred::pending_calls)
    }

    /// Makes a model without solutions the plainest such model, which every target can express.
    pub(crate) fn simplify_if_unsatisfiable(&mut self) {
        if self.inferred.is_none() {
            self.narrowed = self.model.unknowns().map(|var| (var, Domain::single(1))).collect();
            self.strategy = Strategy::default();
        }
    }

    pub(crate) fn post(&mut self, truth: BoolExpr, span: Span) {
        self.add(Constraint { truth, span, id: None });
    }

    pub(crate) fn add(&mut self, constraint: Constraint) {
        let mut unread = vec![constraint.truth];
        while let Some(truth) = unread.pop() {
            if truth == BoolExpr::TRUE || !self.posted.insert(truth) {
                continue;
            }
            let negated =
                if let Node::Not(inner) = self.model.node(truth) { Some(self.model.node(*inner)) } else { None };
            match (self.model.node(truth), negated) {
                (Node::And(items), _) => unread.extend(items.iter().rev()),
                (_, Some(Node::Or(items))) => unread.extend(self.negations(items.to_vec()).iter().rev()),
                (_, Some(Node::And(items))) => {
                    let negations = self.negations(items.to_vec());
                    unread.push(self.model.any(negations));
                }
                _ => self.constraints.push(Constraint { truth, ..constraint }),
            }
        }
    }

    fn negations(&mut self, items: Vec<BoolExpr>) -> Vec<BoolExpr> {
        items.into_iter().map(|item| self.model.not(item)).collect()
    }

    /// Withdraws the constraints, for a step that posts them anew.
    pub(crate) fn take_constraints(&mut self) -> Vec<Constraint> {
        self.posted.clear();
        std::mem::take(&mut self.constraints)
    }

    /// A new variable that is no part of a solution.
    pub(crate) fn helper(&mut self, word: &'static str, domain: impl Into<Domain>) -> IntExpr {
        let expr = self.model.int_var(domain);
        self.helpers.extend(self.model.as_var(expr).map(|var| (var, word)));
        expr
    }

    /// The name of a variable in the model's own words; `None` for the placeholder of a counter.
    pub(crate) fn name(&self, var: Var) -> Option<String> {
        match self.helpers.get(&var) {
            Some(word) => Some((*word).to_owned()),
            None => self.instance.variable(var).map(|variable| variable.name),
        }
    }

    pub(crate) fn domain(&self, var: Var) -> Domain {
        match (self.narrowed.get(&var), self.inferred) {
            (Some(domain), _) => domain.clone(),
            (None, Some(inferred)) => inferred.domain(self.model, self.model.var_expr(var)),
            (None, None) => self.model.declared_domain(var).clone(),
        }
    }

    pub(crate) fn narrow(&mut self, var: Var, domain: Domain) {
        self.narrowed.insert(var, domain);
    }

    /// Where a variable needs a value. Elsewhere every constraint that mentions it holds.
    pub(crate) fn scope(&mut self, var: Var) -> BoolExpr {
        let declared = self.instance.variable(var).filter(|variable| variable.is_local).map(|local| local.scope);
        self.model.all(declared.into_iter().chain(self.call_guards.get(&var).copied()))
    }

    /// The constraints, listed items and goals.
    pub(crate) fn roots(&self) -> impl Iterator<Item = IntExpr> + '_ {
        self.constraints.iter().map(|constraint| constraint.truth.into()).chain(self.strategy.exprs())
    }

    /// The variables that the roots mention, in the order of their creation.
    pub(crate) fn variables(&self) -> Vec<Var> {
        let parts = graph::parts(self.model, self.roots(), |_| false);
        parts.into_iter().filter_map(|part| self.model.as_var(part)).collect()
    }

    /// Gives each local one value outside its scope, so that no search has to try the others.
    pub(crate) fn park_locals(&mut self) {
        let mut seen = FxHashSet::default();
        let mut roots = Vec::from_iter(self.roots());
        while !roots.is_empty() {
            let parts = graph::parts(self.model, std::mem::take(&mut roots), |part| seen.contains(&part));
            seen.extend(parts.iter().copied());
            for part in parts {
                let Some(var) = self.model.as_var(part) else { continue };
                let (scope, domain) = (self.scope(var), self.domain(var));
                if let Some(local) = self.instance.variable(var).filter(|_| scope != BoolExpr::TRUE) {
                    let is_parked = self.model.compare(part, Relation::Eq, nearest_to_zero(&domain));
                    let parking = self.model.any([scope, is_parked]);
                    self.post(parking, local.span);
                    roots.push(scope.into());
                }
            }
        }
    }
}

fn nearest_to_zero(domain: &Domain) -> Int {
    let nearest = domain.ranges().iter().map(|(low, high)| Bound::from(0).clamp(low.clone(), high.clone()));
    nearest.filter_map(|value| value.finite().cloned()).min_by_key(Int::abs).unwrap_or_default()
}
