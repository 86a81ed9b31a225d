//! Folding and formatting.

use fdm_analysis::Limits;
use fdm_analysis::editor::CheckedModel;
use fdm_syntax::Span;
use tower_lsp::lsp_types::{FoldingRange, FoldingRangeKind, TextEdit};

use crate::run::Snapshot;
use crate::workspace::View;

/// Of the folds that start on one line, an editor can offer only one: the outermost.
pub(crate) fn folding_ranges(view: &View<'_>) -> Vec<FoldingRange> {
    let Snapshot { model, places } = view.snapshot;
    let folds = model.folds(CheckedModel::ROOT).into_iter().map(|fold| {
        let (range, kind) = (places.range(fold.span), fold.is_comment.then_some(FoldingRangeKind::Comment));
        FoldingRange { start_line: range.start.line, end_line: range.end.line, kind, ..Default::default() }
    });
    let mut folds: Vec<FoldingRange> = folds.filter(|fold| fold.start_line < fold.end_line).collect();
    folds.dedup_by_key(|fold| fold.start_line);
    folds
}

/// Replaces the lines from the first that changes to the last. For a text that does not parse, tells why not.
pub(crate) fn formatting(view: &View<'_>) -> Result<Vec<TextEdit>, String> {
    let old = &*view.run.buffer.text;
    let new = fdm_syntax::format(CheckedModel::ROOT, old, &Limits::default().syntax).map_err(|errors| {
        let error = errors.iter().find(|error| error.is_error());
        let line = error.and_then(|error| error.span()).map(|span| view.snapshot.places.range(span).start.line + 1);
        let place = line.map(|line| format!(" in line {line}")).unwrap_or_default();
        let cause = error.map(|error| format!(": {}", error.message)).unwrap_or_default();
        format!("The model is not formatted, because it has an error{place}{cause}.")
    })?;
    if new == old {
        return Ok(Vec::new());
    }
    let head = same_bytes(old.split_inclusive('\n'), new.split_inclusive('\n'));
    let tail = same_bytes(old[head..].split_inclusive('\n').rev(), new[head..].split_inclusive('\n').rev());
    let range = view.snapshot.places.range(Span::new(CheckedModel::ROOT, head..old.len() - tail));
    Ok(vec![TextEdit::new(range, new[head..new.len() - tail].to_owned())])
}

fn same_bytes<'t>(old: impl Iterator<Item = &'t str>, new: impl Iterator<Item = &'t str>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}
