//! Completion and signature help.

use fdm_analysis::editor::{Completion, NameKind, Signature};
use tower_lsp::lsp_types::*;

use super::markup::Markup;
use crate::run::Snapshot;
use crate::workspace::View;

pub(crate) fn completion(view: &View<'_>, position: Position) -> CompletionResponse {
    let Snapshot { model, places } = view.snapshot;
    let completions = model.completions(places.caret(position));
    let range = places.range(completions.typed);
    let convert = |(rank, item): (usize, Completion)| {
        let snippet = item.snippet.filter(|_| view.abilities.takes_snippets);
        CompletionItem {
            kind: icon(item.kind, view.abilities.completion_kinds.as_deref()),
            detail: Some(item.detail).filter(|detail| !detail.is_empty()),
            documentation: documentation(item.documentation, view.abilities.completions),
            sort_text: Some(format!("{rank:06}")),
            insert_text_format: snippet.as_ref().map(|_| InsertTextFormat::SNIPPET),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(
                range,
                snippet.unwrap_or_else(|| item.label.clone()),
            ))),
            label: item.label,
            ..Default::default()
        }
    };
    let items = Vec::from_iter(completions.items.into_iter().enumerate().map(convert));
    // `_` has none, but the names that begin with it do.
    if places.sources().slice(completions.typed) == "_" {
        return CompletionList { is_incomplete: true, items }.into();
    }
    items.into()
}

/// An editor that names no kinds knows those of the protocol's first version.
fn icon(kind: NameKind, known: Option<&[CompletionItemKind]>) -> Option<CompletionItemKind> {
    let best = match kind {
        NameKind::Unknown | NameKind::Value => CompletionItemKind::VARIABLE,
        NameKind::Param => CompletionItemKind::CONSTANT,
        NameKind::Parameter => CompletionItemKind::FIELD,
        NameKind::Enum => CompletionItemKind::ENUM,
        NameKind::EnumValue | NameKind::SearchOption => CompletionItemKind::ENUM_MEMBER,
        NameKind::Function | NameKind::Builtin => CompletionItemKind::FUNCTION,
        NameKind::Type => CompletionItemKind::CLASS,
        NameKind::Keyword | NameKind::Rule => CompletionItemKind::KEYWORD,
    };
    let is_new =
        |kind: &CompletionItemKind| [CompletionItemKind::CONSTANT, CompletionItemKind::ENUM_MEMBER].contains(kind);
    [best, CompletionItemKind::VALUE]
        .iter()
        .find(|kind| known.map_or(!is_new(kind), |known| known.contains(kind)))
        .copied()
}

fn documentation(markdown: String, markup: Markup) -> Option<Documentation> {
    (!markdown.is_empty()).then(|| Documentation::MarkupContent(markup.of(markdown)))
}

pub(crate) fn signature_help(view: &View<'_>, position: Position) -> Option<SignatureHelp> {
    let Snapshot { model, places } = view.snapshot;
    let help = model.call_help(places.caret(position))?;
    // Without an active parameter, an editor marks the first.
    let active = |signature: &Signature| Some(signature.active.unwrap_or(signature.parameters.len()) as u32);
    let convert = |signature: &Signature| {
        let units = |bytes: usize| signature.label[..bytes].encode_utf16().count() as u32;
        let parameters = signature.parameters.iter().map(|bytes| ParameterInformation {
            label: match view.abilities.takes_label_offsets {
                true => ParameterLabel::LabelOffsets([units(bytes.start), units(bytes.end)]),
                false => ParameterLabel::Simple(signature.label[bytes.clone()].to_owned()),
            },
            documentation: None,
        });
        SignatureInformation {
            label: signature.label.clone(),
            documentation: documentation(signature.documentation.clone(), view.abilities.signatures),
            parameters: Some(parameters.collect()),
            active_parameter: active(signature),
        }
    };
    Some(SignatureHelp {
        signatures: help.signatures.iter().map(convert).collect(),
        active_signature: Some(help.fitting as u32),
        active_parameter: active(&help.signatures[help.fitting]),
    })
}
