//! The outline of a text: its top-level declarations and its rules.

use fdm_syntax::tree::StmtKind;
use fdm_syntax::{FileId, Span};
use fdm_types::DefinitionKind;

use super::{CheckedModel, NameKind, cursor, signature};

/// An entry in an outline.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Heading {
    /// A declared name, or a rule's as it is written, with its quotes.
    pub name: String,
    /// A declaration on one line, or `rule`.
    pub detail: String,
    /// What it is.
    pub kind: NameKind,
    /// The name.
    pub name_span: Span,
    /// The whole statement.
    pub span: Span,
    /// An enum's values, or the rules in a relation.
    pub children: Vec<Heading>,
}

impl CheckedModel {
    /// The outline of one text, in order.
    pub fn outline(&self, file: FileId) -> Vec<Heading> {
        let definitions = self.program.symbols.definitions();
        let declared =
            definitions.filter(|(_, it)| it.scope.is_none() && it.span.file == file).map(|(id, it)| Heading {
                name: it.name.to_string(),
                detail: signature::declaration(&self.program, id),
                kind: it.kind.into(),
                name_span: it.span,
                span: if matches!(it.kind, DefinitionKind::EnumValue(..)) {
                    it.span
                } else {
                    it.declaration.to(it.span)
                },
                children: Vec::new(),
            });
        let rules = self.tree(file).into_iter().flat_map(|tree| {
            cursor::statements(tree).filter_map(|statement| {
                let StmtKind::Rule { name, .. } = statement.kind else { return None };
                let (name_span, span) = (tree[name].span, statement.span.to(tree[name].span));
                let (name, detail) = (self.sources.slice(name_span).to_owned(), "rule".to_owned());
                Some(Heading { name, detail, kind: NameKind::Rule, name_span, span, children: Vec::new() })
            })
        });
        let mut headings: Vec<Heading> =
            declared.chain(rules).filter(|heading| !heading.name.trim().is_empty()).collect();
        headings.sort_by_key(|heading| heading.name_span);

        let mut outline: Vec<Heading> = Vec::new();
        for heading in headings {
            match outline.last_mut() {
                // The unknowns of one `var` statement share their span, and are siblings.
                Some(last) if last.span.contains(heading.span) && last.span != heading.span => {
                    last.children.push(heading)
                }
                _ => outline.push(heading),
            }
        }
        outline
    }
}
