//! A text as the pieces that the formatter moves about: tokens, whole strings and comments, each with its role.

use crate::TokenKind::{self, *};
use crate::lexer::lines;
use crate::tree::{Block, StmtKind};
use crate::{Parsed, Token};

/// What a piece does for the layout, where its kind does not say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// The first token of a statement.
    Statement,
    /// The `{` of a block, which may be written on one line.
    BlockStart {
        one_line: bool,
    },
    BlockEnd,
    /// A brace of an `enum`.
    EnumBrace,
    /// The `;` of an empty statement.
    Spare,
}

pub(super) struct Piece<'t> {
    pub(super) text: &'t str,
    /// `None` for a comment. A double-quoted string is one [`StringEnd`].
    pub(super) kind: Option<TokenKind>,
    pub(super) role: Role,
    /// The line ends before it in the source.
    pub(super) breaks: usize,
    /// The spaces that align it in a column of a matrix.
    pub(super) padding: usize,
}

pub(super) fn pieces<'t>(text: &'t str, parsed: &Parsed<()>) -> Vec<Piece<'t>> {
    let (tokens, roles) = (&parsed.tokens, roles(parsed));
    let mut padding = vec![0; tokens.len()];
    (0..tokens.len()).filter_map(|at| matrix(tokens, at)).for_each(|rows| align(&rows, &mut padding));
    let mut comments = parsed.tree.comments.iter().map(|comment| comment.span.range()).peekable();
    let mut pieces = Vec::new();
    let mut end = 0;
    let mut add = |bytes: std::ops::Range<usize>, kind, role, padding| {
        // A comment inside a string has gone with it.
        if bytes.start >= end {
            let breaks = lines(&text[end..bytes.start]).count() - 1;
            end = bytes.end;
            pieces.push(Piece { text: &text[bytes], kind, role, breaks, padding });
        }
    };
    let mut first = 0;
    let mut open_strings = 0;
    for (at, token) in tokens.iter().enumerate() {
        open_strings = open_strings + usize::from(token.kind == StringStart) - usize::from(token.kind == StringEnd);
        if open_strings > 0 {
            continue;
        }
        let bytes = tokens[first].span.to(token.span).range();
        while let Some(comment) = comments.next_if(|comment| comment.start < bytes.start) {
            add(comment, None, Role::Plain, 0);
        }
        if token.kind != End && roles[first] != Role::Spare {
            add(bytes, Some(token.kind), roles[first], padding[first]);
        }
        first = at + 1;
    }
    pieces
}

/// The role of each token.
fn roles(Parsed { tree, tokens, .. }: &Parsed<()>) -> Vec<Role> {
    let token_at = |offset: u32| tokens.partition_point(|token| token.span.start < offset);
    let line_starts: Vec<usize> = (0..tokens.len()).filter(|&at| tokens[at].starts_line).collect();
    let line_of = |token: usize| line_starts.partition_point(|&start| start <= token);
    let mut roles: Vec<_> =
        tokens.iter().map(|t| if t.kind == Semicolon { Role::Spare } else { Role::Plain }).collect();
    let mut pending = tree.statements.clone();
    while let Some(id) = pending.pop() {
        let statement = &tree[id];
        let (first, last) = (token_at(statement.span.start), token_at(statement.span.end) - 1);
        (roles[first], roles[last]) = (Role::Statement, Role::Plain);
        if let StmtKind::Enum { .. } = statement.kind {
            (roles[first + 2], roles[last]) = (Role::EnumBrace, Role::EnumBrace);
        }
        for Block { statements, span } in statement.kind.blocks() {
            let (open, close) = (token_at(span.start), token_at(span.end) - 1);
            (roles[open], roles[close]) =
                (Role::BlockStart { one_line: line_of(open) == line_of(close) }, Role::BlockEnd);
            pending.extend(statements);
        }
    }
    roles
}

/// A number or `_` in a matrix.
struct Cell {
    first_token: usize,
    width: usize,
}

/// The rows of the literal that opens at a token, if it is a rectangle of numbers with each row on a line of its own.
fn matrix(tokens: &[Token], open: usize) -> Option<Vec<Vec<Cell>>> {
    if tokens[open].kind != OpenBracket {
        return None;
    }
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    let mut at = open + 1;
    while tokens[at].kind != CloseBracket {
        let has_line = tokens[at].starts_line || (at > open + 1 && tokens[at - 1].starts_line);
        if tokens[at].kind != OpenBracket || !has_line {
            return None;
        }
        let (cells, close) = row(tokens, at)?;
        rows.push(cells);
        at = close + 1 + usize::from(tokens[close + 1].kind == Comma);
    }
    rows.windows(2).all(|pair| pair[0].len() == pair[1].len()).then_some(rows)
}

/// The cells of a one-line row of numbers, and its `]`.
fn row(tokens: &[Token], open: usize) -> Option<(Vec<Cell>, usize)> {
    let mut cells = Vec::new();
    let mut at = open + 1;
    while tokens[at].kind != CloseBracket {
        let sign = usize::from(tokens[at].kind == Minus);
        let value = tokens[at + sign];
        if !matches!(value.kind, Int | Underscore) || !matches!(tokens[at + sign + 1].kind, Comma | CloseBracket) {
            return None;
        }
        cells.push(Cell { first_token: at, width: sign + value.span.range().len() });
        at += sign + 1 + usize::from(tokens[at + sign + 1].kind == Comma);
    }
    tokens[open + 1..=at].iter().all(|token| !token.starts_line).then_some((cells, at))
}

fn align(rows: &[Vec<Cell>], padding: &mut [usize]) {
    for column in 0..rows.first().map_or(0, Vec::len) {
        let cells = || rows.iter().map(|row| &row[column]);
        let widest = cells().map(|cell| cell.width).max().unwrap_or(0);
        cells().for_each(|cell| padding[cell.first_token] = widest - cell.width);
    }
}
