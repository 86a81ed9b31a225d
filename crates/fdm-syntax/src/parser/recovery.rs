//! Where a broken statement ends, and what it was meant to declare.
//!
//! These are guesses from brackets, keywords and indentation. They are made only once the text is known to be wrong.

use std::ops::Range;

use super::builder::Builder;
use crate::TokenKind::{self, *};
use crate::{Token, tree};

/// How many tokens a guess looks ahead, which keeps recovery linear.
const LOOKAHEAD: usize = 200;

/// The extent of a broken statement or head.
pub(crate) struct Extent {
    /// The token after it.
    pub(crate) end: usize,
    /// Whether that token is the `{` of the head's block.
    pub(crate) has_block: bool,
    /// Its last line that is indented like a new statement, and may well be one.
    pub(crate) last_line: Option<usize>,
}

/// Finds the end of the statement being parsed or, with `is_head`, of what comes before its block.
pub(crate) fn extent(builder: &Builder, is_head: bool) -> Extent {
    let (start, stuck) = (builder.attempt.start, builder.attempt.stuck.at);
    let indent = builder.tokens[start].indent;
    let mut last_line = None;
    // Open `(` and `[`; open `{`; and whether the outermost of those holds statements.
    let mut brackets = 0usize;
    let mut braces = 0usize;
    let mut in_block = false;
    let mut at = start;
    let end = loop {
        let token = builder.tokens[at];
        // What the grammar accepted long before it got stuck is surely part of this statement.
        let may_end = at > start && at + LOOKAHEAD >= stuck;
        let is_aligned = at > start && token.starts_line && token.indent <= indent;
        let is_next = (is_aligned && (token.kind.starts_statement() || heads_block(builder, at)))
            || (!in_block && clearly_starts_statement(builder, at));
        if token.kind == End || (may_end && is_next) {
            break at;
        }
        if is_aligned && token.kind.starts_expression() && token.kind != OpenBrace {
            if may_end && in_block && builder.kind(start) != Enum {
                break at;
            }
            in_block = false;
            last_line = Some(at);
        }
        match token.kind {
            OpenParen | OpenBracket => brackets += 1,
            CloseParen | CloseBracket => brackets = brackets.saturating_sub(1),
            OpenBrace if is_head && may_end && opens_block(builder, at) => {
                return Extent { end: at, has_block: true, last_line: None };
            }
            OpenBrace => {
                let before = builder.kind_before(at);
                let is_no_set = before.ends_operand() || before == Enum || (before == Else && at >= stuck);
                in_block |= braces == 0 && (is_no_set || (at == start && opens_block(builder, at)));
                braces += 1;
            }
            CloseBrace if braces == 0 && builder.block_depth > 0 => break at,
            CloseBrace => {
                braces = braces.saturating_sub(1);
                let next = builder.tokens[at + 1];
                if braces == 0 && std::mem::take(&mut in_block) && next.kind != Else && next.starts_line {
                    break at + 1;
                }
            }
            Semicolon if !in_block && !closes_on_this_line(builder, at, brackets) => break at + 1,
            _ => {}
        }
        at += 1;
    };
    // The lines indented under a head that has lost its `{` are still its body.
    let is_body = |token: &&Token| is_head && token.kind != End && token.indent > indent;
    let end = end + builder.tokens[end..].iter().take_while(is_body).count();
    Extent { end, has_block: false, last_line }
}

/// Whether a keyword is followed by what its statement needs, and so is not a name that happens to be reserved.
pub(crate) fn clearly_starts_statement(builder: &Builder, at: usize) -> bool {
    let next = builder.kind(at + 1);
    match builder.kind(at) {
        // In MiniZinc's `array[S] of var int: x` and `predicate p(var int: x)`, it starts nothing.
        Var => next == Name && builder.kind(at + 2) != Colon,
        Param | Let | Enum | Fn | Rel | Draw => next == Name,
        Data | Import | Rule => matches!(next, StringStart | RawString),
        Show | Solve => matches!(next, Name | StringStart | Only | With | Minimize | Maximize),
        _ => false,
    }
}

/// Whether a line is the head of a `for` or `if` statement, and not part of a comprehension or a choice.
fn heads_block(builder: &Builder, at: usize) -> bool {
    matches!(builder.kind(at), For | If)
        && rest_of_line(builder, at).any(|at| {
            builder.kind(at) == OpenBrace
                && (builder.kind_before(at).ends_operand() || builder.kind_before(at) == CloseBrace)
        })
}

