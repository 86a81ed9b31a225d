//! A checked model, flattened and propagated as far as a budget allows.

use std::sync::Arc;
use std::time::Instant;

use fdm_lower::codes::ALWAYS_FALSE;
use fdm_lower::{Nested, Recorded, Scalar};
use fdm_solver::{Budget, Domain, Int, IntExpr, Stop};
use fdm_syntax::{Diagnostic, Files, Sources, Span};
use fdm_types::{DefinitionId, ExprKind, Program};

use super::CheckedModel;
use crate::{Domains, Finding, Limits, Problem, codes};

/// The values of a name are gathered from at most this many of its uses.
const MOST_USES: usize = 32;
/// A model with more expressions is not kept if its analysis did not finish.
const MOST_KEPT_NODES: usize = 200_000;

/// The settings for data, which many models share.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SharedData {
    /// JSON files and grids (`name=FILE`), relative to each model.
    pub paths: Vec<String>,
    /// The value of a grid's blank cells.
    pub blank: Option<Int>,
}

/// The values and domains of a model.
pub struct Analysis {
    pub(super) problem: Problem,
    pub(super) finding: Finding,
    /// Whether no statement was left out for an error or for want of data.
    pub(super) is_whole: bool,
    /// Whether flattening came to the end of the text.
    pub(super) is_flattened: bool,
    diagnostics: Vec<Diagnostic>,
}

/// The statements of a model that can run.
pub(super) struct Flattened {
    pub(super) problem: Problem,
    diagnostics: Vec<Diagnostic>,
    pub(super) stop: Option<Stop>,
    is_whole: bool,
}

impl CheckedModel {
    /// Flattens the statements that can run, and propagates as `fdmc domains` does.
    pub fn analyse(&self, data: &SharedData, files: &dyn Files, budget: &Budget) -> Analysis {
        let Flattened { mut problem, diagnostics, stop, is_whole } = self.flatten(data, files, budget, true);
        let mut diagnostics = [self.diagnostics.clone(), diagnostics].concat();
        let mut is_flattened = stop.is_none();
        let mut finding = stop.map(Finding::Stopped).unwrap_or_else(|| {
            let inference = problem.domains();
            diagnostics.extend(inference.diagnostics);
            inference.finding
        });
        if matches!(finding, Finding::Stopped(Stop::Memory)) {
            let warning =
                Diagnostic::unplaced(codes::OUT_OF_MEMORY, "the analysis of this model reached the memory limit");
            diagnostics.push(warning.with_help("the setting `fdm.memoryLimit` raises it, as far as the system allows"));
        }
        let tells_of_failure =
            |diagnostic: &Diagnostic| [ALWAYS_FALSE, codes::PROPAGATION_FAILS].contains(&diagnostic.code);
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            // The contradiction may lie in how the text was repaired.
            diagnostics.retain(|diagnostic| !tells_of_failure(diagnostic));
            if matches!(finding, Finding::Unsatisfiable) {
                finding = Finding::Stopped(Stop::Aborted);
            }
        }
        if matches!(finding, Finding::Stopped(_)) && (!is_flattened || problem.model.node_count() > MOST_KEPT_NODES) {
            let (sources, no_time) = (Arc::clone(&problem.sources), Budget::default().until(Instant::now()));
            drop(problem);
            problem = Problem { sources, ..self.flatten(data, files, &no_time, false).problem };
            is_flattened = false;
        }
        if matches!(finding, Finding::Unsatisfiable) && !diagnostics.iter().any(tells_of_failure) {
            diagnostics.push(unexplained_failure(&problem));
        }
        Analysis { problem, finding, is_whole, is_flattened, diagnostics }
    }

    pub(super) fn flatten(
        &self,
        data: &SharedData,
        files: &dyn Files,
        budget: &Budget,
        records_values: bool,
    ) -> Flattened {
        let limits = Limits::default();
        let mut options = fdm_lower::Options::default();
        options.data = self.own_data(&data.paths, files);
        options.blank.clone_from(&data.blank);
        options.budget = budget.clone();
        options.limits = limits.lowering;
        options.record_values = records_values;
        options.allow_missing_params = true;
        let mut sources = Sources::clone(&self.sources);
        options.shares_data = !options.data.is_empty();
        let lowered = fdm_lower::lower(Arc::clone(&self.program), &mut sources, files, &options);
        let problem = Problem {
            sources: Arc::new(sources),
            model: lowered.model,
            instance: lowered.instance.into(),
            budget: options.budget,
            unfolding_depth: limits.unfolding_depth,
        };
        Flattened { problem, diagnostics: lowered.diagnostics, stop: lowered.stop, is_whole: lowered.complete }
    }
}

