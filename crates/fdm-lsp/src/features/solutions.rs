//! What the search has found: the code lens, and the request behind an editor's panel of solutions.

use fdm_analysis::codes::{CONFLICT, PROPAGATION_FAILS};
use fdm_analysis::editor::{CandidateGrid, Page, PencilMark, Standing};
use fdm_lower::codes::ALWAYS_FALSE;
use fdm_syntax::Code;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{CodeLens, Command, DiagnosticSeverity, NumberOrString, Range, TextDocumentIdentifier, Url};

use crate::reports::Report;
use crate::workspace::View;

pub(crate) const SOLUTION: &str = "fdm/solution";
pub(crate) const FOLLOW: &str = "fdm/follow";
pub(crate) const SOLVED: &str = "fdm/solved";
/// The command that fades redundant constraints.
pub(crate) const REDUNDANT: &str = "fdm.redundant";

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SolutionParams {
    pub(crate) text_document: TextDocumentIdentifier,
    #[serde(default)]
    pub(crate) index: usize,
    /// The pixels that a picture has.
    pub(crate) width: Option<f64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct FollowParams {
    pub(crate) text_document: Option<TextDocumentIdentifier>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SolvedParams {
    pub(crate) text_document: TextDocumentIdentifier,
    pub(crate) result: Value,
}

/// Tells a panel that [`SOLUTION`] has another answer now.
pub(crate) enum SolutionsChanged {}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SolutionsChangedParams {
    pub(crate) text_document: TextDocumentIdentifier,
    /// Whether the search is over. If not, what was shown is out of date.
    pub(crate) is_settled: bool,
    /// The model's imports and data files, as far as they are known.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) inputs: Vec<Url>,
}

impl Notification for SolutionsChanged {
    type Params = SolutionsChangedParams;
    const METHOD: &'static str = "fdm/solutionsChanged";
}

/// One lens above the first line, where it never makes the text jump. It has no command: an editor may add its own.
pub(crate) fn lenses(view: &View<'_>) -> Vec<CodeLens> {
    let title = match view.progress.solution_count.as_deref() {
        Some(solution_count) => solution_count.summary(),
        None if view.progress.is_counted || view.run.settings.search_budget.is_zero() => return Vec::new(),
        None => "searching…",
    };
    let command = Command::new(title.to_owned(), String::new(), None);
    vec![CodeLens { range: Range::default(), command: Some(command), data: None }]
}

pub(crate) fn solution(view: &View<'_>, index: usize, width: Option<f64>) -> Value {
    let (time, solution_count) = (view.run.settings.search_budget, view.progress.solution_count.as_deref());
    let summary = match solution_count {
        Some(solution_count) => solution_count.summary(),
        None if time.is_zero() => "no search: the setting fdm.searchBudget is 0",
        None => "nothing to solve",
    };
    let page = solution_count
        .and_then(|solution_count| view.run.inquiry(view.snapshot, time).page(solution_count, index, width));
    let grids = view.analysis.map(|analysis| analysis.grids(solution_count, view.progress.candidates.as_deref()));
    json!({
        "summary": summary,
        "solution": page.map(page_json),
        "grids": grids.into_iter().flatten().map(grid_json).collect::<Value>(),
        "obstacles": obstacles(&view.progress.reports),
    })
}

/// The errors, or the members of a conflict, that stand between the model and a solution.
fn obstacles(reports: &[Report]) -> Value {
    const MOST_OBSTACLES: usize = 20;
    let is_obstacle = |report: &&Report| {
        let has_code = |code: &&Code| report.diagnostic.code == Some(NumberOrString::String(code.id.to_owned()));
        report.diagnostic.severity == Some(DiagnosticSeverity::ERROR)
            || [CONFLICT, PROPAGATION_FAILS, ALWAYS_FALSE].iter().any(has_code)
    };
    let link = |Report { uri, diagnostic, .. }: &Report| json!({ "message": diagnostic.message.lines().next(), "uri": uri, "range": diagnostic.range });
    reports.iter().filter(is_obstacle).take(MOST_OBSTACLES).map(link).collect()
}

fn page_json(Page { index, total, objective, svg, text, notes, .. }: Page) -> Value {
    json!({ "index": index, "total": total, "objective": objective, "svg": svg, "text": text, "notes": notes })
}

fn grid_json(CandidateGrid { name, rows, columns, box_side, cells, .. }: CandidateGrid) -> Value {
    let mark = |PencilMark { text, standing, .. }: &PencilMark| {
        let standing = match standing {
            Standing::Proved => "proved",
            Standing::Undecided => "undecided",
            Standing::Refuted => "refuted",
        };
        json!({ "text": text, "standing": standing })
    };
    let cells: Value = cells.iter().map(|marks| marks.iter().map(mark).collect::<Value>()).collect();
    json!({ "name": name, "rows": rows, "columns": columns, "boxSide": box_side, "cells": cells })
}
