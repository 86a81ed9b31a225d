//! Quick fixes.

use fdm_syntax::codes::TYPOGRAPHIC;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, NumberOrString, Range, TextEdit,
    WorkspaceEdit,
};

use crate::buffers::plain_spelling;
use crate::reports::Report;

/// The command that makes an edit, for an editor that takes no code action with an edit of its own.
pub(crate) const APPLY: &str = "fdm.applyFix";

pub(crate) fn as_command(action: CodeActionOrCommand) -> CodeActionOrCommand {
    let CodeActionOrCommand::CodeAction(CodeAction { title, edit, .. }) = action else { return action };
    Command::new(title, APPLY.to_owned(), Some(vec![serde_json::json!(edit)])).into()
}

/// The fixes of the reports that touch the range asked about, each once.
pub(crate) fn code_actions(reports: &[Report], params: &CodeActionParams) -> Vec<CodeActionOrCommand> {
    let is_quick_fix = |kind: &CodeActionKind| [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX].contains(kind);
    if params.context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(is_quick_fix)) {
        return Vec::new();
    }
    let mut actions = Vec::new();
    for Report { uri, diagnostic, fixes } in reports {
        let is_touched = touches(diagnostic.range, params.range);
        for (title, edit) in
            fixes.iter().filter(|_| is_touched && plain_spelling(uri) == plain_spelling(&params.text_document.uri))
        {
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
    actions.extend(plain_characters(reports, params).map(CodeActionOrCommand::CodeAction));
    actions
}

/// A pasted text has many typographic characters, so at one of them there is a fix for all.
fn plain_characters(reports: &[Report], params: &CodeActionParams) -> Option<CodeAction> {
    let (uri, code) = (&params.text_document.uri, Some(NumberOrString::String(TYPOGRAPHIC.id.to_owned())));
    let pasted: Vec<&Report> = reports.iter().filter(|it| it.uri == *uri && it.diagnostic.code == code).collect();
    if pasted.len() < 2 || !pasted.iter().any(|report| touches(report.diagnostic.range, params.range)) {
        return None;
    }
    let edits = pasted.iter().filter_map(|report| report.fixes.first()?.1.changes.as_ref()?.get(uri));
    let mut edits: Vec<TextEdit> = edits.flatten().cloned().collect();
    edits.sort_by_key(|edit| edit.range.start);
    edits.dedup_by(|next, edit| next.range.start < edit.range.end);
    Some(CodeAction {
        title: "Change all typographic characters".to_owned(),
        kind: Some(CodeActionKind::QUICKFIX),
        edit: Some(WorkspaceEdit::new([(uri.clone(), edits)].into())),
        ..Default::default()
    })
}

fn touches(a: Range, b: Range) -> bool {
    a.start <= b.end && b.start <= a.end
}