/// Whether a `{` in a head opens the block and not a set.
fn opens_block(builder: &Builder, at: usize) -> bool {
    let first = builder.tokens[at + 1];
    let mut inside = (at + 1..at + LOOKAHEAD).map(|at| builder.kind(at));
    builder.kind_before(at).ends_operand()
        || first.kind.starts_statement()
        || matches!(first.kind, For | If)
        || match inside.find(|kind| matches!(kind, Semicolon | OpenBrace | CloseBrace | End)) {
            Some(CloseBrace) => first.kind == CloseBrace && builder.kind(at + 2) != OpenBrace,
            Some(OpenBrace) => first.starts_line,
            _ => true,
        }
}

/// Whether the brackets open at a `;` close later on its line, as in `[1, 2; 3, 4]`.
fn closes_on_this_line(builder: &Builder, at: usize, mut open: usize) -> bool {
    open > 0
        && rest_of_line(builder, at).any(|at| {
            match builder.kind(at) {
                OpenParen | OpenBracket => open += 1,
                CloseParen | CloseBracket => open -= 1,
                _ => {}
            }
            open == 0
        })
}

fn rest_of_line(builder: &Builder, at: usize) -> impl Iterator<Item = usize> {
    (at + 1..builder.tokens.len().min(at + LOOKAHEAD)).take_while(|&at| !builder.tokens[at].starts_line)
}

/// The bracket among `tokens` that closes the first of them.
pub(crate) fn partner(builder: &Builder, mut tokens: Range<usize>) -> Option<usize> {
    let opener = builder.kind(tokens.start);
    let closer = opener.closer()?;
    let mut depth = 0usize;
    tokens.find(|&at| {
        depth = depth + usize::from(builder.kind(at) == opener) - usize::from(builder.kind(at) == closer);
        depth == 0
    })
}

/// The brackets that are open after `tokens`, outermost first.
pub(crate) fn open_brackets(builder: &Builder, tokens: Range<usize>) -> Vec<usize> {
    let mut open = Vec::new();
    for at in tokens {
        if builder.kind(at).closer().is_some() {
            open.push(at);
        } else if builder.kind(at).is_closer() {
            open.pop();
        }
    }
    open
}

/// The names that a broken statement seems to declare. A name too many only hides an error until this one is mended.
pub(crate) fn declared_names(builder: &mut Builder, tokens: Range<usize>) -> Box<[tree::Name]> {
    let first = builder.kind(tokens.start);
    let second = builder.kind(tokens.start + 1);
    let mut depth = 0usize;
    let mut in_domain = false;
    let mut names = Vec::new();
    for at in tokens.clone() {
        let kind = builder.kind(at);
        let before = builder.kind_before(at);
        let after = builder.kind(at + 1);
        depth = (depth + usize::from(kind.closer().is_some())).saturating_sub(usize::from(kind.is_closer()));
        in_domain = kind == In || (in_domain && kind != Comma);
        let is_declared = match first {
            Enum => true,
            Fn | Rel => at == tokens.start + 1,
            Var => !in_domain && (depth == 0 || before == Comma),
            Param | Let => at == tokens.start + 1 || (depth == 0 && (before == Comma || after == Assign)),
            // A misspelled keyword, or a declaration from another language: `vra x, y`, `int: n`, `array[..] of int: a`.
            Name if second == Name && (at == tokens.start + 1 || before == Comma) => depth == 0,
            _ => depth == 0 && before == Colon,
        };
        if kind == Name && is_declared && !matches!(builder.spelling(at), "int" | "bool" | "string" | "set") {
            names.push(builder.name(at));
        }
    }
    names.into()
}

/// The loop variables in a broken `for` head.
pub(crate) fn loop_variables(builder: &mut Builder, tokens: Range<usize>) -> Vec<tree::Name> {
    let mut names: Vec<tree::Name> = Vec::new();
    for at in tokens.take(LOOKAHEAD) {
        let before = builder.kind_before(at);
        let is_bound = match builder.kind(at + 1) {
            In | Assign | Colon => matches!(before, For | Comma | OpenParen | Name),
            Comma => matches!(before, For | Comma),
            _ => before == For,
        };
        if builder.kind(at) == Name && is_bound {
            let name = builder.name(at);
            if names.iter().all(|earlier| earlier.symbol != name.symbol) {
                names.push(name);
            }
        }
    }
    names
}

/// Whether a statement that lacks its `;` evidently ends before the token `at`.
pub(crate) fn ends_before(builder: &Builder, at: usize) -> bool {
    let token = builder.tokens[at];
    let can_start = |kind: TokenKind| kind.starts_statement() || kind.starts_expression() || kind == For;
    token.kind == End
        || (token.kind == CloseBrace && builder.block_depth > 0)
        || clearly_starts_statement(builder, at)
        || (token.starts_line && token.indent <= builder.tokens[builder.attempt.start].indent && can_start(token.kind))
}
