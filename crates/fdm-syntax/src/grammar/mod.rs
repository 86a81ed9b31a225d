//! The grammar, as chumsky parsers over tokens. `grammar/fdm.ebnf` states it for readers.
//!
//! Every choice is settled by the next few tokens, so no nested text is parsed twice and time is linear. The parsers
//! carry no error of their own: each token that fails to match is noted in the [`Builder`], which words the message
//! only if the whole statement fails. Spans here count tokens.

mod blocks;
mod expression;
mod search;
mod statement;

use chumsky::input::{InputRef, MapExtra};
use chumsky::prelude::*;
use chumsky::primitive::select;

use crate::parser::builder::Builder;
use crate::tree::{self, ExprId, Solve, StmtId};
use crate::{Span, Token, TokenKind};

type Tokens<'t> = &'t [Token];
type Extra<'t> = extra::Full<EmptyErr, Builder<'t>, ()>;
type Matched<'t, 'p> = MapExtra<'t, 'p, Tokens<'t>, Extra<'t>>;
type Reader<'t, 'p> = InputRef<'t, 'p, Tokens<'t>, Extra<'t>>;

/// A rule whose type is erased, which keeps builds short.
type Rule<'t, T> = Boxed<'t, 't, Tokens<'t>, T, Extra<'t>>;

/// Any parser of this grammar.
trait Syntax<'t, T>: Parser<'t, Tokens<'t>, T, Extra<'t>> + Clone + 't {}

impl<'t, T, P: Parser<'t, Tokens<'t>, T, Extra<'t>> + Clone + 't> Syntax<'t, T> for P {}

pub(crate) fn file<'t>() -> Rule<'t, Vec<StmtId>> {
    blocks::top_level(statement::statement(expression::expression())).then_ignore(token(TokenKind::End)).boxed()
}

pub(crate) fn lone_expression<'t>() -> Rule<'t, ExprId> {
    expression::expression().then_ignore(end_of_text()).boxed()
}

pub(crate) fn lone_solve<'t>() -> Rule<'t, Solve> {
    let keyword = token(TokenKind::Solve).or_not().ignored();
    search::solve(keyword, expression::expression()).then_ignore(end_of_text()).boxed()
}

fn end_of_text<'t>() -> impl Syntax<'t, usize> {
    token(TokenKind::Semicolon).or_not().ignore_then(token(TokenKind::End))
}

/// One token of this kind. Gives its index.
fn token<'t>(kind: TokenKind) -> impl Syntax<'t, usize> {
    select(move |found: Token, matched: &mut Matched<'t, '_>| {
        let at = matched.span().start;
        if found.kind != kind {
            matched.state().expect(at, kind);
        }
        (found.kind == kind).then_some(at)
    })
}

/// Matches nothing, if `test` holds at the next token. Gives that token's index.
fn when<'t>(test: impl Fn(&Builder, usize) -> bool + Clone + 't) -> impl Syntax<'t, usize> {
    custom(move |reader: &mut Reader<'t, '_>| {
        let at = position(reader);
        if test(reader.state(), at) { Ok(at) } else { Err(EmptyErr::default()) }
    })
}

fn name<'t>() -> impl Syntax<'t, tree::Name> {
    token(TokenKind::Name).map_with(|at, matched| matched.state().name(at))
}

/// The name of a loop variable or a parameter, which may be `_`.
fn binding<'t>() -> impl Syntax<'t, tree::Name> {
    token(TokenKind::Name).or(token(TokenKind::Underscore)).map_with(|at, matched| matched.state().name(at))
}

/// At least `least` items with commas between them, and perhaps one after.
fn list<'t, T: 't>(item: impl Syntax<'t, T>, least: usize) -> impl Syntax<'t, Box<[T]>> {
    item.separated_by(token(TokenKind::Comma)).at_least(least).allow_trailing().collect::<Vec<_>>().map(Vec::into)
}

fn in_parens<'t, T: 't>(inside: impl Syntax<'t, T>) -> impl Syntax<'t, T> {
    inside.delimited_by(token(TokenKind::OpenParen), token(TokenKind::CloseParen))
}

fn in_brackets<'t, T: 't>(inside: impl Syntax<'t, T>) -> impl Syntax<'t, T> {
    inside.delimited_by(token(TokenKind::OpenBracket), token(TokenKind::CloseBracket))
}

fn in_braces<'t, T: 't>(inside: impl Syntax<'t, T>) -> impl Syntax<'t, T> {
    inside.delimited_by(token(TokenKind::OpenBrace), token(TokenKind::CloseBrace))
}

/// The text of what was matched.
fn span_of(matched: &mut Matched) -> Span {
    let tokens = matched.span().into_range();
    matched.state().span(tokens)
}

/// The index of the next token.
fn position(reader: &Reader) -> usize {
    *reader.cursor().inner()
}
