//! Semantic tokens. They colour names by what they mean, and leave the rest to the editor's grammar.

use fdm_analysis::editor::{CheckedModel, NameKind};
use tower_lsp::lsp_types::{Position, Range, SemanticToken, SemanticTokens, SemanticTokensLegend};

use crate::run::Snapshot;
use crate::workspace::View;

const TYPES: [&str; 5] = ["variable", "parameter", "enum", "enumMember", "function"];
const MODIFIERS: [&str; 4] = ["declaration", "readonly", "defaultLibrary", "unknown"];

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(Into::into).into(),
        token_modifiers: MODIFIERS.map(Into::into).into(),
    }
}

fn type_and_modifier(kind: NameKind) -> (&'static str, Option<&'static str>) {
    match kind {
        NameKind::Unknown => ("variable", Some("unknown")),
        NameKind::Param => ("variable", Some("readonly")),
        NameKind::Parameter => ("parameter", None),
        NameKind::Enum => ("enum", None),
        NameKind::EnumValue => ("enumMember", None),
        NameKind::SearchOption => ("enumMember", Some("defaultLibrary")),
        NameKind::Function => ("function", None),
        NameKind::Builtin => ("function", Some("defaultLibrary")),
        _ => ("variable", None),
    }
}

pub(crate) fn semantic_tokens(view: &View<'_>) -> SemanticTokens {
    let Snapshot { model, places } = view.snapshot;
    let index =
        |names: &[&str], name| names.iter().position(|known| *known == name).expect("it is in the legend") as u32;
    let mut previous = Position::default();
    let tokens = model.names(CheckedModel::ROOT).into_iter().map(|name| {
        let (Range { start, end }, (token_type, modifier)) = (places.range(name.span), type_and_modifier(name.kind));
        let modifiers = modifier.into_iter().chain(name.is_declaration.then_some("declaration"));
        let before = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type: index(&TYPES, token_type),
            token_modifiers_bitset: modifiers.map(|modifier| 1 << index(&MODIFIERS, modifier)).sum(),
        }
    });
    SemanticTokens { result_id: None, data: tokens.collect() }
}
