//! Conflicts and redundant constraints, as diagnostics at their places.

use fdm_syntax::{Diagnostic, Label, Span};
use rustc_hash::FxHashSet;

use super::Inquiry;
use crate::editor::Analysis;
use crate::editor::wording::counted;
use crate::explain::{Conflict, Finding, Redundancy};
use crate::{Problem, codes};

/// Each part of a conflict links to this many of the others.
const MOST_LINKS: usize = 50;
/// A conflict that is not yet minimal and has more places than this would underline most of a model, and say nothing.
const MOST_DOUBTFUL_PLACES: usize = 50;
const MORE_TIME: &str = "the setting `fdm.searchBudget` gives the search more time";

/// The constraints that follow from the others.
#[non_exhaustive]
pub struct Redundant {
    /// One for each place: [`codes::REDUNDANT`], or [`codes::PARTLY_REDUNDANT`] if another iteration there is needed.
    pub diagnostics: Vec<Diagnostic>,
    /// What was found, in a sentence or two.
    pub summary: String,
}

impl Inquiry<'_> {
    /// For a model without a solution: the diagnostics of its analysis, with a minimal conflict in place of the
    /// constraint where propagation happened to fail.
    pub fn diagnostics_with_conflict(&self, analysis: &Analysis) -> Vec<Diagnostic> {
        let parts = self.problem().and_then(|problem| match problem.explain().finding {
            Finding::Conflict(conflict) => parts_of(&conflict, &problem),
            _ => None,
        });
        let is_failure = |diagnostic: &Diagnostic| diagnostic.code == codes::PROPAGATION_FAILS;
        let mut diagnostics = analysis.diagnostics().to_vec();
        match parts {
            // Where the declarations alone conflict, the analysis has the better place.
            Some(parts) if parts.is_empty() && matches!(analysis.finding, crate::Finding::Unsatisfiable) => {}
            Some(parts) if parts.is_empty() => {
                diagnostics
                    .push(Diagnostic::unplaced(codes::CONFLICT, "no solution: the declarations alone allow none"));
            }
            Some(parts) => {
                diagnostics.retain(|diagnostic| !is_failure(diagnostic));
                diagnostics.extend(parts);
            }
            None if diagnostics.iter().any(is_failure) => {}
            None => {
                let message = "the model has no solution, but no small conflict was found in time";
                diagnostics.push(Diagnostic::unplaced(codes::CONFLICT, message).with_help(MORE_TIME));
            }
        }
        diagnostics
    }

    /// Finds each constraint that follows from the others, as `fdmc explain --redundant` does.
    pub fn redundant(&self, analysis: Option<&Analysis>) -> Redundant {
        let nothing = |cause: &str| Redundant {
            diagnostics: Vec::new(),
            summary: format!("Cannot tell which constraints are redundant: {cause}."),
        };
        if let Some(gap) = analysis.filter(|analysis| analysis.is_flattened).and_then(Analysis::gap) {
            return nothing(gap);
        }
        let problem = analysis.filter(|analysis| analysis.is_flattened).and_then(|_| self.problem());
        let Some(problem) = problem else { return nothing("the analysis did not finish") };
        let explained = problem.redundant();
        match (explained.finding, explained.diagnostics.iter().find(|diagnostic| diagnostic.is_error())) {
            (Finding::Satisfiable(found), _) => {
                Redundant { diagnostics: redundant_places(&found, &problem), summary: summary(&found) }
            }
            (Finding::Conflict(_), _) => nothing("the model has no solution"),
            (Finding::Stopped(_), Some(error)) => nothing(&error.message),
            (Finding::Stopped(stop), None) => nothing(&stop.to_string()),
        }
    }
}

/// A diagnostic for each place of a conflict, with links to the others.
fn parts_of(conflict: &Conflict, problem: &Problem) -> Option<Vec<Diagnostic>> {
    let labels = problem.labels(&problem.describe(&conflict.clues), "");
    if conflict.doubt.is_some() && labels.len() > MOST_DOUBTFUL_PLACES {
        return None;
    }
    let message = match conflict.clues.len() {
        1 => "no solution: this constraint cannot hold in the declared domains".to_owned(),
        count => format!("no solution: this is part of a conflict of {count} constraints"),
    };
    let link = |other: &Label| match other.message.as_str() {
        "" => Label { span: other.span, message: format!("conflicts with `{}`", problem.quotation(other.span)) },
        caption => Label { span: other.span, message: format!("conflicts with {caption}") },
    };
    let links: Vec<Label> = labels.iter().take(MOST_LINKS + 1).map(link).collect();
    let part = |label: &Label| {
        let mut part = Diagnostic::new(codes::CONFLICT, label.span, &message).with_label(&label.message);
        part.related.extend(links.iter().filter(|link| link.span != label.span).take(MOST_LINKS).cloned());
        if conflict.doubt.is_some() { part.with_note("this conflict may not be minimal") } else { part }
    };
    Some(labels.iter().map(part).collect())
}

fn redundant_places(found: &Redundancy, problem: &Problem) -> Vec<Diagnostic> {
    let others = problem.describe(&[&found.needed[..], &found.undecided, &found.unexamined].concat());
    let shared: FxHashSet<Span> = others.iter().map(|description| description.origin.span).collect();
    let place = |Label { span, message }: Label| match shared.contains(&span) {
        true => {
            Diagnostic::new(codes::PARTLY_REDUNDANT, span, "in these cases, this follows from the other constraints")
                .with_label(message)
        }
        false => Diagnostic::new(codes::REDUNDANT, span, "this follows from the other constraints").with_label(message),
    };
    problem.labels(&problem.describe(&found.clues), "").into_iter().map(place).collect()
}

fn summary(found: &Redundancy) -> String {
    let open = found.undecided.len() + found.unexamined.len();
    let verdict = match found.clues.len() {
        0 if open == 0 => "No constraint follows from the others.".to_owned(),
        0 => "No constraint was found to follow from the others.".to_owned(),
        1 => "1 constraint follows from the others.".to_owned(),
        count => format!("Each of {count} constraints follows from the others. Any one can go, but perhaps not two."),
    };
    if open == 0 { verdict } else { format!("{verdict} Undecided: {}.", counted(open, "constraint")) }
}
