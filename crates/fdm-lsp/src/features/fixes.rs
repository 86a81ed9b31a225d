//! Quick fixes.

use tower_lsp::lsp_types::{CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams};

use crate::reports::Report;

/// The fixes of the reports that touch the range asked about, each once.
pub(crate) fn code_actions(reports: &[Report], params: &CodeActionParams) -> Vec<CodeActionOrCommand> {
    let is_quick_fix = |kind: &CodeActionKind| [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX].contains(kind);
    if params.context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(is_quick_fix)) {
        return Vec::new();
    }
    let mut actions = Vec::new();
    for Report { uri, diagnostic, fixes } in reports {
        let is_touched = diagnostic.range.start <= params.range.end && params.range.start <= diagnostic.range.end;
        for (title, edit) in fixes.iter().filter(|_| is_touched && *uri == params.text_document.uri) {
            let action = CodeActionOrCommand::CodeAction(CodeAction {
                title: title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic.clone()]),
                edit: Some(edit.clone()),
                is_preferred: Some(fixes.len() == 1),
                ..Default::default()
            });
            if !actions.contains(&action) {
                actions.push(action);
            }
        }
    }
    actions
}
