//! Expressions.

use chumsky::prelude::*;
use chumsky::primitive::select;

use super::{
    Matched, Reader, Rule, Syntax, binding, in_braces, in_brackets, in_parens, list, name, position, span_of, token,
    when,
};
use crate::parser::builder::Builder;
use crate::parser::precedence::{Infix, Yard};
use crate::parser::{literals, messages, recovery};
use crate::tree::{
    Argument, BinaryOp, Call, Comprehension, ExprId, ExprKind, Generator, LoopHead, Name, StringLiteral, StringPart,
    UnaryOp,
};
use crate::{Diagnostic, Edit, Fix, Span, Token, TokenKind as T, codes};

pub(super) fn expression<'t>() -> Rule<'t, ExprId> {
    recursive(|expr| {
        let expr: Rule<ExprId> = expr.boxed();
        let prefix = select(|found: Token, _: &mut Matched<'t, '_>| match found.kind {
            T::Minus => Some((UnaryOp::Neg, found.span)),
            T::Not => Some((UnaryOp::Not, found.span)),
            _ => None,
        });
        let term = prefix.repeated().collect::<Vec<_>>().then(operand(expr)).boxed();
        let right = term.clone().or(missing_operand().map(|error| (Vec::new(), error)));
        let run =
            term.map(Yard::new).foldl_with(infix().then(right).repeated(), |mut yard, ((op, span), term), matched| {
                yard.push(op, span, term, matched.state());
                yard
            });
        within_limit(run.map_with(|yard, matched| yard.finish(matched.state())))
    })
    .boxed()
}

/// Fails instead of going deeper than the nesting limit.
fn within_limit<'t>(expr: impl Syntax<'t, ExprId>) -> impl Syntax<'t, ExprId> {
    custom(move |reader: &mut Reader<'t, '_>| {
        let at = position(reader);
        let builder = reader.state();
        let next = builder.tokens[at];
        if builder.watch.tick()
            || next.kind.starts_expression() && !builder.allows_depth(builder.open_expressions + 1, next.span)
        {
            return Err(EmptyErr::default());
        }
        builder.open_expressions += 1;
        let result = reader.parse(&expr);
        reader.state().open_expressions -= 1;
        result
    })
}

/// An infix operator, or a sign that is often written for one.
fn infix<'t>() -> impl Syntax<'t, (Infix, Span)> {
    let single = select(|found: Token, matched: &mut Matched<'t, '_>| {
        let at = matched.span().start;
        let builder = matched.state();
        let kind = match found.kind {
            T::Assign if builder.kind_before(at) == T::Name && builder.spelling(at - 1) == builder.spelling(at + 1) => {
                let message =
                    format!("`{}` cannot be assigned: a name never changes its value", builder.spelling(at - 1));
                let error = Diagnostic::new(codes::FOREIGN_SYNTAX, found.span, message);
                builder.report.add(error.with_help("to add things up, write `let total = sum(x[i] for i in 1..n);`"));
                T::Eq
            }
            T::Assign => {
                misused_sign(builder, found, &[T::Eq], "`=` only defines a name, after `let`, `param` or `fn`")
            }
            T::Arrow => misused_sign(builder, found, &[T::Implies], "`->` only gives the type of a function's result"),
            T::FatArrow => {
                let meant = if builder.kind(at + 1) == T::Int { [T::Ge, T::Implies] } else { [T::Implies, T::Ge] };
                misused_sign(builder, found, &meant, "`=>` only makes a function argument")
            }
            kind => kind,
        };
        // `+` stands for all the operators.
        builder.expect(at, T::Plus);
        Some((Infix::of(kind)?, found.span))
    });
    let not_in =
        when(|builder, at| builder.kind(at) == T::Not && builder.kind(at + 1) == T::In).then(any()).then(any());
    single.or(not_in.map_with(|_, matched| (Infix::Binary(BinaryOp::NotIn), span_of(matched))))
}

/// Reports a sign that stands where one of the operators `meant` should, and gives the first of those.
fn misused_sign(builder: &mut Builder, sign: Token, meant: &[T], help: &str) -> T {
    let written = &builder.text[sign.span.range()];
    // Any other spelling of the sign has been reported by the lexer.
    if Some(written) == sign.kind.text() && !builder.report.is_full() {
        let signs: Vec<&str> = meant.iter().filter_map(|kind| kind.text()).collect();
        let message = format!("`{written}` is not an operator: write `{}`", signs.join("` or `"));
        let error = Diagnostic::new(codes::FOREIGN_SYNTAX, sign.span, message).with_help(help);
        let offer = |error: Diagnostic, meant: &&str| error.with_fix(format!("Change to `{meant}`"), sign.span, *meant);
        builder.report.add(signs.iter().fold(error, offer));
    }
    meant[0]
}

