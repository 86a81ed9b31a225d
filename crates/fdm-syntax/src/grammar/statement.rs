//! Statements.

use chumsky::prelude::*;

use super::blocks::{Blocks, recovering};
use super::expression::{loop_head, node, string};
use super::{
    Matched, Rule, Syntax, binding, in_braces, in_brackets, in_parens, list, name, search, span_of, token, when,
};
use crate::parser::builder::Builder;
use crate::parser::{messages, recovery};
use crate::tree::{
    ExprId, ExprKind, FilePath, Function, Generator, LoopHead, Param, Parameter, Relation, StmtId, StmtKind,
    StringPart, TypeExpr, VarItem,
};
use crate::{Diagnostic, TokenKind as T, codes};

/// One statement. It never fails: broken text gives a statement too.
pub(super) fn statement<'t>(expr: Rule<'t, ExprId>) -> Rule<'t, StmtId> {
    recursive(|statement| {
        let constraint = constraint(expr.clone());
        let blocks = Blocks { statement: statement.boxed(), constraint: constraint.clone() };
        let any_statement = choice((
            constraint.clone(),
            simple(expr.clone()).then_ignore(terminator()).boxed(),
            enumeration(),
            for_loop(expr.clone(), &blocks),
            branches(expr.clone(), &blocks),
            rule(expr, &blocks),
            relation(&blocks),
        ));
        recovering(any_statement.boxed(), constraint)
    })
    .boxed()
}

fn constraint<'t>(expr: Rule<'t, ExprId>) -> Rule<'t, StmtKind> {
    let is_keyword = |builder: &Builder, at| {
        builder.spelling(at) == "constraint" && matches!(builder.kind(at + 1), T::Name | T::Int | T::Not | T::If)
    };
    let keyword = when(is_keyword).then_ignore(any()).validate(|at, matched: &mut Matched, _| {
        let builder = matched.state();
        let word = builder.tokens[at].span;
        let error = Diagnostic::new(codes::FOREIGN_SYNTAX, word, "FDM has no `constraint` keyword")
            .with_help("a condition is a statement by itself, as in `x < y;`")
            .with_fix("Remove `constraint`", word.to(builder.tokens[at + 1].span.at_start()), "");
        builder.report.add(error);
    });
    let comma = when(|builder, at| builder.kind(at) == T::Comma && builder.tokens[at + 1].starts_line);
    when(|builder, at| builder.kind(at) != T::If && builder.kind(at).starts_expression())
        .ignore_then(keyword.or_not())
        .ignore_then(expr)
        .then_ignore(terminator().or(wrong_terminator(comma)))
        .map(StmtKind::Constraint)
        .boxed()
}

/// The `;`, or one of the usual slips at it.
fn terminator<'t>() -> Rule<'t, ()> {
    let full_stop = when(|builder, at| {
        builder.kind(at) == T::Dot
            && (builder.kind(at + 1) == T::End || builder.tokens[at + 1].span.start > builder.tokens[at].span.end)
    });
    let absent = when(|builder, at| builder.attempt.stuck.at == at && recovery::ends_before(builder, at)).validate(
        |at, matched: &mut Matched, _| matched.state().gap(at, |builder| messages::missing_semicolon(builder, at)),
    );
    choice((token(T::Semicolon).ignored(), wrong_terminator(full_stop), absent)).boxed()
}

/// The token that `guard` looks at, in place of a `;`.
fn wrong_terminator<'t>(guard: impl Syntax<'t, usize>) -> impl Syntax<'t, ()> {
    guard.then_ignore(any()).validate(|at, matched: &mut Matched, _| {
        let builder = matched.state();
        let span = builder.tokens[at].span;
        let message = format!("a statement ends with `;`, not `{}`", builder.spelling(at));
        let error = Diagnostic::new(codes::MISSING_SEMICOLON, span, message).with_help("change it to `;`");
        builder.report.add(error.with_fix("Change to `;`", span, ";"));
    })
}

/// The statements that start with a keyword and end with `;`, without it.
fn simple<'t>(expr: Rule<'t, ExprId>) -> impl Syntax<'t, StmtKind> {
    let value = token(T::Assign).ignore_then(expr.clone());
    let item = (name().then(in_brackets(list(expr.clone(), 1)).or_not().map(Option::unwrap_or_default)))
        .map_with(|(name, dimensions), matched| VarItem { name, dimensions, span: span_of(matched) });
    let var = (list(item, 1).then(token(T::In).ignore_then(expr.clone()).or_not()))
        .map(|(items, domain)| StmtKind::Var { items, domain });
    let typed = token(T::Colon).ignore_then(type_name()).map(Some).then(value.clone().or_not());
    let param = (name().then(typed.or(value.clone().map(|default| (None, Some(default))))))
        .map(|(name, (ty, default))| StmtKind::Param(Box::new(Param { name, ty, default })));
    let function = (name().then(parameters()).then_ignore(token(T::Arrow)).then(type_name()).then(value.clone()))
        .map(|(((name, params), result), body)| StmtKind::Fn(Box::new(Function { name, params, result, body })));
    choice((
        token(T::Var).ignore_then(var).boxed(),
        token(T::Param).ignore_then(param).boxed(),
        token(T::Let).ignore_then(name().then(value)).map(|(name, value)| StmtKind::Let { name, value }).boxed(),
        token(T::Fn).ignore_then(function).boxed(),
        token(T::Data).ignore_then(path(expr.clone(), StmtKind::Data)),
        token(T::Import).ignore_then(path(expr.clone(), StmtKind::Import)),
        token(T::Show).ignore_then(expr.clone()).map(StmtKind::Show),
        token(T::Draw).ignore_then(expr.clone()).map(StmtKind::Draw),
        search::solve(token(T::Solve).ignored(), expr).map(|solve| StmtKind::Solve(Box::new(solve))),
    ))
}

