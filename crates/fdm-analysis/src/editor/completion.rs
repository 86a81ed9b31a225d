//! The words that can stand at a caret.

use fdm_syntax::{Span, TokenKind};
use fdm_types::builtins::{Group, SearchOption};
use fdm_types::{Builtin, DefinitionKind};

use super::call_help::{Signature, builtin_signature, documentation};
use super::markdown::Markdown;
use super::typing::Typing;
use super::{CheckedModel, NameKind, signature};

const STATEMENTS: &[&str] = &[
    "var", "param", "let", "for", "if", "else", "rule", "fn", "rel", "enum", "import", "data", "solve", "show", "draw",
];
const OPERANDS: &[&str] = &["not", "true", "false", "inf", "sup"];
const OPERATORS: &[&str] = &["in", "not", "and", "or", "xor", "div", "mod", "rem", "then", "else", "for", "if"];
const SEARCH: &[&str] = &["with", "minimize", "maximize"];
const TYPES: &[&str] = &["int", "bool", "string", "set"];

/// What can be typed at a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The part of a word before the caret, which a completion replaces.
    pub typed: Span,
    /// The likeliest first.
    pub items: Vec<Completion>,
}

/// One thing that can be typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The word, which is inserted unless there is a snippet and the editor takes those.
    pub label: String,
    /// What it stands for.
    pub kind: NameKind,
    /// Its type or signature. May be empty.
    pub detail: String,
    /// In Markdown. May be empty.
    pub documentation: String,
    /// The word with what follows it, where `${1:name}` is a placeholder.
    pub snippet: Option<String>,
}

impl CheckedModel {
    /// There are none in a comment or a string, or where a new name is due.
    pub fn completions(&self, caret: Span) -> Completions {
        let typing = self.typing(caret);
        // A lone `_` is a blank in a grid, after which Down and Enter must move on.
        let is_blank = self.sources.slice(Span { start: typing.word.start, ..caret }) == "_";
        let mut items = if typing.is_in_literal || is_blank { Vec::new() } else { self.items(&typing) };
        if self.sources[caret.file].text()[typing.word.end as usize..].starts_with(['(', ':']) {
            items.iter_mut().for_each(|item| item.snippet = None);
        }
        Completions { typed: Span { start: typing.word.start, ..caret }, items }
    }

    fn items(&self, typing: &Typing<'_>) -> Vec<Completion> {
        use TokenKind::*;
        let (Some(first), Some(last)) = (typing.first(), typing.last()) else { return self.statement_starts(typing) };
        let is_outermost = typing.open.is_empty();
        let is_searching = first == Solve && is_outermost;
        let clause = typing.before.iter().rfind(|token| matches!(token.kind, With | Then | Minimize | Maximize));
        let is_in_loop_head = typing.open.last().map_or(first == For, |bracket| bracket.is_comprehension);
        let follows_operand = last.ends_operand() || matches!(last, CloseBrace | Enum);
        match last {
            With | Comma if is_searching && clause.is_some_and(|token| token.kind == With) => search_options(),
            Comma if is_searching => keywords(&["minimize", "maximize"]),
            Solve if is_searching => [self.operands(typing), keywords(&["only"]), keywords(SEARCH)].concat(),
            Only | Then if is_searching => [self.operands(typing), keywords(SEARCH)].concat(),
            Draw => builtins(|builtin| builtin.entry().group == Group::Picture),
            Colon | Arrow if typing.is_in_header() || (first == Param && !typing.has(Assign)) => self.types(),
            _ if typing.is_in_header() || matches!(first, Enum | Import | Data) => Vec::new(),
            Var | Param | Let | For | Rule => Vec::new(),
            Comma if is_in_loop_head || (first == Var && is_outermost) => Vec::new(),
            Else if typing.before.len() == 1 => keywords(&["if"]),
            _ if follows_operand && is_searching => [keywords(SEARCH), keywords(&["then"])].concat(),
            // The statement above lacks its `;`, or else goes on here.
            _ if follows_operand && is_outermost && typing.starts_line => {
                [self.statement_starts(typing), keywords(&["and", "or", "xor"])].concat()
            }
            _ if follows_operand => keywords(OPERATORS),
            OpenParen | Comma => {
                let (usual, others) = self.unused_parameters(typing);
                [usual, self.operands(typing), others].concat()
            }
            _ => self.operands(typing),
        }
    }

    fn statement_starts(&self, typing: &Typing<'_>) -> Vec<Completion> {
        [self.names_in_scope(typing, true), keywords(STATEMENTS), keywords(OPERANDS)].concat()
    }

    fn operands(&self, typing: &Typing<'_>) -> Vec<Completion> {
        let mut items = [self.names_in_scope(typing, false), keywords(OPERANDS), keywords(&["if"])].concat();
        items.extend((typing.last() == Some(TokenKind::In)).then(|| word("bool", NameKind::Type)));
        items
    }

