//! A model with its data, ready for questions.

use std::sync::Arc;

use fdm_lower::{Instance, Unknown};
use fdm_solver::{Bound, Budget, Call, ConstraintId, Domain, Model, Solver, Stop, Var};
use fdm_syntax::{Diagnostic, Sources};

use crate::codes;

/// A flattened model. Ask it for [`solve`](Self::solve) or [`domains`](Self::domains).
pub struct Problem {
    pub(crate) sources: Arc<Sources>,
    pub(crate) model: Model,
    pub(crate) instance: Arc<Instance>,
    pub(crate) budget: Budget,
    pub(crate) unfolding_depth: usize,
}

impl Problem {
    /// The texts that its spans refer to.
    pub fn sources(&self) -> &Arc<Sources> {
        &self.sources
    }

    /// The top-level unknowns, in the order of their declaration.
    pub fn unknowns(&self) -> &[Unknown] {
        self.instance.unknowns()
    }

    /// What ties the solver's model to the text.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The solver's model, for whoever rewrites it, and what ties it to the text.
    pub fn model_mut(&mut self) -> (&mut Model, &Instance) {
        (&mut self.model, &self.instance)
    }

    /// Puts a question to a solver that has this problem's budget and can unfold its relations.
    pub(crate) fn ask<T>(&mut self, question: impl FnOnce(&mut Solver<'_>, &Arc<Instance>) -> T) -> T {
        let mut unfolder = self.instance.unfolder();
        let solver = Solver::new(&mut self.model).budget(self.budget.clone());
        question(&mut solver.unfolder(&mut unfolder).depth_limit(self.unfolding_depth), &self.instance)
    }

    /// What there is to say after a question: the warnings that unfolding raised, and the fault behind `stop`.
    pub(crate) fn diagnostics_after(&self, stop: Option<&Stop>) -> Vec<Diagnostic> {
        let mut diagnostics = self.instance.take_diagnostics();
        diagnostics.extend(match stop {
            Some(Stop::Infinite(var, domain)) => Some(self.needs_bounds(*var, domain)),
            Some(Stop::DepthLimit(call)) => Some(self.too_deep(*call)),
            Some(Stop::IntegerLimit) => Some(integer_too_large()),
            Some(stop @ Stop::WrongSolution) => Some(
                Diagnostic::unplaced(codes::INTERNAL_ERROR, stop.to_string())
                    .with_help("this is a fault in fdmc, not in the model; please report it, with the model"),
            ),
            _ => None,
        });
        diagnostics
    }

    fn needs_bounds(&self, var: Var, domain: &Domain) -> Diagnostic {
        let Some(unknown) = self.instance.variable(var) else {
            return Diagnostic::unplaced(codes::NEEDS_BOUNDS, format!("a counter needs bounds: it is in {domain}"));
        };
        let name = unknown.name;
        let some_width = || Bound::from(100);
        let (low, high) = match (domain.min(), domain.max()) {
            (low, _) if low.finite().is_some() => (low.clone(), low + some_width()),
            (_, high) if high.finite().is_some() => (high.clone() - some_width(), high),
            _ => (-some_width(), some_width()),
        };
        Diagnostic::new(codes::NEEDS_BOUNDS, unknown.span, format!("`{name}` needs bounds: it is in {domain}"))
            .with_label("search cannot try infinitely many values")
            .with_help(format!(
                "declare it with bounds, such as `in {low}..{high}`, or add a constraint that bounds it"
            ))
    }

    fn too_deep(&self, call: Call) -> Diagnostic {
        let call = self.instance.call(call);
        let message = format!("`{}` was unfolded to the depth limit of {}", call.name, self.unfolding_depth);
        Diagnostic::new(codes::UNFOLDING_LIMIT, call.span, message)
            .with_label("this call would go deeper")
            .with_help("bound the arguments, so that the recursion ends")
    }

    /// A warning at the constraint where propagation failed, unless flattening has warned of it already.
    pub(crate) fn failure_at(&self, failed: ConstraintId) -> Option<Diagnostic> {
        let is_false = |(id, constraint)| id == failed && constraint == fdm_solver::BoolExpr::FALSE;
        if self.model.constraints().any(is_false) {
            return None;
        }
        let origin = self.instance.origin(failed);
        let subject = origin.rules.last().map_or("this constraint".to_owned(), |rule| format!("rule \"{rule}\""));
        let loops: Vec<String> = origin.loops.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        let when = if loops.is_empty() { String::new() } else { format!(" when {}", loops.join(", ")) };
        let message = format!("{subject} cannot hold together with the others");
        let warning = Diagnostic::new(codes::PROPAGATION_FAILS, origin.span, message);
        let warning = warning.with_label(format!("propagation fails here{when}"));
        Some(
            origin.calls.first().into_iter().fold(warning, |warning, (name, span)| {
                warning.with_related(*span, format!("in this call of `{name}`"))
            }),
        )
    }
}

fn integer_too_large() -> Diagnostic {
    Diagnostic::unplaced(codes::SEARCH_INTEGER_LIMIT, "a product or power grew past the integer size limit")
        .with_help("give its operands tighter bounds")
}