/// An error node where an operand has yet to be typed, so that the rest of the statement is still understood.
fn missing_operand<'t>() -> impl Syntax<'t, ExprId> {
    let is_missing = |builder: &Builder, at| match builder.kind(at) {
        T::Semicolon | T::Comma | T::For | T::End | T::CloseParen | T::CloseBracket | T::CloseBrace => true,
        _ => recovery::clearly_starts_statement(builder, at),
    };
    when(is_missing).map_with(|at, matched| {
        let builder = matched.state();
        builder.gap(at, |builder| messages::missing_operand(builder, at));
        builder.error_expr(builder.span(at..at))
    })
}

/// Adds the node that was matched.
pub(super) fn node(kind: ExprKind, matched: &mut Matched) -> ExprId {
    let span = span_of(matched);
    matched.state().expr(kind, span)
}

/// What operators apply to, with any indices after it.
fn operand<'t>(expr: Rule<'t, ExprId>) -> impl Syntax<'t, ExprId> {
    let call_or_name = name().then(in_parens(arguments(expr.clone())).or_not()).map(|(callee, args)| match args {
        Some(args) => ExprKind::Call(Box::new(Call { callee, args })),
        None => ExprKind::Name(callee.symbol),
    });
    let word = select(|found: Token, _: &mut Matched<'t, '_>| match found.kind {
        T::True | T::False => Some(ExprKind::Bool(found.kind == T::True)),
        T::Inf => Some(ExprKind::Inf),
        T::Sup => Some(ExprKind::Sup),
        T::Underscore => Some(ExprKind::Wildcard),
        _ => None,
    });
    let primary = choice((
        token(T::Int).map_with(|at, matched| literals::integer(matched.state().spelling(at))),
        call_or_name,
        word,
        in_parens(expr.clone()).map(ExprKind::Paren),
        array(expr.clone()),
        in_braces(list(expr.clone(), 0)).map(ExprKind::Set),
        string(expr.clone()).map(|string| ExprKind::String(Box::new(string))),
        choice_of_values(expr.clone()),
    ));
    let whole_range = when(|builder, at| matches!(builder.kind(at + 1), T::Comma | T::CloseBracket))
        .ignore_then(token(T::DotDot))
        .map_with(|_, matched| node(ExprKind::WholeRange, matched));
    let indices = in_brackets(list(whole_range.or(expr), 1)).boxed();
    primary.map_with(node).foldl_with(indices.repeated(), |base, indices, matched| {
        let (span, builder) = (span_of(matched), matched.state());
        warn_of_missing_comma(builder, base, indices[0]);
        builder.expr(ExprKind::Index { base, indices }, span.to(builder.tree[base].span))
    })
}

/// A row of a matrix with no comma after it is indexed by the next row.
fn warn_of_missing_comma(builder: &mut Builder, base: ExprId, index: ExprId) {
    let (row, index) = (&builder.tree[base], builder.tree[index].span);
    if matches!(row.kind, ExprKind::Array(_)) {
        let bracket = builder.tokens[builder.token_at(index.start) - 1];
        if bracket.starts_line {
            builder.report.add(messages::row_as_index(row.span, bracket.span));
        }
    }
}

fn array<'t>(expr: Rule<'t, ExprId>) -> Rule<'t, ExprKind> {
    let inside = list(expr.clone(), 0).then(comprehension_head(expr).or_not());
    in_brackets(inside)
        .map_with(|(items, head), matched| match (&*items, head) {
            (_, None) => ExprKind::Array(items),
            (&[element], Some(head)) => ExprKind::Comprehension(Box::new(Comprehension { element, head })),
            (_, Some(_)) => {
                let error = Diagnostic::new(codes::UNEXPECTED, span_of(matched), "a comprehension has one element");
                matched.state().report.add(error.with_help("write `[[a, b] for i in S]`, or `[a] ++ [b for i in S]`"));
                ExprKind::Error
            }
        })
        .boxed()
}

/// `for ...` after an element.
fn comprehension_head<'t>(expr: Rule<'t, ExprId>) -> impl Syntax<'t, LoopHead> {
    when(|builder, at| !matches!(builder.kind_before(at), T::Comma | T::OpenBracket | T::OpenParen))
        .ignore_then(loop_head(expr))
}

/// `for i in S, x in xs if c`
pub(super) fn loop_head<'t>(expr: Rule<'t, ExprId>) -> Rule<'t, LoopHead> {
    let generator = binding().then_ignore(token(T::In)).then(expr.clone());
    token(T::For)
        .ignore_then(list(generator.map(|(name, source)| Generator { name, source }), 1))
        .then(token(T::If).ignore_then(expr).or_not())
        .map(|(generators, filter)| LoopHead { generators, filter })
        .boxed()
}