/// For a contradiction that propagation ties to no constraint, or that is false from the start without a warning.
fn unexplained_failure(problem: &Problem) -> Diagnostic {
    let message = "propagation shows that the model has no solution";
    let is_false = |&(_, constraint): &_| constraint == fdm_solver::BoolExpr::FALSE;
    match problem.model.constraints().find(is_false) {
        Some((id, _)) => Diagnostic::new(codes::PROPAGATION_FAILS, problem.instance.origin(id).span, message),
        None => Diagnostic::unplaced(codes::PROPAGATION_FAILS, message),
    }
}

impl Analysis {
    /// The texts of the checked model, under the same ids, and then its data files.
    pub fn sources(&self) -> &Arc<Sources> {
        self.problem.sources()
    }

    /// The errors and warnings of every stage.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Why the solutions of what was flattened are not the model's, if they are not.
    pub(super) fn gap(&self) -> Option<&'static str> {
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            Some("the model has an error")
        } else {
            (!self.is_whole).then_some("a param has no value")
        }
    }

    pub(super) fn program(&self) -> &Program {
        self.problem.instance.program()
    }

    pub(super) fn domains(&self) -> Option<&Domains> {
        if let Finding::Domains(domains) = &self.finding { Some(domains) } else { None }
    }

    pub(super) fn domain(&self, expr: IntExpr) -> Option<Domain> {
        Some(self.domains()?.inferred.domain(&self.problem.model, expr))
    }

    /// What the expression at `span` stood for. Nothing if flattening was cut short, since a part would mislead.
    pub(super) fn values_at(&self, span: Span) -> Vec<Nested<Recorded>> {
        if self.is_flattened { self.problem.instance.recorded(span) } else { Vec::new() }
    }

    /// The value of an integer literal, which flattening does not record.
    pub(super) fn literal_at(&self, span: Span) -> Option<Nested<Recorded>> {
        let program = self.program();
        let ExprKind::Int(value) = program[program.expr_at(span)?].kind else { return None };
        Some(Nested::One(Recorded::Fixed(Scalar::Int(value.into()))))
    }

    /// What a name stood for where it is used.
    pub(super) fn values_of(&self, definition: DefinitionId) -> Vec<Nested<Recorded>> {
        let uses = self.program().symbols.uses(definition).take(MOST_USES);
        uses.flat_map(|span| self.values_at(span)).collect()
    }

    /// Whether this is in a recursive relation, of which only some calls have been unfolded.
    pub(super) fn is_in_recursion(&self, span: Span) -> bool {
        let program = self.program();
        let mut recursive = program.relations.iter().filter(|relation| relation.cycle.is_some());
        recursive.any(|relation| program[relation.definition].declaration.contains(span))
    }
}

/// The parts of these values that are not fixed.
pub(super) fn open_parts(values: &[Nested<Recorded>]) -> impl Iterator<Item = IntExpr> {
    let leaves = values.iter().flat_map(Nested::leaves);
    leaves.filter_map(|leaf| if let Recorded::Expr(expr, _) = leaf { Some(*expr) } else { None })
}

/// The values that are in any of these sets.
pub(super) fn union<'d>(domains: impl IntoIterator<Item = &'d Domain>) -> Domain {
    Domain::from_ranges(domains.into_iter().flat_map(|domain| domain.ranges().iter().cloned()))
}
