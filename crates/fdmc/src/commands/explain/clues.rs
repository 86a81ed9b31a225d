//! Lists of constraints, for people and for scripts.

use std::io;

use ariadne::Color;
use fdm_analysis::Problem;
use fdm_analysis::explain::{Clue, Description};
use serde_json::{Value, json};

use crate::console;
use crate::diagnostics::{MOST_LABELS, draw, placed};
use crate::wording::counted;

/// One report over all the places. `plain` labels a constraint that needs no more words.
pub(super) fn report(problem: &Problem, clues: &[Clue], plain: &str) -> String {
    let labels = problem.labels(&problem.describe(clues), plain);
    let report = draw(None, &labels, problem.sources(), console::is_colored(&io::stdout()).then_some(Color::Blue));
    match labels.len().saturating_sub(MOST_LABELS) {
        0 => report,
        hidden => format!("{report}Not shown: {}. `--format json` lists all.\n", counted(hidden as u64, "more place")),
    }
}

pub(super) fn json(problem: &Problem, clues: &[Clue]) -> Value {
    problem.describe(clues).iter().map(|description| object(problem, description)).collect()
}

fn object(problem: &Problem, description: &Description) -> Value {
    let (origin, sources) = (&description.origin, problem.sources());
    let mut object = placed(json!({}), origin.span, sources);
    object["text"] = json!(sources.slice(origin.span));
    object["rule"] = json!(description.rule().map(|rule| &**rule));
    if let Some(meaning) = &description.meaning {
        object["meaning"] = json!(meaning);
    }
    if !origin.loops.is_empty() {
        object["loops"] = origin.loops.iter().map(|(name, value)| json!({"name": name, "value": value})).collect();
    }
    if !origin.calls.is_empty() {
        let calls = origin.calls.iter().map(|(name, span)| placed(json!({"name": name}), *span, sources));
        object["calls"] = calls.collect();
    }
    object
}