/// `if c then a else b`, where a run of `else if` is one flat node.
fn choice_of_values<'t>(expr: Rule<'t, ExprId>) -> Rule<'t, ExprKind> {
    let branch = token(T::If).ignore_then(expr.clone()).then_ignore(token(T::Then)).then(expr.clone());
    let otherwise = when(|builder, at| builder.kind(at) != T::If).ignore_then(expr);
    (branch.then_ignore(token(T::Else)).repeated().at_least(1).collect::<Vec<_>>().then(otherwise))
        .map(|(branches, otherwise)| ExprKind::If { branches: branches.into(), otherwise })
        .boxed()
}

pub(super) fn string<'t>(expr: Rule<'t, ExprId>) -> Rule<'t, StringLiteral> {
    let text = token(T::StringText).map_with(|at, matched| literals::string_text(matched.state(), at));
    let interpolation = expr.delimited_by(token(T::InterpolationStart), token(T::InterpolationEnd));
    let parts = text.or(interpolation.map(StringPart::Interpolation)).repeated().collect::<Vec<_>>();
    (parts.delimited_by(token(T::StringStart), token(T::StringEnd)))
        .map(|parts| StringLiteral { raw: false, parts: parts.into() })
        .or(token(T::RawString).map_with(|at, matched| literals::raw_string(matched.state(), at)))
        .boxed()
}

fn arguments<'t>(expr: Rule<'t, ExprId>) -> Rule<'t, Box<[Argument]>> {
    let label = when(|builder, at| builder.kind(at + 1) == T::Colon).ignore_then(name()).then_ignore(token(T::Colon));
    let relation = when(|builder, at| matches!(builder.kind(at + 1), T::Comma | T::CloseParen))
        .ignore_then(select(|found: Token, _: &mut Matched<'t, '_>| match Infix::of(found.kind) {
            Some(Infix::Compare(op)) => Some(ExprKind::Relation(op)),
            _ => None,
        }))
        .map_with(node);
    let value = relation.or(lambda_or_expression(expr.clone()));
    list(label.or_not().then(value).map(|(name, value)| Argument { name, value }), 0)
        .then(comprehension_head(expr).or_not())
        .map_with(|(mut args, head), matched| {
            let (span, is_only) = (span_of(matched), args.len() == 1);
            let builder = matched.state();
            if let (Some(head), Some(last)) = (head, args.last_mut()) {
                let span = builder.tree[last.value].span.to(span.at_end());
                if !is_only || last.name.is_some() {
                    builder.report.add(bare_comprehension(span));
                }
                let comprehension = Comprehension { element: last.value, head };
                last.value = builder.expr(ExprKind::Comprehension(Box::new(comprehension)), span);
            }
            put_named_last(&mut args, builder);
            args
        })
        .boxed()
}

fn bare_comprehension(span: Span) -> Diagnostic {
    let message = "a comprehension needs brackets unless it is the only argument";
    let mut error = Diagnostic::new(codes::BAD_ARGUMENTS, span, message).with_help("write `f(other, [e for i in S])`");
    let edits = vec![Edit { span: span.at_start(), text: "[".into() }, Edit { span: span.at_end(), text: "]".into() }];
    error.fixes.push(Fix { title: "Add brackets".into(), edits });
    error
}

fn put_named_last(args: &mut [Argument], builder: &mut Builder) {
    let misplaced =
        args.windows(2).find_map(|pair| Some((pair[0].name?, pair[1].name.is_none().then_some(pair[1].value)?)));
    if let Some((name, value)) = misplaced {
        let error =
            Diagnostic::new(codes::BAD_ARGUMENTS, builder.tree[value].span, "this argument follows a named one");
        builder.report.add(error.with_related(name.span, "named here").with_help("put the named arguments last"));
        args.sort_by_key(|argument| argument.name.is_some());
    }
}

pub(super) fn lambda_or_expression<'t>(expr: Rule<'t, ExprId>) -> Rule<'t, ExprId> {
    let params = binding().map(|name| Box::<[Name]>::from([name])).or(in_parens(list(binding(), 0)));
    let lambda = when(starts_lambda).ignore_then(params).then_ignore(token(T::FatArrow)).then(expr.clone());
    let plain = when(|builder, at| !starts_lambda(builder, at)).ignore_then(expr);
    plain.or(lambda.map_with(|(params, body), matched| node(ExprKind::Lambda { params, body }, matched))).boxed()
}

fn starts_lambda(builder: &Builder, at: usize) -> bool {
    let is_param = |at| matches!(builder.kind(at), T::Name | T::Underscore);
    if builder.kind(at) != T::OpenParen {
        return is_param(at) && builder.kind(at + 1) == T::FatArrow;
    }
    let close = (at + 1..).find(|&at| !is_param(at) && builder.kind(at) != T::Comma).unwrap_or(at);
    builder.kind(close) == T::CloseParen && builder.kind(close + 1) == T::FatArrow
}
