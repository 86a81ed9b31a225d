//! The outline of a document, and the search for names in a workspace.

use std::path::PathBuf;

use fdm_analysis::editor::{CheckedModel, Heading, NameKind};
use fdm_solver::Budget;
use fdm_syntax::Files;
use tower_lsp::lsp_types::{DocumentSymbol, DocumentSymbolResponse, SymbolInformation, SymbolKind};

use crate::buffers::{Buffers, Reader};
use crate::discovery::model_paths;
use crate::places::Places;
use crate::run::Snapshot;
use crate::workspace::View;

const MOST_MATCHES: usize = 1000;

/// The kinds that the editor knows. One that names none knows those of the protocol's first version.
type Kinds<'a> = Option<&'a [SymbolKind]>;

pub(crate) fn of_document(view: &View<'_>) -> DocumentSymbolResponse {
    let known = view.abilities.document_symbol_kinds.as_deref();
    if !view.abilities.takes_nested_symbols {
        return flat(view.snapshot, known).into();
    }
    let Snapshot { model, places } = view.snapshot;
    nested(model.outline(CheckedModel::ROOT), places, known).into()
}

/// The names that have the letters of `query` in that order, in any case.
pub(crate) fn of_workspace(
    query: &str,
    folders: &[PathBuf],
    buffers: &Buffers,
    known: Kinds<'_>,
) -> Vec<SymbolInformation> {
    let (reader, query) = (Reader::new(buffers.clone()), query.to_lowercase());
    let is_match = |symbol: &SymbolInformation| {
        let mut letters = symbol.name.chars().flat_map(char::to_lowercase);
        query.chars().all(|wanted| letters.any(|letter| letter == wanted))
    };
    let snapshots = model_paths(folders, buffers).into_iter().filter_map(|path| {
        Some(Snapshot::new(&buffers.uri(&path)?, reader.read(&path).ok()?.into(), &[], &reader, &Budget::default()))
    });
    snapshots.flat_map(|snapshot| flat(&snapshot, known)).filter(is_match).take(MOST_MATCHES).collect()
}

#[expect(deprecated, reason = "the library's struct has a deprecated field and no default")]
fn nested(headings: Vec<Heading>, places: &Places, known: Kinds<'_>) -> Vec<DocumentSymbol> {
    let symbols = headings.into_iter().map(|heading| DocumentSymbol {
        name: heading.name,
        detail: Some(heading.detail),
        kind: icon(heading.kind, known),
        range: places.range(heading.span),
        selection_range: places.range(heading.name_span),
        children: Some(nested(heading.children, places, known)).filter(|children| !children.is_empty()),
        tags: None,
        deprecated: None,
    });
    symbols.collect()
}

#[expect(deprecated, reason = "the library's struct has a deprecated field and no default")]
fn flat(Snapshot { model, places }: &Snapshot, known: Kinds<'_>) -> Vec<SymbolInformation> {
    let symbol = |heading: &Heading, container: Option<&Heading>| {
        Some(SymbolInformation {
            name: heading.name.clone(),
            kind: icon(heading.kind, known),
            location: places.location(heading.name_span)?,
            container_name: container.map(|container| container.name.clone()),
            tags: None,
            deprecated: None,
        })
    };
    let mut symbols = Vec::new();
    for heading in model.outline(CheckedModel::ROOT) {
        symbols.extend(symbol(&heading, None));
        symbols.extend(heading.children.iter().filter_map(|child| symbol(child, Some(&heading))));
    }
    symbols
}

fn icon(kind: NameKind, known: Kinds<'_>) -> SymbolKind {
    let best = match kind {
        NameKind::Param => SymbolKind::CONSTANT,
        NameKind::Enum => SymbolKind::ENUM,
        NameKind::EnumValue => SymbolKind::ENUM_MEMBER,
        NameKind::Function => SymbolKind::FUNCTION,
        NameKind::Rule => SymbolKind::NAMESPACE,
        _ => SymbolKind::VARIABLE,
    };
    let is_known = |kind: &SymbolKind| known.map_or(*kind != SymbolKind::ENUM_MEMBER, |known| known.contains(kind));
    let choices = [best, SymbolKind::CONSTANT, SymbolKind::VARIABLE].into_iter();
    choices.chain(known.into_iter().flatten().copied()).find(is_known).unwrap_or(best)
}
