//! Hovers and inlay hints.

use std::time::Duration;

use fdm_analysis::editor::Searched;
use tower_lsp::lsp_types::{Hover, HoverContents, InlayHint, InlayHintKind, InlayHintLabel, Position, Range};

use crate::run::Snapshot;
use crate::workspace::View;

/// How long a hover may look for pending constraints.
const HOVER_BUDGET: Duration = Duration::from_secs(1);
/// The user waits for a hover, so its reasons get only a part of the budget of a search.
const HOVERS_PER_SEARCH: u32 = 4;

pub(crate) fn hover(view: &View<'_>, position: Position) -> Option<Hover> {
    let Snapshot { model, places } = view.snapshot;
    let address = |span| places.address(span);
    let searched = view.progress.candidates.as_deref().map(|candidates| {
        let time = view.run.settings.search_budget / HOVERS_PER_SEARCH;
        Searched { candidates, inquiry: view.run.inquiry(view.snapshot, time), address: &address }
    });
    let hover =
        model.hover(places.caret(position), view.analysis, searched.as_ref(), &view.run.budget(HOVER_BUDGET))?;
    Some(Hover {
        range: Some(places.range(hover.span)),
        contents: HoverContents::Markup(view.abilities.hovers.of(hover.markdown)),
    })
}

pub(crate) fn inlay_hints(view: &View<'_>, range: Range) -> Vec<InlayHint> {
    let Snapshot { model, places } = view.snapshot;
    let Some(analysis) = view.analysis.filter(|_| view.run.settings.inlay_hints) else { return Vec::new() };
    let hints = model.hints(analysis, places.span(range)).into_iter().map(|hint| InlayHint {
        position: places.range(hint.after).end,
        label: InlayHintLabel::String(hint.label),
        kind: Some(InlayHintKind::TYPE),
        padding_left: Some(true),
        padding_right: None,
        text_edits: None,
        tooltip: None,
        data: None,
    });
    hints.collect()
}
