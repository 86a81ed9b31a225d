//! Names that stand inside strings: in JSON data, and in the patterns of `regular`.

use std::ops::Range;

use fdm_syntax::tree::{Argument, Expr, ExprKind, StringPart};
use fdm_syntax::{Span, Tree};
use fdm_types::{Builtin, DefinitionId, DefinitionKind, Kind, Target};

use super::{CheckedModel, cursor};

impl CheckedModel {
    /// The insides of the strings in a data file that name a param or an enum value.
    pub(super) fn mentions_in_data(&self, id: DefinitionId, json: &str) -> Vec<Range<usize>> {
        let definition = &self.program[id];
        let takes_enum = |key: &str, declared| {
            let mut params = self.program.symbols.definitions().filter(|(_, it)| it.kind == DefinitionKind::Param);
            params.any(|(_, param)| *param.name == *key && param.ty.kind() == Some(Kind::Enum(declared)))
        };
        let mut key = String::new();
        let mut mentions = Vec::new();
        for quoted in json_strings(json) {
            let Ok(text) = serde_json::from_str::<String>(&json[quoted.clone()]) else { continue };
            // Data has no objects but the outermost.
            let is_key = json[quoted.end..].trim_start().starts_with(':');
            let is_mention = text == *definition.name
                && match definition.kind {
                    DefinitionKind::Param => is_key,
                    DefinitionKind::EnumValue(declared, _) => !is_key && takes_enum(&key, declared),
                    _ => false,
                };
            mentions.extend(is_mention.then_some(quoted.start + 1..quoted.end - 1));
            if is_key {
                key = text;
            }
        }
        mentions
    }

    /// The words that name an enum value in the strings that are written in calls of `regular`.
    pub(super) fn mentions_in_patterns(&self, id: DefinitionId, tree: &Tree) -> Vec<Span> {
        if !matches!(self.program[id].kind, DefinitionKind::EnumValue(..)) {
            return Vec::new();
        }
        let patterns = self.patterns(tree).map(|pattern| pattern.value).collect();
        self.words_in_strings(cursor::within(tree, patterns), &self.program[id].name)
    }

    /// A word in a string that may become part of a pattern, though it is not written in a call of `regular`.
    pub(super) fn doubtful_mention(&self, id: DefinitionId) -> Option<Span> {
        let is_computed =
            |tree: &Tree| self.patterns(tree).any(|pattern| !matches!(tree[pattern.value].kind, ExprKind::String(_)));
        if !matches!(self.program[id].kind, DefinitionKind::EnumValue(..)) || !self.trees.iter().any(is_computed) {
            return None;
        }
        self.trees.iter().find_map(|tree| {
            let sure = self.mentions_in_patterns(id, tree);
            self.words_in_strings(cursor::exprs(tree), &self.program[id].name).into_iter().find(|it| !sure.contains(it))
        })
    }

    fn patterns<'t>(&self, tree: &'t Tree) -> impl Iterator<Item = &'t Argument> {
        let name = Builtin::Regular.entry().params[1].name;
        cursor::exprs(tree).filter_map(move |expr| {
            let ExprKind::Call(call) = &expr.kind else { return None };
            let is_regular =
                self.program.symbols.name_at(call.callee.span)?.target == Target::Builtin(Builtin::Regular);
            let named = call.args.iter().find(|argument| argument.name.is_some_and(|it| tree[it.symbol] == *name));
            named.or(call.args.get(1)).filter(|_| is_regular)
        })
    }

    fn words_in_strings<'t>(&self, exprs: impl Iterator<Item = &'t Expr>, word: &str) -> Vec<Span> {
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        let parts = exprs.flat_map(|expr| if let ExprKind::String(string) = &expr.kind { &*string.parts } else { &[] });
        let mut words = Vec::new();
        for part in parts {
            let StringPart::Text(_, span) = part else { continue };
            let (text, start) = (self.sources.slice(*span), span.start as usize);
            for (at, _) in text.match_indices(word) {
                if !text[..at].ends_with(is_letter) && !text[at + word.len()..].starts_with(is_letter) {
                    words.push(Span::new(span.file, start + at..start + at + word.len()));
                }
            }
        }
        words
    }
}

/// The bytes of each string, with its quotes.
fn json_strings(json: &str) -> Vec<Range<usize>> {
    let mut strings = Vec::new();
    let mut start = None;
    let mut bytes = json.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (byte, start) {
            (b'"', None) => start = Some(at),
            (b'"', Some(_)) => strings.extend(start.take().map(|start| start..at + 1)),
            (b'\\', Some(_)) => _ = bytes.next(),
            _ => {}
        }
    }
    strings
}