fn path<'t>(expr: Rule<'t, ExprId>, statement: fn(FilePath) -> StmtKind) -> Rule<'t, StmtKind> {
    string(expr)
        .map_with(move |string, matched| {
            let span = span_of(matched);
            match &*string.parts {
                [] => statement(FilePath { text: "".into(), span }),
                [StringPart::Text(text, _)] => statement(FilePath { text: text.clone(), span }),
                _ => {
                    let error = Diagnostic::new(codes::BAD_STRING, span, "a file name cannot hold an expression");
                    matched.state().report.add(error.with_help("for a name with `{` in it, use single quotes"));
                    StmtKind::Error(Box::default())
                }
            }
        })
        .boxed()
}

fn type_name<'t>() -> Rule<'t, TypeExpr> {
    name()
        .then(token(T::OpenBracket).then(token(T::CloseBracket)).repeated().count())
        .try_map_with(|(base, rank), matched: &mut Matched| {
            let span = span_of(matched);
            let fits = matched.state().allows_depth(rank, span);
            fits.then_some(TypeExpr { base, rank: rank as u32, span }).ok_or_else(EmptyErr::default)
        })
        .boxed()
}

fn parameters<'t>() -> Rule<'t, Box<[Parameter]>> {
    let parameter = binding().then_ignore(token(T::Colon)).then(type_name());
    in_parens(list(parameter.map(|(name, ty)| Parameter { name, ty }), 0)).boxed()
}

fn enumeration<'t>() -> Rule<'t, StmtKind> {
    (token(T::Enum).ignore_then(name()).then(in_braces(list(name(), 0))))
        .map(|(name, values)| StmtKind::Enum { name, values })
        .boxed()
}

fn for_loop<'t>(expr: Rule<'t, ExprId>, blocks: &Blocks<'t>) -> Rule<'t, StmtKind> {
    let guess = |builder: &mut Builder, tokens: std::ops::Range<usize>| {
        let source = builder.error_expr(builder.span(tokens.clone()));
        let generators = recovery::loop_variables(builder, tokens).into_iter().map(|name| Generator { name, source });
        LoopHead { generators: generators.collect(), filter: Some(source) }
    };
    (blocks.after(T::For, loop_head(expr), |head| head.generators.len(), guess))
        .map(|(head, body)| StmtKind::For(Box::new(head), body))
        .boxed()
}

fn branches<'t>(expr: Rule<'t, ExprId>, blocks: &Blocks<'t>) -> Rule<'t, StmtKind> {
    let branch = blocks.after(T::If, token(T::If).ignore_then(expr).boxed(), |_| 0, broken_expr);
    let otherwise = blocks.after(T::Else, token(T::Else).ignored().boxed(), |_| 0, |_, _| ());
    let else_if = when(|builder, at| builder.kind(at) == T::Else && builder.kind(at + 1) == T::If).then(any());
    (branch.separated_by(else_if).at_least(1).collect::<Vec<_>>().then(otherwise.or_not()))
        .map(|(branches, otherwise)| StmtKind::If {
            branches: branches.into(),
            otherwise: otherwise.map(|((), block)| block),
        })
        .boxed()
}

fn rule<'t>(expr: Rule<'t, ExprId>, blocks: &Blocks<'t>) -> Rule<'t, StmtKind> {
    let name = string(expr).map_with(|string, matched| node(ExprKind::String(Box::new(string)), matched));
    (blocks.after(T::Rule, token(T::Rule).ignore_then(name).boxed(), |_| 0, broken_expr))
        .map(|(name, body)| StmtKind::Rule { name, body })
        .boxed()
}

fn relation<'t>(blocks: &Blocks<'t>) -> Rule<'t, StmtKind> {
    let head = token(T::Rel).ignore_then(name()).then(parameters()).map(Ok).boxed();
    (blocks.after(T::Rel, head, |_| 0, |builder, tokens| Err(recovery::declared_names(builder, tokens))))
        .map(|(head, body)| match head {
            Ok((name, params)) => StmtKind::Rel(Box::new(Relation { name, params, body })),
            Err(names) => StmtKind::Error(names),
        })
        .boxed()
}

fn broken_expr(builder: &mut Builder, tokens: std::ops::Range<usize>) -> ExprId {
    builder.error_expr(builder.span(tokens))
}
