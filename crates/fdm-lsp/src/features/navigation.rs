//! Definitions, highlights, references and renaming.

use std::collections::HashMap;
use std::path::PathBuf;

use fdm_analysis::editor::{Destination, NameKind, Project, Uses};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::buffers::Reader;
use crate::discovery::model_paths;
use crate::lines::Lines;
use crate::run::Snapshot;
use crate::workspace::View;

/// The request was well formed, and could not be done.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(crate) fn definition(view: &View<'_>, position: Position) -> Option<Location> {
    let Snapshot { model, places } = view.snapshot;
    match model.destination(places.caret(position))? {
        Destination::Name(span) => places.location(span),
        Destination::File(path) => Some(Location::new(view.run.reader.buffers.uri(&path)?, Range::default())),
    }
}

pub(crate) fn highlights(view: &View<'_>, position: Position) -> Vec<DocumentHighlight> {
    let Snapshot { model, places } = view.snapshot;
    let highlights = model.highlights(places.caret(position)).into_iter().map(|name| DocumentHighlight {
        range: places.range(name.span),
        kind: Some(if name.is_declaration { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    });
    highlights.collect()
}

pub(crate) fn references(view: &View<'_>, position: Position, with_declaration: bool) -> Option<Vec<Location>> {
    let (reader, caret) = (Reader::new(view.run.reader.buffers.clone()), view.snapshot.places.caret(position));
    let project = Project::around(&view.snapshot.model, caret, neighbours(view), &reader)?;
    let mut locations = Vec::new();
    for mut uses in project.uses(caret) {
        uses.places.retain(|place| with_declaration || Some(place) != uses.declaration.as_ref());
        let (uri, ranges) = locate(view, &uses)?;
        locations.extend(ranges.into_iter().map(|range| Location::new(uri.clone(), range)));
    }
    Some(locations)
}

pub(crate) fn prepare_rename(view: &View<'_>, position: Position) -> Option<Result<Range>> {
    let Snapshot { model, places } = view.snapshot;
    let name = model.name_at(places.caret(position))?;
    Some(match name.kind {
        NameKind::Builtin | NameKind::SearchOption => Err(refusal("it is built in")),
        _ => Ok(places.range(name.span)),
    })
}

pub(crate) fn rename(view: &View<'_>, position: Position, name: &str) -> Result<WorkspaceEdit> {
    let (reader, caret) = (Reader::new(view.run.reader.buffers.clone()), view.snapshot.places.caret(position));
    let project = Project::around(&view.snapshot.model, caret, neighbours(view), &reader);
    let project = project.ok_or_else(|| refusal("no declared name is here"))?;
    let mut changes = HashMap::new();
    for uses in project.rename(caret, name).map_err(|reason| refusal(&reason))? {
        let (uri, ranges) = locate(view, &uses).ok_or_else(|| refusal("a file has no URI"))?;
        if reader.buffers.get(&uri).is_some_and(|buffer| *buffer.text != uses.text) {
            return Err(Error::new(ErrorCode::ContentModified));
        }
        changes.insert(uri, ranges.into_iter().map(|range| TextEdit::new(range, name.to_owned())).collect());
    }
    Ok(WorkspaceEdit::new(changes))
}

fn refusal(reason: &str) -> Error {
    Error { code: REQUEST_FAILED, message: format!("Cannot rename: {reason}.").into(), data: None }
}

fn neighbours(view: &View<'_>) -> Vec<PathBuf> {
    model_paths(&view.folders, &view.run.reader.buffers)
}

fn locate(view: &View<'_>, uses: &Uses) -> Option<(Url, Vec<Range>)> {
    let uri = uses.path.as_ref().map_or(Some(view.run.buffer.uri.clone()), |path| view.run.reader.buffers.uri(path))?;
    let lines = Lines::new(&uses.text);
    Some((uri, uses.places.iter().map(|place| lines.range(place.start as u32..place.end as u32)).collect()))
}
