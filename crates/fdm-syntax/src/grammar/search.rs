//! The `solve` statement.

use chumsky::prelude::*;

use super::expression::lambda_or_expression;
use super::{Rule, Syntax, in_parens, list, span_of, token};
use crate::TokenKind as T;
use crate::tree::{ExprId, Goal, Phase, SearchOption, Solve};

/// `keyword [only] [phase {then phase}] [goal {, goal}]`
pub(super) fn solve<'t>(keyword: impl Syntax<'t, ()>, expr: Rule<'t, ExprId>) -> Rule<'t, Solve> {
    let option = (token(T::Name).or(token(T::Enum)).map_with(|at, matched| matched.state().name(at)))
        .then(in_parens(lambda_or_expression(expr.clone())).or_not())
        .map_with(|(name, argument), matched| SearchOption { name, argument, span: span_of(matched) });
    let options = token(T::With).ignore_then(list(option, 1)).boxed();
    let phase = (expr.clone().map(Some).then(options.clone().or_not().map(Option::unwrap_or_default)))
        .or(options.map(|options| (None, options)))
        .map_with(|(list, options), matched| Phase { list, options, span: span_of(matched) });
    let goal = (token(T::Minimize).to(false).or(token(T::Maximize).to(true)).then(expr))
        .map_with(|(maximize, value), matched| Goal { maximize, value, span: span_of(matched) });
    keyword
        .ignore_then(token(T::Only).map_with(|_, matched| span_of(matched)).or_not())
        .then(phase.separated_by(token(T::Then)).collect::<Vec<_>>())
        .then(list(goal, 0))
        .map_with(|((only, phases), goals), matched| Solve {
            only,
            phases: phases.into(),
            goals,
            span: span_of(matched),
        })
        .boxed()
}