    /// Locals, then top-level names, then built-ins. A relation's call can only be a whole statement.
    fn names_in_scope(&self, typing: &Typing<'_>, starts_statement: bool) -> Vec<Completion> {
        let program = &*self.program;
        let mut visible = program.symbols.visible_at(typing.scope);
        let is_own_statement =
            |declaration: Span| typing.before.first().is_some_and(|it| it.span.at_start() == declaration.at_start());
        visible.retain(|&id| match program[id].kind {
            DefinitionKind::Relation(_) => starts_statement,
            DefinitionKind::Let | DefinitionKind::Param => !is_own_statement(program[id].declaration),
            _ => &*program[id].name != "_",
        });
        visible.sort_by_key(|&id| program[id].scope.is_none());
        // The checker knows nothing of a statement that does not parse.
        let unchecked = typing.locals().into_iter().filter(|&name| program.symbols.name_at(name).is_none());
        let mut items: Vec<Completion> =
            unchecked.map(|name| word(self.sources.slice(name), NameKind::Value)).collect();
        for id in visible {
            let definition = &program[id];
            items.push(match self.declared_signature(id) {
                Some(signature) => call(&definition.name, NameKind::Function, signature),
                None => Completion {
                    detail: signature::declaration(program, id),
                    documentation: documentation(definition.doc.as_deref()),
                    ..word(&definition.name, definition.kind.into())
                },
            });
        }
        let may_reflect = typing.first() == Some(TokenKind::Show) || typing.has(TokenKind::With);
        let is_shadowed = |name| items.iter().any(|item| item.kind == NameKind::Function && item.label == name);
        let builtins = builtins(|builtin| match builtin.entry().group {
            _ if is_shadowed(builtin.name()) => false,
            Group::Function | Group::Constraint => true,
            Group::Reflection => may_reflect,
            Group::Picture => false,
        });
        [items, builtins].concat()
    }

    /// The parameters of the open call that have no argument yet: those usually given by name, and the others.
    fn unused_parameters(&self, typing: &Typing<'_>) -> (Vec<Completion>, Vec<Completion>) {
        let mut usual = Vec::new();
        let mut others = Vec::new();
        if let Some(call) = typing.open.last()
            && let Some(callee) = call.callee
        {
            let positional = call.arguments.iter().rev().skip(1).filter(|name| name.is_none()).count();
            for formals in self.signatures(callee).into_iter().map(|signature| signature.formals) {
                let is_due = formals.get(positional).is_some_and(|next| next.is_named);
                for formal in
                    formals.into_iter().skip(positional).filter(|it| !call.arguments.contains(&Some(&it.name)))
                {
                    let snippet = Some(format!("{}: ", formal.name));
                    let item = Completion {
                        detail: formal.text,
                        snippet,
                        ..word(&format!("{}:", formal.name), NameKind::Parameter)
                    };
                    if is_due { usual.push(item) } else { others.push(item) }
                }
            }
        }
        (usual, others)
    }

    fn types(&self) -> Vec<Completion> {
        let enums = self.program.enums.iter().map(|declared| word(&declared.name, NameKind::Enum));
        TYPES.iter().map(|name| word(name, NameKind::Type)).chain(enums).collect()
    }
}

fn word(label: &str, kind: NameKind) -> Completion {
    Completion { label: label.to_owned(), kind, detail: String::new(), documentation: String::new(), snippet: None }
}

fn keywords(words: &[&str]) -> Vec<Completion> {
    words.iter().map(|keyword| word(keyword, NameKind::Keyword)).collect()
}

/// A name has none of the characters that a snippet would need escaped.
fn call(name: &str, kind: NameKind, signature: Signature) -> Completion {
    let required = signature.formals.iter().filter(|formal| !formal.is_optional);
    let arguments = required.zip(1..).map(|(formal, stop)| {
        let name = &formal.name;
        if formal.is_named { format!("{name}: ${{{stop}:{name}}}") } else { format!("${{{stop}:{name}}}") }
    });
    let snippet = Some(format!("{name}({})", arguments.collect::<Vec<_>>().join(", ")));
    Completion { detail: signature.label, documentation: signature.documentation, snippet, ..word(name, kind) }
}

fn builtins(is_wanted: impl Fn(Builtin) -> bool) -> Vec<Completion> {
    let item = |builtin: Builtin| {
        let mut markdown = Markdown::default();
        signature::describe_builtin(&mut markdown, builtin);
        Completion {
            documentation: markdown.finish(),
            ..call(builtin.name(), NameKind::Builtin, builtin_signature(builtin))
        }
    };
    Builtin::ALL.iter().copied().filter(|&builtin| is_wanted(builtin)).map(item).collect()
}

fn search_options() -> Vec<Completion> {
    let item = |&option: &SearchOption| Completion {
        documentation: option.doc().to_owned(),
        snippet: (option == SearchOption::By).then(|| "by(${1:x} => ${2:fd_size(x)})".to_owned()),
        ..word(option.name(), NameKind::SearchOption)
    };
    SearchOption::ALL.iter().map(item).collect()
}
